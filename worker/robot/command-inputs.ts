// Subscribes the arbiter to its sources: on the robot's own network, and on every peer.
import { quote } from '../formats/problem.ts';
import type { Vec3 } from '../math/spatial.ts';
import type { Connection } from '../network/connection.ts';
import type { Network } from '../network/network.ts';
import type { NetworkNode } from '../network/node.ts';
import type { Subscriber } from '../network/subscriber.ts';
import type { Guard } from '../safety/guard.ts';
import { ANYONE } from './arbiter.ts';
import { refused, type Jog, type Outcome, type VelocityCommand } from './messages.ts';
import type { Robot } from './robot.ts';
import { bounded } from './settings.ts';

/** What a joystick's first four buttons send on `joy_sig`. */
export const JoySignal = { HALT: 0, LISTEN: 1, ACTION0: 2, ACTION1: 3 } as const;
/** Presses that are further apart than this do not add up. */
const PRESS_GAP_MS = 1000;
export const JOG_TOPIC = 'jog';
const SEPARATOR = '<&>';
const RELEASE = '<CLOSE>';

export interface Joy {
  axes: Float32Array;
  buttons: Int32Array;
}

/** One network's publisher on a source's topic. */
interface Origin {
  topic: string;
  network: string;
  connection?: Connection;
}

interface Input extends Origin {
  subscriber: Subscriber;
  /** Absent until the first message, since a button that is already down was not pressed now. */
  buttons?: Int32Array;
  presses?: { button: number; count: number; atMs: number };
}

export class CommandInputs {
  readonly #network: Network;
  readonly #node: NetworkNode;
  readonly #robot: Robot;
  readonly #guard?: Guard;
  readonly #onSignal: (signal: number) => void;
  /** By network and topic. */
  readonly #inputs = new Map<string, Input>();
  readonly #stops = new Set<() => void>();

  constructor(
    network: Network,
    node: NetworkNode,
    robot: Robot,
    onSignal: (signal: number) => void,
    guard?: Guard,
  ) {
    this.#guard = guard;
    this.#network = network;
    this.#node = node;
    this.#robot = robot;
    this.#onSignal = onSignal;
    const follow = (connection: Connection): void => {
      const stop = connection.onChange(() => {
        if (connection.state === 'closed') this.#stops.delete(stop);
        this.refresh();
      });
      this.#stops.add(stop);
      this.refresh();
    };
    network.getConnections().forEach(follow);
    if (guard) this.#stops.add(guard.revoked.add(() => this.refresh()));
    this.#stops.add(network.onConnection(follow));
    this.#stops.add(node.context.network.directory.changed.add(() => this.refresh()));
  }

  /** Makes the subscriptions match the sources that are configured and published now. */
  refresh(): void {
    const { arbiter } = this.#robot;
    const wanted = this.#published();
    for (const [key, { topic, network, connection, subscriber }] of this.#inputs) {
      if (wanted.has(key) && wanted.get(key)!.connection === connection) continue;
      this.#inputs.delete(key);
      subscriber.close();
      arbiter.setOnline(topic, network, false);
      if (topic === JOG_TOPIC) arbiter.loseJogger(network);
    }
    for (const [key, origin] of wanted) {
      const input = this.#inputs.get(key) ?? this.#subscribe(origin);
      this.#inputs.set(key, input);
      arbiter.setOnline(origin.topic, origin.network, input.subscriber.isAvailable());
    }
  }

  /** `TOPIC` for anyone's, `TOPIC<&>NETWORK_ID` for one network's, or `TOPIC<&><CLOSE>` for nobody's. */
  setListen(data: string): Outcome {
    const [name, network = ANYONE] = data.split(SEPARATOR);
    const topic = name.replace(/^\/+/, '');
    const { arbiter } = this.#robot;
    const claimants = this.#drivers().filter(({ id }) => id === network);
    const holder = this.#guard?.holder;
    const isOwn = holder?.id === network;
    if (holder && !isOwn && claimants.length > 1)
      return refused(`${claimants.length} peers call themselves ${quote(network)}.`);
    if (arbiter.listen(topic, network === RELEASE ? undefined : network)) {
      // A holder that publishes the topic means its own, however quick another driver is.
      const anyone = holder?.directory.topics.has(topic) ? undefined : 'first';
      this.#guard?.lend(topic, network === ANYONE ? anyone : isOwn ? undefined : claimants.at(0));
      const message = `${quote(topic)} is ${network === RELEASE ? 'released' : 'listened to'}.`;
      return { success: true, message };
    }
    const known = arbiter.settings.sources.map((source) => source.topic).join(', ');
    return {
      success: false,
      message: `${quote(topic)} is not a command source. They are ${known}.`,
    };
  }

