import { formatBytes, formatCount } from '../formats/limits.ts';
import { lost } from '../network/link.ts';
import type { MessageListener, MessageSocket } from '../network/message-socket.ts';
import { Signal } from '../network/signal.ts';
import { GATEWAY_LIMITS } from './limits.ts';
import { Pulse } from './pulse.ts';

const TICK_MS = 50;
/** Between the pings of a client that only watches. One that writes is pinged at each tick. */
const WATCHER_PING_MS = 250;
/** The same complaint is made no more often. */
const COMPLAINT_MS = 2000;
const COMPLAINTS = 20;
const COMPLAINT_CHARACTERS = 2000;

/** A client's socket, with what its protocol lacks: a window, the age of what comes, and limits. */
export class ClientSocket {
  /** When the client has read more. */
  readonly room = new Signal();
  /** With each message and pong, before it is handled. */
  readonly heard = new Signal();
  /** Whether it has ever advertised or called. */
  writes = false;
  readonly #socket: MessageSocket;
  readonly #listener: MessageListener;
  readonly #pulse = new Pulse(performance.now());
  readonly #complaints = new Map<string, number>();
  #allowance: number = GATEWAY_LIMITS.messages.burst;
  #timer?: ReturnType<typeof setInterval>;
  #closed = false;

  constructor(socket: MessageSocket, listener: MessageListener) {
    this.#socket = socket;
    this.#listener = listener;
  }

  get hasRoom(): boolean {
    return this.#pulse.hasRoom;
  }

  /** The earliest that the message in hand can have been sent. */
  get sentMs(): number {
    return this.#pulse.earliestMs;
  }

  open(): void {
    if (this.#closed) return;
    this.#timer = setInterval(() => this.#tick(), TICK_MS);
    this.#socket.open({
      receive: (message) => this.#receive(message),
      pong: (serial) => {
        if (!this.#spend(0)) return;
        this.#pulse.handlePong(serial, performance.now());
        this.room.emit();
      },
      closed: (reason) => this.#end(reason),
    });
  }

  send(message: string | Uint8Array): void {
    if (this.#closed) return;
    if (this.#socket.backlog() > GATEWAY_LIMITS.unreadBytes)
      return this.#end(lost('The client has stopped reading.'));
    this.#socket.send(message);
    this.#pulse.wrote(message.length);
    this.#ping(Infinity);
  }

  /** What the client sends in answer to our next message will be known to be no older than now. */
  mark(): void {
    if (!this.#closed) this.#ping(0);
  }

  tell(op: string, fields: object): void {
    this.send(JSON.stringify({ op, ...fields }));
  }

  /** As a status, which Foxglove lists among its problems. */
  complain(cause: string): void {
    const message = cause.slice(0, COMPLAINT_CHARACTERS);
    if (this.#complaints.has(message) || this.#complaints.size >= COMPLAINTS) return;
    this.#complaints.set(message, performance.now());
    this.tell('status', { level: 2, message });
  }

  close(farewell?: string): void {
    if (farewell) this.tell('status', { level: 2, message: farewell });
    this.#end(lost(farewell));
  }

  #end(reason: Error): void {
    if (this.#closed) return;
    this.#closed = true;
    clearInterval(this.#timer);
    this.#socket.close();
    this.#listener.closed(reason);
  }

  #receive(message: string | Uint8Array): void {
    if (!this.#spend(message.length)) return;
    const { textCharacters } = GATEWAY_LIMITS;
    if (typeof message === 'string' && message.length > textCharacters)
      return this.complain(`A text message may have at most ${formatBytes(textCharacters)}.`);
    this.#listener.receive(message);
  }

  #spend(size: number): boolean {
    const { perSecond, bytes } = GATEWAY_LIMITS.messages;
    if (!this.#closed && (this.#allowance -= 1 + size / bytes) < 0) {
      const most = `${formatCount(perSecond)} messages or ${formatBytes(perSecond * bytes)}`;
      this.close(`A client may send at most ${most} a second.`);
    }
    if (!this.#closed) this.heard.emit();
    return !this.#closed;
  }

  #ping(everyMs: number): void {
    const serial = this.#pulse.pollPing(performance.now(), everyMs);
    if (serial !== undefined) this.#socket.ping?.(serial);
  }

  #tick(): void {
    const { perSecond, burst } = GATEWAY_LIMITS.messages;
    this.#allowance = Math.min(burst, this.#allowance + (perSecond * TICK_MS) / 1000);
    for (const [message, atMs] of this.#complaints)
      if (performance.now() - atMs > COMPLAINT_MS) this.#complaints.delete(message);
    this.#pulse.tick(TICK_MS);
    if (this.#pulse.isDead) return this.close('The client has stopped answering pings.');
    this.#ping(this.writes ? 0 : WATCHER_PING_MS);
  }
}
