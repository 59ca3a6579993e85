import { quote } from '../formats/problem.ts';
import { Adoption } from './adoption.ts';
import { Connection, type ConnectionSetup } from './connection.ts';
import type { Directory, Entry } from './directory.ts';
import { NetworkError } from './errors.ts';
import type { Gate } from './gate.ts';
import { Relay } from './relay.ts';
import { Signal } from './signal.ts';

/** A `thread` is part of this network: its endpoints are ours, and ours are its. */
export type Role = 'dialed' | 'accepted' | 'thread';

/** A network's connections, and what each of them is offered. */
export class Switchboard {
  readonly opened = new Signal<Connection>();
  gate?: Gate;
  readonly #roles = new Map<Connection, Role>();
  readonly #own: Directory;
  readonly #threads: Adoption;
  readonly #relay?: Relay;
  readonly #onError: (error: Error) => void;
  readonly #reported = new WeakSet<Entry>();

  constructor(own: Directory, relay: boolean, onError: (error: Error) => void) {
    this.#own = own;
    this.#threads = new Adoption(own);
    this.#relay = relay ? new Relay(onError) : undefined;
    this.#onError = onError;
    for (const directory of [own, this.#relay?.directory])
      directory?.changed.add(() => this.#refresh());
  }

  connections(...roles: Role[]): Connection[] {
    return [...this.#roles].filter(([, role]) => roles.includes(role)).map(([one]) => one);
  }

  async open(role: Role, setup: Omit<ConnectionSetup, 'offered' | 'gate'>): Promise<Connection> {
    const connection = new Connection({
      ...setup,
      offered: (to) => this.#offered(to),
      gate: () => (role === 'thread' ? undefined : this.gate),
    });
    let announced = role === 'thread';
    this.#roles.set(connection, role);
    connection.onChange(() => {
      if (connection.state === 'closed') this.#roles.delete(connection);
      this.#adopt();
      if (announced || connection.state !== 'open') return;
      announced = true;
      this.opened.emit(connection);
    });
    return connection.open();
  }

  close(): void {
    for (const connection of this.#roles.keys()) connection.close();
  }

  #offered(to: Connection): Set<Entry> {
    const own = [...this.#own.entries].filter((entry) => this.#threads.sourceOf(entry) !== to);
    if (!this.#relay || this.#roles.get(to) === 'thread') return new Set(own);
    const relayed = this.#relay.topicsFor(to).filter(({ endpoint }) => !this.#own.holder(endpoint));
    return new Set([...own, ...relayed]);
  }

  #refresh(): void {
    for (const connection of this.#roles.keys()) connection.session?.refreshOffers();
  }

  #adopt(): void {
    // A watcher's topic would carry nothing, and take the name from one that does.
    this.#relay?.update(
      this.connections('accepted').filter(({ access }) => access?.role !== 'watch'),
    );
    const threads = this.connections('thread');
    const ofThreads = new Map(threads.map((thread) => [thread, thread.directory.entries]));
    for (const entry of this.#threads.update(ofThreads)) {
      if (this.#reported.has(entry)) continue;
      this.#reported.add(entry);
      const { kind, name } = entry.endpoint;
      this.#onError(
        new NetworkError('name-taken', `Two threads have a ${kind} named ${quote(name)}.`),
      );
    }
  }
}
