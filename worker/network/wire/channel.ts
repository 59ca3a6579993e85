import { NetworkError, toError } from '../errors.ts';
import { NETWORK_LIMITS } from '../limits.ts';
import { lost, type Link } from '../link.ts';
import { Stream, type Streams } from '../raft/streams.ts';
import type { Defer } from '../turns.ts';
import { deflate, inflate } from './compression.ts';
import { decodeControl, encodeControl, PROTOCOL_VERSIONS, type Control } from './control.ts';
import { FrameReader } from './frame-reader.ts';
import {
  decodeFrame,
  encodeFrame,
  frame,
  Kind,
  LARGEST_HEADER,
  malformed,
  type Frame,
} from './frames.ts';
import { ACK_BYTES, Outbox } from './outbox.ts';
import { PeerClock } from './peer-clock.ts';

const HEARTBEAT_MS = 500;
/** After so many beats with no word from it, a peer is not reading. */
const SILENT_BEATS = 3;
/** Over Raft, a larger reply has a stream of its own. */
const SMALL_REPLY_BYTES = 8 * 1024;

export interface Peer {
  id: string;
  deviceType: string;
}

export interface ChannelOptions {
  self: Peer;
  compression: boolean;
  /** Silence for this long ends it, and so does a handshake that takes this long. */
  timeoutMs: number;
}

export interface ChannelListener {
  /** The peer has said who it is: send the first offers now. */
  greeted(peer: Peer): void;
  /** The peer's first offers are complete. */
  ready(): void;
  control(control: Control): void;
  /** A message, part, call or reply, with its time on our clock. */
  frame(frame: Frame, stream: number): void;
  /** The window has opened. */
  room(): void;
  /** Twice a second, once it is open. */
  beat(): void;
  closed(reason: Error): void;
}

/** Frames over one link: the handshake, heartbeats, acknowledgements and compression. */
export class Channel {
  readonly clock = new PeerClock();
  readonly outbox: Outbox;
  /** Only over Raft. */
  readonly streams?: Streams;
  heardMs = performance.now();
  readonly #link: Link;
  readonly #options: ChannelOptions;
  readonly #listener: ChannelListener;
  readonly #reader = new FrameReader(NETWORK_LIMITS.helloBytes, (read) => this.#handle(read));
  #stage: 'hello' | 'offers' | 'open' | 'closed' = 'hello';
  #heartbeat?: ReturnType<typeof setInterval>;
  #helloMs = 0;
  #compressing = false;
  /** Of the ordered bytes. */
  #received = 0;
  #acknowledged = 0;
  readonly #onStreams = { sent: 0, received: 0 };
  /** Beats, not time: if this thread was the one that stalled, the peer is not to blame. */
  #silentBeats = 0;
  /** How many have been sent and answered, and which was the last fence. */
  readonly #pings = { sent: 0, answered: 0, fence: 0 };

  constructor(link: Link, options: ChannelOptions, listener: ChannelListener) {
    this.outbox = new Outbox(link);
    this.streams = link.streams;
    this.#link = link;
    this.#options = options;
    this.#listener = listener;
  }

  get bytesSent(): number {
    return this.outbox.written + this.#onStreams.sent;
  }

  get bytesReceived(): number {
    return this.#received + this.#onStreams.received;
  }

  get isSilent(): boolean {
    return this.#silentBeats > SILENT_BEATS;
  }

  /** Whether the ordered bytes that are coming now were sent before the peer heard of the last fence. */
  get isBeforeFence(): boolean {
    return this.#pings.answered < this.#pings.fence;
  }

