// What a client shows a secure server, and why it may be turned away. docs/security.md has the wire.
import { NetworkError } from './errors.ts';

/** A version, the device's id and its secret, in hexadecimal. */
export const TOKEN = /^slt1_([\da-f]{8})[\da-f]{48}$/;
/** A page can set no header, so it offers this and its token as one more subprotocol. */
export const TOKEN_SUBPROTOCOL = 'sultana.token.';
export const ADMISSION_VERSION = 1;

export const ROUTES = {
  /** A browser is not told why its socket failed, and asks here. */
  admission: '/admission',
  pair: '/pair',
  trust: '/trust',
  authority: '/sultana-ca.crt',
};

export const REFUSALS = {
  unpaired: {
    cause: 'This robot admits only devices that are paired with it.',
    remedy: 'Get a code or a token from "sultana pair" on the robot.',
  },
  revoked: {
    cause: 'The robot has revoked this token, or never gave it.',
    remedy: 'Pair again, with "sultana pair" on the robot.',
  },
  'wrong-code': {
    cause: 'That code is wrong, used or out of date.',
    remedy: '"sultana pair" on the robot makes another.',
  },
  throttled: {
    cause: 'The robot has had too many wrong codes or tokens.',
    remedy: 'Wait a minute, and pair again.',
  },
  plain: {
    cause: 'This robot takes only encrypted connections.',
    remedy: 'Dial wss:// or tls://, with a token.',
  },
  origin: {
    cause: 'The robot does not admit this web page.',
    remedy: 'Start it with --allow-origin and the origin of the page.',
  },
  host: {
    cause: 'The server does not answer to this name or address.',
    remedy: 'Use one that it printed, or start it with --public-host and this one.',
  },
  crowded: {
    cause: 'This device has too many links to the robot.',
    remedy: 'Close some of them.',
  },
};

export type Refusal = keyof typeof REFUSALS;

/** The server's answer on `ROUTES.admission` and `ROUTES.pair`. */
export interface Verdict {
  sultana: number;
  refusal?: Refusal;
  role?: 'watch' | 'drive';
  device?: string;
  token?: string;
}

export function isRefusal(text: unknown): text is Refusal {
  return typeof text === 'string' && Object.hasOwn(REFUSALS, text);
}

/** A good token is never throttled, so none of the first three passes by trying again. */
export function refused(refusal: Refusal): NetworkError {
  const { cause, remedy } = REFUSALS[refusal];
  const isFinal = ['unpaired', 'revoked', 'throttled'].includes(refusal);
  return new NetworkError(isFinal ? 'unpaired' : 'unavailable', `${cause} ${remedy}`);
}

export function withoutTokens(text: string): string {
  return text.replace(/slt1_\w+/g, 'TOKEN');
}

export function isLoopbackHost(hostname: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

export function isEncrypted({ protocol }: Pick<URL, 'protocol'>): boolean {
  return ['wss:', 'tls:', 'https:'].includes(protocol);
}

/** The origin of the pages that the server of this WebSocket has. */
export function pagesOf(socket: URL): string {
  return `${isEncrypted(socket) ? 'https' : 'http'}://${socket.host}`;
}

/** Nothing if no server of ours answers, or the browser keeps its answer from this page. */
export async function askServer(
  origin: string,
  route: 'admission' | 'pair',
  question: { token?: string; code?: string; device?: string },
  signal: AbortSignal,
): Promise<Verdict | undefined> {
  try {
    // As plain text, it needs no preflight.
    const response = await fetch(origin + ROUTES[route], {
      method: 'POST',
      body: JSON.stringify(origin.startsWith('https:') ? question : {}),
      redirect: 'error',
      signal,
    });
    const verdict = (await response.json()) as Verdict;
    const isKnown = verdict.refusal === undefined || isRefusal(verdict.refusal);
    return verdict.sultana === ADMISSION_VERSION && isKnown ? verdict : undefined;
  } catch {
    return undefined;
  }
}
