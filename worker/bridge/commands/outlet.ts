import type { Message } from '../../messages/definition.ts';
import type { RosPublisher, RosTopic } from '../../ros/ros-peer.ts';
import type { Gate } from '../gate.ts';
import { isFiniteCommand, isRest, restOf } from './velocities.ts';

/** A zero may be lost, above all on a best-effort topic, so a few are sent this far apart. */
const ZERO_GAP_MS = 50;
const ZEROS = 3;
/** After advertising, while DDS may not have matched the subscriber yet, zeros go on for this long. */
const MATCHING_MS = 1000;
/** How long the zeros of a publisher that is matched take. */
export const ZEROS_MS = ZEROS * ZERO_GAP_MS;

/** One topic that is written upstream. It outlasts connections, but sends on none what an earlier one missed. */
export class Outlet {
  readonly topic: RosTopic;
  readonly #gate: Gate;
  readonly #onRest: () => void;
  #publisher?: RosPublisher;
  #advertisedMs = 0;
  /** The latest velocity command, which gives the zero its shape. */
  #last?: { message: Message; atMs: number };
  #moving = false;
  /** For the end of a command, or else for the next zero. */
  #timer?: ReturnType<typeof setTimeout>;

  constructor(topic: RosTopic, gate: Gate, onRest: () => void) {
    this.topic = topic;
    this.#gate = gate;
    this.#onRest = onRest;
  }

  get isMoving(): boolean {
    return this.#moving;
  }

  /** Sends a message that has no lasting effect for a zero to end. Throws if it may not. */
  pass(bytes: Uint8Array): void {
    this.#gate.open('topic', this.topic.name);
    this.#publish(bytes);
  }

  /** Sends a velocity that holds until `untilMs`. Throws if it may not, and the robot is then stopped. */
  command(message: Message, untilMs: number): void {
    // A zero while at rest is not passed on: a stream of them would fight the robot's own planner.
    if (isRest(message) || !isFiniteCommand(message)) return this.halt();
    try {
      const bytes = this.topic.layout.codec().encode(message);
      this.#gate.openForCommand(this.topic.name);
      const isFirst = !this.#publisher;
      this.#last = { message, atMs: performance.now() };
      if (isFirst) this.#publish(this.#zero());
      this.#publish(bytes);
    } catch (error) {
      this.halt();
      throw error;
    }
    this.#moving = true;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.halt(), untilMs - performance.now());
  }

  /** Ends the command that is in force, if there is one. */
  halt(): void {
    if (this.#moving) this.sendZeros();
  }

  /** Even at rest, if it ever carried a velocity or is given the `shape` of one. Returns whether one left. */
  sendZeros(shape?: Message): boolean {
    if (shape) this.#last = { message: shape, atMs: performance.now() };
    if (!this.#last) return false;
    const wasMoving = this.#moving;
    this.#moving = false;
    const sent = this.#repeatZero(ZEROS);
    if (wasMoving) this.#onRest();
    return sent;
  }

  /** Sends nothing more, and unadvertises. */
  release(): void {
    const wasMoving = this.#moving;
    clearTimeout(this.#timer);
    this.#publisher?.close();
    this.#publisher = undefined;
    this.#moving = false;
    if (wasMoving) this.#onRest();
  }

  #repeatZero(left: number): boolean {
    clearTimeout(this.#timer);
    try {
      this.#publish(this.#zero());
    } catch {
      // There is no connection, or it takes no messages. The next one begins with a zero.
      return false;
    }
    if (left > 1 || performance.now() - this.#advertisedMs < MATCHING_MS)
      this.#timer = setTimeout(() => this.#repeatZero(left - 1), ZERO_GAP_MS);
    return true;
  }

  #zero(): Uint8Array {
    const { message, atMs } = this.#last!;
    return this.topic.layout.codec().encode(restOf(message, performance.now() - atMs));
  }

  #publish(bytes: Uint8Array): void {
    const peer = this.#gate.connected();
    if (!this.#publisher) {
      this.#publisher = peer.advertise(this.topic);
      this.#advertisedMs = performance.now();
    }
    this.#publisher.publish(bytes);
  }
}