  /** The answer to a ping keeps its place among the peer's calls, and so dates them with no clock. */
  fence(): void {
    if (this.#stage !== 'open') return;
    this.#ping();
    this.#pings.fence = this.#pings.sent;
  }

  /** When a call that expires then was made, if the link can tell. */
  dateCall(expiresMs: number): number | undefined {
    return this.#link.callTimeoutMs && expiresMs - this.#link.callTimeoutMs;
  }

  start(): void {
    const { self, compression } = this.#options;
    this.#helloMs = performance.now();
    this.#heartbeat = setInterval(() => this.#beat(), HEARTBEAT_MS);
    this.sendControl({ op: 'hello', versions: PROTOCOL_VERSIONS, ...self, deflate: compression });
    this.#link.open({
      receive: (bytes) => this.#receive(bytes),
      receiveOn: (stream, bytes) => this.#receive(bytes, stream),
      closed: (reason) => this.close(reason),
    });
  }

  send(outgoing: Frame): void {
    if (this.#stage === 'closed') return;
    if (this.outbox.unread > NETWORK_LIMITS.unreadBytes)
      return this.close(lost('The peer has stopped reading.'));
    this.outbox.write(this.#compressing ? deflate(outgoing) : outgoing);
  }

  giveWay(defer: Defer | undefined): void {
    this.#link.giveWay?.(defer);
  }

  /** On one of the link's streams, in no order with what is sent on others. */
  sendOn(stream: number, outgoing: Frame): void {
    if (this.#stage === 'closed') return;
    const bytes = encodeFrame(this.#compressing ? deflate(outgoing) : outgoing);
    this.#onStreams.sent += bytes.length;
    this.streams!.send(stream, bytes);
  }

  sendReply(serial: number, payload: Uint8Array): void {
    const reply = frame(Kind.REPLY, { serial, payload });
    if (this.streams && payload.length > SMALL_REPLY_BYTES) this.sendOn(Stream.REPLIES, reply);
    else this.send(reply);
  }

  sendControl(control: Control): void {
    this.send(frame(Kind.CONTROL, { payload: encodeControl(control) }));
  }

  /** What was sent before still goes out, and then the `farewell`, which tells the peer why. */
  close(reason: Error, farewell?: string): void {
    if (this.#stage === 'closed') return;
    if (farewell) this.sendControl({ op: 'bye', message: farewell });
    this.#stage = 'closed';
    clearInterval(this.#heartbeat);
    this.outbox.flush();
    this.#link.close();
    this.#listener.closed(reason);
  }

  #receive(bytes: Uint8Array, stream: number = Stream.CONTROL): void {
    if (this.#stage === 'closed') return;
    const wasSilent = this.isSilent;
    if (this.#stage === 'open') this.#silentBeats = 0;
    if (stream === Stream.CONTROL) this.#received += bytes.length;
    else this.#onStreams.received += bytes.length;
    this.heardMs = performance.now();
    try {
      if (stream === Stream.CONTROL) this.#reader.push(bytes);
      else this.#handleWhole(bytes, stream);
    } catch (thrown) {
      const error = toError(thrown);
      return this.close(error, error.message.replace(/^The peer sent/, 'It was sent'));
    }
    if (wasSilent) this.#listener.room();
    if (this.#received - this.#acknowledged >= ACK_BYTES) this.#acknowledge();
    this.outbox.flush();
  }

  #handleWhole(bytes: Uint8Array, stream: number): void {
    const read = decodeFrame(bytes);
    if (read.kind !== (stream === Stream.REPLIES ? Kind.REPLY : Kind.NUMBERED))
      throw malformed('a frame on the wrong stream');
    if (read.payload.length > NETWORK_LIMITS.messageBytes)
      throw malformed('a message that is over the limit');
    this.#handle(read, stream);
  }

  #handle(read: Frame, stream: number = Stream.CONTROL): void {
    if (this.#stage === 'closed') return;
    if (read.kind === Kind.NUMBERED && !this.streams)
      throw malformed(`a frame of the unknown kind ${read.kind}`);
    if (read.deflated) {
      if (!this.#compressing) throw malformed('a compressed frame, which was not agreed');
      read.payload = inflate(read.payload, NETWORK_LIMITS.messageBytes);
    }
    if (read.kind === Kind.CONTROL) return this.#handleControl(decodeControl(read.payload));
    if (this.#stage !== 'open') throw malformed('data before its handshake');

    const nowMs = this.heardMs;
    switch (read.kind) {
      case Kind.PING:
        return this.send(frame(Kind.PONG, { echo: read.time, time: performance.now() }));
      case Kind.PONG:
        if (read.echo > nowMs || !Number.isFinite(read.time + read.echo))
          throw malformed('an answer to no ping');
        this.#pings.answered++;
        return this.clock.observe(read.echo, read.time, nowMs);
      case Kind.ACK:
        this.outbox.acknowledge(read.serial, this.clock.shortestTripMs);
        return this.#listener.room();
      default:
        read.time = this.clock.toLocal(read.time);
        return this.#listener.frame(read, stream);
    }
  }

  #handleControl(control: Control): void {
    if (control.op === 'bye') return this.close(lost(`The peer hung up: ${control.message}`));
    if ((control.op === 'hello') !== (this.#stage === 'hello'))
      throw malformed(`a "${control.op}" out of turn`);
    if (control.op === 'hello') return this.#greet(control);
    if (control.op !== 'ready') return this.#listener.control(control);
    if (this.#stage === 'open') throw malformed('a second "ready"');
    // It could not have been ready before it had our hello, so this is the first answered ping.
    this.clock.observe(this.#helloMs, control.time, this.heardMs);
    this.#stage = 'open';
    this.#ping();
    this.#listener.ready();
  }

  #greet({ versions, id, deviceType, deflate: asked }: Extract<Control, { op: 'hello' }>): void {
    if (!versions.some((version) => PROTOCOL_VERSIONS.includes(version))) {
      const [theirs, ours] = [versions.slice(-4), PROTOCOL_VERSIONS].map((list) => list.join(', '));
      const message = `The peer speaks protocol version ${theirs} and this end ${ours}. Update the older one.`;
      return this.close(new NetworkError('protocol', message));
    }
    this.#stage = 'offers';
    this.#compressing = asked || this.#options.compression;
    this.#reader.maxBytes = NETWORK_LIMITS.messageBytes + LARGEST_HEADER;
    this.#listener.greeted({ id, deviceType });
    this.sendControl({ op: 'ready', time: performance.now() });
  }

  #ping(): void {
    this.#pings.sent++;
    this.send(frame(Kind.PING, { time: performance.now() }));
  }

  #acknowledge(): void {
    if (this.#stage !== 'open') return;
    this.#acknowledged = this.#received;
    this.send(frame(Kind.ACK, { serial: this.#received >>> 0 }));
  }

  #beat(): void {
    const { timeoutMs } = this.#options;
    if (++this.#silentBeats * HEARTBEAT_MS > timeoutMs) {
      const what =
        this.#stage === 'open' ? 'has been silent for' : 'did not finish its handshake in';
      return this.close(new NetworkError('timeout', `The peer ${what} ${timeoutMs / 1000} s.`));
    }
    if (this.#stage !== 'open') return;
    this.#ping();
    this.#acknowledge();
    this.#listener.beat();
  }
}
