import { quote } from '../../formats/problem.ts';
import type { Message } from '../../messages/definition.ts';
import { Signal } from '../../network/signal.ts';
import type { Sample } from '../../network/topic.ts';
import type { RosTopic } from '../../ros/ros-peer.ts';
import { BRIDGE_LIMITS } from '../limits.ts';
import type { Parts } from '../parts.ts';
import { Fault } from '../problems.ts';
import { Outlet } from './outlet.ts';

/** A command holds for this share of the timeout. The rest is for a late timer and the zero's way. */
const HOLDING_SHARE = 0.8;
const REST_POLL_MS = 100;
const PART = 'outlet';

/** Every topic that is written upstream, and the rules on a command's age. */
export class Outlets {
  /** With the topic, when its command has ended. */
  readonly rested = new Signal<string>();
  /** From when a command was published. */
  readonly holdMs: number;
  readonly #parts: Parts;
  readonly #outlets = new Map<string, Outlet>();
  /** Whatever may have been published before this is old, however young it is. */
  #sinceMs = -Infinity;

  constructor(parts: Parts, timeoutMs: number) {
    this.#parts = parts;
    this.holdMs = HOLDING_SHARE * timeoutMs;
    parts.upstream.replaced.add(() => {
      this.release();
      parts.problems.clear(PART);
      for (const [name, outlet] of this.#outlets) {
        const { type } = parts.upstream.peer?.topics.get(name) ?? outlet.topic;
        // The robot may still be obeying what the last connection sent.
        if (type === outlet.topic.type) outlet.sendZeros();
        else this.#outlets.delete(name);
      }
    });
  }

  /** Sends a velocity, unless it may be too old. Returns whether it is in force. */
  command(topic: RosTopic, message: Message, { sentMs }: Sample): boolean {
    const send = (outlet: Outlet): void => outlet.command(message, sentMs + this.holdMs);
    return this.#write(topic, sentMs, send);
  }

  /** Sends any other message as it is, unless it may be too old. */
  pass(topic: RosTopic, sample: Sample): void {
    this.#write(topic, sample.sentMs, (outlet) => outlet.pass(sample.keep().bytes));
  }

  /** Sends zeros whether or not anything was sent before. Returns whether one left. */
  sendZeros(topic: RosTopic, shape: Message): boolean {
    // Until the robot has been seen, the topic may be a wrong guess, which must not be kept for it.
    if (!this.#parts.upstream.peer || this.#parts.gate.readOnly) return false;
    this.halt(topic.name);
    return this.#outlet(topic).sendZeros(shape);
  }

  /** Ends every command that is in force, or that of one topic. */
  halt(topic?: string): void {
    if (topic !== undefined) return this.#outlets.get(topic)?.halt();
    this.#sinceMs = performance.now();
    for (const outlet of this.#outlets.values()) outlet.halt();
  }

  release(): void {
    this.#sinceMs = performance.now();
    for (const outlet of this.#outlets.values()) outlet.release();
  }

  get isMoving(): boolean {
    return [...this.#outlets.values()].some(({ isMoving }) => isMoving);
  }

  /**
   * For work that could hold a zero up, here or in the server. It runs from a timer, and so never
   * between a Stop's zeros and its calls. Returns the function that gives it up.
   */
  whenAtRest(work: () => void): () => void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const look = (): void => {
      if (this.isMoving) timer = setTimeout(look, REST_POLL_MS);
      else work();
    };
    look();
    return () => clearTimeout(timer);
  }

  atRest(): Promise<void> {
    return new Promise((resolve) => this.whenAtRest(resolve));
  }

  #write(topic: RosTopic, sentMs: number, send: (outlet: Outlet) => void): boolean {
    const { problems } = this.#parts;
    if (sentMs < this.#sinceMs) return false;
    try {
      if (performance.now() - sentMs >= this.holdMs) throw tooOld(this.holdMs);
      if (!this.#outlets.has(topic.name) && this.#outlets.size >= BRIDGE_LIMITS.outlets)
        throw new Fault(
          `${BRIDGE_LIMITS.outlets} topics have been written.`,
          'Restart the bridge.',
        );
      send(this.#outlet(topic));
      problems.clear(PART, topic.name);
      return true;
    } catch (error) {
      problems.report(PART, topic.name, error, 'Let the ROS 2 server take messages on this topic.');
      return false;
    }
  }

  #outlet(topic: RosTopic): Outlet {
    const { name, type } = topic;
    const known = this.#outlets.get(name);
    if (known?.topic.type === type) return known;
    if (known?.isMoving)
      throw new Fault(`${quote(name)} is being written as ${known.topic.type}.`, 'Use one type.');
    known?.release();
    const outlet = new Outlet(topic, this.#parts.gate, () => this.rested.emit(name));
    this.#outlets.set(name, outlet);
    return outlet;
  }
}

const tooOld = (ms: number): Fault =>
  new Fault(
    `Commands may be over ${ms / 1000} s old when they come, and are dropped.`,
    'Improve the link, or raise --command-timeout.',
  );
