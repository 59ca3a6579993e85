export type NetworkErrorCode =
  /** The two ends of a topic or service have different types. */
  | 'type-mismatch'
  | 'name-taken'
  /** There is no such service or peer, or it cannot be reached. */
  | 'unavailable'
  /** The server wants a token, or does not take the one that it was shown. It is not dialed again. */
  | 'unpaired'
  | 'timeout'
  | 'disconnected'
  /** The service's handler threw, or the call was turned away. */
  | 'failed'
  /** The peer sent something that is not our protocol. */
  | 'protocol';

export class NetworkError extends Error {
  override readonly name = 'NetworkError';
  readonly code: NetworkErrorCode;

  constructor(code: NetworkErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** A listener's fault is no fault of what it listens to, and so goes to `onError`. */
export function guarded<T = void>(
  listener: (value: T) => unknown,
  onError: (error: Error) => void,
): (value: T) => void {
  const report = (thrown: unknown): void => onError(toError(thrown));
  return (value) => {
    try {
      const result = listener(value);
      if (result instanceof Promise) result.catch(report);
    } catch (thrown) {
      report(thrown);
    }
  };
}
