// Each network multicasts where its servers are, once a second, and at once when a newcomer asks.
import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { BlockList } from 'node:net';
import { networkInterfaces } from 'node:os';
import { quote } from '../../worker/formats/problem.ts';
import { nameOf } from '../../worker/network/address.ts';
import type {
  Announcer,
  DiscoveredPeer,
  Discovery,
  DiscoveryOptions,
} from '../../worker/network/host.ts';
import { isName } from '../../worker/network/names.ts';
import { isWildcard, LOOPBACK } from '../security/addresses.ts';

/** In the range that is kept for use within one site. */
const GROUP = '239.255.90.2';
const DEFAULT_PORT = 9003;
const VERSION = 1;
const INTERVAL_MS = 1000;
const FORGET_MS = 3500;
/** However many ask, they are answered no more often. */
const ANSWER_GAP_MS = 50;
const MOST_PEERS = 1024;
const MOST_NAMESAKES = 64;
const MOST_BYTES = 1400;
/** With the longest id, a beacon still fits. */
const DEVICE_CHARACTERS = 64;

interface Beacon {
  sultana: number;
  id: string;
  deviceType: string;
  /** Whether the sender has just started, and would like to hear from everyone. */
  asks: boolean;
  /** None if it only looks, or is leaving. */
  servers: Pick<DiscoveredPeer, 'type' | 'port' | 'secure'>[];
}

interface Heard {
  peers: DiscoveredPeer[];
  atMs: number;
  /** The ids of its namesakes that have been heard since it began, the latest last. */
  beside: Set<string>;
}

interface Interface {
  address: string;
  prefix: number;
}

export class UdpDiscovery implements Discovery {
  readonly #self: Announcer;
  readonly #port: number;
  readonly #sockets: Socket[] = [];
  /** By the address of their interface, once they are ready. */
  readonly #senders = new Map<string, Socket>();
  readonly #subnets = new BlockList();
  readonly #heard = new Map<string, Heard>();
  readonly #timer: NodeJS.Timeout;
  #answer?: NodeJS.Timeout;

