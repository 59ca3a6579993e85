import { servingRobot } from '../pairing/serving-robot.ts';
import { isRecording, useRecording } from '../recording/store.ts';
import { hasLease, useStanding } from '../safety/standing.ts';
import { useLink } from '../store/link.ts';
import { useSource } from '../store/source.ts';
import { useDriving } from '../teleop/driving.ts';
import { setActivity, useActivities, WORK } from './activities.ts';

const isDriving = (): boolean => useDriving.getState().control !== 'none' || hasLease();

/** A robot that served the studio is the only place to get it from, so its link will do while nobody drives. */
function needsLink(): boolean {
  const { remote, dialing } = useSource.getState();
  if (dialing) return true;
  if (!remote || remote.isRehearsal || remote.isReplay) return false;
  if (useLink.getState().status === 'closed') return false;
  const isDriven = isDriving() || Boolean(useStanding.getState().standing?.state.holder_seat);
  return isDriven || remote.address !== servingRobot()?.address;
}

function keepAwake(): void {
  let lock: Promise<WakeLockSentinel | undefined> | undefined;
  function follow(): void {
    const activities = useActivities.getState();
    // The browser ends the lock of a hidden page, and refuses one to a device that saves power.
    if (!document.hidden && WORK.some((activity) => activities[activity])) {
      lock ??= navigator.wakeLock?.request('screen').catch(() => undefined);
    } else {
      void lock?.then((sentinel) => sentinel?.release());
      lock = undefined;
    }
  }
  useActivities.subscribe(follow);
  document.addEventListener('visibilitychange', follow);
}

export function followActivities(): void {
  function follow(): void {
    setActivity('driving', isDriving());
    document.documentElement.toggleAttribute('data-driving', isDriving());
    setActivity('recording', isRecording());
    setActivity('link', needsLink());
  }
  for (const store of [useDriving, useStanding, useSource, useLink, useRecording])
    store.subscribe(follow);
  // A long press would bring up the browser's menu, and take the thumb off its stick.
  addEventListener('contextmenu', (event) => {
    const isTouch = matchMedia('(pointer: coarse)').matches;
    if (isTouch && isDriving() && !(event.target instanceof HTMLInputElement))
      event.preventDefault();
  });
  // Safari zooms the page for two fingers, whatever `touch-action` says.
  addEventListener('gesturestart', (event) => isDriving() && event.preventDefault());
  keepAwake();
}
