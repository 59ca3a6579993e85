// What both protocols need of a socket: answers to wait for, warnings, and noticing that it is dead.
import { formatBytes, formatCount } from '../formats/limits.ts';
import { NetworkError, toError } from '../network/errors.ts';
import { lost } from '../network/link.ts';
import type { MessageSocket } from '../network/message-socket.ts';
import { Signal } from '../network/signal.ts';
import { ROS_LIMITS } from './limits.ts';
import { malformed } from './untrusted.ts';

/** Silence is counted in ticks, so that a pause of this process is not taken for the server's. */
const SILENT_TICKS = 5;

export interface Protocol {
  /** What it throws becomes a warning. */
  receive(message: string | Uint8Array): void;
  /** Sends something that the server answers. Gives false if nothing is known to be answered. */
  probe(): boolean;
}

interface Waiter {
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

export class Session {
  readonly warned = new Signal<Error>();
  readonly closed = new Signal<Error>();
  readonly socket: MessageSocket;
  readonly #waiters = new Map<string, Waiter>();
  readonly #silenceMs: number;
  readonly #early: (string | Uint8Array)[] = [];
  #protocol: Protocol | undefined;
  #messages = 0;
  #reason: Error | undefined;
  #timer: ReturnType<typeof setInterval> | undefined;
  #lastId = 0;
  #warnings = { sinceMs: 0, count: 0 };

  constructor(socket: MessageSocket, silenceMs: number) {
    this.socket = socket;
    this.#silenceMs = silenceMs;
    socket.open({
      receive: (message) => this.#receive(message),
      closed: (reason) => this.close(reason),
    });
  }

  get isOpen(): boolean {
    return this.#reason === undefined;
  }

  /** The server's first message, which `open` will deliver too. */
  async peek(signal: AbortSignal): Promise<string | Uint8Array> {
    return this.#early.at(0) ?? this.request('first', 'at all', signal, () => {});
  }

  open(protocol: Protocol): void {
    if (this.#reason) throw this.#reason;
    this.#protocol = protocol;
    const { socket } = this;
    let [heard, silentTicks] = [0, 0];
    this.#timer = setInterval(() => {
      const before = heard;
      heard = socket.bytesRead?.() ?? this.#messages;
      silentTicks = heard === before ? silentTicks + 1 : 0;
      if (silentTicks >= SILENT_TICKS) {
        const seconds = this.#silenceMs / 1000;
        this.close(lost(`${socket.address} has not answered for ${seconds} s.`));
      } else if (silentTicks > 0) {
        if (socket.bytesRead && socket.ping) socket.ping(0);
        else if (!protocol.probe()) silentTicks = 0;
      }
    }, this.#silenceMs / SILENT_TICKS);
    for (const message of this.#early.splice(0)) this.#receive(message);
  }

  #receive(message: string | Uint8Array): void {
    this.#messages++;
    if (!this.isOpen) return;
    const protocol = this.#protocol;
    if (message.length > ROS_LIMITS.frameBytes)
      this.close(malformed(`a message of more than ${formatBytes(ROS_LIMITS.frameBytes)}`));
    else if (protocol) this.attempt(() => protocol.receive(message));
    else if (this.#early.push(message) === 1) this.answer('first', message);
  }

  nextId(): number {
    return ++this.#lastId;
  }

  send(message: string | Uint8Array): void {
    if (this.isOpen) this.socket.send(message);
  }

  sendJson(message: object): void {
    this.send(JSON.stringify(message));
  }

  /** Waits for `answer` or `refuse` with this key. `ask` runs only if the wait can begin. */
  request<T>(key: string, what: string, signal: AbortSignal, ask: () => void): Promise<T> {
    let giveUp = (): void => {};
    return new Promise<T>((resolve, reject) => {
      if (this.#reason) throw this.#reason;
      const unanswered = (): Error =>
        new NetworkError('timeout', `${this.socket.address} did not answer ${what} in time.`);
      if (signal.aborted) throw unanswered();
      if (this.#waiters.size >= ROS_LIMITS.requests) {
        const limit = formatCount(ROS_LIMITS.requests);
        throw new NetworkError('failed', `${limit} requests already wait for the server.`);
      }
      giveUp = () => this.refuse(key, unanswered());
      signal.addEventListener('abort', giveUp);
      this.#waiters.set(key, { resolve, reject });
      ask();
    }).finally(() => {
      signal.removeEventListener('abort', giveUp);
      this.#waiters.delete(key);
    });
  }

  /** An answer that nobody waits for any more is dropped. */
  answer(key: string, answer: unknown): void {
    this.#waiters.get(key)?.resolve(answer);
  }

  /** Gives whether anything waited. */
  refuse(key: string, error: Error): boolean {
    const waiter = this.#waiters.get(key);
    waiter?.reject(error);
    return waiter !== undefined;
  }

  attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.warn(error);
    }
  }

  warn(error: unknown): void {
    const nowMs = performance.now();
    if (nowMs - this.#warnings.sinceMs >= 1000) this.#warnings = { sinceMs: nowMs, count: 0 };
    if (this.isOpen && ++this.#warnings.count <= ROS_LIMITS.warningsPerSecond)
      this.warned.emit(toError(error));
  }

  close(reason: Error = lost('The connection was closed.')): void {
    if (this.#reason) return;
    this.#reason = reason;
    clearInterval(this.#timer);
    this.socket.close();
    for (const waiter of this.#waiters.values()) waiter.reject(reason);
    this.closed.emit(reason);
  }
}

/** Aborts with `signal`, or after a time. `AbortSignal.any` would let Node 20 collect the timer. */
export async function withinMs<T>(
  timeoutMs: number,
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, timeoutMs);
  signal?.addEventListener('abort', abort);
  if (signal?.aborted) abort();
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}
