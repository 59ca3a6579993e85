// The tokens that robots have given this browser. They have a key to themselves, which no export may copy.
import { create } from 'zustand';
import { isEncrypted, TOKEN } from '../../worker/network/admission.ts';
import { NetworkError } from '../../worker/network/errors.ts';

const TOKENS_KEY = 'sultana.tokens';
const VERSION = 1;

export interface Pairing {
  /** As `wss://HOST:PORT`. The token goes nowhere else. */
  robot: string;
  token: string;
  role: 'watch' | 'drive';
  /** What the robot calls this browser. */
  device: string;
}

function isPairing(saved: unknown): saved is Pairing {
  const { robot, token, role, device } = Object(saved) as Record<string, unknown>;
  const hasTexts = [robot, token, device].every((field) => typeof field === 'string');
  return hasTexts && TOKEN.test(token as string) && (role === 'watch' || role === 'drive');
}

/** Nothing if storage cannot be read. */
function load(): Pairing[] | undefined {
  try {
    const saved = JSON.parse(localStorage.getItem(TOKENS_KEY) ?? '') as Record<string, unknown>;
    return saved.version === VERSION ? (saved.pairings as unknown[]).filter(isPairing) : undefined;
  } catch {
    return undefined;
  }
}

export const usePairings = create(() => ({ pairings: load() ?? [] }));

let isSaved = true;

/** Another tab may have changed them. */
function current(): Pairing[] {
  return (isSaved ? load() : undefined) ?? usePairings.getState().pairings;
}

function save(pairings: Pairing[]): void {
  usePairings.setState({ pairings });
  try {
    localStorage.setItem(TOKENS_KEY, JSON.stringify({ version: VERSION, pairings }));
    isSaved = true;
  } catch {
    // Storage is blocked or full: the pairing lasts as long as the page.
    isSaved = false;
  }
}

export function keepPairing(pairing: Pairing): void {
  save([pairing, ...current().filter(({ robot }) => robot !== pairing.robot)]);
}

export function forgetToken(token: string): void {
  save(current().filter((pairing) => pairing.token !== token));
}

export function tokenFor(url: URL): string | undefined {
  if (!isEncrypted(url)) return undefined;
  return current().find(({ robot }) => robot === url.origin)?.token;
}

export function isUnpaired(error: unknown): boolean {
  return error instanceof NetworkError && error.code === 'unpaired';
}

/** Dials with the robot's token, if there is one, and forgets one that it refuses. */
export async function withToken<T>(url: URL, dial: (token?: string) => Promise<T>): Promise<T> {
  const token = tokenFor(url);
  try {
    return await dial(token);
  } catch (error) {
    if (!token || !isUnpaired(error)) throw error;
    forgetToken(token);
    throw new NetworkError('unpaired', 'The robot has revoked this device’s pairing. Pair again.');
  }
}
