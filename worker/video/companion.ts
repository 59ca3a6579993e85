// A camera's compressed topic. Each subscriber has a stream of its own, from a few shared encoders.
import { quote } from '../formats/problem.ts';
import { layoutOf } from '../network/directory.ts';
import type { NetworkNode } from '../network/node.ts';
import type { Subscriber } from '../network/subscriber.ts';
import { type Sink, Topic } from '../network/topic.ts';
import { causeOf } from '../perception/message.ts';
import type { Encoders } from './encoder.ts';
import { type Frame, readFrame } from './frame.ts';
import { companionOf, PACKET_TYPE } from './names.ts';
import { Rendition } from './rendition.ts';
import { isJpeg, type Step } from './steps.ts';
import { Watcher } from './watcher.ts';

/** Of all cameras together. Beyond `forLesser`, one is started only for a camera's best watchers. */
const MOST_ENCODERS = { all: 12, forLesser: 8 };
/** The least time between key frames: if all who get them have asked, and if some have not. */
const KEY_GAP_MS = { alone: 150, shared: 1000 };
/** An encoder outlasts its last watcher by this much, in case that one comes back. */
const LINGER_MS = 1500;
/** After so many failures in a row, video gives way to JPEG for a while. */
const GIVING_UP = { failures: 3, forMs: 60_000 };
const TICK_MS = 200;
const QUEUE_SIZE = 30;
/** Raft repairs ahead of any loss as if this were the deadline, and still resends until the real one. */
const PROMPT_MS = 100;

export interface CompanionOwner {
  readonly node: NetworkNode;
  /** Nothing until they are found, which the first call begins. */
  encoders(): Encoders | undefined;
  countEncoders(): number;
  warn(text: string): void;
}

export class Companion extends Topic {
  override readonly promptMs = PROMPT_MS;
  readonly watchers = new Set<Watcher>();
  readonly renditions = new Map<Step, Rendition>();
  readonly #owner: CompanionOwner;
  readonly #source: string;
  readonly #wantedMs = new WeakMap<Rendition, number>();
  #subscriber?: Subscriber;
  #ticker?: ReturnType<typeof setInterval>;
  #last?: { frame: Frame; heardMs: number };
  #jpegUntilMs = -Infinity;

  constructor(source: string, owner: CompanionOwner) {
    const { context } = owner.node;
    const endpoint = context.describe('publisher', companionOf(source), PACKET_TYPE);
    super(
      { ...endpoint, latched: false, queueSize: QUEUE_SIZE },
      layoutOf(context.network.registry.codec(PACKET_TYPE)),
    );
    this.#owner = owner;
    this.#source = source;
    context.network.directory.add(this);
  }

  override attach(sink: Sink): () => void {
    const watcher = new Watcher(sink, this.layout.codec());
    const detach = super.attach(sink);
    this.watchers.add(watcher);
    this.#listen();
    return () => {
      detach();
      this.watchers.delete(watcher);
    };
  }

  close(): void {
    this.#rest();
    this.#owner.node.context.network.directory.remove(this);
  }

  #listen(): void {
    if (this.#ticker) return;
    this.#ticker = setInterval(() => this.#tick(), TICK_MS);
    this.#owner.encoders();
    this.#subscriber = this.#owner.node.createSubscriber<Frame['message']>(
      this.#source,
      undefined,
      (message, { ageMs }) => this.#hear(message, performance.now() - ageMs),
      { queueSize: 3, onError: ({ message }) => this.#owner.warn(message) },
    );
  }

  #rest(): void {
    clearInterval(this.#ticker);
    this.#subscriber?.close();
    for (const rendition of this.renditions.values()) rendition.close();
    this.renditions.clear();
    this.#ticker = this.#subscriber = this.#last = undefined;
  }

  #hear(message: Frame['message'], sentMs: number): void {
    let frame: Frame | undefined;
    try {
      frame = readFrame(message, sentMs);
    } catch (error) {
      return this.#owner.warn(`A frame of ${quote(this.#source)} is skipped: ${causeOf(error)}.`);
    }
    // Watchers then turn to the camera's own topic.
    if (!frame) return this.close();
    const nowMs = performance.now();
    this.#last = { frame, heardMs: nowMs };
    this.#assign(frame, nowMs);
    for (const rendition of this.renditions.values())
      if (this.#isWatched(rendition)) rendition.offer(frame, this.#wantsKey(rendition, nowMs));
  }

