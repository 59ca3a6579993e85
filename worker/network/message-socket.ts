// Other people's protocols are whole text or binary messages, where ours is a stream of bytes.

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
  close(): void;
}

export type DialMessages = (
  url: URL,
  subprotocols: readonly string[],
  signal: AbortSignal,
) => Promise<MessageSocket>;
