// Other people's protocols are whole text or binary messages, where ours is a stream of bytes.
import { NetworkError } from './errors.ts';
import { addressOf, lost, unreachable } from './link.ts';

export interface MessageListener {
  /** The bytes are the listener's to keep. */
  receive(message: string | Uint8Array): void;
  /** The answer to a `ping`, in its place among the messages. */
  pong?(serial: number): void;
  closed(reason: Error): void;
}

/** An open WebSocket, of a browser or of Node. */
export interface MessageSocket {
  readonly address: string;
  /** As the server chose it, or empty. */
  readonly subprotocol: string;
  /** Nothing is delivered before this, and nothing that came earlier is lost. */
  open(listener: MessageListener): void;
  /** The bytes must not change afterwards. */
  send(message: string | Uint8Array): void;
  /** A browser's socket cannot. */
  ping?(serial: number): void;
  /** What has been sent and has not left this process yet, in bytes. */
  backlog(): number;
  /** Of a socket that Node dialed: all that has come, with pongs and unfinished messages. */
  bytesRead?(): number;
  close(): void;
}

export type DialMessages = (
  url: URL,
  subprotocols: readonly string[],
  signal: AbortSignal,
) => Promise<MessageSocket>;

/** Dials with the platform's own `WebSocket`, which never says why it failed. */
export const dialMessages: DialMessages = (url, subprotocols, signal) =>
  new Promise((resolve, reject) => {
    if (signal.aborted) throw unreachable(url, 'no answer');
    const socket = construct(url, subprotocols);
    const early: (string | Uint8Array)[] = [];
    let listener: MessageListener | undefined;
    const hangUp = (): void => socket.close();
    signal.addEventListener('abort', hangUp);
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      const message = typeof data === 'string' ? data : new Uint8Array(data);
      if (listener) listener.receive(message);
      else early.push(message);
    };
    socket.onclose = () => {
      signal.removeEventListener('abort', hangUp);
      reject(unreachable(url, signal.aborted ? 'no answer' : undefined));
      listener?.closed(lost());
    };
    socket.onopen = () => {
      signal.removeEventListener('abort', hangUp);
      resolve({
        address: addressOf(url),
        subprotocol: socket.protocol,
        open(given) {
          listener = given;
          for (const message of early.splice(0)) given.receive(message);
          if (socket.readyState === socket.CLOSED) given.closed(lost());
        },
        send: (message) => socket.send(message as string | Uint8Array<ArrayBuffer>),
        backlog: () => socket.bufferedAmount,
        close: hangUp,
      });
    };
  });

function construct(url: URL, subprotocols: readonly string[]): WebSocket {
  try {
    return new WebSocket(url, [...subprotocols]);
  } catch (cause) {
    if (!(cause instanceof DOMException) || cause.name !== 'SecurityError') throw cause;
    throw new NetworkError(
      'unavailable',
      `The browser blocks ${addressOf(url)}, because this page came over HTTPS and that address is not encrypted. Use a wss:// address, run "sultana bridge" on the robot, or open the studio from http://localhost.`,
      { cause },
    );
  }
}
