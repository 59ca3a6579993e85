import type { Endpoint, Layout } from './directory.ts';
import { Signal } from './signal.ts';

export const DEFAULT_DEADLINE_MS = 500;
/** Too short to wait for two resends on most links, so that Raft sends repairs ahead of any loss. */
export const COMMAND_DEADLINE_MS = 150;

/** One encoded message on its way. */
export class Sample {
  /** When it was published, on this thread's clock. From a peer, the earliest that it can have been. */
  readonly sentMs: number;
  /** Whether it comes straight from a socket, and not from inside a caller's `publish`. */
  readonly arrived: boolean;
  bytes: Uint8Array;
  /** Set by a gate. Once it is aborted, no subscriber that still has this in its queue is given it. */
  permit?: AbortSignal;
  #borrowed: boolean;

  constructor(bytes: Uint8Array, sentMs: number, arrived: boolean) {
    this.bytes = bytes;
    this.sentMs = sentMs;
    this.arrived = arrived;
    this.#borrowed = !arrived;
  }

  /** Call this before holding on to it: a publisher's bytes are the encoder's, which reuses them. */
  keep(): this {
    if (this.#borrowed) this.bytes = new Uint8Array(this.bytes);
    this.#borrowed = false;
    return this;
  }
}

/** The way from a topic to one peer. */
export interface SinkOutlook {
  /** What it can count on, in bytes a millisecond. `Infinity` where there is no estimate. */
  rate: number;
  /** `behind` while a new message would have to wait, and `stalled` while the peer reads nothing. */
  state: 'clear' | 'behind' | 'stalled';
}

export interface Sink {
  /** `replay` marks the latched message that a late subscriber is given. */
  take(sample: Sample, replay: boolean): void;
  /** Only of a peer's sink. */
  outlook?(): SinkOutlook;
}

/** Hands one publisher's messages to everything that listens, here or beyond a connection. */
export class Topic {
  readonly endpoint: Endpoint;
  readonly layout: Layout;
  /** Over Raft, a message that would take longer is given up. */
  readonly deadlineMs: number;
  /** Over Raft, repairs go out ahead of any loss as they would for a deadline this short. */
  readonly promptMs?: number;
  /** When it gains its first sink, or loses its last. */
  readonly demandChanged = new Signal<boolean>();
  readonly sinks = new Set<Sink>();
  latest?: Sample;
  /** Of a peer's topic over Raft: how many of its messages have been lost or given up. */
  missed = 0;

  constructor(endpoint: Endpoint, layout: Layout, deadlineMs = DEFAULT_DEADLINE_MS) {
    this.endpoint = endpoint;
    this.layout = layout;
    this.deadlineMs = endpoint.latched ? Infinity : deadlineMs;
  }

  /** Returns the function that detaches it. */
  attach(sink: Sink): () => void {
    this.sinks.add(sink);
    if (this.latest) sink.take(this.latest, true);
    if (this.sinks.size === 1) this.demandChanged.emit(true);
    return () => {
      if (this.sinks.delete(sink) && this.sinks.size === 0) this.demandChanged.emit(false);
    };
  }

  deliver(sample: Sample): void {
    if (this.endpoint.latched) this.latest = sample.keep();
    if (this.sinks.size === 1) return this.sinks.values().next().value!.take(sample, false);
    // A callback may attach another sink, which has then had the latched message already.
    for (const sink of Array.from(this.sinks)) if (this.sinks.has(sink)) sink.take(sample, false);
  }
}
