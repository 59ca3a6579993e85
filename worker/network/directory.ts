// What a network offers. Subscribers and clients bind to an entry of a directory, and neither
// knows nor cares whether it is this process's own or the mirror of a peer's.
import { quote } from '../formats/problem.ts';
import type { Codec } from '../messages/codec.ts';
import { firstDifference } from '../messages/schema.ts';
import { NetworkError } from './errors.ts';
import { Signal } from './signal.ts';
import type { Topic } from './topic.ts';

export interface Endpoint {
  kind: 'publisher' | 'subscriber' | 'service' | 'client';
  name: string;
  /** Empty for a subscriber or client that takes whatever type is offered. */
  type: string;
  node: string;
  /** The id of the network that it is on. */
  network: string;
  /** Of a publisher. */
  latched?: boolean;
  queueSize?: number;
}

/** A type's layout. A peer's is parsed when first needed, so a bad one spoils only its endpoint. */
export interface Layout {
  readonly schema: string;
  codec(): Codec;
}

export interface Call {
  request: Uint8Array;
  /** On this thread's clock. Past it, the call must not begin. */
  expiresMs: number;
  /** Aborted when the caller stops waiting. */
  signal: AbortSignal;
  /** The id of the network that called. */
  caller: string;
  /** That it came by, if it is a peer's. Unlike `caller`, this is not the peer's own word. */
  connection?: object;
  /** On this thread's clock, the earliest that it can have been made, if it waited to be sent. */
  madeMs?: number;
}

export interface Callable {
  readonly endpoint: Endpoint;
  readonly request: Layout;
  readonly response: Layout;
  /** Whether its calls begin as they arrive, and so add to no queue. */
  readonly immediate?: boolean;
  call(call: Call): Promise<Uint8Array>;
}

/** A subscriber or client, listed so that the graph can be drawn. */
export interface Listing {
  readonly endpoint: Endpoint;
}

export type Entry = Topic | Callable | Listing;

export class Directory {
  readonly entries = new Set<Entry>();
  readonly topics = new Map<string, Topic>();
  readonly services = new Map<string, Callable>();
  /** Once after each run of changes. */
  readonly changed = new Signal();
  readonly #watchers = new Map<string, Signal>();
  #announcing = false;

  /** The publisher or service that already has this one's name. */
  holder({ kind, name }: Endpoint): Entry | undefined {
    if (kind === 'publisher') return this.topics.get(name);
    return kind === 'service' ? this.services.get(name) : undefined;
  }

  add(entry: Entry): void {
    const { kind, name } = entry.endpoint;
    const holder = this.holder(entry.endpoint);
    if (holder) {
      const owner = quote(holder.endpoint.node);
      throw new NetworkError('name-taken', `${owner} already has a ${kind} named ${quote(name)}.`);
    }
    this.entries.add(entry);
    if ('attach' in entry) this.topics.set(name, entry);
    if ('call' in entry) this.services.set(name, entry);
    this.#announce(entry);
  }

  remove(entry: Entry): void {
    if (!this.entries.delete(entry)) return;
    if ('attach' in entry) this.topics.delete(entry.endpoint.name);
    if ('call' in entry) this.services.delete(entry.endpoint.name);
    this.#announce(entry);
  }

  /** Calls back at once whenever a topic or service of this name comes or goes. */
  watch(name: string, listener: () => void): () => void {
    const signal = this.#watchers.get(name) ?? new Signal();
    this.#watchers.set(name, signal);
    const stop = signal.add(listener);
    return () => {
      stop();
      if (signal.empty && this.#watchers.get(name) === signal) this.#watchers.delete(name);
    };
  }

  list(): Endpoint[] {
    return Array.from(this.entries, ({ endpoint }) => ({ ...endpoint }));
  }

  #announce(entry: Entry): void {
    if ('attach' in entry || 'call' in entry) this.#watchers.get(entry.endpoint.name)?.emit();
    if (this.#announcing) return;
    this.#announcing = true;
    void Promise.resolve().then(() => {
      this.#announcing = false;
      this.changed.emit();
    });
  }
}

export function layoutOf(codec: Codec): Layout {
  return { schema: codec.schema, codec: () => codec };
}

/** Throws unless what is `offered` has the name and the fields that are `wanted`. */
export function checkType(
  offered: Endpoint,
  wanted: string,
  pairs: readonly (readonly [ours: Codec, theirs: Layout])[],
): void {
  const difference = pairs
    .map(([ours, theirs]) => firstDifference(ours, theirs.codec()))
    .find((found) => found !== undefined);
  if (offered.type === wanted && difference === undefined) return;
  const types = `is ${wanted} here and ${offered.type} at ${quote(offered.node)}`;
  throw new NetworkError(
    'type-mismatch',
    `${quote(offered.name)} ${types}: ${difference ?? 'the fields are the same, and the names are not'}.`,
  );
}
