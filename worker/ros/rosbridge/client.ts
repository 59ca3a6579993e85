// A client of the rosbridge v2 protocol, as rosbridge_suite serves it for ROS 2.
import { quote } from '../../formats/problem.ts';
import { GoalStatus } from '../../network/action.ts';
import { NetworkError } from '../../network/errors.ts';
import { Signal } from '../../network/signal.ts';
import { CANCEL_MS, outcomeOf } from '../goals.ts';
import { cdrFromJson, jsonFromCdr } from '../ros-json.ts';
import type {
  RosAction,
  RosOutcome,
  RosParameter,
  RosPeer,
  RosPublisher,
  RosService,
  RosTopic,
} from '../ros-peer.ts';
import { type Session, withinMs } from '../session.ts';
import { type Fields, isFields, textOf, wordsOf } from '../untrusted.ts';
import { Calls } from './calls.ts';
import { FrameReader, frameWith } from './frames.ts';
import { Graph } from './graph.ts';
import { RosbridgeParameters } from './parameters.ts';
import { Rosapi } from './rosapi.ts';
import { type Compression, Subscriptions } from './subscriptions.ts';

/** Every rosbridge server answers this, if only to say that there is no such service. */
export const PROBE = { op: 'call_service', id: 'probe', service: '/rosapi/topics', args: {} };

/** How long connecting waits for the first round. On a large graph the rest comes as changes. */
const SETTLE_MS = 3000;
const RECANCEL_MS = 250;

export class RosbridgeClient implements RosPeer {
  readonly protocol = 'rosbridge';
  readonly changed = new Signal();
  readonly warned: Signal<Error>;
  readonly closed: Signal<Error>;
  readonly topics: ReadonlyMap<string, RosTopic>;
  readonly services: ReadonlyMap<string, RosService>;
  readonly actions: ReadonlyMap<string, RosAction>;
  readonly #session: Session;
  readonly #calls: Calls;
  readonly #graph: Graph;
  readonly #subscriptions: Subscriptions;
  readonly #parameters: RosbridgeParameters;
  readonly #pollMs: number;
  /** The listeners of feedback, by the ids of their goals. */
  readonly #goals = new Map<string, (values: unknown) => void>();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(session: Session, compression: Compression, pollMs: number) {
    const warn = (error: unknown): void => session.warn(error);
    const onChange = (names: string[]): void => {
      for (const name of names) this.#subscriptions.follow(name);
      if (session.isOpen) session.attempt(() => this.changed.emit());
    };
    this.#session = session;
    this.#pollMs = pollMs;
    this.#calls = new Calls(session);
    this.#graph = new Graph(new Rosapi(this.#calls), onChange, warn);
    this.#subscriptions = new Subscriptions(session, this.#graph.topics, compression);
    this.#parameters = new RosbridgeParameters(this, this.#calls, warn);
    this.warned = session.warned;
    this.closed = session.closed;
    this.topics = this.#graph.topics;
    this.services = this.#graph.services;
    this.actions = this.#graph.actions;
    session.closed.add(() => clearTimeout(this.#timer));
  }

  /** Waits for the first round of questions to rosapi. */
  async start(signal: AbortSignal): Promise<void> {
    const session = this.#session;
    const reader = new FrameReader();
    session.open({
      receive: (message) => this.#receive(reader.read(message) ?? {}),
      probe() {
        session.sendJson(PROBE);
        return true;
      },
    });
    const topics = await this.#calls.ask('/rosapi/topics', {}, signal).catch((cause: unknown) => {
      if (!session.isOpen) throw cause;
      throw new NetworkError(
        'unavailable',
        `${session.socket.address} is a rosbridge server, but its rosapi node does not answer. Start both with "ros2 launch rosbridge_server rosbridge_websocket_launch.xml".`,
        { cause },
      );
    });
    await withinMs(SETTLE_MS, signal, (limit) =>
      session.request('round', '', limit, () => void this.#poll(topics)),
    ).catch((error: unknown) => {
      if (!session.isOpen) throw error;
    });
  }

  subscribe(name: string, listener: (message: Uint8Array) => void): () => void {
    return this.#subscriptions.add(name, listener);
  }

