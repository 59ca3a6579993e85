// One end of a Raft, with no socket and no clock. It is told the time, which must never go back, and
// calls its outputs only from `poll`, which should follow every `send` and `receive`.
import { PER_MBPS } from './bandwidth.ts';
import { Malformed, Reader, Writer } from './bytes.ts';
import { Carrier, DATA, LONGEST_PACKET_HEADER, wantsAnswer } from './carrier.ts';
import { checkCarrier, checkSettings, checkStream } from './check-settings.ts';
import {
  chunkBytes,
  LONGEST_ACK_HEADER,
  LONGEST_SYMBOL_HEADER,
  readChunks,
  type Chunk,
} from './chunks.ts';
import type { Coder } from './coder.ts';
import { Dispatcher } from './dispatcher.ts';
import { Budget, RAFT_LIMITS } from './limits.ts';
import { HELLO, Pairing } from './pairing.ts';
import { PeerTime } from './peer-time.ts';
import { reliefFor, Routes } from './routes.ts';
import { createSeals, type Seal } from './seal.ts';
import type { CarrierSettings, RaftSettings, StreamSettings } from './settings.ts';
import type { DroppedPackets, RaftStats } from './stats.ts';
import { StreamReceiver } from './stream-receiver.ts';
import { StreamSender } from './stream-sender.ts';

const MOST_RUNS = 127;

interface Stream {
  sender: StreamSender;
  receiver: StreamReceiver;
}

export class RaftCore {
  /** How many peers it has had. Each one after the first is a restart. */
  pairings = 0;
  readonly #packetBytes: number;
  /** What a packet has for chunks. */
  readonly #room: number;
  readonly #pairing: Pairing;
  readonly #dispatcher: Dispatcher;
  readonly #streams = new Map<number, Stream>();
  readonly #busyReceivers = new Set<StreamReceiver>();
  readonly #dropped: DroppedPackets = { corrupt: 0, repeated: 0, foreign: 0 };
  readonly #sending;
  readonly #receiving;
  #carriers: Carrier[] = [];
  #routes = new Routes([], 0);

