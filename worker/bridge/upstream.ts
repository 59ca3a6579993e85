import { toError } from '../network/errors.ts';
import { Signal } from '../network/signal.ts';
import type { RosPeer } from '../ros/ros-peer.ts';

/** The wait before each attempt doubles from the first to the last. */
const RETRY_MS = { first: 100, last: 2000 };
/** A connection that ends sooner than this does not shorten the wait. */
const SOUND_MS = 5000;

export type ConnectUpstream = (signal: AbortSignal) => Promise<RosPeer>;

/** The ROS 2 server, across its restarts. */
export class Upstream {
  peer?: RosPeer;
  /** Why there is no peer. Absent before the first attempt has ended. */
  error?: Error;
  /** When `peer` has come or gone, before `changed`. */
  readonly replaced = new Signal();
  /** When the peer, its graph or the error has changed. */
  readonly changed = new Signal();
  readonly warned = new Signal<Error>();
  readonly #connect: ConnectUpstream;
  readonly #whenIdle: (work: () => void) => void;
  readonly #closing = new AbortController();
  #retry?: ReturnType<typeof setTimeout>;
  #retryMs = RETRY_MS.first;
  #isChanging = false;

  constructor(connect: ConnectUpstream, whenIdle: (work: () => void) => void) {
    this.#connect = connect;
    this.#whenIdle = whenIdle;
  }

  async dial(): Promise<void> {
    const { signal } = this.#closing;
    let peer: RosPeer;
    try {
      peer = await this.#connect(signal);
    } catch (error) {
      return this.#fail(toError(error));
    }
    if (signal.aborted) return peer.close();
    const openedMs = performance.now();
    peer.changed.add(() => this.#noteChange());
    peer.warned.add((error) => this.warned.emit(error));
    peer.closed.add((error) => {
      if (performance.now() - openedMs > SOUND_MS) this.#retryMs = RETRY_MS.first;
      if (this.peer === peer) this.#fail(error);
    });
    this.peer = peer;
    this.error = undefined;
    this.replaced.emit();
    this.changed.emit();
  }

  close(): void {
    const { peer } = this;
    this.#closing.abort();
    clearTimeout(this.#retry);
    this.peer = undefined;
    peer?.close();
  }

  /** A launch file brings hundreds of changes, one by one. To follow each would hold a zero up for seconds. */
  #noteChange(): void {
    if (this.#isChanging) return;
    this.#isChanging = true;
    const tell = (): void => {
      this.#isChanging = false;
      if (this.peer) this.changed.emit();
    };
    setTimeout(() => this.#whenIdle(tell));
  }

  #fail(error: Error): void {
    if (this.#closing.signal.aborted) return;
    const wasOpen = this.peer !== undefined;
    this.peer = undefined;
    this.error = error;
    this.#retry = setTimeout(() => void this.dial(), this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, RETRY_MS.last);
    if (wasOpen) this.replaced.emit();
    this.changed.emit();
  }
}
