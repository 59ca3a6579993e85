// What the open project keeps for parts of the studio that are not always loaded or on show.
import { create } from 'zustand';

/** A group of tabs, or groups that lie the other way from their neighbours. `share` is of their parent. */
export type DockNode = { share: number } & ({ tabs: string[] } | { parts: DockNode[] });

export interface DockArrangement {
  /** How its outermost parts lie. */
  direction: 'row' | 'column';
  parts: DockNode[];
}

interface Shelf {
  /** Those that were dragged, by layout and shape of window, as in `drive/wide`. */
  docks: ReadonlyMap<string, DockArrangement>;
  /** Counts the times that `docks` was replaced by anything but a drag. */
  docksReplaced: number;
  /** A profile's text, by `profileAddress`. */
  profiles: ReadonlyMap<string, string>;
  /** A parameter file of training settings, by kind of robot. */
  training: ReadonlyMap<string, string>;
}

export const useShelf = create<Shelf>(() => ({
  docks: new Map(),
  docksReplaced: 0,
  profiles: new Map(),
  training: new Map(),
}));

export function replaceDocks(docks: Shelf['docks']): void {
  if (docks.size + useShelf.getState().docks.size > 0)
    useShelf.setState(({ docksReplaced }) => ({ docks, docksReplaced: docksReplaced + 1 }));
}

/** Without the parts of an address that can hold a secret. */
export function profileAddress(address: string): string {
  return address.replace(/[?#].*/s, '').replace(/^(\w+:\/\/)?[^/]*@/, '$1');
}

/** Empty text takes it off. */
export function shelve(kind: 'profiles' | 'training', key: string, text: string): void {
  const texts = new Map(useShelf.getState()[kind]);
  if ((texts.get(key) ?? '') === text) return;
  if (text) texts.set(key, text);
  else texts.delete(key);
  useShelf.setState({ [kind]: texts });
}
