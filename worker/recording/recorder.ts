import { MEGABYTE } from '../formats/limits.ts';
import type { Connection } from '../network/connection.ts';
import { toError } from '../network/errors.ts';
import type { Sample, Topic } from '../network/topic.ts';
import { isVideoType } from '../video/names.ts';
import type { Choice } from './choice.ts';
import { KeyAsker } from './key-asker.ts';
import { RECORDING_LIMITS } from './limits.ts';
import { RecordingWriter } from './writer.ts';

/** A chunk ends at this size or age, whichever comes first. */
const CHUNK = { bytes: MEGABYTE, ms: 1000 };
const MESHES = 'robot_meshes';

export interface Tally {
  /** From the first message to the last. */
  seconds: number;
  messages: number;
  bytes: number;
  /** For want of storage that keeps up. */
  dropped: number;
}

/** Keeps all of these after what it has, or none. `tally` is of the recording with them. */
export type Append = (pieces: Uint8Array<ArrayBuffer>[], tally: Tally) => Promise<void>;

export interface RecorderOptions {
  choice: Choice;
  append: Append;
  /** An encoded `MeshSet`, to record in place of the peer's. */
  meshes?: Uint8Array;
}

export interface TopicTally {
  name: string;
  type: string;
  messages: number;
  dropped: number;
}

export interface Outcome extends Tally {
  topics: TopicTally[];
  /** Topics that had no room among the file's channels. */
  leftOut: string[];
  /** Why storage took no more. The figures above `topics` are of what it has. */
  failure?: Error;
}

interface Track extends TopicTally {
  channel: number;
}

/** Records a peer's topics, undecoded, through reconnections. It publishes nothing. */
export class Recorder {
  /** When it has been stopped or storage has failed, and the last write has ended. */
  readonly finished: Promise<Outcome>;
  readonly #connection: Connection;
  readonly #options: RecorderOptions;
  readonly #writer = new RecordingWriter();
  /** By name and layout. A topic that returns unchanged keeps its channel. */
  readonly #tracks = new Map<string, Track>();
  readonly #attached = new Map<Topic, () => void>();
  readonly #leftOut = new Set<string>();
  readonly #stopFollowing: () => void;
  readonly #timer: ReturnType<typeof setInterval>;
  /** The wall clock is read once, so that setting it cannot turn the recording's time back. */
  readonly #originNs = BigInt(Date.now()) * 1_000_000n - nanoseconds(performance.now());
  readonly #tally: Tally = { seconds: 0, messages: 0, bytes: 0, dropped: 0 };
  #saved = { ...this.#tally };
  /** Pieces that storage has not been given yet, and the tally up to their end. */
  #waiting = { pieces: [] as Uint8Array<ArrayBuffer>[], tally: this.#saved };
  #writing?: Promise<void>;
  #finish!: (outcome: Outcome) => void;
  #firstMs?: number;
  #cutMs = performance.now();
  #channelBytes = 0;
  /** The peer whose meshes have been recorded. */
  #meshesOf?: string;
  #failure?: Error;
  #isStopped = false;

