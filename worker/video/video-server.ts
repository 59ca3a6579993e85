// Follows a network's own image topics, and offers a compressed companion for each.
import type { Directory } from '../network/directory.ts';
import { NETWORK_LIMITS } from '../network/limits.ts';
import type { Network } from '../network/network.ts';
import type { NetworkNode } from '../network/node.ts';
import type { Topic } from '../network/topic.ts';
import { Companion, type CompanionOwner } from './companion.ts';
import type { Encoders } from './encoder.ts';
import { companionOf, isDepth, isImageType, KEY_FRAME_SERVICE, VIDEO_NODE } from './names.ts';

const MOST_CAMERAS = 256;
/** A fault that comes with every frame is told once in this time, and so many faults at most. */
const WARNINGS = { everyMs: 60_000, most: 20 };

export interface VideoServerOptions {
  /** Called once, when video is first watched. */
  findEncoders(): Promise<Encoders>;
  /** Called once, when the network first has a camera. */
  onCamera?(): void;
  warn(text: string): void;
}

export class VideoServer implements CompanionOwner {
  readonly node: NetworkNode;
  readonly #options: VideoServerOptions;
  readonly #directory: Directory;
  /** By their sources. One that has turned out to be depth stays here, closed. */
  readonly #companions = new Map<Topic, Companion>();
  #warned = { sinceMs: -Infinity, texts: new Set<string>() };
  #hasLooked = false;
  #encoders?: Encoders;
  #hasHadCamera = false;

  /** It closes with the network. */
  constructor(network: Network, options: VideoServerOptions) {
    const node = (this.node = network.createNode(VIDEO_NODE));
    this.#options = options;
    this.#directory = node.context.network.directory;
    node.createService<{ pts: bigint; jpeg: boolean }>(
      KEY_FRAME_SERVICE,
      'sultana_msgs/srv/RequestKeyFrame',
      ({ pts, jpeg }) => this.#requestKeyFrame(pts, jpeg),
    );
    const stop = this.#directory.changed.add(() => this.#follow());
    const release = node.context.own({
      close: () => {
        stop();
        release();
        for (const companion of this.#companions.values()) companion.close();
      },
    });
    this.#follow();
  }

  encoders(): Encoders | undefined {
    if (!this.#hasLooked)
      void this.#options.findEncoders().then((found) => (this.#encoders = found));
    this.#hasLooked = true;
    return this.#encoders;
  }

  countEncoders(): number {
    let count = 0;
    for (const { renditions } of this.#companions.values()) count += renditions.size;
    return count;
  }

  warn(text: string): void {
    const nowMs = performance.now();
    if (nowMs - this.#warned.sinceMs > WARNINGS.everyMs)
      this.#warned = { sinceMs: nowMs, texts: new Set() };
    const { texts } = this.#warned;
    if (texts.has(text) || texts.size >= WARNINGS.most) return;
    texts.add(text);
    this.#options.warn(text);
  }

  close(): void {
    this.node.close();
  }

  #follow(): void {
    const { topics } = this.#directory;
    for (const [source, companion] of this.#companions) {
      if (topics.get(source.endpoint.name) === source) continue;
      companion.close();
      this.#companions.delete(source);
    }
    for (const topic of topics.values()) {
      const { name, type } = topic.endpoint;
      if (!isImageType(type) || isDepth(name) || this.#companions.has(topic)) continue;
      const own = companionOf(name);
      if (topics.has(own) || own.length > NETWORK_LIMITS.nameCharacters) continue;
      if (this.#companions.size >= MOST_CAMERAS) return;
      this.#companions.set(topic, new Companion(name, this));
      if (!this.#hasHadCamera) this.#options.onCamera?.();
      this.#hasHadCamera = true;
    }
  }

  /** It only notes the wish, so the rate of key frames does not depend on that of calls. */
  #requestKeyFrame(pts: bigint, jpeg: boolean): void {
    for (const { watchers } of this.#companions.values()) {
      for (const watcher of watchers) {
        if (!watcher.hasSent(pts)) continue;
        watcher.wantsJpeg ||= jpeg;
        watcher.lost(pts, performance.now());
      }
    }
  }
}
