// Joins the keyboard, the pads and the page's own comings and goings to the command.
import { REMOTE_ROBOT } from '../store/remote-robot.ts';
import { useRobot } from '../store/robot.ts';
import { currentRobot, useScene } from '../store/scene.ts';
import { isRemote } from '../store/source.ts';
import { followDriven } from '../store/view.ts';
import { followControl, interrupt, tick, useDriving } from './driving.ts';
import { pollPads } from './gamepads.ts';
import { followKeyboard } from './keyboard.ts';
import { isJogged } from './readiness.ts';

const TICK_MS = 20;

/** Once each time that control is taken, so that the operator can turn it off again. */
function followWhenDriven(): void {
  let due = true;
  useDriving.subscribe(({ control, device }) => {
    if (control === 'none') due = true;
    if (!due || !device || control === 'none') return;
    due = false;
    if (!isJogged(useRobot.getState().modules))
      followDriven(isRemote() ? REMOTE_ROBOT : currentRobot(useScene.getState()));
  });
}

export function followInputs(): void {
  followControl();
  followWhenDriven();
  followKeyboard();
  // The browser's menu swallows the release of a key or button.
  addEventListener('contextmenu', (event) => event.defaultPrevented || interrupt());
  addEventListener('blur', interrupt);
  addEventListener('pagehide', interrupt);
  addEventListener('gamepaddisconnected', pollPads);
  document.addEventListener('visibilitychange', interrupt);
  setInterval(() => {
    pollPads();
    tick();
  }, TICK_MS);
}
