import { formatBytes } from '../formats/limits.ts';
import { quote, SourceError } from '../formats/problem.ts';
import { clamp } from '../math/scalar.ts';
import { toError } from '../network/errors.ts';
import { NETWORK_LIMITS } from '../network/limits.ts';
import type { Port } from '../network/link.ts';
import { Network } from '../network/network.ts';
import { Signal } from '../network/signal.ts';
import { ParameterContainer } from '../parameters/container.ts';
import { firstMessage, isTransforms, leadIn } from './lead-in.ts';
import type { Recording } from './recording.ts';
import type { RecordedMessage } from './records.ts';
import { REPLAY_DEVICE, type ReplayState } from './state.ts';
import { topicsOf, withUsualNames } from './topics.ts';
import { Track } from './track.ts';

const TICK_MS = 8;
/** After a stall or a slow read, playback goes on from where it was. */
const LONGEST_STEP_MS = 100;
const REPORT_MS = 100;
const SPEED = { least: 0.01, most: 100 };
/** Video catches up from its key frame no faster than a decoder can follow. */
const CATCH_UP = { packets: 16, everyMs: 40 };

const sleep = (ms: number): Promise<void> => new Promise((wake) => setTimeout(wake, ms));

/**
 * A recording as a peer. Its network is its own, and has one port and nothing but latched topics:
 * no service, no subscriber, no server and no relay. So no recorded command has a way to a robot.
 */
