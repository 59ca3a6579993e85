// Fills packets from the streams, by start-time fair queueing: a stream that has sent little goes
// first, so a small message waits for one packet at most.
import type { Carrier } from './carrier.ts';
import { chunkBytes, type Chunk, type Repair, type Source } from './chunks.ts';
import type { Routes } from './routes.ts';
import type { Seal } from './seal.ts';
import type { Cargo } from './send-log.ts';
import type { StreamSender } from './stream-sender.ts';

/** After so many packets the caller has its turn, and can read acknowledgements and the clock. */
const BATCH = 64;
/** Less room than this is not worth offering to another stream. */
const LEAST_ROOM = 48;
/** A copy is sent on a carrier that is no further behind its pace than this. */
const COPY_WAIT_MS = 10;

export class Dispatcher {
  /** Those with anything waiting or unacknowledged. */
  readonly busy = new Set<StreamSender>();
  readonly #room: number;
  /** The turn of the stream that was served last. */
  #turn = 0;
  #packets = 0;

  /** `room` is what a packet has for chunks. */
  constructor(room: number) {
    this.#room = room;
  }

  /** The part of the rate that a stream can count on. */
  shareOf(sender: StreamSender): number {
    let rivals = 0;
    for (const other of this.busy) if (other !== sender && other.backlog.length > 0) rivals++;
    return 1 / (1 + rivals);
  }

  /** Returns when it should be called again. */
  poll(routes: Routes, seal: Seal | undefined, nowMs: number): number {
    for (const sender of this.busy) sender.update(routes.outlook, nowMs);
    let ready = [...this.busy].filter((sender) => sender.isReady);
    const served = ready;
    let wakeMs = Infinity;
    for (let packets = 0; seal && ready.length > 0; packets++) {
      const backlogBytes = ready.reduce((sum, { backlog }) => sum + backlog.bytes, 0);
      const sinceMs = ready.reduce(
        (ms, { backlog }) => Math.min(ms, backlog.standingSinceMs),
        nowMs,
      );
      const routed = routes.worthUsing(backlogBytes, nowMs - sinceMs);
      const carrier = routed.find(({ readyMs }) => readyMs <= nowMs);
      if (!carrier || packets === BATCH) {
        wakeMs = Math.min(...routed.map(({ readyMs }) => readyMs));
        break;
      }
      this.#send(ready, carrier, routes, seal, nowMs);
      ready = ready.filter((sender) => sender.isReady);
    }
    // What has just been sent changes when the next repair is due.
    for (const sender of served) sender.update(routes.outlook, nowMs);
    for (const sender of this.busy) {
      if (sender.isIdle) this.busy.delete(sender);
      else wakeMs = Math.min(wakeMs, sender.wakeMs);
    }
    return wakeMs;
  }

  #send(ready: StreamSender[], carrier: Carrier, routes: Routes, seal: Seal, nowMs: number): void {
    for (const sender of ready) sender.turn = Math.max(sender.turn, this.#turn);
    ready.sort((a, b) => a.turn - b.turn);
    this.#turn = ready[0].turn;

    const [chunks, cargo]: [Chunk[], Cargo[]] = [[], []];
    const copies: { sender: StreamSender; chunk: Source | Repair }[] = [];
    let room = this.#room;
    for (const sender of ready) {
      if (room < LEAST_ROOM) break;
      const chunk = sender.emit(room, routes.outlook, nowMs);
      if (!chunk) continue;
      room -= chunkBytes(chunk);
      sender.turn += chunkBytes(chunk);
      chunks.push(chunk);
      cargo.push(sender.track(chunk));
      if (sender.replicates) copies.push({ sender, chunk });
    }
    carrier.turn = ++this.#packets;
    carrier.transmit(chunks, seal, nowMs, cargo);

    for (const other of copies.length > 0 ? routes.live : []) {
      if (other === carrier || other.readyMs > nowMs + COPY_WAIT_MS) continue;
      const tracked = copies.map(({ sender, chunk }) => sender.track(chunk));
      const copied = copies.map(({ chunk }) => chunk);
      other.transmit(copied, seal, nowMs, tracked);
    }
  }
}
