import type { Codec } from '../messages/codec.ts';
import { Directory, type Endpoint, type Entry } from './directory.ts';
import { guarded, NetworkError, toError } from './errors.ts';
import { checkpointOf, type Gate } from './gate.ts';
import { lost, type Access, type Link } from './link.ts';
import { checkName } from './names.ts';
import type { LinkStats } from './raft/streams.ts';
import { Signal } from './signal.ts';
import type { ChannelOptions, Peer } from './wire/channel.ts';
import { Session } from './wire/session.ts';

/** The wait before each attempt to reconnect doubles from the first to the last. */
const RETRY_MS = { first: 100, last: 2000 };

export type ConnectionState = 'connecting' | 'open' | 'reconnecting' | 'closed';

export interface LinkHealth {
  roundTripMs: number;
  /** Since anything last came. Under a second on a sound link, however idle. */
  silentMs: number;
  bytesSent: number;
  bytesReceived: number;
}

export interface ConnectionSetup extends ChannelOptions {
  dial: (signal: AbortSignal) => Promise<Link>;
  reconnect: boolean;
  connectTimeoutMs?: number;
  offered: (connection: Connection) => ReadonlySet<Entry>;
  gate: () => Gate | undefined;
  onError: (error: Error) => void;
}

const lateBy = (ms: number): Error =>
  new NetworkError('timeout', `The peer did not answer in ${ms / 1000} s.`);

/** A peer. It outlasts the links that reach it, and so do the subscribers and clients bound to it. */
export class Connection {
  /** @internal */
  readonly directory = new Directory();
  /** @internal */
  session?: Session;
  /** @internal Unlike the id, this is not the peer's own word. */
  access?: Access;
  readonly #setup: ConnectionSetup;
  readonly #changed = new Signal();
  #state: ConnectionState = 'connecting';
  #peer: Peer = { id: '', deviceType: '' };
  #address = '';
  #error?: Error;
  #dialing?: AbortController;
  #retry?: ReturnType<typeof setTimeout>;
  #retryMs = RETRY_MS.first;

  /** @internal */
  constructor(setup: ConnectionSetup) {
    this.#setup = setup;
    this.directory.changed.add(() => this.#changed.emit());
  }

  get state(): ConnectionState {
    return this.#state;
  }

  /** The peer's. A restarted peer has a new one. */
  get id(): string {
    return this.#peer.id;
  }

  get deviceType(): string {
    return this.#peer.deviceType;
  }

  get address(): string {
    return this.#address;
  }

  /** Why it is not open. */
  get error(): Error | undefined {
    return this.#error;
  }

  /** The peer's publishers, subscribers, services and clients. None while it is not open. */
  getEndpoints(): Endpoint[] {
    return this.directory.list();
  }

  /** The layout that the peer gave for a topic. */
  getTopicCodec(name: string): Codec | undefined {
    return this.directory.topics.get(checkName('a topic', name))?.layout.codec();
  }

  getServiceCodecs(name: string): { request: Codec; response: Codec } | undefined {
    const service = this.directory.services.get(checkName('a service', name));
    return service && { request: service.request.codec(), response: service.response.codec() };
  }

  /** Of the present link, if there is one. */
  getHealth(): LinkHealth | undefined {
    if (!this.session || this.#state !== 'open') return undefined;
    const { clock, heardMs, bytesSent, bytesReceived } = this.session.channel;
    return {
      roundTripMs: clock.roundTripMs,
      silentMs: performance.now() - heardMs,
      bytesSent,
      bytesReceived,
    };
  }

  /** Of the present link's carriers and topics, if it runs over Raft. */
  getLinkStats(): LinkStats | undefined {
    return this.#state === 'open' ? this.session?.channel.streams?.getStats() : undefined;
  }

  /** @internal At both ends of the present link. Off, Raft repairs no topic that has a deadline. */
  setRepairs(repairs: boolean): void {
    this.session?.channel.streams?.setRepairs(repairs);
  }

  /** Calls back when the state or the endpoints change. Returns the function that stops that. */
  onChange(listener: () => void): () => void {
    return this.#changed.add(guarded(listener, this.#setup.onError));
  }

  close(): void {
    if (this.#state === 'closed') return;
    const reason = lost('The connection was closed.');
    this.#state = 'closed';
    this.#error = reason;
    clearTimeout(this.#retry);
    this.#dialing?.abort(reason);
    this.session?.close(reason);
    this.#changed.emit();
  }

  /** @internal Settles with the first attempt, which is not repeated. */
  open(): Promise<this> {
    return new Promise((resolve, reject) => {
      const { connectTimeoutMs } = this.#setup;
      const giveUp = (): void => {
        reject(lateBy(connectTimeoutMs!));
        this.close();
      };
      const timer = connectTimeoutMs && setTimeout(giveUp, connectTimeoutMs);
      const stop = this.onChange(() => {
        if (this.#state === 'connecting') return;
        clearTimeout(timer);
        stop();
        if (this.#state === 'open') resolve(this);
        else reject(this.#error);
      });
      void this.#attempt();
    });
  }

  async #attempt(): Promise<void> {
    const { dial, offered } = this.#setup;
    const timeoutMs = this.#setup.connectTimeoutMs ?? this.#setup.timeoutMs;
    const dialing = (this.#dialing = new AbortController());
    const timer = Number.isFinite(timeoutMs)
      ? setTimeout(() => dialing.abort(lateBy(timeoutMs)), timeoutMs)
      : undefined;
    let link: Link;
    try {
      link = await dial(dialing.signal);
    } catch (error) {
      return this.#lose(toError(dialing.signal.reason ?? error));
    } finally {
      clearTimeout(timer);
      this.#dialing = undefined;
    }
    if (this.#state === 'closed') return link.close();

    this.#address = link.address;
    this.access = link.access;
    this.session = new Session(link, this.#setup, {
      directory: this.directory,
      checkpoint: checkpointOf(this, this.#setup.gate),
      offered: () => offered(this),
      opened: (peer) => this.#gain(peer),
      closed: (reason) => this.#lose(reason),
    });
    this.session.channel.start();
  }

  #gain(peer: Peer): void {
    this.#peer = peer;
    this.#state = 'open';
    this.#error = undefined;
    this.#retryMs = RETRY_MS.first;
    this.#changed.emit();
  }

  #lose(reason: Error): void {
    this.session = undefined;
    if (this.#state === 'closed') return;
    this.#error = reason;
    const isFinal =
      this.#state === 'connecting' ||
      (reason instanceof NetworkError && reason.code === 'unpaired');
    this.#state = this.#setup.reconnect && !isFinal ? 'reconnecting' : 'closed';
    if (this.#state === 'reconnecting') {
      this.#retry = setTimeout(() => void this.#attempt(), this.#retryMs);
      this.#retryMs = Math.min(2 * this.#retryMs, RETRY_MS.last);
    }
    this.#changed.emit();
  }
}