  close(): void {
    for (const stop of this.#stops) stop();
  }

  #drivers(): Connection[] {
    return this.#network.getConnections().filter(({ access }) => access?.role !== 'watch');
  }

  #published(): Map<string, Origin> {
    // Of the links that claim one id, the one with most right counts. Then it is the newest, since
    // a peer that has dialed again may leave a dead link behind.
    const right = (peer: Connection): number =>
      this.#guard?.isInCharge(peer) ? 2 : Number(this.#guard?.borrows(peer) ?? 0);
    const peers = new Map<string, Connection | undefined>();
    for (const peer of this.#drivers().toSorted((a, b) => right(a) - right(b)))
      peers.set(peer.id, peer);
    peers.set(this.#network.id, undefined);
    const origins = new Map<string, Origin>();
    const names = [...this.#robot.arbiter.settings.sources.map(({ topic }) => topic), JOG_TOPIC];
    for (const [network, connection] of peers) {
      const { topics } = connection?.directory ?? this.#node.context.network.directory;
      for (const topic of names) {
        const endpoint = topics.get(topic)?.endpoint;
        // A latched message is an old command, and a relayed one is not this peer's own.
        if (endpoint?.network === network && !endpoint.latched)
          origins.set(`${network}\n${topic}`, { topic, network, connection });
      }
    }
    return origins;
  }

  #subscribe({ topic, network, connection }: Origin): Input {
    const { arbiter } = this.#robot;
    const isJoy = topic.startsWith('joy/');
    const isJog =
      topic === JOG_TOPIC && !arbiter.settings.sources.some((one) => one.topic === topic);
    const subscriber = this.#node.createSubscriber<Joy & VelocityCommand & Jog>(
      topic,
      isJoy ? 'sensor_msgs/msg/Joy' : `sultana_msgs/msg/${isJog ? 'Jog' : 'VelocityCommand'}`,
      (message, { ageMs }) => {
        const fresh = ageMs <= arbiter.settings.delayMs;
        const sentMs = performance.now() - ageMs;
        if (isJog) return fresh ? arbiter.hearJog(network, message, sentMs) : undefined;
        if (isJoy) this.#readButtons(input, message.buttons, fresh);
        const command = isJoy ? this.#readSticks(message.axes) : toCommand(message);
        if (fresh) arbiter.hear(topic, network, command, sentMs);
      },
      { connection, onError: (error) => this.#node.context.network.scheduler.onError(error) },
    );
    const input: Input = { topic, network, connection, subscriber };
    return input;
  }

  #readSticks([x = 0, y = 0, yaw = 0]: Float32Array): Vec3 {
    const { maxVelocity } = this.#robot.arbiter.settings;
    return [x * maxVelocity[0], y * maxVelocity[1], yaw * maxVelocity[2]];
  }

  /** HALT is obeyed from any source, however late. */
  #readButtons(input: Input, buttons: Int32Array, fresh: boolean): void {
    const before = input.buttons;
    input.buttons = buttons;
    if (buttons[JoySignal.HALT]) {
      this.#robot.stopMotor(`HALT was pressed on ${quote(input.topic)}.`);
      if (!before?.[JoySignal.HALT]) this.#onSignal(JoySignal.HALT);
      return;
    }
    for (const button of [JoySignal.LISTEN, JoySignal.ACTION0, JoySignal.ACTION1])
      if (fresh && buttons[button] && before && !before[button]) this.#press(input, button);
  }

  #press(input: Input, button: number): void {
    const { topic, network, presses } = input;
    const { arbiter, settings } = this.#robot;
    const atMs = performance.now();
    const again = presses?.button === button && atMs - presses.atMs < PRESS_GAP_MS;
    input.presses = { button, count: again ? presses.count + 1 : 1, atMs };
    if (input.presses.count < bounded(settings.presses)) return;
    input.presses = undefined;

    const listening = arbiter.isListening(topic, network);
    if (button === JoySignal.LISTEN) arbiter.listen(topic, listening ? undefined : network);
    if (button === JoySignal.LISTEN || listening) this.#onSignal(button);
  }
}

function toCommand({ x_vel, y_vel, yaw_rate }: VelocityCommand): Vec3 {
  return [x_vel, y_vel, yaw_rate];
}
