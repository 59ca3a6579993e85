// Feeds WebCodecs. After a loss, a fault or a backlog it skips to the next key frame, so that what is
// shown is neither smeared nor late.
import { readUnit, type Unit, type VideoCodec } from '../../../worker/video/bitstream.ts';
import type { VideoPacket } from '../../../worker/video/packets.ts';

/** A decoder that has had so many frames waiting, for so long, is not going to catch up. */
const BEHIND = { frames: 3, ms: 400 };
const MOST_WAITING = 120;
/** A stream whose `pts` has gone up by one so often is taken to number its frames. */
const COUNTED_AFTER = 8;
/** Faults in a row, with no picture between them. */
const MOST_FAULTS = 3;
const MOST_SETTINGS_BYTES = 4096;

export interface Arrival extends VideoPacket {
  /** When it was published. */
  sentMs: number;
  /** Whether the link has dropped a packet since the last. */
  followsLoss: boolean;
}

export interface DecodingListener {
  /** The frame is the listener's to close. */
  decoded(frame: VideoFrame, of: Arrival): void;
  /** With each packet that is skipped for want of a key frame. */
  needsKey(): void;
  /** The browser lacks the codec, or else has it and `keepsFailing`. */
  cannotDecode(codec: VideoCodec, keepsFailing?: boolean): void;
}

export class VideoDecoding {
  /** Whether packets are being skipped. */
  awaitsKey = true;
  readonly #listener: DecodingListener;
  readonly #isCounted: boolean;
  readonly #waiting = new Map<number, { arrival: Arrival; sinceMs: number }>();
  #decoder?: VideoDecoder;
  #configured?: { profile: string; size: string; codec: VideoCodec };
  /** Some cameras send the parameter sets as a packet of their own. */
  #settings?: { codec: VideoCodec; data: Uint8Array; profile?: string };
  #lastPts?: bigint;
  #counted = 0;
  #timestamp = 0;
  #faults = 0;

  /** `isCounted` says that `pts` is known to number the frames. */
  constructor(listener: DecodingListener, isCounted: boolean) {
    this.#listener = listener;
    this.#isCounted = isCounted;
  }

  take(arrival: Arrival): void {
    const { codec, data } = arrival;
    if (typeof VideoDecoder === 'undefined') return this.#listener.cannotDecode(codec);
    if (this.#skipsANumber(arrival.pts) || arrival.followsLoss) this.awaitsKey = true;
    if (this.#isBehind) this.close();
    const unit = readUnit(codec, data);
    if (unit.isSettings) return this.#keepSettings(arrival, unit);
    const bytes = unit.isKey ? this.#begin(arrival, unit) : this.awaitsKey ? undefined : data;
    if (!bytes) return this.#listener.needsKey();

    // In microseconds. A decoder needs them to differ, which a robot's stamps may not.
    const stamp = Math.round(1e6 * arrival.stamp);
    const timestamp = Math.max(stamp < 2 ** 52 ? stamp : 0, this.#timestamp + 1);
    const type = unit.isKey ? 'key' : 'delta';
    this.#timestamp = timestamp;
    this.#waiting.set(timestamp, { arrival, sinceMs: performance.now() });
    this.awaitsKey = false;
    try {
      this.#decoder!.decode(new EncodedVideoChunk({ type, timestamp, data: bytes }));
    } catch (error) {
      this.#fail(codec, error as Error);
    }
  }

  /** The next key frame opens it again. */
  close(): void {
    if (this.#decoder?.state !== 'closed') this.#decoder?.close();
    this.#decoder = this.#configured = undefined;
    this.#waiting.clear();
    this.awaitsKey = true;
  }

  get #isBehind(): boolean {
    // Not `#waiting`, since a decoder may keep a few frames for good reason, or after a stall of
    // this page have answers on their way.
    const queued = this.#decoder?.decodeQueueSize ?? 0;
    if (queued <= BEHIND.frames) return this.#waiting.size > MOST_WAITING;
    const oldest = [...this.#waiting.values()].at(-queued);
    return queued > MOST_WAITING || performance.now() - (oldest?.sinceMs ?? Infinity) > BEHIND.ms;
  }

  #skipsANumber(pts?: bigint): boolean {
    const isNext = this.#lastPts !== undefined && pts === this.#lastPts + 1n;
    const skips = !isNext && (this.#isCounted || this.#counted >= COUNTED_AFTER);
    this.#counted = isNext ? this.#counted + 1 : 0;
    this.#lastPts = pts;
    return skips;
  }

  #keepSettings({ codec, data }: Arrival, { profile }: Unit): void {
    const kept = this.#settings;
    if (data.length + (profile ? 0 : (kept?.data.length ?? 0)) > MOST_SETTINGS_BYTES) return;
    if (profile) this.#settings = { codec, data: data.slice(), profile };
    else if (kept) kept.data = joined(kept.data, data);
  }

  /** Readies the decoder for a key frame, and gives the bytes to decode, if it can be. */
  #begin({ codec, data, size }: Arrival, unit: Unit): Uint8Array | undefined {
    const settings = !unit.profile && this.#settings?.codec === codec ? this.#settings : undefined;
    const profile = unit.profile ?? settings?.profile;
    const configured = this.#configured;
    if (!profile) return configured?.codec === codec ? data : undefined;
    if (profile !== configured?.profile || size !== configured.size) {
      this.close();
      this.#decoder = new VideoDecoder({
        output: (frame) => this.#give(frame),
        error: (error) => this.#fail(codec, error),
      });
      this.#decoder.configure({ codec: profile, optimizeForLatency: true });
      this.#configured = { profile, size, codec };
    }
    return settings ? joined(settings.data, data) : data;
  }

  #give(frame: VideoFrame): void {
    const given = this.#waiting.get(frame.timestamp);
    if (!given) return frame.close();
    // Earlier ones may be reordered, and still to come. Much earlier ones had no picture.
    for (const [timestamp, { sinceMs }] of this.#waiting)
      if (timestamp === frame.timestamp || sinceMs < given.sinceMs - 1000)
        this.#waiting.delete(timestamp);
    this.#faults = 0;
    this.#listener.decoded(frame, given.arrival);
  }

  #fail(codec: VideoCodec, { name }: Error): void {
    this.close();
    if (name === 'NotSupportedError') this.#listener.cannotDecode(codec);
    else if (++this.#faults >= MOST_FAULTS) this.#listener.cannotDecode(codec, true);
    else this.#listener.needsKey();
  }
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
