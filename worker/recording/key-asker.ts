import type { Directory } from '../network/directory.ts';
import type { Topic } from '../network/topic.ts';
import { KEY_FRAME_SERVICE } from '../video/names.ts';
import { packetKind } from './key-frames.ts';

/** More often, and the robot would take it for a failing link and lower the picture's quality. */
const ASK_AGAIN_MS = 2500;

/** Asks for a key frame when a recording joins a stream midway or misses a packet of it. */
export class KeyAsker {
  readonly #topic: Topic;
  readonly #directory: Directory;
  #awaitsKey = true;
  #pts?: bigint;
  #askedMs = -Infinity;

  constructor(topic: Topic, directory: Directory) {
    this.#topic = topic;
    this.#directory = directory;
  }

  /** With each packet that is recorded. */
  hear(bytes: Uint8Array): void {
    const service = this.#directory.services.get(KEY_FRAME_SERVICE);
    if (!service) return;
    const { isKey, pts } = packetKind(this.#topic.layout.codec(), bytes);
    this.#awaitsKey = !isKey && (this.#awaitsKey || pts !== (this.#pts ?? 0n) + 1n);
    this.#pts = pts;
    const nowMs = performance.now();
    if (!this.#awaitsKey || nowMs - this.#askedMs < ASK_AGAIN_MS) return;
    this.#askedMs = nowMs;
    const ask = async (): Promise<unknown> =>
      service.call({
        request: service.request.codec().encode({ pts }),
        expiresMs: nowMs + ASK_AGAIN_MS,
        signal: AbortSignal.timeout(ASK_AGAIN_MS),
        caller: '',
      });
    // A call that fails is made again with a later packet.
    ask().catch(() => {});
  }
}
