// The studio as a command source: who has control, and what is sent. Nothing here is ever queued.
import { create } from 'zustand';
import { clamp } from '../../worker/math/scalar.ts';
import { toError } from '../../worker/network/errors.ts';
import { Signal } from '../../worker/network/signal.ts';
import type { CommandSource } from '../../worker/robot/messages.ts';
import { isReplaying, useRuns } from '../rollouts/runs.ts';
import { addGrip, removeGrip, repeatDeadman, useDeadman } from '../safety/deadman.ts';
import {
  hasLease,
  hindranceOf,
  needsDeadman,
  operate,
  revoked,
  useStanding,
} from '../safety/standing.ts';
import { useImports } from '../store/imports.ts';
import { useLink } from '../store/link.ts';
import { network, node, usePeer } from '../store/network.ts';
import { togglePlay, usePlayback } from '../store/playback.ts';
import { stopPublishing } from '../store/publishing.ts';
import { request, useRobot } from '../store/robot.ts';
import { isRemote, useSource } from '../store/source.ts';
import { stopPressed } from '../store/stop.ts';
import { onLinkEnd } from '../store/topics.ts';
import { useView } from '../store/view.ts';
import { Outlet } from './outlet.ts';
import { type Demand, type Device, IDLE, type Intent, Pilot } from './pilot.ts';
import { controllerToLoad, findObstacle, JOY_TOPIC, type Obstacle } from './readiness.ts';

/** In percent of the robot's own limits. */
export const SPEED_LIMIT = { least: 10, usual: 50, most: 100, step: 10 };

/** After so long a stall of the page, what is held was not pressed for the robot as it is now. */
const FROZEN_MS = 1000;

interface DrivingState {
  /** Whether the robot listens to this studio's commands. A lease, where there is one, comes first. */
  control: 'none' | 'taking' | 'held';
  /** The one that is driving now. */
  device?: Device;
  speedLimit: number;
  /** Whether a key is down that does not count until it is pressed anew. */
  heldOver?: boolean;
  obstacle?: Obstacle;
  /** Why the last attempt to drive failed. */
  refusal?: string;
}

export const useDriving = create<DrivingState>(() => ({
  control: 'none',
  speedLimit: SPEED_LIMIT.usual,
}));
/** When everything that was held has stopped counting. */
export const interrupted = new Signal();

const pilot = new Pilot();
const outlet = new Outlet(node);
/** Counts the times that control has ended, so that a late answer does not bring it back. */
let turn = 0;

export function ownSource({ status } = useRobot.getState()): CommandSource | undefined {
  return status?.sources.find(
    ({ topic, listened, network_id }) =>
      topic === JOY_TOPIC && listened && network_id === network.id,
  );
}

/** Whether the operator's attention is elsewhere. */
export function isDistracted(): boolean {
  const asking = useView.getState().dialog ?? useImports.getState().asking;
  const covered = asking !== undefined || document.querySelector('dialog[open]') !== null;
  return document.hidden || covered || isReplaying();
}

const isBarred = (): boolean => isDistracted() || useDriving.getState().obstacle !== undefined;

/** Whether a press would count, were no dialog open. */
export function useCanDrive(): boolean {
  const remote = useSource(isRemote);
  return useDriving(({ obstacle, control }) => !obstacle && (!remote || control === 'held'));
}

function send(intent: Intent | undefined): void {
  if (!intent) return;
  const { device, speedLimit } = useDriving.getState();
  const isEnabled = !needsDeadman() || useDeadman.getState().held;
  outlet.send(isEnabled ? intent : IDLE, speedLimit / 100, performance.now());
  if (intent.device !== device) useDriving.setState({ device: intent.device });
}

const flush = (): void => send(pilot.poll(performance.now()));

/** Returns whether it counts. For the page's own simulation, it also makes the robot ready. */
export function press(id: string, device: Device, demand: Demand): boolean {
  if (isBarred() || (isRemote() && useDriving.getState().control !== 'held')) return false;
  if (!openOutlet(demand)) return false;
  if (!isRemote()) readySimulation();
  pilot.press(id, device, demand);
  flush();
  return true;
}

export const holds = (id: string): boolean => pilot.holds(id);

/** Returns whether it still counts. */
export function move(id: string, demand: Demand): boolean {
  pilot.move(id, demand);
  flush();
  return pilot.holds(id);
}

export function release(id: string): void {
  pilot.release(id);
  flush();
}

export function releaseDevice(device: Device): void {
  pilot.interrupt(device);
  flush();
}

/** Presses the deadman. Returns whether it counts. */
export function grip(id: string): boolean {
  if (!isDistracted() && useLink.getState().status === 'sound') addGrip(id);
  return useDeadman.getState().held;
}

export function ungrip(id: string): void {
  const wasHeld = useDeadman.getState().held;
  removeGrip(id);
  // A dragged tip is led from where the drag began, which it has left by now.
  if (wasHeld && !useDeadman.getState().held && pilot.intent.tip) interrupt();
}

