import type { Connection } from '../network/connection.ts';
import type { NetworkNode } from '../network/node.ts';
import type { Publisher } from '../network/publisher.ts';
import { Signal } from '../network/signal.ts';
import type { Subscriber } from '../network/subscriber.ts';
import { COMMAND_DEADLINE_MS } from '../network/topic.ts';
import {
  DEADMAN_PERIOD_MS,
  DEADMAN_TOPIC,
  DESCRIBE,
  findHindrance,
  holds,
  STATE_TOPIC,
  type ControlState,
  type Operation,
  type Standing,
  type Verdict,
} from './messages.ts';

const DESCRIBE_TRIES = 12;

/**
 * A driver's side of `control/*`. It repeats nothing after a reconnection. A network has one
 * deadman topic, so it can have one of these armed at a time.
 *
 *     const control = new ControlClient(node, connection);
 *     await control.takeAndArm();
 *     const release = control.holdDeadman();
 */
export class ControlClient {
  readonly changed = new Signal();
  readonly #node: NetworkNode;
  readonly #connection: Connection;
  readonly #subscriber: Subscriber;
  readonly #unfollow: () => void;
  #deadman?: Publisher;
  #holding?: ReturnType<typeof setInterval>;
  /** What has been heard on one link. */
  #link?: { session: object; standing?: Standing; state?: ControlState };

  constructor(node: NetworkNode, connection: Connection) {
    this.#node = node;
    this.#connection = connection;
    this.#subscriber = node.createSubscriber<ControlState>(
      STATE_TOPIC.name,
      STATE_TOPIC.type,
      (state) => this.#hearTopic(state),
      { connection, onError: node.context.network.scheduler.onError },
    );
    this.#unfollow = connection.onChange(() => this.#follow());
    this.#follow();
  }

  /** An older robot has no `control/*`, and obeys whoever reaches it. */
  get isOffered(): boolean {
    return this.#connection.directory.services.has(DESCRIBE.name);
  }

  /** Absent until the robot has said, on the present link. */
  get standing(): Standing | undefined {
    return this.#link?.standing;
  }

  /** When it resolves, `standing` is up to date. A `take` that fails may have asked the holder. */
  async request(operation: Operation): Promise<Verdict> {
    if (operation === 'arm') this.#openDeadman();
    const answer = this.#call<Verdict>(`control/${operation}`, 'std_srvs/srv/Trigger');
    return (await Promise.all([answer, this.refresh().catch(() => {})]))[0];
  }

  /** Rejects with the robot's reason. It clears no Stop. */
  async takeAndArm(): Promise<void> {
    for (const operation of ['take', 'arm'] as const) {
      const { success, message } = await this.request(operation);
      if (!success) throw new Error(message);
    }
  }

  async refresh(): Promise<Standing> {
    const link = this.#link;
    const standing = await this.#call<Standing>(DESCRIBE.name, DESCRIBE.type);
    if (link && link === this.#link) this.#hear(standing.state, standing);
    return standing;
  }

  /** One message. A held deadman has to be sent every `DEADMAN_PERIOD_MS`. */
  sendDeadman(held: boolean): void {
    (held ? this.#openDeadman() : this.#deadman)?.publish({ data: held });
  }

  /** Holds it from a timer, until the function that it returns is called, or arming or the link ends. */
  holdDeadman(): () => void {
    clearInterval(this.#holding);
    this.sendDeadman(true);
    const timer = (this.#holding = setInterval(() => this.sendDeadman(true), DEADMAN_PERIOD_MS));
    return () => {
      if (timer === this.#holding) this.#letGo();
    };
  }

  /** It keeps the lease, which ends with the link or by `request('release')`. */
  close(): void {
    this.#letGo();
    this.#unfollow();
    this.#subscriber.close();
    this.#deadman?.close();
    this.#deadman = this.#link = undefined;
  }

  #openDeadman(): Publisher {
    return (this.#deadman ??= this.#node.createPublisher(DEADMAN_TOPIC.name, DEADMAN_TOPIC.type, {
      queueSize: 1,
      deadlineMs: COMMAND_DEADLINE_MS,
    }));
  }

  #letGo(): void {
    if (this.#holding === undefined) return;
    clearInterval(this.#holding);
    this.#holding = undefined;
    // The node may have closed, and its publisher with it.
    if (this.#node.context.network.directory.topics.has(DEADMAN_TOPIC.name))
      this.sendDeadman(false);
  }

  async #call<Response>(name: string, type: string): Promise<Response> {
    const connection = this.#connection;
    const client = this.#node.createClient<object, Response>(name, type, { connection });
    try {
      return await client.call();
    } finally {
      client.close();
    }
  }

  #follow(): void {
    const session = this.isOffered ? this.#connection.session : undefined;
    if (session === this.#link?.session) return;
    this.#letGo();
    this.#link = session && { session };
    this.changed.emit();
    if (session) void this.#insist();
  }

  /** On a slow link the answer may be late, and nothing works without it. */
  async #insist(): Promise<void> {
    const link = this.#link;
    for (let tries = 0; tries < DESCRIBE_TRIES && this.#link === link; tries++)
      if (await this.refresh().catch(() => false)) return;
  }

  /**
   * Over Raft the topic can pass the guard's fence, and a call that is made at once would count as an
   * old one. So leave to write is believed only from an answer, which keeps its place behind the fence.
   */
  #hearTopic(state: ControlState): void {
    const before = this.standing;
    const isNew =
      before && (findHindrance(before) || before.state.holder_seat !== state.holder_seat);
    if (isNew && !findHindrance({ ...before, state })) void this.#insist();
    else this.#hear(state);
  }

  /** The topic and the service may pass each other. */
  #hear(heard: ControlState, standing = this.standing): void {
    const link = this.#link;
    if (!link) return;
    const before = link.standing;
    const state = link.state && link.state.revision >= heard.revision ? link.state : heard;
    link.state = state;
    if (!standing || before?.state === state) return;
    link.standing = { ...standing, state };
    if (before?.state.armed && holds(before) && !(state.armed && holds(link.standing)))
      this.#letGo();
    this.changed.emit();
  }
}
