import { useEffect } from 'react';
import { isReplaying } from '../rollouts/runs.ts';
import { escapeStops } from '../safety/standing.ts';
import { deleteSelection, duplicateSelection } from '../store/edits.ts';
import { redo, undo } from '../store/history.ts';
import { reset, step, togglePlay } from '../store/playback.ts';
import { frameSubject } from '../store/remote-robot.ts';
import { isRehearsing, isRemote } from '../store/source.ts';
import { stop } from '../store/stop.ts';
import { setTool, toggleDialog, togglePanels, useView } from '../store/view.ts';
import { toggleCollisionShapes } from '../store/view-settings.ts';
import { focusOf, TAKES_TEXT } from '../teleop/keys.ts';

// The driving keys never get here. `mod` is Control, or Command on a Mac.
const OF_THE_VIEW = new Map<string, () => void>([
  ['f', frameSubject],
  ['c', toggleCollisionShapes],
  ['p', togglePanels],
]);
const OF_THE_PLAYBACK = new Map<string, () => void>([
  ...OF_THE_VIEW,
  [' ', togglePlay],
  ['.', step],
  ['r', reset],
]);
const OF_THE_SIMULATION = new Map<string, () => void>([
  ...OF_THE_PLAYBACK,
  ['mod+z', undo],
  ['mod+shift+z', redo],
  ['mod+y', redo],
]);
const OF_THE_EDITOR = new Map<string, () => void>([
  ...OF_THE_SIMULATION,
  ['n', () => toggleDialog('add')],
  ['v', () => setTool('push')],
  ['m', () => setTool('move')],
  ['t', () => setTool('turn')],
  ['delete', deleteSelection],
  ['backspace', deleteSelection],
  ['mod+d', duplicateSelection],
]);
const REPEATING = [step, undo, redo];

/** A field with nothing typed in it has nothing of its own to undo. */
const TAKES_UNDO = '[data-typing=true], dialog *';
const TAKES_SPACE = 'button, [type=checkbox], [role=tab]';

/** A key does nothing whose button is not on screen. */
function shortcuts(): Map<string, () => void> {
  if (isRehearsing()) return OF_THE_PLAYBACK;
  if (isRemote() || isReplaying()) return OF_THE_VIEW;
  return useView.getState().layout === 'simulate' ? OF_THE_EDITOR : OF_THE_SIMULATION;
}

function onKeyDown(event: KeyboardEvent): void {
  const focusIn = focusOf(event);

  if (event.key === 'Escape' && !event.repeat && escapeStops(focusIn('dialog, dialog *'))) stop();

  const modified = event.ctrlKey || event.metaKey;
  const prefix = modified ? `mod+${event.shiftKey ? 'shift+' : ''}` : '';
  // Picking from a list of suggestions sends an event with no key.
  const action = event.key && shortcuts().get(prefix + event.key.toLowerCase());
  if (!action || event.altKey || focusIn(modified ? TAKES_UNDO : TAKES_TEXT)) return;
  if (event.key === ' ' && focusIn(TAKES_SPACE)) return;
  event.preventDefault();
  if (!event.repeat || REPEATING.includes(action)) action();
}

export function useShortcuts(): void {
  useEffect(() => {
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
}
