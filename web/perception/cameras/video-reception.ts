// One video topic while it is shown. This module is fetched when there first is one.
import type { Topic } from '../../../worker/network/topic.ts';
import { causeOf } from '../../../worker/perception/message.ts';
import { CODEC_NAMES, type VideoCodec } from '../../../worker/video/bitstream.ts';
import { KEY_FRAME_SERVICE } from '../../../worker/video/names.ts';
import { readPacket, type VideoMessage } from '../../../worker/video/packets.ts';
import { callService, usePeer, watchTopic } from '../../store/network.ts';
import type { Marks } from '../marks.tsx';
import { newestOnly } from '../newest-only.ts';
import { showImage } from './decode.ts';
import type { Screen } from './screen.ts';
import { type Arrival, VideoDecoding } from './video-decoding.ts';
import { VideoMeter } from './video-meter.ts';

/** Every packet is needed, and they come in a burst after a stall. */
const QUEUE_SIZE = 120;
/** The key frame may be lost too. */
const ASK_AGAIN_MS = 300;
/** After this long with no picture, the tile says why. */
const PATIENCE_MS = 5000;

export interface VideoSource {
  topic: string;
  /** Whether it is made for this watcher, who can then ask for a key frame, or for JPEG. */
  isCompanion: boolean;
  /** With why, if this browser cannot decode it and there is nothing to ask for. */
  onRefused(reason: string): void;
}

function whyNot(codec: VideoCodec, keepsFailing?: boolean): string {
  if (keepsFailing) return `decoding its ${CODEC_NAMES[codec]} keeps failing`;
  if (typeof VideoDecoder !== 'undefined')
    return `this browser cannot decode ${CODEC_NAMES[codec]}`;
  return isSecureContext
    ? 'this browser decodes no video'
    : 'video needs the studio at an https:// address';
}

export class VideoReception {
  readonly #source: VideoSource;
  readonly #screen: Screen;
  readonly #meter = new VideoMeter();
  readonly #decoding: VideoDecoding;
  readonly #stop: () => void;
  readonly #openedMs = performance.now();
  readonly #showJpeg = newestOnly<Arrival>((take) => this.#decodeJpeg(take()));
  #last?: Arrival;
  #link?: { topic?: Topic; missed?: number };
  #undrawn?: { frame: VideoFrame; of: Arrival };
  #askedMs = -Infinity;
  /** Why this end has asked for JPEG. */
  #refusal?: string;
  #fault?: string;
  #isOpen = true;

  constructor(source: VideoSource, screen: Screen) {
    this.#source = source;
    this.#screen = screen;
    this.#decoding = new VideoDecoding(
      {
        decoded: (frame, of) => this.#queue(frame, of),
        needsKey: () => this.#ask(),
        cannotDecode: (codec, keepsFailing) => this.#refuse(whyNot(codec, keepsFailing)),
      },
      source.isCompanion,
    );
    this.#stop = watchTopic<VideoMessage>(
      source.topic,
      (message, { ageMs, bytes }) => {
        this.#meter.received(bytes);
        this.#take(message, performance.now() - ageMs);
      },
      QUEUE_SIZE,
    );
  }

  status(): Marks {
    const status = this.#meter.status();
    const codec = this.#last && CODEC_NAMES[this.#last.codec];
    const rates = this.#meter.rates();
    if (status) {
      const detail = [codec, this.#screen.describeSize(), rates].filter(Boolean).join(' · ');
      return { ...status, detail, note: this.#note(), fault: this.#fault };
    }
    const text = this.#last ? 'Waiting for a key frame' : 'No data yet';
    const isOverdue = this.#source.isCompanion && performance.now() - this.#openedMs > PATIENCE_MS;
    const note = isOverdue ? 'No video has come. Try the raw picture.' : undefined;
    return { state: 'waiting', text, note, fault: this.#fault };
  }

  close(): void {
    this.#isOpen = false;
    this.#stop();
    this.#decoding.close();
    this.#undrawn?.frame.close();
    this.#undrawn = undefined;
  }

  #note(): string | undefined {
    if (!this.#source.isCompanion || this.#last?.codec !== 'mjpeg') return undefined;
    return `JPEG, since ${this.#refusal ?? 'the robot has no FFmpeg that works'}.`;
  }

  #take(message: VideoMessage, sentMs: number): void {
    const topic = usePeer.getState().connection?.directory.topics.get(this.#source.topic);
    const followsLoss = topic !== this.#link?.topic || topic?.missed !== this.#link?.missed;
    this.#link = { topic, missed: topic?.missed };
    try {
      const arrival = (this.#last = { ...readPacket(message), sentMs, followsLoss });
      if (arrival.codec === 'mjpeg') this.#showJpeg(arrival);
      else if (this.#refusal && this.#source.isCompanion) this.#ask();
      else this.#decoding.take(arrival);
    } catch (error) {
      this.#fault = `Skipped a message: ${causeOf(error)}.`;
    }
  }

  async #decodeJpeg(arrival: Arrival): Promise<void> {
    try {
      if (!this.#isOpen) return;
      await showImage(this.#screen, '', { format: 'jpeg', data: arrival.data });
      this.#meter.decoded();
      this.#shown(arrival);
    } catch (error) {
      this.#fault = `Skipped a message: ${causeOf(error)}.`;
    }
  }

  /** Of those that are decoded during one frame of the screen, only the newest is drawn. */
  #queue(frame: VideoFrame, of: Arrival): void {
    this.#meter.decoded();
    if (this.#undrawn) this.#undrawn.frame.close();
    else requestAnimationFrame(() => this.#draw());
    this.#undrawn = { frame, of };
  }

  #draw(): void {
    const undrawn = this.#undrawn;
    this.#undrawn = undefined;
    if (!undrawn) return;
    this.#screen.show(undrawn.frame);
    this.#shown(undrawn.of);
  }

  #shown({ sentMs, stamp }: Arrival): void {
    this.#meter.shown(sentMs, stamp);
    this.#fault = undefined;
  }

  #refuse(reason: string): void {
    this.#refusal = reason;
    if (this.#source.isCompanion) return this.#ask();
    this.#fault = `No picture: ${this.#refusal}. Set the camera to H.264, or use Chrome over HTTPS.`;
    this.#source.onRefused(this.#refusal);
  }

  #ask(): void {
    const nowMs = performance.now();
    if (!this.#source.isCompanion || nowMs - this.#askedMs < ASK_AGAIN_MS) return;
    this.#askedMs = nowMs;
    const request = { pts: this.#last?.pts, jpeg: this.#refusal !== undefined };
    // A call that fails is made again with a later packet.
    callService(KEY_FRAME_SERVICE, request).catch(() => {});
  }
}
