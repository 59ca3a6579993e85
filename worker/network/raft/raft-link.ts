// A link over Raft. Its first carrier is a socket or port, with which it ends; WebRTC may add two.
import { formatCount } from '../../formats/limits.ts';
import { PER_MBPS } from '../../transport/bandwidth.ts';
import { RAFT_LIMITS } from '../../transport/limits.ts';
import { Raft } from '../../transport/raft.ts';
import { toError } from '../errors.ts';
import { LINGER_MS, lost, type Link, type LinkListener } from '../link.ts';
import type { Defer } from '../turns.ts';
import { NO_BYTES } from '../wire/frames.ts';
import { batched } from './batching.ts';
import { nameStats, wayOf } from './link-stats.ts';
import { decodeSignal, encodeSignal, type LinkSignal } from './signals.ts';
import {
  CARRIER_KINDS,
  Stream,
  type LinkCarrierStats,
  type LinkStats,
  type StreamLabel,
  type Streams,
  type WayStats,
} from './streams.ts';
import { Negotiation, type WebRtcFactory } from './webrtc.ts';

/** A data channel splits a larger message in two, which doubles its chance of being lost. */
const PACKET_BYTES = 1100;
/** Acknowledgements of RTP share the data channel with commands, and under loss that takes few packets. */
const ACK_DELAY_MS = 15;
/** Each takes two of the streams that the link's own leave, or one if it has no deadline. */
const MOST_TOPICS = (RAFT_LIMITS.streams - Object.keys(Stream).length) / 2;
/** A busy browser holds little more RTP than this, and one raw picture is hundreds of packets. */
const RTP_BUFFER_PACKETS = 44;
const TICK_MS = 100;
const REPORT_TICKS = 5;
const REPORT_DEADLINE_MS = 1000;

export interface RaftLinkOptions {
  dialed: boolean;
  webRtc?: WebRtcFactory;
}

function isUpEitherWay({ state, inward }: LinkCarrierStats): boolean {
  return state === 'up' || inward?.state === 'up';
}