  advertise({ name: topic, type, layout }: RosTopic): RosPublisher {
    const [session, codec] = [this.#session, layout.codec()];
    const id = `advertise:${session.nextId()}`;
    // For a second, the server replays its whole queue to each new subscriber, commands included.
    session.sendJson({ op: 'advertise', id, type, topic, latch: false, queue_size: 1 });
    let isOpen = true;
    return {
      publish(message) {
        if (isOpen)
          session.send(frameWith({ op: 'publish', id, topic }, 'msg', jsonFromCdr(codec, message)));
      },
      close() {
        if (isOpen) session.sendJson({ op: 'unadvertise', id, topic });
        isOpen = false;
      },
    };
  }

  async call(name: string, request: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
    const service = this.services.get(name);
    if (!service)
      throw new NetworkError('unavailable', `The server has no service ${quote(name)}.`);
    const [args, response] = [
      jsonFromCdr(service.request.codec(), request),
      service.response.codec(),
    ];
    return cdrFromJson(response, await this.#calls.call(name, args, signal));
  }

  async sendGoal(
    name: string,
    goal: Uint8Array,
    signal: AbortSignal,
    onFeedback: (feedback: Uint8Array) => void,
  ): Promise<RosOutcome> {
    const action = this.actions.get(name);
    if (!action) throw new NetworkError('unavailable', `The server has no action ${quote(name)}.`);
    if (signal.aborted) throw new NetworkError('failed', 'The goal was canceled unsent.');
    const [args, resultCodec] = [jsonFromCdr(action.goal.codec(), goal), action.result.codec()];
    const session = this.#session;
    // The server keeps the goals of all its clients in one table.
    const id = `send_action_goal:${crypto.getRandomValues(new Uint32Array(4)).join('-')}`;
    const frame = {
      op: 'send_action_goal',
      id,
      action: name,
      action_type: action.type,
      feedback: true,
    };
    const waiting = new AbortController();
    let repeating: ReturnType<typeof setInterval> | undefined;
    let limit: ReturnType<typeof setTimeout> | undefined;
    const cancel = (): void => session.sendJson({ op: 'cancel_action_goal', id, action: name });
    // The server ignores a cancel that comes before the goal is accepted, and does not say when that is.
    const abort = (): void => {
      cancel();
      repeating = setInterval(cancel, RECANCEL_MS);
      limit = setTimeout(() => waiting.abort(), CANCEL_MS);
    };
    signal.addEventListener('abort', abort);
    this.#goals.set(id, (values) => onFeedback(cdrFromJson(action.feedback.codec(), values)));
    try {
      const { result, status, values } = await session.request<Fields>(
        id,
        `the goal for ${quote(name)}`,
        waiting.signal,
        () => session.send(frameWith(frame, 'args', args)),
      );
      if (result === false && !status)
        throw new NetworkError(
          'failed',
          `${quote(name)} did not take the goal: ${wordsOf(values)}`,
        );
      // The first servers with actions gave no status.
      const ended = status ?? (signal.aborted ? GoalStatus.CANCELED : GoalStatus.SUCCEEDED);
      return outcomeOf(ended, cdrFromJson(resultCodec, isFields(values) ? values : {}));
    } finally {
      signal.removeEventListener('abort', abort);
      clearInterval(repeating);
      clearTimeout(limit);
      this.#goals.delete(id);
    }
  }

  getParameters(signal: AbortSignal): Promise<RosParameter[]> {
    return this.#parameters.get(signal);
  }

  setParameters(parameters: RosParameter[], signal: AbortSignal): Promise<RosParameter[]> {
    return this.#parameters.set(parameters, signal);
  }

  watchParameters(listener: (changed: RosParameter[]) => void): () => void {
    return this.#parameters.watch(listener);
  }

  fetchAsset(uri: string): Promise<Uint8Array> {
    const message = `Cannot fetch ${quote(uri)}: rosbridge serves no files. Use foxglove_bridge for meshes.`;
    return Promise.reject(new NetworkError('unavailable', message));
  }

  backlog(): number {
    return this.#session.socket.backlog();
  }

  /** It depends on how the server was started, which it does not say. */
  isHeldUp(): boolean {
    return false;
  }

  async confirm(signal: AbortSignal): Promise<void> {
    await this.#calls.exchange(PROBE.service, '{}', signal);
  }

  close(): void {
    this.#session.close();
  }

  /** A round that fails leaves the graph as it was, and only the first of a run of them warns. */
  async #poll(topics?: Fields, wasFailing = false): Promise<void> {
    let isFailing = false;
    try {
      await this.#graph.refresh(topics ?? (await this.#calls.ask('/rosapi/topics')));
    } catch (error) {
      isFailing = true;
      if (!wasFailing) this.#session.warn(error);
    }
    this.#session.answer('round', undefined);
    if (this.#session.isOpen)
      this.#timer = setTimeout(() => void this.#poll(undefined, isFailing), this.#pollMs);
  }

  #receive(frame: Fields): void {
    const id = textOf(frame.id);
    if (frame.op === 'publish') this.#subscriptions.receive(frame);
    else if (frame.op === 'service_response') this.#calls.receive(frame);
    else if (frame.op === 'action_feedback') this.#goals.get(id)?.(frame.values);
    else if (frame.op === 'action_result' && this.#goals.has(id)) this.#session.answer(id, frame);
    else if (frame.op === 'status' && (frame.level === 'error' || frame.level === 'warning')) {
      const isError = frame.level === 'error';
      if (id === PROBE.id || (isError && this.#subscriptions.retry(id))) return;
      const error = new NetworkError('failed', `The server says: ${wordsOf(frame.msg)}`);
      if (!isError || !this.#session.refuse(id, error)) this.#session.warn(error);
    }
  }
}
