// Two Rafts on a fake clock, with bad links between them.
import { BadLink, type Impairment } from '../worker/transport/bad-link.ts';
import { Coder } from '../worker/transport/coder.ts';
import { RaftCore } from '../worker/transport/raft-core.ts';
import type { CarrierSettings, StreamSettings } from '../worker/transport/settings.ts';
import { seededRandom } from './numbers.ts';

export interface RigSettings {
  streams: StreamSettings[];
  /** One for each carrier, whose handles count from 1. It holds in both directions. */
  links: Impairment[];
  carriers?: Partial<CarrierSettings>[];
  seed?: number;
  key?: Uint8Array;
  packetBytes?: number;
  /** What each end's clock shows at the start. */
  clocks?: [number, number];
}

export interface Delivery {
  to: number;
  stream: number;
  message: Uint8Array;
  timeMs: number;
}

export class RaftRig {
  nowMs = 0;
  readonly ends: RaftCore[] = [];
  readonly coders: Coder[];
  readonly clocks: number[];
  /** By carrier, and then by the end that sends. */
  readonly links: BadLink[][];
  readonly deliveries: Delivery[] = [];
  readonly random: () => number;
  wireBytes = 0;
  onDelivery = (delivery: Delivery): void => void this.deliveries.push(delivery);
  /** What arrives in place of a packet. */
  tamper = (packet: Uint8Array, _from: number): Uint8Array[] => [packet];
  readonly #settings: RigSettings;
  readonly #wakeMs = [0, 0];
  /** The latest first. */
  readonly #flying: { to: number; packet: Uint8Array; arrivalMs: number }[] = [];

  constructor(settings: RigSettings, coders: Coder[]) {
    const signed = seededRandom(settings.seed ?? 1);
    this.random = () => (signed() + 1) / 2;
    this.#settings = settings;
    this.coders = coders;
    this.clocks = settings.clocks ?? [1234.5, 987_654.3];
    this.links = settings.links.map((link) => [0, 1].map(() => new BadLink(link, this.random)));
    [0, 1].forEach((end) => this.restart(end));
  }

  static async create(settings: RigSettings): Promise<RaftRig> {
    return new RaftRig(settings, [await Coder.create(), await Coder.create()]);
  }

  restart(end: number): void {
    const { streams, links, carriers, key, packetBytes = 1200 } = this.#settings;
    const settings = {
      key,
      max_packet_bytes: packetBytes,
      streams: streams.map((stream) => ({
        ...stream,
        output: (message: Uint8Array) =>
          this.onDelivery({ to: end, stream: stream.stream_handle, message, timeMs: this.nowMs }),
      })),
      carriers: links.map((_, i) => ({
        ...carriers?.[i],
        carrier_handle: i + 1,
        output: (packet: Uint8Array) => this.#carry(packet, this.links[i][end], end),
      })),
    };
    this.ends[end] = new RaftCore(settings, this.coders[end]);
    this.#wakeMs[end] = this.nowMs;
  }

  impair(carrier: number, change: Impairment): void {
    for (const link of this.links[carrier]) link.impairment = { ...link.impairment, ...change };
  }

  send(stream: number, message: Uint8Array, from = 0): boolean {
    this.#wakeMs[from] = this.nowMs;
    return this.ends[from].send(stream, message, this.nowMs + this.clocks[from]);
  }

  inject(packet: Uint8Array, to: number): boolean {
    this.#wakeMs[to] = this.nowMs;
    return this.ends[to].receive(packet, this.nowMs + this.clocks[to]);
  }

  run(durationMs: number): void {
    const endMs = this.nowMs + durationMs;
    for (;;) {
      const arrivalMs = this.#flying.at(-1)?.arrivalMs ?? Infinity;
      const nextMs = Math.min(arrivalMs, this.#wakeMs[0], this.#wakeMs[1]);
      if (nextMs > endMs) break;
      this.nowMs = Math.max(this.nowMs, nextMs);
      if (arrivalMs === nextMs) {
        const { packet, to } = this.#flying.pop()!;
        this.inject(packet, to);
      } else this.#poll(this.#wakeMs.indexOf(nextMs));
    }
    this.nowMs = endMs;
  }

  /** Like a real timer, it goes off no sooner than in a millisecond. */
  #poll(end: number): void {
    const wakeMs = this.ends[end].poll(this.nowMs + this.clocks[end]) - this.clocks[end];
    this.#wakeMs[end] = Math.max(wakeMs + 0.001, this.nowMs + 1);
  }

  #carry(sent: Uint8Array, link: BadLink, from: number): void {
    this.wireBytes += sent.length;
    for (const packet of this.tamper(sent, from)) {
      const arrivalMs = link.pass(packet.length, this.nowMs);
      if (arrivalMs === undefined) continue;
      const place = this.#flying.findIndex((other) => other.arrivalMs <= arrivalMs);
      const flight = { to: 1 - from, packet, arrivalMs };
      this.#flying.splice(place < 0 ? this.#flying.length : place, 0, flight);
    }
  }
}

/** A message of at least 4 bytes, all of which follow from its number. */
export function numbered(number: number, bytes: number): Uint8Array {
  const message = new Uint8Array(bytes);
  for (let i = 4; i < bytes; i++) message[i] = number * 31 + i * 7 + (i >> 8);
  new DataView(message.buffer).setUint32(0, number);
  return message;
}

export function numberOf(message: Uint8Array): number {
  return new DataView(message.buffer, message.byteOffset).getUint32(0);
}

export interface Traffic {
  seconds: number;
  hz?: number;
  bytes?: number;
  stream?: number;
  /** Called before each message, with the time since the first. */
  each?: (sinceMs: number) => void;
}

/** Sends steadily from the first end. A message that was not delivered has an infinite delay. */
export function sendSteadily(rig: RaftRig, traffic: Traffic) {
  const { seconds, hz = 500, bytes = 1000, stream = 1, each } = traffic;
  const [count, startMs, wireBefore] = [Math.round(seconds * hz), rig.nowMs, rig.wireBytes];
  const delaysMs = Array.from({ length: count }, () => Infinity);
  const before = rig.onDelivery;
  rig.onDelivery = (delivery) => {
    if (delivery.stream !== stream) return before(delivery);
    const number = numberOf(delivery.message);
    delaysMs[number] = delivery.timeMs - startMs - (1000 * number) / hz;
  };
  let refused = 0;
  for (let number = 0; number < count; number++) {
    each?.(rig.nowMs - startMs);
    refused += Number(!rig.send(stream, numbered(number, bytes)));
    rig.run(1000 / hz);
  }
  rig.run(500);
  rig.onDelivery = before;
  const missed = delaysMs.filter((delayMs) => delayMs === Infinity).length / count;
  return { delaysMs, missed, refused, wire: (rig.wireBytes - wireBefore) / (count * bytes) };
}
