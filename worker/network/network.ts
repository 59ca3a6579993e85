import { formatProblem, quote } from '../formats/problem.ts';
import { MessageRegistry } from '../messages/registry.ts';
import { ParameterContainer } from '../parameters/container.ts';
import { findPeer, isAddress, nameOf } from './address.ts';
import type { Connection, ConnectionSetup } from './connection.ts';
import { Directory, type Endpoint } from './directory.ts';
import { guarded } from './errors.ts';
import type { Gate } from './gate.ts';
import {
  webHost,
  type Credentials,
  type DiscoveredPeer,
  type Discovery,
  type DiscoveryOptions,
  type ListenOptions,
  type NetworkHost,
  type Server,
} from './host.ts';
import { NETWORK_LIMITS } from './limits.ts';
import { portLink, type Link, type Port } from './link.ts';
import { checkName } from './names.ts';
import { NodeContext, type NetworkCore } from './node-context.ts';
import { NetworkNode } from './node.ts';
import { routeTo, routeToPeer, type Route } from './route.ts';
import { Scheduler, type TaskReport } from './scheduler.ts';
import { Switchboard, type Role } from './switchboard.ts';
import { awaitInvitation, invite, type WorkerHandle, type WorkerScope } from './threads.ts';

const DEFAULT_TIMEOUT_MS = 10_000;
const THREAD_REPORT_MS = 500;

export interface NetworkOptions {
  /** A name for this network. Its id is that and a number that differs with each start. */
  id?: string;
  deviceType?: string;
  /** Lists of groups. The tasks of all the groups in one list never overlap. */
  threads?: readonly (readonly string[])[];
  registry?: MessageRegistry;
  /** The tree in which each node has a container; the process's root by default. */
  parameters?: ParameterContainer;
  /** `nodeHost` of `sultana/node` adds servers, TCP and discovery. */
  host?: NetworkHost;
  /** Whether to announce this network's servers and look for others'. Off by default. */
  discovery?: boolean | DiscoveryOptions;
  /** Whether peers that connect to this network see each other's topics. */
  relay?: boolean;
  /** A connection that is silent for this long is lost; 10,000 by default. */
  timeoutMs?: number;
  /** Told of what no caller can be: a task that throws, or a peer of the wrong type. */
  onError?: (error: Error) => void;
}

export interface NodeOptions {
  /** The package whose `params.yaml`, if it has one, fills the node's parameters. */
  package?: string;
}

export interface ConnectOptions extends Credentials {
  /** Whether a lost connection to an address or id is dialed again; true by default. */
  reconnect?: boolean;
  /** How long connecting may take, from 100 to 600,000. By default a dial has the network's `timeoutMs`. */
  connectTimeoutMs?: number;
  /** Whether both ends deflate what they send. */
  compression?: boolean;
  /**
   * Whether topics have deadlines, and give up late messages. On a WebSocket it adds WebRTC where
   * it can, and is left out if the server is too old. Over a port, both ends must say so.
   */
  raft?: boolean;
}

/** Nodes that talk through topics and services, with each other and with peers. */
export class Network {
  readonly deviceType: string;
  readonly registry: MessageRegistry;
  readonly parameters: ParameterContainer;
  readonly #core: NetworkCore & { id: string };
  readonly #switchboard: Switchboard;
  readonly #host: NetworkHost;
  readonly #timeoutMs: number;
  readonly #nodes = new Map<string, NetworkNode>();
  readonly #servers = new Set<Server>();
  readonly #discovery?: Discovery;
  #closed = false;