export class RaftLink implements Link {
  readonly address: string;
  readonly streams: Streams;
  readonly #base: Link;
  readonly #raft: Raft;
  readonly #negotiation?: Negotiation;
  readonly #carrierNames: LinkCarrierStats['name'][];
  readonly #labels = new Map<number, StreamLabel>([
    [Stream.CONTROL, { name: 'control', direction: 'both', deadlineMs: Infinity }],
    [Stream.REPLIES, { name: 'large replies', direction: 'both', deadlineMs: Infinity }],
  ]);
  #inward: WayStats[] = [];
  #listener?: LinkListener;
  #ticker?: ReturnType<typeof setInterval>;
  #linger?: ReturnType<typeof setTimeout>;
  #ticks = 0;
  #isOver = false;

  private constructor(base: Link, raft: Raft, { dialed, webRtc }: RaftLinkOptions) {
    const isPort = base.address === 'port';
    this.address = base.address;
    this.#base = isPort ? base : batched(base);
    this.#raft = raft;
    this.#carrierNames = [isPort ? 'port' : 'socket'];
    this.#negotiation =
      webRtc &&
      new Negotiation(webRtc, dialed, {
        signal: (signal) => this.#signal(signal),
        agreed: () => this.#addWebRtcCarriers(),
        receive: (packet) => void raft.receive(packet),
      });
    this.streams = {
      side: dialed ? 0 : 1,
      estimates: { rate: 0, roundTripMs: NaN },
      openTopic: (handle, label, promptMs) => this.#openTopic(handle, label, promptMs),
      closeTopic: (handle) => this.#closeTopic(handle),
      send: (handle, message) => this.#send(handle, message),
      backlog: (handle) => (this.#isOver ? 0 : raft.getBacklog(handle)),
      setRepairs: (on) => {
        raft.setRepairs(on);
        this.#signal({ op: 'repairs', on });
      },
      getStats: () => this.#stats(),
    };
    this.#addStream(Stream.CONTROL, Infinity, (bytes) =>
      bytes.length > 0 ? this.#listener?.receive(bytes) : this.#end(lost()),
    );
    this.#addStream(Stream.REPLIES, Infinity);
    this.#addStream(Stream.SIGNALS, Infinity, (bytes) => this.#hear(bytes));
    this.#addStream(Stream.REPORTS, REPORT_DEADLINE_MS, (bytes) => this.#hear(bytes));
  }

  /** Nothing of `base` may have been used. It is closed if this fails. */
  static async over(base: Link, options: RaftLinkOptions): Promise<RaftLink> {
    let link: RaftLink;
    const events = {
      onRestart: () => link.#end(lost('The peer has restarted.')),
      onError: (error: unknown) => link.#end(toError(error)),
    };
    try {
      const raft = await Raft.create({ max_packet_bytes: PACKET_BYTES }, events);
      return (link = new RaftLink(base, raft, options));
    } catch (error) {
      base.close();
      throw error;
    }
  }

  open(listener: LinkListener): void {
    this.#listener = listener;
    this.#addCarrier(0, (packet) => this.#base.send(packet));
    this.#ticker = setInterval(() => this.#tick(), TICK_MS);
    this.#tick();
    this.#base.open({
      receive: (packet) => void this.#raft.receive(packet),
      closed: (reason) => this.#end(reason),
    });
  }

  send(bytes: Uint8Array): void {
    if (bytes.length > 0) this.#send(Stream.CONTROL, bytes);
  }

  giveWay(defer: Defer | undefined): void {
    this.#raft.defer = defer;
  }

  backlog(): number {
    return this.#raft.getBacklog(Stream.CONTROL);
  }

  /** An empty message ends the ordered bytes, and the peer hangs up when it has had them all. */
  close(): void {
    if (!this.#listener) return this.#linger ? undefined : this.#end(lost());
    this.#listener = undefined;
    this.#linger = setTimeout(() => this.#end(lost()), LINGER_MS);
    this.#send(Stream.CONTROL, NO_BYTES);
  }

  #end(reason: Error): void {
    if (this.#isOver) return;
    const listener = this.#listener;
    this.#isOver = true;
    this.#listener = undefined;
    clearInterval(this.#ticker);
    clearTimeout(this.#linger);
    this.#raft.close();
    this.#negotiation?.close();
    this.#base.close();
    // Not from inside the listener's own call.
    void Promise.resolve().then(() => listener?.closed(reason));
  }

  #addStream(
    handle: number,
    deadlineMs: number,
    output = (bytes: Uint8Array): void => this.#listener?.receiveOn?.(handle, bytes),
  ): void {
    const timeout = deadlineMs < Infinity ? deadlineMs : 0;
    this.#raft.addStream({ stream_handle: handle, timeout, delivery_policy: 'on_ordered', output });
  }

  #addCarrier(handle: number, output: (packet: Uint8Array) => void): void {
    const standby = CARRIER_KINDS.length - 1 - handle;
    this.#raft.addCarrier({ carrier_handle: handle, standby, ack_delay_ms: ACK_DELAY_MS, output });
  }

  #addWebRtcCarriers(): void {
    if (this.#carrierNames.length > 1) return;
    for (const kind of ['data channel', 'RTP'] as const) {
      this.#carrierNames.push(kind);
      this.#addCarrier(CARRIER_KINDS.indexOf(kind), (packet) =>
        this.#negotiation?.peer?.send(kind, packet),
      );
    }
    this.#raft.fitPeerBuffer(CARRIER_KINDS.indexOf('RTP'), RTP_BUFFER_PACKETS);
  }

  #openTopic(handle: number, label: StreamLabel, promptMs?: number): void {
    try {
      this.#addStream(handle, Infinity);
      if (label.deadlineMs < Infinity) this.#addStream(handle + 1, label.deadlineMs);
      if (label.deadlineMs < Infinity && promptMs) this.#raft.hasten(handle + 1, promptMs);
      this.#labels.set(handle, label);
    } catch {
      this.#end(lost(`Over ${formatCount(MOST_TOPICS)} topics are subscribed to over one link.`));
    }
  }

  #closeTopic(handle: number): void {
    const label = this.#labels.get(handle);
    if (!label) return;
    this.#labels.delete(handle);
    // This may be inside a delivery, which Raft must be left to finish.
    void Promise.resolve().then(() => {
      this.#raft.removeStream(handle);
      if (label.deadlineMs < Infinity) this.#raft.removeStream(handle + 1);
    });
  }

  #send(handle: number, message: Uint8Array): void {
    if (!this.#isOver && !this.#raft.send(handle, message))
      this.#end(lost('The peer has stopped reading.'));
  }

  #signal(signal: LinkSignal): void {
    this.#send(signal.op === 'report' ? Stream.REPORTS : Stream.SIGNALS, encodeSignal(signal));
  }

  #hear(bytes: Uint8Array): void {
    const signal = decodeSignal(bytes);
    switch (signal?.op) {
      case 'report':
        this.#inward = signal.ways;
        return;
      case 'repairs':
        return this.#raft.setRepairs(signal.on);
      case 'offer':
      case 'answer':
        return this.#negotiation?.hear(signal);
    }
  }

  #tick(): void {
    const { carriers, connected } = this.#stats();
    // A carrier in doubt is mostly back before a message could be sent to suit another.
    const best = carriers.findLast(({ state }) => state !== 'down') ?? carriers[0];
    const { bandwidthMbps, roundTripMs } = best;
    Object.assign(this.streams.estimates, { rate: PER_MBPS * bandwidthMbps, roundTripMs });
    this.#negotiation?.poll(carriers.slice(1).some(isUpEitherWay));
    if (++this.#ticks % REPORT_TICKS === 0 && connected)
      this.#signal({ op: 'report', ways: carriers.map(wayOf) });
  }

  #stats(): LinkStats {
    return nameStats(this.#raft.getStats(), this.#carrierNames, this.#inward, this.#labels);
  }
}