export class Player {
  readonly changed = new Signal<ReplayState>();
  readonly #recording: Recording;
  readonly #network = new Network({
    id: 'replay',
    deviceType: REPLAY_DEVICE,
    parameters: new ParameterContainer(),
  });
  readonly #tracks: Track[];
  readonly #byChannel = new Map<number, Track[]>();
  /** Watched, and not yet sent the present moment. */
  readonly #behind = new Set<Track>();
  readonly #oversized = new Set<Track>();
  /** All up to this has been played. */
  #time: bigint;
  #cursor?: { messages: AsyncGenerator<RecordedMessage>; next?: RecordedMessage };
  #target?: bigint;
  #playing = false;
  #speed = 1;
  #seeks = 0;
  #steppedMs = 0;
  #reportedMs = 0;
  #working?: Promise<void>;
  #isClosed = false;

  constructor(recording: Recording, port: Port) {
    const { catalog } = recording;
    const topics = withUsualNames(topicsOf(catalog));
    if (topics.length === 0) {
      const why = catalog.problems.at(-1)?.cause;
      const cause = `there is nothing to play${why ? `: ${why}` : ''}`;
      throw new SourceError({ file: catalog.file }, cause, 'It needs whole ROS 2 messages in CDR.');
    }
    const { context } = this.#network.createNode('replay');
    this.#recording = recording;
    this.#time = recording.start;
    this.#tracks = topics.map((topic) => new Track(context, topic));
    for (const track of this.#tracks) {
      for (const channel of track.played.channels)
        this.#byChannel.set(channel, [...(this.#byChannel.get(channel) ?? []), track]);
      track.topic.demandChanged.add((isWatched) => {
        track.reset();
        track.hasShown = false;
        if (isWatched) this.#behind.add(track);
        void this.#wake();
      });
    }
    this.#network.accept(port).catch(() => this.close());
  }

  get state(): ReplayState {
    const { start, seconds } = this.#recording;
    const time = Number((this.#target ?? this.#time) - start) / 1e9;
    return { time, seconds, playing: this.#playing, speed: this.#speed, seeks: this.#seeks };
  }

  /** At the end, it begins again. */
  play(): void {
    const { start, end } = this.#recording;
    if ((this.#target ?? this.#time) >= end) this.#target = start;
    this.#playing = true;
    this.#steppedMs = performance.now();
    this.#report();
    void this.#wake();
  }

  pause(): void {
    this.#playing = false;
    this.#report();
  }

  setSpeed(speed: number): void {
    this.#speed = clamp(speed || 1, SPEED.least, SPEED.most);
    this.#report();
  }

  /** In seconds from the start. Of many in a row, the last wins. Resolves when there is no more to send. */
  seek(seconds: number): Promise<void> {
    const { start, end, seconds: length } = this.#recording;
    const offset = BigInt(Math.round(1e9 * clamp(seconds || 0, 0, length)));
    this.#target = seconds >= length ? end : start + offset;
    return this.#wake();
  }

  close(): void {
    this.#isClosed = true;
    this.#network.close();
  }

  #wake(): Promise<void> {
    return (this.#working ??= Promise.resolve().then(() => this.#work()));
  }

  /** The one place that reads, so that nothing is sent out of turn. */
  async #work(): Promise<void> {
    try {
      while (!this.#isClosed) {
        if (this.#target !== undefined) this.#jump(this.#target);
        else if (this.#behind.size > 0) await this.#restore();
        else if (this.#playing) await this.#step();
        else break;
      }
    } catch (error) {
      this.#cursor = undefined;
      this.pause();
      this.#recording.catalog.warn(
        `the recording could not be read on: ${toError(error).message.replace(/\.$/, '')}`,
        'If it has been moved or changed, open it again.',
      );
    }
    this.#working = undefined;
  }

  #jump(time: bigint): void {
    this.#time = time;
    this.#target = this.#cursor = undefined;
    this.#seeks++;
    for (const track of this.#tracks) {
      track.reset();
      if (track.isWatched) this.#behind.add(track);
    }
    this.#report();
  }

  get #isOutdated(): boolean {
    return this.#target !== undefined || this.#isClosed;
  }

  async #restore(): Promise<void> {
    // Transforms first, since readings are placed by them, and video last, since it takes a while.
    const rank = (track: Track): number => (isTransforms(track.played) ? 0 : track.isVideo ? 2 : 1);
    for (const track of [...this.#behind].sort((a, b) => rank(a) - rank(b))) {
      this.#behind.delete(track);
      if (!track.isWatched) continue;
      const [recording, { played }, time] = [this.#recording, track, this.#time];
      let messages = await leadIn(recording, played, time);
      if (messages.length === 0) {
        messages = await firstMessage(recording, played, time, track.hasShown);
        track.ahead = messages.at(0)?.time;
      }
      const most = track.isVideo ? CATCH_UP.packets : Infinity;
      while (messages.length > 0 && !this.#isOutdated) {
        this.#send(track, messages.splice(0, most));
        if (messages.length > 0) await sleep(CATCH_UP.everyMs);
      }
      if (this.#isOutdated) return;
    }
  }

  async #step(): Promise<void> {
    const nowMs = performance.now();
    const stepMs = Math.min(nowMs - this.#steppedMs, LONGEST_STEP_MS) * this.#speed;
    const { end } = this.#recording;
    const due = this.#time + BigInt(Math.round(1e6 * stepMs));
    const cursor = (this.#cursor ??= { messages: this.#recording.read({ from: this.#time }) });
    this.#steppedMs = nowMs;
    for (;;) {
      const message = (cursor.next ??= (await cursor.messages.next()).value ?? undefined);
      if (this.#isOutdated) return;
      if (!message || message.time > due) break;
      cursor.next = undefined;
      for (const track of this.#byChannel.get(message.channel) ?? []) {
        if (!track.isWatched || this.#behind.has(track)) continue;
        // A first message that was sent ahead of its time is not sent twice.
        if (track.ahead === message.time) track.ahead = undefined;
        else this.#send(track, [message]);
      }
    }
    this.#time = due < end ? due : end;
    if (due >= end) return this.pause();
    if (nowMs - this.#reportedMs >= REPORT_MS) this.#report();
    await sleep(TICK_MS);
  }

  #send(track: Track, messages: RecordedMessage[]): void {
    track.hasShown = true;
    if (track.play(messages.map(({ data }) => data)) || this.#oversized.has(track)) return;
    this.#oversized.add(track);
    this.#recording.catalog.warn(
      `messages of over ${formatBytes(NETWORK_LIMITS.messageBytes)} on ${quote(track.played.name)} are skipped`,
      'The rest is played.',
    );
  }

  #report(): void {
    this.#reportedMs = performance.now();
    this.changed.emit(this.state);
  }
}
