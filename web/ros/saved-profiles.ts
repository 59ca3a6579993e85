// The edited profiles of direct connections, by address, which the open project keeps. A bridge keeps its own.
import { warning } from '../../worker/formats/problem.ts';
import { profileAddress, shelve, useShelf } from '../projects/shelf.ts';
import { useProject } from '../projects/store.ts';
import { report } from '../store/problems.ts';
import type { Direct } from './direct.ts';

export function savedProfile(address: string): string | undefined {
  return useShelf.getState().profiles.get(profileAddress(address));
}

/** Empty text forgets it. Returns whether projects are being saved. */
export function saveProfile(address: string, text: string): boolean {
  shelve('profiles', profileAddress(address), text);
  return useProject.getState().fault === undefined;
}

export async function restoreProfile(address: string, direct: Direct): Promise<void> {
  const text = savedProfile(address);
  if (!text) return;
  const { success, message } = await direct.setProfile(text);
  if (success) return;
  const cause = `the saved profile cannot be used, so one was guessed: ${message}`;
  report(warning({ file: address }, cause, 'Open Profile in the Operator panel, and mend it.'));
}
