// The deadman is sent from the page's own thread, so that a page that freezes lets go of it.
import { create } from 'zustand';
import { DEADMAN_PERIOD_MS } from '../../worker/safety/messages.ts';
import { isArmedHere, sendDeadman } from './standing.ts';

export const useDeadman = create<{ held: boolean }>(() => ({ held: false }));

/** The keys, buttons and thumbs that hold it. */
const grips = new Set<string>();
let sentMs = -Infinity;

function send(): void {
  const held = grips.size > 0;
  sentMs = performance.now();
  sendDeadman(held);
  if (held !== useDeadman.getState().held) useDeadman.setState({ held });
}

/** Only a press counts, so one that is held through arming or an interruption does not. */
export function addGrip(id: string): void {
  if (isArmedHere() && grips.add(id).size === 1) send();
}

/** Of one grip, or of all. */
export function removeGrip(id?: string): void {
  if (id === undefined) grips.clear();
  else grips.delete(id);
  if (grips.size === 0 && useDeadman.getState().held) send();
}

export function repeatDeadman(): void {
  if (grips.size > 0 && performance.now() - sentMs >= DEADMAN_PERIOD_MS) send();
}
