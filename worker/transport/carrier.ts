// One way to the peer: it numbers, seals and paces packets.
import { PER_MBPS } from './bandwidth.ts';
import { Writer } from './bytes.ts';
import { writeChunk, type Chunk } from './chunks.ts';
import { Path } from './path.ts';
import type { PeerTime } from './peer-time.ts';
import type { Seal } from './seal.ts';
import type { Cargo } from './send-log.ts';
import { DEFAULT_ACK_DELAY_MS, DEFAULT_CAP_MBPS, type CarrierSettings } from './settings.ts';
import type { CarrierCounts } from './stats.ts';

export const DATA = 0xd1;
/** Kind, handle and number. */
export const LONGEST_PACKET_HEADER = 1 + 5 + 4;

/** How much of a pause, or of a late timer, may be made up at once. */
const BURST = { ms: 10, bytes: 2400 };
/** Past a round trip and this much, nothing more is sent until something is acknowledged. */
const UNANSWERED = { ms: 150, bytes: 16_000 };
/** A path this quick holds next to nothing, so what is unanswered waits at the peer. */
const NEAR_TRIP_MS = 2;

export class Carrier {
  readonly handle: number;
  readonly settings: CarrierSettings;
  /** In bytes a millisecond, as all rates are. */
  readonly cap?: number;
  readonly counts: CarrierCounts = {
    packetsSent: 0,
    bytesSent: 0,
    packetsReceived: 0,
    bytesReceived: 0,
    repairsSent: 0,
    resent: 0,
  };
  path: Path;
  /** When it last carried a stream. */
  usedMs = -Infinity;
  /** Orders carriers that take turns. */
  turn = 0;
  /** The packets that the peer holds while it is busy. It drops the rest. */
  peerBuffer = Infinity;
  readonly #writer: Writer;
  /** A token bucket, in bytes. A packet may go while it is not in debt. */
  #credit = 0;
  #creditMs = -Infinity;

  constructor(settings: CarrierSettings, packetBytes: number, time: PeerTime) {
    this.handle = settings.carrier_handle;
    this.settings = { ...settings };
    if (settings.bandwidth_priority !== undefined)
      this.cap = PER_MBPS * (settings.max_bandwidth_mbps ?? DEFAULT_CAP_MBPS);
    this.path = new Path(time, settings.ack_delay_ms ?? DEFAULT_ACK_DELAY_MS, this.cap);
    this.#writer = new Writer(packetBytes);
  }

  get rate(): number {
    return (this.settings.force_max_bandwidth && this.cap) || this.path.bandwidth.rate;
  }

  /** When it can next take a stream's packet. */
  get readyMs(): number {
    const { sent, leastTrip } = this.path;
    if (sent.flyingPackets >= this.peerBuffer && leastTrip.value < NEAR_TRIP_MS) return Infinity;
    const window = this.rate * (leastTrip.value + UNANSWERED.ms) + UNANSWERED.bytes;
    return sent.flyingBytes > window ? Infinity : this.#creditMs - this.#credit / this.rate;
  }

  /** For a new peer. */
  reset(time: PeerTime): void {
    this.path = new Path(time, this.path.received.delayMs, this.cap);
  }

  transmit(
    chunks: readonly Chunk[],
    seal: Seal,
    nowMs: number,
    cargo: readonly Cargo[] = [],
  ): void {
    const [writer, number] = [this.#writer, this.path.sent.next];
    writer.length = 0;
    const clear = writer.u8(DATA).varint(this.handle).u32(number).length;
    for (const chunk of chunks) {
      writeChunk(writer, chunk);
      if (chunk.kind === 'repair') this.counts.repairsSent++;
      if (chunk.kind === 'source' && chunk.resent) this.counts.resent++;
    }
    const packet = seal.close(writer.written, clear, this.handle, number);
    const wantsAck = wantsAnswer(chunks);
    const heldBack = this.#creditAt(nowMs) < this.#depth / 2;
    this.path.sent.add({ sentMs: nowMs, bytes: packet.length, wantsAck, heldBack, cargo });
    if (wantsAck) this.path.asked(nowMs);
    if (cargo.length > 0) this.usedMs = nowMs;
    this.put(packet, nowMs);
  }

  /** Every packet counts against the pace, though only the streams' wait for it. */
  put(packet: Uint8Array, nowMs: number): void {
    // Acknowledgements alone could run up a debt that streams would never see the end of.
    this.#credit = Math.max(this.#creditAt(nowMs), -4 * this.#depth) - packet.length;
    this.#creditMs = nowMs;
    this.counts.packetsSent++;
    this.counts.bytesSent += packet.length;
    this.settings.output(packet);
  }

  get #depth(): number {
    return Math.max(this.rate * BURST.ms, BURST.bytes);
  }

  #creditAt(nowMs: number): number {
    return Math.min(this.#credit + this.rate * (nowMs - this.#creditMs), this.#depth);
  }
}

export function wantsAnswer(chunks: readonly Chunk[]): boolean {
  return chunks.some(({ kind }) => kind !== 'ack' && kind !== 'receipt');
}
