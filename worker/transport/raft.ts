// A Raft that keeps its own time. The protocol is in raft-core.ts.
import { checkSettings } from './check-settings.ts';
import { Coder } from './coder.ts';
import { RaftCore } from './raft-core.ts';
import type { CarrierSettings, RaftSettings, StreamSettings } from './settings.ts';
import type { RaftStats } from './stats.ts';

export interface RaftOptions {
  /** The peer has started anew. What had been sent to the old one is not sent again. */
  onRestart?: () => void;
  /** For what an `output` throws. By default that is thrown again, from a timer. */
  onError?: (error: unknown) => void;
}

/** Ordered streams of messages to one peer, over carriers that may lose, repeat and reorder packets. */
export class Raft {
  /** @internal Takes the polls, which otherwise run as soon as they are due. */
  defer?: (poll: () => void) => void;
  readonly #core: RaftCore;
  readonly #options: RaftOptions;
  #timer?: ReturnType<typeof setTimeout>;
  #timerMs = Infinity;
  #isPollQueued = false;
  #isClosed = false;

  private constructor(settings: RaftSettings, options: RaftOptions, coder: Coder) {
    this.#options = options;
    checkSettings(settings);
    const streams = settings.streams?.map((stream) => this.#guarded(stream));
    const carriers = settings.carriers?.map((carrier) => this.#guarded(carrier));
    this.#core = new RaftCore({ ...settings, streams, carriers }, coder);
    // Not at once, since an output may refer to this Raft.
    this.#wakeAt(performance.now());
  }

  /** Fails with a `RaftSettingsError`. */
  static async create(settings: RaftSettings, options: RaftOptions = {}): Promise<Raft> {
    return new Raft(settings, options, await Coder.create());
  }

  /** Whether any carrier reaches the peer. */
  get connected(): boolean {
    return !this.#isClosed && this.#core.connected;
  }

  /** Copies the message. Returns false, and sends nothing, if there is no room or bandwidth for it. */
  send(stream: number, message: Uint8Array): boolean {
    if (!(message instanceof Uint8Array)) throw new TypeError('A message must be a Uint8Array.');
    if (this.#isClosed) return false;
    this.#pollSoon();
    return this.#core.send(stream, message, performance.now());
  }

  /** Takes a packet from any carrier. Returns false if it is counted and dropped. */
  receive(packet: Uint8Array): boolean {
    if (!(packet instanceof Uint8Array)) throw new TypeError('A packet must be a Uint8Array.');
    if (this.#isClosed) return false;
    this.#pollSoon();
    const core = this.#core;
    const { pairings } = core;
    const isSound = core.receive(packet, performance.now());
    if (pairings > 0 && core.pairings > pairings) this.#guard(() => this.#options.onRestart?.())();
    return isSound;
  }

  /** The bytes of a stream that wait to be sent. */
  getBacklog(stream: number): number {
    return this.#core.backlogBytes(stream);
  }

  addStream(settings: StreamSettings): void {
    this.#core.addStream(this.#guarded(settings));
  }

  /** Its handle should not be used again, since the peer may still send on it. */
  removeStream(stream: number): void {
    this.#core.removeStream(stream);
  }

  addCarrier(settings: CarrierSettings): void {
    this.#core.addCarrier(this.#guarded(settings));
    this.#pollSoon();
  }

  /** @internal Toward a near peer, a carrier leaves no more than so many packets unanswered. */
  fitPeerBuffer(carrier: number, packets: number): void {
    this.#core.fitPeerBuffer(carrier, packets);
  }

  /** @internal Sends repairs ahead of any loss as for a timeout of `promptMs`, and gives up no sooner. */
  hasten(stream: number, promptMs: number): void {
    this.#core.hasten(stream, promptMs);
  }

  /** @internal Off, streams with a timeout have neither FEC nor resends. */
  setRepairs(repairs: boolean): void {
    this.#core.repairs = repairs;
  }

  getStats(): RaftStats {
    return this.#core.stats();
  }

  /** No output is called after this, and what waits is dropped. */
  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#timer);
  }

  /** An output that throws must not leave a poll half done. */
  #guarded<Settings extends StreamSettings | CarrierSettings>(settings: Settings): Settings {
    const { output } = settings;
    return typeof output === 'function' ? { ...settings, output: this.#guard(output) } : settings;
  }

  #guard<Arguments extends unknown[]>(
    output: (...values: Arguments) => void,
  ): (...values: Arguments) => void {
    return (...values: Arguments): void => {
      try {
        if (!this.#isClosed) output(...values);
      } catch (error) {
        (this.#options.onError ?? throwLater)(error);
      }
    };
  }

  /** All that one turn sends or receives shares a poll, and so shares packets. */
  #pollSoon(): void {
    if (this.#isPollQueued) return;
    this.#isPollQueued = true;
    void Promise.resolve().then(() => {
      this.#isPollQueued = false;
      this.#poll();
    });
  }

  #poll(): void {
    if (this.defer) this.defer(this.#pollNow);
    else this.#pollNow();
  }

  readonly #pollNow = (): void => {
    if (!this.#isClosed) this.#wakeAt(this.#core.poll(performance.now()));
  };

  /** A timer that is already set to go off sooner is left alone. */
  #wakeAt(timeMs: number): void {
    if (timeMs >= this.#timerMs || this.#isClosed) return;
    clearTimeout(this.#timer);
    this.#timerMs = timeMs;
    this.#timer = setTimeout(
      () => {
        this.#timerMs = Infinity;
        this.#poll();
      },
      Math.max(Math.ceil(timeMs - performance.now()), 0),
    );
  }
}

function throwLater(error: unknown): void {
  setTimeout(() => {
    throw error;
  });
}