  constructor(settings: RaftSettings, coder: Coder) {
    this.#packetBytes = checkSettings(settings);
    const seals = createSeals(settings.key);
    this.#room = this.#packetBytes - LONGEST_PACKET_HEADER - seals.bytes;
    this.#pairing = new Pairing(seals);
    this.#dispatcher = new Dispatcher(this.#room);
    const writer = new Writer(
      Math.min(this.#room - LONGEST_SYMBOL_HEADER, RAFT_LIMITS.symbolBytes),
    );
    this.#sending = { coder, budget: new Budget(), writer, refuses: false, repairs: true };
    this.#receiving = { coder, budget: new Budget(), time: new PeerTime() };
    settings.streams?.forEach((stream) => this.addStream(stream));
    settings.carriers?.forEach((carrier) => this.addCarrier(carrier));
  }

  get connected(): boolean {
    return this.#carriers.some(({ path }) => path.state !== 'down');
  }

  /** Off, streams with a timeout have neither FEC nor resends. */
  set repairs(repairs: boolean) {
    this.#sending.repairs = repairs;
  }

  addStream(settings: StreamSettings): void {
    checkStream(settings, this.#streams);
    this.#streams.set(settings.stream_handle, {
      sender: new StreamSender(settings, this.#sending),
      receiver: new StreamReceiver(settings, this.#receiving),
    });
  }

  hasten(handle: number, promptMs: number): void {
    this.#stream(handle).sender.promptMs = promptMs;
  }

  removeStream(handle: number): void {
    const { sender, receiver } = this.#stream(handle);
    this.#streams.delete(handle);
    this.#dispatcher.busy.delete(sender);
    this.#busyReceivers.delete(receiver);
    sender.close();
    receiver.close();
  }

  addCarrier(settings: CarrierSettings): void {
    const others = this.#carriers.map((carrier) => carrier.settings);
    checkCarrier(settings, others, this.#packetBytes);
    const carrier = new Carrier(settings, this.#packetBytes, this.#receiving.time);
    this.#carriers = [...this.#carriers, carrier];
    this.#sending.refuses = carrier.cap !== undefined;
    this.#routes = new Routes(this.#carriers, 0);
  }

  fitPeerBuffer(handle: number, packets: number): void {
    this.#carrier(handle)!.peerBuffer = packets;
  }

  /** Returns whether the message was accepted. */
  send(handle: number, message: Uint8Array, nowMs: number): boolean {
    const { sender } = this.#stream(handle);
    if (message.length > RAFT_LIMITS.messageBytes) {
      const limit = `the limit of ${RAFT_LIMITS.messageBytes}`;
      throw new RangeError(`A message of ${message.length} bytes is over ${limit}.`);
    }
    const share = this.#sending.refuses ? this.#dispatcher.shareOf(sender) : 1;
    this.#dispatcher.busy.add(sender);
    return sender.offer(message, this.#routes.outlook, share, nowMs);
  }

  backlogBytes(handle: number): number {
    return this.#stream(handle).sender.backlog.bytes;
  }

  /** From any carrier: a packet says itself which it was sent on. Returns whether it was the peer's. */
  receive(packet: Uint8Array, nowMs: number): boolean {
    let fault: keyof DroppedPackets | undefined = 'foreign';
    try {
      if (packet[0] === HELLO) fault = this.#receiveHello(packet);
      else if (packet[0] === DATA) fault = this.#receiveData(packet, nowMs);
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      fault = 'corrupt';
    }
    if (fault) this.#dropped[fault]++;
    return fault === undefined;
  }

  /** Delivers and sends what is due, and returns when to call it again at the latest. */
  poll(nowMs: number): number {
    for (const receiver of this.#busyReceivers) receiver.poll(nowMs);

    const carriers = this.#carriers;
    for (const hello of this.#pairing.poll(nowMs))
      for (const carrier of carriers) carrier.put(hello.slice(), nowMs);
    for (const carrier of carriers) carrier.path.poll(nowMs, reliefFor(carrier, carriers));
    this.#routes = new Routes(carriers, nowMs);
    const seal = this.#pairing.pair?.outward;
    if (seal) this.#acknowledge(seal, nowMs);
    let wakeMs = Math.min(this.#dispatcher.poll(this.#routes, seal, nowMs), this.#pairing.wakeMs);

    for (const carrier of seal ? carriers : []) {
      if (carrier.path.pingMs <= nowMs) carrier.transmit([{ kind: 'ping' }], seal!, nowMs);
      wakeMs = Math.min(wakeMs, carrier.path.wakeMs);
    }
    for (const receiver of this.#busyReceivers) {
      if (receiver.isIdle) this.#busyReceivers.delete(receiver);
      else wakeMs = Math.min(wakeMs, receiver.wakeMs);
    }
    return wakeMs;
  }

  stats(): RaftStats {
    return {
      connected: this.connected,
      restarts: Math.max(this.pairings - 1, 0),
      dropped: { ...this.#dropped },
      carriers: this.#carriers.map(({ handle, path, rate, counts }) => ({
        handle,
        state: path.state,
        roundTripMs: path.roundTripMs,
        loss: path.meter.measured,
        burst: path.meter.burst,
        bandwidthMbps: rate / PER_MBPS,
        ...counts,
      })),
      streams: Array.from(this.#streams, ([handle, { sender, receiver }]) => ({
        handle,
        backlogBytes: sender.backlog.bytes,
        sending: { ...sender.counts },
        receiving: { ...receiver.counts },
      })),
    };
  }

  #stream(handle: number): Stream {
    const stream = this.#streams.get(handle);
    if (!stream) throw new RangeError(`There is no stream with the handle ${handle}.`);
    return stream;
  }

  #carrier(handle: number): Carrier | undefined {
    return this.#carriers.find((carrier) => carrier.handle === handle);
  }

  #receiveHello(packet: Uint8Array): keyof DroppedPackets | undefined {
    const outcome = this.#pairing.hear(packet);
    if (outcome !== 'paired') return outcome === 'heard' ? undefined : outcome;
    this.pairings++;
    const time = (this.#receiving.time = new PeerTime());
    for (const carrier of this.#carriers) carrier.reset(time);
    for (const { sender, receiver } of this.#streams.values()) {
      sender.reset();
      receiver.reset();
    }
    return undefined;
  }

  #receiveData(packet: Uint8Array, nowMs: number): keyof DroppedPackets | undefined {
    const header = new Reader(packet);
    header.u8();
    const carrier = this.#carrier(header.varint());
    if (!carrier) return 'foreign';
    const { received } = carrier.path;
    const number = received.expand(header.i32());
    const content = this.#pairing.pair?.inward.open(
      packet,
      header.position,
      carrier.handle,
      number,
    );
    if (!content) return 'corrupt';
    const chunks = readChunks(new Reader(content));
    if (!received.add(number, wantsAnswer(chunks), nowMs)) return 'repeated';

    this.#pairing.confirm(nowMs);
    carrier.counts.packetsReceived++;
    carrier.counts.bytesReceived += packet.length;
    for (const chunk of chunks) this.#receiveChunk(chunk, nowMs);
    return undefined;
  }

  #receiveChunk(chunk: Chunk, nowMs: number): void {
    if (chunk.kind === 'ping') return;
    if (chunk.kind === 'ack') {
      const carrier = this.#carrier(chunk.carrier);
      const jumped = carrier?.path.acknowledge(chunk, nowMs);
      if (jumped)
        for (const other of this.#carriers) if (other !== carrier) other.path.forgetDelays();
      return;
    }
    const stream = this.#streams.get(chunk.stream);
    if (!stream) this.#dropped.foreign++;
    else if (chunk.kind === 'receipt') stream.sender.receipt(chunk.next);
    else {
      stream.receiver.accept(chunk, nowMs);
      this.#busyReceivers.add(stream.receiver);
    }
  }

  /** On every live carrier, since the one that is answered may be one-way, or just cut. */
  #acknowledge(seal: Seal, nowMs: number): void {
    const due = this.#carriers.filter(({ path }) => path.received.dueMs <= nowMs);
    if (due.length === 0) return;
    const runs = Math.min((this.#room - LONGEST_ACK_HEADER) >> 1, MOST_RUNS);
    const chunks: Chunk[] = due.map(({ path, handle }) =>
      path.received.acknowledge(handle, runs, nowMs),
    );
    for (const receiver of this.#busyReceivers) {
      const receipt = receiver.takeReceipt();
      if (receipt) chunks.push(receipt);
    }
    const { live } = this.#routes;
    const ways = new Set([...due, ...(live.length > 0 ? live : this.#carriers)]);
    for (const packet of intoPackets(chunks, this.#room))
      for (const carrier of ways) carrier.transmit(packet, seal, nowMs);
  }
}

function intoPackets(chunks: readonly Chunk[], room: number): Chunk[][] {
  const packets: Chunk[][] = [];
  let left = 0;
  for (const chunk of chunks) {
    if (chunkBytes(chunk) > left) {
      packets.push([]);
      left = room;
    }
    packets.at(-1)!.push(chunk);
    left -= chunkBytes(chunk);
  }
  return packets;
}
