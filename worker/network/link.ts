import {
  askServer,
  isEncrypted,
  pagesOf,
  refused,
  TOKEN_SUBPROTOCOL,
  withoutTokens,
} from './admission.ts';
import { NetworkError } from './errors.ts';
import type { Streams } from './raft/streams.ts';
import type { Defer } from './turns.ts';

export interface LinkListener {
  /** The bytes are the listener's to keep. */
  receive(bytes: Uint8Array): void;
  /** A whole message on one of the link's `streams`. */
  receiveOn?(stream: number, message: Uint8Array): void;
  closed(reason: Error): void;
}

/** What a server has granted the peer at the other end of a link. */
export interface Access {
  readonly role: 'watch' | 'drive';
  /** The name that it was paired under. Absent for a program on this machine that needed no token. */
  readonly device?: string;
}

/** An ordered, reliable stream of bytes to one peer. Where it is cut into pieces means nothing. */
export interface Link {
  readonly address: string;
  /** Of a WebSocket, as the server chose it. */
  readonly subprotocol?: string;
  /** Of a link that a server accepted. Without it, the peer is trusted as a local program is. */
  access?: Access;
  /** If all of its peer's calls have this timeout, a call's expiry tells when it was made. */
  readonly callTimeoutMs?: number;
  /** Only over Raft. */
  readonly streams?: Streams;
  /** Nothing arrives before this. */
  open(listener: LinkListener): void;
  /** The bytes must not change afterwards. */
  send(bytes: Uint8Array): void;
  /** From now on its sending waits for `defer`, or with none no longer does. */
  giveWay?(defer: Defer | undefined): void;
  /** What has been sent and has not left this process yet. */
  backlog(): number;
  close(): void;
}

/** What a browser's `MessagePort` and Node's have in common. */
export interface Port {
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
  addEventListener(type: string, listener: (event: unknown) => void): void;
  start(): void;
  close(): void;
}

export const SUBPROTOCOL = 'sultana';
export const RAFT_SUBPROTOCOL = 'sultana.raft.1';

/** How long a closed link may take to send its last bytes. */
export const LINGER_MS = 1000;

/** An older server knows only the last. */
export function subprotocols(raft: boolean): string[] {
  return raft ? [RAFT_SUBPROTOCOL, SUBPROTOCOL] : [SUBPROTOCOL];
}

export function lost(cause = 'The peer closed the connection.'): NetworkError {
  return new NetworkError('disconnected', cause);
}

export function portLink(port: Port): Link {
  return {
    address: 'port',
    open(listener) {
      port.addEventListener('message', (event) => {
        const { data } = event as MessageEvent<unknown>;
        if (data instanceof Uint8Array) listener.receive(data);
        else listener.closed(lost());
      });
      port.addEventListener('close', () => listener.closed(lost()));
      port.start();
    },
    send(bytes) {
      // Cloning a view would clone all of its buffer.
      const copy = new Uint8Array(bytes);
      port.postMessage(copy, [copy.buffer]);
    },
    backlog: () => 0,
    close() {
      // Browsers tell the other end nothing of a close.
      port.postMessage(null, []);
      port.close();
    },
  };
}

/** Dials with the platform's own `WebSocket`. */
export async function dialWebSocket(
  url: URL,
  signal: AbortSignal,
  raft = false,
  token?: string,
): Promise<Link> {
  if (!isEncrypted(url)) return openWebSocket(url, subprotocols(raft), signal);
  const shown = token === undefined ? [] : [TOKEN_SUBPROTOCOL + token];
  try {
    return await openWebSocket(url, [...subprotocols(raft), ...shown], signal);
  } catch (error) {
    const verdict = await askServer(pagesOf(url), 'admission', { token }, signal);
    throw verdict?.refusal ? refused(verdict.refusal) : error;
  }
}

function openWebSocket(url: URL, offered: string[], signal: AbortSignal): Promise<Link> {
  return new Promise((resolve, reject) => {
    let socket: WebSocket;
    try {
      socket = new WebSocket(url, offered);
    } catch {
      // As for mixed content. The browser's own words may quote the token.
      return reject(unreachable(url, 'the browser blocks it'));
    }
    let listener: LinkListener | undefined;
    const hangUp = (): void => socket.close();
    signal.addEventListener('abort', hangUp);
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }: MessageEvent<unknown>) => {
      if (data instanceof ArrayBuffer) listener?.receive(new Uint8Array(data));
      else listener?.closed(new NetworkError('protocol', 'The peer sent text, not our protocol.'));
    };
    socket.onclose = () => {
      reject(unreachable(url));
      listener?.closed(lost());
    };
    socket.onopen = () =>
      resolve({
        address: addressOf(url),
        subprotocol: socket.protocol,
        open: (given) => (listener = given),
        send: (bytes) => socket.send(bytes as Uint8Array<ArrayBuffer>),
        backlog: () => socket.bufferedAmount,
        close: hangUp,
      });
  });
}

export function addressOf(url: URL): string {
  return withoutTokens(url.href).replace(/\/$/, '');
}

export function unreachable(url: URL, detail?: string): NetworkError {
  const why = detail ? ` (${detail})` : '';
  return new NetworkError(
    'unavailable',
    `Cannot reach ${addressOf(url)}${why}. Check the address, and that the robot is running and admits this client.`,
  );
}