  #tick(): void {
    const [nowMs, last] = [performance.now(), this.#last];
    const isQuiet = last !== undefined && nowMs - last.heardMs > TICK_MS;
    if (isQuiet) this.#assign(last.frame, nowMs);
    for (const rendition of this.renditions.values()) {
      rendition.checkProgress(nowMs);
      if (this.#isWatched(rendition)) this.#wantedMs.set(rendition, nowMs);
      // A slow or paused camera still has a picture for a newcomer.
      if (isQuiet && this.#wantsKey(rendition, nowMs)) rendition.offer(last.frame, true);
      if (nowMs - this.#wantedMs.get(rendition)! < LINGER_MS) continue;
      rendition.close();
      this.renditions.delete(rendition.step);
    }
    if (this.watchers.size + this.renditions.size === 0) this.#rest();
  }

  #isWatched(rendition: Rendition): boolean {
    for (const { target, current } of this.watchers)
      if (target === rendition || current === rendition) return true;
    return false;
  }

  #wantsKey(rendition: Rendition, nowMs: number): boolean {
    const watchers = [...this.watchers];
    if (!watchers.some((watcher) => watcher.target === rendition && watcher.needsKey)) return false;
    const isShared = watchers.some(({ current }) => current === rendition);
    return nowMs - rendition.keyMs >= (isShared ? KEY_GAP_MS.shared : KEY_GAP_MS.alone);
  }

  /** Gives each watcher its step's rendition or, for want of encoders, the nearest. */
  #assign({ shape }: Frame, nowMs: number): void {
    const encoders = this.#owner.encoders();
    if (!encoders) return;
    const mustBeJpeg = !encoders.video || nowMs < this.#jpegUntilMs;
    const wishes = Array.from(this.watchers, (watcher) => ({
      watcher,
      step: watcher.chooseStep(shape, mustBeJpeg, nowMs),
    }));
    for (const { watcher, step } of wishes) {
      if (!step) {
        watcher.target = watcher.current = undefined;
        continue;
      }
      const isLesser = wishes.some(
        ({ step: other }) => other && isJpeg(other) === isJpeg(step) && other.kbps > step.kbps,
      );
      const most = isLesser ? MOST_ENCODERS.forLesser : MOST_ENCODERS.all;
      if (!this.renditions.has(step) && this.#owner.countEncoders() < most)
        this.#open(step, encoders, nowMs);
      watcher.target = this.renditions.get(step) ?? this.#nearest(step);
      if (!watcher.target)
        this.#owner.warn(`${quote(this.#source)} has no video: ${most} encoders run already.`);
    }
  }

  #nearest(step: Step): Rendition | undefined {
    const alike = [...this.renditions.values()]
      .filter((rendition) => isJpeg(rendition.step) === isJpeg(step))
      .sort((a, b) => b.step.kbps - a.step.kbps);
    return alike.find((rendition) => rendition.step.kbps < step.kbps) ?? alike.at(-1);
  }

  #open(step: Step, { video, jpeg }: Encoders, nowMs: number): void {
    const rendition: Rendition = new Rendition(step, isJpeg(step) ? jpeg : video!, {
      packet: (packet) => this.#hand((watcher) => watcher.offer(rendition, packet)),
      failed: (error) => this.#mourn(rendition, error),
    });
    this.renditions.set(step, rendition);
    this.#wantedMs.set(rendition, nowMs);
  }

  /** The header is the robot's, and may not be of the standard type. */
  #hand(offer: (watcher: Watcher) => void): void {
    try {
      this.watchers.forEach(offer);
    } catch (error) {
      this.#owner.warn(`A frame of ${quote(this.#source)} is skipped: ${causeOf(error)}.`);
    }
  }

  #mourn(rendition: Rendition, { message }: Error): void {
    const givesUp = !isJpeg(rendition.step) && rendition.failures >= GIVING_UP.failures;
    if (givesUp) this.#jpegUntilMs = performance.now() + GIVING_UP.forMs;
    for (const watcher of this.watchers)
      if (watcher.current === rendition) watcher.current = undefined;
    const next = givesUp ? 'JPEG is sent for a minute' : 'It is started again';
    this.#owner.warn(`The encoder of ${quote(this.#source)} failed: ${message}. ${next}.`);
  }
}