  constructor(options: NetworkOptions = {}) {
    const { deviceType = '', host = webHost, timeoutMs = DEFAULT_TIMEOUT_MS, discovery } = options;
    const onError = options.onError ?? ((error) => console.error(error));
    if (!(timeoutMs >= 1000)) throw new RangeError(`timeoutMs is at least 1000, not ${timeoutMs}.`);
    const [suffix] = crypto.getRandomValues(new Uint32Array(1));
    const id = checkName(
      'a network',
      `${checkName('a network', options.id ?? 'sultana')}-${suffix}`,
    );
    const directory = new Directory();
    const scheduler = new Scheduler(options.threads ?? [], onError);

    this.deviceType = deviceType;
    this.registry = options.registry ?? new MessageRegistry();
    this.parameters = options.parameters ?? ParameterContainer.getRoot();
    this.#core = { id, registry: this.registry, directory, scheduler };
    this.#switchboard = new Switchboard(directory, options.relay ?? false, onError);
    this.#host = host;
    this.#timeoutMs = timeoutMs;
    const self = { id, deviceType, onError, servers: () => [...this.#servers] };
    if (discovery) this.#discovery = host.discover(discovery === true ? {} : discovery, self);
  }

  /**
   * In a worker that was given to `attachThread`: that network, as this thread sees it.
   * Tasks made here are in the thread's group unless they name another.
   */
  static async joinThread(
    scope: WorkerScope,
    options: Pick<NetworkOptions, 'registry' | 'onError'> = {},
  ): Promise<Network> {
    const { sultanaThread, id, group } = await awaitInvitation(scope);
    const network = new Network(options);
    network.#core.id = id;
    network.#core.scheduler.defaultGroup = group;
    const parent = await network.#open('thread', portLink(sultanaThread));
    const timer = setInterval(() => {
      const reports = network.#core.scheduler.reports();
      parent.session?.channel.sendControl({ op: 'tasks', reports });
    }, THREAD_REPORT_MS);
    parent.onChange(() => {
      if (parent.state !== 'closed') return;
      clearInterval(timer);
      network.close();
    });
    return network;
  }

  get id(): string {
    return this.#core.id;
  }

  createNode(name: string, options: NodeOptions = {}): NetworkNode {
    this.#checkOpen();
    const checked = checkName('a node', name);
    if (this.#nodes.has(checked))
      throw new RangeError(`There is already a node ${quote(checked)}.`);
    const parameters = this.parameters.container(checked);
    if (options.package !== undefined) {
      const warnings = parameters.loadFromPackageParameterFile(options.package, undefined, {
        node: checked,
        optional: true,
      });
      for (const warning of warnings)
        this.#core.scheduler.onError(new Error(formatProblem(warning)));
    }
    const context = new NodeContext(this.#core, checked);
    const node = new NetworkNode(context, parameters);
    this.#nodes.set(checked, node);
    const release = context.own({
      close: () => {
        this.#nodes.delete(checked);
        release();
      },
    });
    return node;
  }

  /** Connects to an address, to a discovered peer whose id has this text in it, or over a port. */
  connect(target: string | Port, options?: ConnectOptions): Promise<Connection>;
  /** Connects by WebSocket. */
  connect(host: string, port: number, options?: ConnectOptions): Promise<Connection>;
  async connect(
    target: string | Port,
    second?: number | ConnectOptions,
    third?: ConnectOptions,
  ): Promise<Connection> {
    const port = typeof second === 'number' ? second : undefined;
    const options = (typeof second === 'number' ? third : second) ?? {};
    const { raft = false, connectTimeoutMs: waitMs } = options;
    if (waitMs !== undefined && !(waitMs >= 100 && waitMs <= 600_000))
      throw new RangeError(`connectTimeoutMs is from 100 to 600,000, not ${waitMs}.`);
    if (typeof target === 'string')
      return this.#open('dialed', this.#dialer(target, port, options), options);
    const link = raft ? await this.#raftOverPort(target, true) : portLink(target);
    return this.#open('dialed', link, options);
  }

  /** @internal Over Raft, through a new port for each dial, so that it can reconnect. */
  connectThrough(openPort: () => Port): Promise<Connection> {
    return this.#open('dialed', () => this.#raftOverPort(openPort(), true), { reconnect: true });
  }

  /** @internal */
  connectOver(link: Link): Promise<Connection> {
    return this.#open('dialed', link);
  }

  /** Serves a peer that holds the other end of this port, as a server does one that dials it. */
  async accept(port: Port, { raft }: Pick<ConnectOptions, 'raft'> = {}): Promise<Connection> {
    return this.#open('accepted', raft ? await this.#raftOverPort(port, false) : portLink(port));
  }

  /** Listens for peers. For both TCP and WebSocket, call it twice. */
  async launchServer(options: ListenOptions | ListenOptions['type'] = {}): Promise<Server> {
    this.#checkOpen();
    const listening = await this.#host.listen(
      typeof options === 'string' ? { type: options } : options,
      (link) => this.#admit(link),
      this.#core.scheduler.onError,
    );
    const server: Server = {
      ...listening,
      close: () => {
        if (this.#servers.delete(server)) listening.close();
      },
    };
    this.#servers.add(server);
    if (this.#closed) server.close();
    this.#discovery?.announce();
    return server;
  }

  /** Gives a group a worker thread, whose script calls `Network.joinThread`. It ends with this network. */
  async attachThread(group: string, worker: WorkerHandle): Promise<Connection> {
    this.#checkOpen();
    const port = invite(worker, this.id, checkName('a group', group));
    // Once it runs, a thread may be busy for as long as it likes. But it has to start.
    const timer = setTimeout(() => port.close(), 3 * this.#timeoutMs);
    try {
      const thread = await this.#open('thread', portLink(port));
      thread.onChange(() => thread.state === 'closed' && void worker.terminate());
      return thread;
    } catch (cause) {
      void worker.terminate();
      throw new Error(`The thread of ${quote(group)} did not call Network.joinThread.`, { cause });
    } finally {
      clearTimeout(timer);
    }
  }

  /** The servers that discovery has found. */
  getAllConnections(): DiscoveredPeer[] {
    return this.#discovery?.peers() ?? [];
  }

  /** Peers that this network dialed or accepted. */
  getConnections(): Connection[] {
    const all = this.#switchboard.connections('dialed', 'accepted');
    return all.filter(({ state }) => state !== 'connecting');
  }

  /** Calls back with each new peer. Returns the function that stops that. */
  onConnection(listener: (connection: Connection) => void): () => void {
    return this.#switchboard.opened.add(guarded(listener, this.#core.scheduler.onError));
  }

  /** @internal From now on, what peers send has to pass it. */
  setGate(gate: Gate): void {
    if (this.#switchboard.gate) throw new Error('This network already has a guard.');
    this.#switchboard.gate = gate;
  }

  /** @internal The other peers are then served one at a time, and this one between any two. */
  favour(peer: Connection | undefined): void {
    for (const other of this.getConnections())
      other.session?.channel.giveWay(peer && other !== peer ? this.#host.defer : undefined);
  }

  /** This network's own publishers, subscribers, services and clients. */
  getEndpoints(): Endpoint[] {
    return this.#core.directory.list();
  }

  /** The load and delay of every task, those of worker threads too. */
  getTaskReports(): TaskReport[] {
    const threads = this.#switchboard.connections('thread');
    const ofThreads = threads.flatMap(({ session }) => session?.taskReports ?? []);
    return [...this.#core.scheduler.reports(), ...ofThreads];
  }

  /** Closes every node, connection and server. */
  close(): void {
    this.#closed = true;
    for (const node of this.#nodes.values()) node.close();
    for (const server of this.#servers) server.close();
    this.#switchboard.close();
    this.#discovery?.close();
  }

  #checkOpen(): void {
    if (this.#closed) throw new Error('The network is closed.');
  }

  async #raftOverPort(port: Port, dialed: boolean): Promise<Link> {
    const link = await this.#host.raftOverPort(port, dialed);
    if (this.#closed) link.close();
    return link;
  }

  #admit(link: Link): void {
    if (
      this.#closed ||
      this.#switchboard.connections('accepted').length >= NETWORK_LIMITS.connections
    )
      return link.close();
    // A stranger that fails the handshake has been told why, and is no fault of ours.
    this.#open('accepted', link).catch(() => {});
  }

  #open(
    role: Role,
    route: Link | ConnectionSetup['dial'],
    { reconnect = true, compression = false, connectTimeoutMs }: ConnectOptions = {},
  ): Promise<Connection> {
    this.#checkOpen();
    const dials = typeof route === 'function';
    return this.#switchboard.open(role, {
      self: { id: this.id, deviceType: this.deviceType },
      dial: dials ? route : async () => route,
      reconnect: reconnect && dials,
      compression,
      connectTimeoutMs,
      onError: this.#core.scheduler.onError,
      // A port loses nothing, and the thread behind it may be busy or frozen for a while.
      timeoutMs: !dials && route.address === 'port' ? Infinity : this.#timeoutMs,
    });
  }

  #dialer(
    target: string,
    port: number | undefined,
    options: ConnectOptions,
  ): ConnectionSetup['dial'] {
    const { raft = false } = options;
    const { onError } = this.#core.scheduler;
    const dial = ({ url, ...credentials }: Route, signal: AbortSignal): Promise<Link> =>
      this.#host.dial(url, signal, { raft, onError, ...credentials });
    const discovery = this.#discovery;
    if (!discovery || port !== undefined || isAddress(target)) {
      const route = routeTo(target, port, options);
      return (signal) => dial(route, signal);
    }
    let last: DiscoveredPeer | undefined;
    // After a restart the id and port are new. Only a namesake on the same machine is the same robot,
    // and not one that ran beside it.
    const matches = (peer: DiscoveredPeer): boolean =>
      last
        ? nameOf(peer.id) === nameOf(last.id) &&
          peer.ip === last.ip &&
          !discovery.ranBeside(peer, last.id)
        : peer.id.includes(target);
    return async (signal) => {
      const peer = await findPeer(discovery, target, matches, signal, raft ? 'websocket' : 'tcp');
      last = peer;
      return dial(routeToPeer(peer, options), signal);
    };
  }
}
