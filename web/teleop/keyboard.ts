import { isReplaying } from '../rollouts/runs.ts';
import { useDeadman } from '../safety/deadman.ts';
import { usePeer } from '../store/network.ts';
import { isReplay } from '../store/source.ts';
import { grip, holds, press, release, releaseDevice, ungrip, useDriving } from './driving.ts';
import { axesOfKey, focusOf, isModified, TAKES_TEXT } from './keys.ts';

/**
 * The keys whose release has not been seen. `repeat` is not enough: on some systems, the first
 * event of a held key after the page gets the focus back looks like a press.
 */
const down = new Set<string>();

/** Keyboards wire it apart from the letters, so no chord hides its press or its release. */
const DEADMAN = 'Shift';

function letGo(): void {
  releaseDevice('keyboard');
  ungrip(DEADMAN);
}

/** Every key and pointer event says whether Shift is down, so a release that was missed is found. */
function checkDeadman({ shiftKey }: KeyboardEvent | PointerEvent): void {
  if (shiftKey) return;
  down.delete(DEADMAN);
  ungrip(DEADMAN);
}

function showHeldOver(heldOver: boolean): void {
  if (heldOver !== useDriving.getState().heldOver) useDriving.setState({ heldOver });
}

function onKeyDown(event: KeyboardEvent): void {
  // While Command is down, a Mac reports no other key's release.
  if (isModified(event)) return letGo();
  const { code, key, repeat } = event;
  if (key === DEADMAN) {
    if (!repeat && !down.has(DEADMAN) && !focusOf(event)(TAKES_TEXT)) grip(DEADMAN);
    return void down.add(DEADMAN);
  }
  // Shift and Tab moves the focus, and was not meant as the deadman.
  if (key === 'Tab') ungrip(DEADMAN);
  checkDeadman(event);
  const axes = axesOfKey(event, focusOf(event), useDeadman.getState().held);
  if (!axes || !usePeer.getState().connection || isReplaying() || isReplay()) return;
  // No shortcut hears of it, whatever letter this layout puts on the key.
  event.preventDefault();
  event.stopPropagation();
  if (repeat || down.has(code)) showHeldOver(!holds(code));
  else press(code, 'keyboard', { axes });
  down.add(code);
}

function onKeyUp(event: KeyboardEvent): void {
  const { code, key } = event;
  if (key === DEADMAN) ungrip(DEADMAN);
  checkDeadman(event);
  release(code);
  if (down.delete(code)) showHeldOver(false);
}

export function followKeyboard(): void {
  addEventListener('keydown', onKeyDown, { capture: true });
  addEventListener('keyup', onKeyUp, { capture: true });
  addEventListener('pointermove', (event) => event.pointerType === 'mouse' && checkDeadman(event));
  addEventListener('focusin', (event) => focusOf(event)(TAKES_TEXT) && letGo());
}
