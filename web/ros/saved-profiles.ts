// The edited profiles of direct connections, by address. A bridge keeps its own.
import { warning } from '../../worker/formats/problem.ts';
import { report } from '../store/problems.ts';
import type { Direct } from './direct.ts';

const KEY = 'sultana.profiles';
const VERSION = 1;
const MOST_PROFILES = 32;

interface SavedProfile {
  address: string;
  text: string;
}

/** Newest first. Nothing if they are a later release's, and must be left alone. */
function readAll(): SavedProfile[] | undefined {
  try {
    const { version, profiles } = JSON.parse(localStorage.getItem(KEY) ?? '') as {
      version: number;
      profiles: (Partial<SavedProfile> | null)[];
    };
    if (version > VERSION) return undefined;
    return profiles.filter(
      (one): one is SavedProfile =>
        typeof one?.address === 'string' && typeof one.text === 'string',
    );
  } catch {
    return [];
  }
}

export function savedProfile(address: string): string | undefined {
  return readAll()?.find((one) => one.address === address)?.text;
}

/** Empty text forgets it. Returns whether this browser did as it was asked. */
export function saveProfile(address: string, text: string): boolean {
  const others = readAll()?.filter((one) => one.address !== address);
  if (!others) return false;
  const profiles = (text ? [{ address, text }, ...others] : others).slice(0, MOST_PROFILES);
  try {
    localStorage.setItem(KEY, JSON.stringify({ version: VERSION, profiles }));
    return true;
  } catch {
    return false;
  }
}

export async function restoreProfile(address: string, direct: Direct): Promise<void> {
  const text = savedProfile(address);
  if (!text) return;
  const { success, message } = await direct.setProfile(text);
  if (success) return;
  const cause = `the saved profile cannot be used, so one was guessed: ${message}`;
  report(warning({ file: address }, cause, 'Open Profile in the Operator panel, and mend it.'));
}