  constructor({ interfaces = [], port = DEFAULT_PORT }: DiscoveryOptions, self: Announcer) {
    const all = [{ address: LOOPBACK, prefix: 8 }, ...interfaces.flatMap(findInterface)];
    const chosen = new Map(all.map(({ address, prefix }) => [address, prefix]));
    this.#self = self;
    this.#port = port;
    for (const [address, prefix] of chosen) this.#subnets.addSubnet(address, prefix);

    // Bound to the group, it takes no other traffic. Windows cannot do that.
    const receiver = this.#open(process.platform === 'win32' ? '0.0.0.0' : GROUP, port, () => {
      for (const address of chosen.keys()) {
        receiver.addMembership(GROUP, address);
        const sender = this.#open(address, 0, () => {
          sender.setMulticastInterface(address);
          sender.setMulticastTTL(address === LOOPBACK ? 0 : 1);
          this.#senders.set(address, sender);
          this.#send(address, { asks: true });
        });
      }
    });
    receiver.on('message', (bytes, sender) => this.#hear(bytes, sender));
    this.#timer = setInterval(() => this.announce(), INTERVAL_MS);
  }

  peers(): DiscoveredPeer[] {
    for (const [key, { atMs }] of this.#heard)
      if (performance.now() - atMs > FORGET_MS) this.#heard.delete(key);
    return [...this.#heard.values()].flatMap(({ peers }) => peers.map((peer) => ({ ...peer })));
  }

  ranBeside({ ip, id }: DiscoveredPeer, other: string): boolean {
    return this.#heard.get(`${ip} ${id}`)?.beside.has(other) ?? false;
  }

  announce(): void {
    if (this.#self.servers().length > 0)
      for (const address of this.#senders.keys()) this.#send(address);
  }

  close(): void {
    clearInterval(this.#timer);
    clearTimeout(this.#answer);
    const senders = new Set(this.#senders.values());
    for (const [address, sender] of this.#senders)
      this.#send(address, { servers: [] }, () => sender.close());
    for (const socket of this.#sockets.splice(0)) if (!senders.has(socket)) socket.close();
    this.#senders.clear();
  }

  #open(address: string, port: number, ready: () => void): Socket {
    const socket = createSocket({ type: 'udp4', reuseAddr: true });
    const fail = (cause: unknown): void =>
      this.#self.onError(
        new Error(`Discovery failed (${String(cause)}). Connect by address.`, { cause }),
      );
    this.#sockets.push(socket);
    socket.on('error', fail);
    socket.bind(port, address, () => {
      try {
        ready();
      } catch (error) {
        fail(error);
      }
    });
    return socket;
  }

  /** An interface that is down loses the datagram, and the next round tries again. */
  #send(address: string, change: Partial<Beacon> = {}, sent = (): void => {}): void {
    const { id } = this.#self;
    const deviceType = this.#self.deviceType.slice(0, DEVICE_CHARACTERS);
    const servers = this.#self
      .servers()
      .filter(({ host }) => host === address || isWildcard(host))
      .map(({ type, port, needsTls }) => ({
        type,
        port,
        secure: needsTls?.(address) || undefined,
      }));
    const beacon: Beacon = { sultana: VERSION, id, deviceType, asks: false, servers, ...change };
    this.#senders.get(address)!.send(JSON.stringify(beacon), this.#port, GROUP, sent);
  }

  #hear(bytes: Buffer, { address: ip }: RemoteInfo): void {
    const beacon = this.#subnets.check(ip) ? parseBeacon(bytes) : undefined;
    if (!beacon || beacon.id === this.#self.id) return;
    const { id, deviceType, servers, asks } = beacon;
    const key = `${ip} ${id}`;
    const peers = servers.map(({ type, port, secure }) => ({
      id,
      deviceType,
      ip,
      type,
      port,
      ...(secure === true && { secure }),
    }));
    if (this.#heard.size >= MOST_PEERS) this.peers();
    if (peers.length === 0) this.#heard.delete(key);
    else if (this.#heard.has(key) || this.#heard.size < MOST_PEERS) {
      const beside = this.#heard.get(key)?.beside ?? new Set();
      this.#heard.set(key, { peers, atMs: performance.now(), beside });
      this.#tellNamesakes(id);
    }
    if (!asks) return;
    this.#answer ??= setTimeout(() => {
      this.#answer = undefined;
      this.announce();
    }, ANSWER_GAP_MS);
  }

  #tellNamesakes(id: string): void {
    const name = nameOf(id);
    for (const { peers, beside } of this.#heard.values()) {
      if (peers[0].id === id || nameOf(peers[0].id) !== name) continue;
      beside.delete(id);
      if (beside.add(id).size > MOST_NAMESAKES) beside.delete(beside.values().next().value!);
    }
  }
}

function parseBeacon(bytes: Buffer): Beacon | undefined {
  if (bytes.length > MOST_BYTES) return undefined;
  try {
    const beacon = JSON.parse(bytes.toString()) as Beacon;
    const { sultana, id, deviceType, servers } = beacon;
    const named = typeof id === 'string' && isName(id) && typeof deviceType === 'string';
    const reachable = servers.every(
      ({ type, port }) =>
        (type === 'tcp' || type === 'websocket') && port > 0 && port === (port & 0xffff),
    );
    return sultana === VERSION && named && reachable ? beacon : undefined;
  } catch {
    return undefined;
  }
}

function findInterface(wanted: string): Interface[] {
  const all = Object.entries(networkInterfaces()).flatMap(([name, addresses = []]) =>
    addresses.filter(({ family }) => family === 'IPv4').map((info) => ({ name, ...info })),
  );
  const found = all.filter(({ name, address }) => wanted === name || wanted === address);
  if (found.length > 0)
    return found.map(({ address, cidr }) => ({
      address,
      prefix: Number(cidr?.split('/')[1] ?? 32),
    }));
  const names = [...new Set(all.map(({ name }) => name))].join(', ');
  throw new RangeError(`There is no IPv4 interface ${quote(wanted)}. This machine has ${names}.`);
}