/** Zeroes the command and lets go of the deadman now. Whatever is held must be released and pressed anew. */
export function interrupt(): void {
  pilot.interrupt();
  removeGrip();
  flush();
  interrupted.emit();
}

/** Call it from a timer, since frames may be few. */
export function tick(): void {
  const nowMs = performance.now();
  const { held } = useDeadman.getState();
  const isLeft = held && (isDistracted() || pilot.sinceTickMs(nowMs) > FROZEN_MS);
  if (isLeft || (useDriving.getState().device && isBarred())) interrupt();
  send(pilot.tick(nowMs));
  if (!pilot.stalled) repeatDeadman();
}

export function changeSpeedLimit(direction: 1 | -1): void {
  const { least, most, step } = SPEED_LIMIT;
  useDriving.setState(({ speedLimit }) => ({
    speedLimit: clamp(speedLimit + direction * step, least, most),
  }));
}

/** The lease first, where there is one. The command source then follows by itself. */
export function takeControl(): void {
  if (useStanding.getState().guarded && !hasLease()) return void operate('take');
  if (isBarred() || hindranceOf() || useDriving.getState().control !== 'none') return;
  interrupt();
  if (openOutlet()) void listen();
}

export function releaseControl(): void {
  endControl();
  if (hasLease()) void operate('release');
  else void request('Release', 'set_listen', { data: `${JOY_TOPIC}<&><CLOSE>` });
}

function endControl(refusal?: string): void {
  turn++;
  interrupt();
  outlet.close();
  useDriving.setState({ control: 'none', refusal });
}

function openOutlet(demand?: Demand): boolean {
  try {
    outlet.open(demand);
    return true;
  } catch (error) {
    endControl(`${toError(error).message} Withdraw it in the Publish panel.`);
    return false;
  }
}

async function listen(): Promise<void> {
  const mine = turn;
  useDriving.setState({ control: 'taking', refusal: undefined });
  const data = `${JOY_TOPIC}<&>${network.id}`;
  const { success, message } = await request('Take control', 'set_listen', { data });
  if (mine !== turn) return;
  if (success) useDriving.setState({ control: 'held' });
  else endControl(message);
}

let loading = false;

function readySimulation(): void {
  const { control } = useDriving.getState();
  if (!usePlayback.getState().running) togglePlay();
  if (control === 'none' || (control === 'held' && !ownSource())) void listen();
  const data = controllerToLoad(useRobot.getState().modules);
  if (data === undefined || loading) return;
  const mine = turn;
  loading = true;
  void request('Controller', 'load_controller', { data }).then(({ success, message }) => {
    loading = false;
    if (!success && mine === turn) endControl(message);
  });
}

function assess(): void {
  const robot = useRobot.getState();
  const obstacle = findObstacle({
    ...robot,
    remote: isRemote(),
    fresh: !robot.stale && usePeer.getState().open && useLink.getState().status === 'sound',
    diverged: usePlayback.getState().divergence !== undefined,
  });
  if (JSON.stringify(obstacle) === JSON.stringify(useDriving.getState().obstacle)) return;
  useDriving.setState({ obstacle });
  if (obstacle) interrupt();
}

/** Once each time that all is ready, so that the operator can give the source to a planner. */
function followLease(): void {
  let wasReady = false;
  function follow(): void {
    const isReady = hasLease() && !hindranceOf() && !useDriving.getState().obstacle;
    const isDue = isReady && !wasReady;
    wasReady = isReady;
    if (isDue && useDriving.getState().control === 'none' && openOutlet()) void listen();
  }
  revoked.add(() => {
    endControl();
    stopPublishing('of a Stop, or a change of control');
    wasReady = false;
  });
  // After `revoked` has had its turn.
  for (const store of [useStanding, useDriving]) store.subscribe(() => queueMicrotask(follow));
  useLink.subscribe(({ status }) => status !== 'sound' && removeGrip());
}

export function followControl(): void {
  followLease();
  stopPressed.add(() => endControl());
  onLinkEnd((replaced) => {
    endControl();
    if (replaced) useDriving.setState({ speedLimit: SPEED_LIMIT.usual });
  });
  // The robot has the last word: its switch in the operator panel, a reset or another studio.
  useRobot.subscribe((robot, before) => {
    const [has, had] = [robot, before].map((state) => ownSource(state) !== undefined);
    const { control } = useDriving.getState();
    if (had && !has && control === 'held') endControl();
    if (has && !had && control === 'none') {
      interrupt();
      useDriving.setState({ control: 'held', refusal: undefined });
    }
  });
  for (const store of [useRobot, usePeer, useLink, usePlayback]) store.subscribe(assess);
  for (const store of [useView, useImports, useRuns])
    store.subscribe(() => isDistracted() && interrupt());
  assess();
}