  constructor(connection: Connection, options: RecorderOptions) {
    this.finished = new Promise((resolve) => (this.#finish = resolve));
    this.#connection = connection;
    this.#options = options;
    this.#stopFollowing = connection.onChange(() => this.#follow());
    this.#timer = setInterval(() => this.#cut(), CHUNK.ms);
    this.#follow();
    this.#cut();
  }

  /** So far, with what storage has yet to take. */
  get tally(): Tally {
    return { ...this.#tally, bytes: this.#tally.bytes + this.#writer.held };
  }

  stop(): Promise<Outcome> {
    if (this.#isStopped) return this.finished;
    this.#isStopped = true;
    clearInterval(this.#timer);
    this.#stopFollowing();
    for (const detach of this.#attached.values()) detach();
    if (!this.#failure) this.#queue(this.#writer.finish());
    void Promise.resolve(this.#writing).then(() =>
      this.#finish({
        ...this.#saved,
        topics: Array.from(this.#tracks.values(), ({ name, type, messages, dropped }) => ({
          name,
          type,
          messages,
          dropped,
        })),
        leftOut: [...this.#leftOut],
        failure: this.#failure,
      }),
    );
    return this.finished;
  }

  #follow(): void {
    const { directory, id } = this.#connection;
    const offered = new Map(Array.from(directory.topics, ([name, one]) => [name, one.endpoint]));
    const wanted = new Set(
      [...directory.topics.values()].filter(({ endpoint }) =>
        this.#options.choice(endpoint.name, offered),
      ),
    );
    for (const [topic, detach] of this.#attached) {
      if (wanted.has(topic)) continue;
      detach();
      this.#attached.delete(topic);
      // It is the topic that went, and not the link: the next may be another robot's.
      if (topic.endpoint.name === MESHES && this.#connection.state === 'open')
        this.#meshesOf = undefined;
    }
    for (const topic of wanted) {
      if (this.#attached.has(topic)) continue;
      // Meshes may be tens of megabytes, so a link that merely dropped does not fetch them again.
      if (topic.endpoint.name !== MESHES || this.#meshesOf !== id)
        this.#attached.set(topic, this.#attach(topic));
    }
  }

  #attach(topic: Topic): () => void {
    const { name, type, latched = false } = topic.endpoint;
    const { meshes } = this.#options;
    const track = this.#trackOf(topic);
    if (!track) this.#leftOut.add(name);
    else if (name !== MESHES || !meshes) {
      const asker = isVideoType(type) && new KeyAsker(topic, this.#connection.directory);
      const take = (sample: Sample): void => {
        if (!this.#add(track, sample, latched)) return;
        if (name === MESHES) this.#meshesOf = this.#connection.id;
        if (asker) asker.hear(sample.bytes);
      };
      return topic.attach({ take });
    } else if (track.messages === 0)
      this.#add(track, { bytes: meshes, sentMs: performance.now() }, true);
    return () => {};
  }

  #trackOf({ endpoint, layout: { schema } }: Topic): Track | undefined {
    const { name, type, latched = false, queueSize = 1 } = endpoint;
    const key = JSON.stringify([name, type, latched, schema]);
    let track = this.#tracks.get(key);
    if (track) return track;
    // With room to spare for the records' own fields, so that a reader's limits are never passed.
    const bytes = new TextEncoder().encode(key).length + 512;
    const { channels, channelBytes, definitionBytes } = RECORDING_LIMITS;
    if (this.#tracks.size >= channels || bytes > definitionBytes) return undefined;
    if (this.#channelBytes + bytes > channelBytes) return undefined;
    this.#channelBytes += bytes;
    const channel = this.#writer.addChannel({ name, type, schema, latched, queueSize });
    this.#tracks.set(key, (track = { name, type, channel, messages: 0, dropped: 0 }));
    return track;
  }

  /** Returns whether there was room. */
  #add(
    track: Track,
    { bytes, sentMs }: Pick<Sample, 'bytes' | 'sentMs'>,
    latched: boolean,
  ): boolean {
    const { backlogBytes, latchedBacklogBytes } = RECORDING_LIMITS;
    const backlog = this.#tally.bytes - this.#saved.bytes;
    if (backlog > 0 && backlog + bytes.length > (latched ? latchedBacklogBytes : backlogBytes)) {
      track.dropped++;
      this.#tally.dropped++;
      return false;
    }
    const nowMs = performance.now();
    // A peer dates its own messages, and may do so with anything.
    const publishedMs = nowMs - sentMs < Date.now() ? Math.min(sentMs, nowMs) : nowMs;
    const [logTime, publishTime] = [nowMs, publishedMs].map(
      (ms) => this.#originNs + nanoseconds(ms),
    );
    this.#writer.addMessage(track.channel, logTime, publishTime, bytes);
    track.messages++;
    this.#tally.messages++;
    this.#tally.seconds = (nowMs - (this.#firstMs ??= nowMs)) / 1000;
    // A hidden tab's timers are slowed, and its messages are not.
    if (this.#writer.held >= CHUNK.bytes || nowMs - this.#cutMs > 1.5 * CHUNK.ms) this.#cut();
    return true;
  }

  #cut(): void {
    this.#cutMs = performance.now();
    if (this.#writer.held > 0) this.#queue(this.#writer.takePiece());
  }

  #queue(piece: Uint8Array<ArrayBuffer>): void {
    this.#tally.bytes += piece.length;
    this.#waiting.pieces.push(piece);
    this.#waiting.tally = { ...this.#tally };
    this.#writing ??= Promise.resolve().then(() => this.#write());
  }

  async #write(): Promise<void> {
    try {
      while (this.#waiting.pieces.length > 0) {
        const { pieces, tally } = this.#waiting;
        this.#waiting = { pieces: [], tally };
        await this.#options.append(pieces, tally);
        this.#saved = tally;
      }
    } catch (error) {
      this.#failure = toError(error);
      this.#waiting.pieces = [];
      void this.stop();
    }
    this.#writing = undefined;
  }
}

const nanoseconds = (ms: number): bigint => BigInt(Math.round(1e6 * ms));
