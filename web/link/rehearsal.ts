// The simulated robot as a remote one, behind a bad link.
import { type Remote, transfer, wrap } from 'comlink';
import { create } from 'zustand';
import { toError } from '../../worker/network/errors.ts';
import { type MeshSet, toMeshSet } from '../../worker/robot/description.ts';
import type { BadRelay } from '../../worker/studio/bad-relay.ts';
import { network } from '../store/network.ts';
import { currentRobot, useScene } from '../store/scene.ts';
import {
  isRehearsing,
  isRemote,
  makeSource,
  returnToSimulation,
  useSource,
} from '../store/source.ts';
import { openLinkPanel } from '../store/view.ts';
import { session, watched } from '../store/workers.ts';
import { type Conditions, impairmentOf, PRESETS } from './conditions.ts';
import { useLinkHistory, WINDOW_MS } from './history.ts';
import type { Figures } from './rates.ts';

/** Until a change has reached the robot, and what came before it has left the rates. */
const SETTLE_MS = WINDOW_MS + 1000;

interface RehearsalState {
  conditions: Conditions;
  repairs: boolean;
  starting?: AbortController;
  failure?: string;
  /** Sums of the rates of messages in time and missed, since the conditions last changed. */
  tally: Record<'repaired' | 'unrepaired', Figures>;
}

const NO_TALLY = { repaired: {}, unrepaired: {} };

export const useRehearsal = create<RehearsalState>(() => ({
  conditions: PRESETS['Field radio'],
  repairs: true,
  tally: NO_TALLY,
}));

let relay: Remote<BadRelay> | undefined;
let settledMs = 0;

export function setConditions(conditions: Conditions): void {
  settledMs = performance.now() + SETTLE_MS;
  useRehearsal.setState({ conditions, tally: NO_TALLY });
  void relay?.impair(impairmentOf(conditions));
}

export function setRepairs(repairs: boolean): void {
  settledMs = performance.now() + SETTLE_MS;
  useRehearsal.setState({ repairs });
  if (isRehearsing()) useSource.getState().remote?.connection.setRepairs(repairs);
}

/** Each dial, and so each reconnection, gets a new pair of ports through the relay. */
function openPort(robot: number, through: Remote<BadRelay>): MessagePort {
  const [near, far] = [new MessageChannel(), new MessageChannel()];
  void through.join(transfer(near.port2, [near.port2]), transfer(far.port1, [far.port1]));
  void session.serveRobot(robot, transfer(far.port2, [far.port2]), true);
  return near.port1;
}

/** The simulation has none of those that a robot only wears, and so cannot send them. */
function meshesOf(robot: number): MeshSet | undefined {
  const object = useScene.getState().document.objects.get(robot);
  return object?.kind === 'robot' ? (toMeshSet(object.model) as MeshSet) : undefined;
}

export async function startRehearsal(): Promise<void> {
  const robot = currentRobot(useScene.getState());
  if (robot === undefined || isRemote() || useRehearsal.getState().starting) return;
  const starting = new AbortController();
  useRehearsal.setState({ starting, failure: undefined });
  const through = (relay ??= wrap<BadRelay>(
    watched(
      new Worker(new URL('../../worker/rehearsal.worker.ts', import.meta.url), { type: 'module' }),
      'The rehearsal',
    ),
  ));
  void through.impair(impairmentOf(useRehearsal.getState().conditions));
  try {
    const connection = await network.connectThrough(() => openPort(robot, through));
    const isWanted = !starting.signal.aborted && robot === currentRobot(useScene.getState());
    if (!isWanted || isRemote()) return connection.close();
    let wasOpen = false;
    const applyRepairs = (): void => {
      const isOpen = connection.state === 'open';
      if (isOpen && !wasOpen) connection.setRepairs(useRehearsal.getState().repairs);
      wasOpen = isOpen;
    };
    connection.onChange(applyRepairs);
    applyRepairs();
    setConditions(useRehearsal.getState().conditions);
    const options = { reconnect: true, compression: false, isRehearsal: true };
    makeSource({ address: 'simulation', connection, meshes: meshesOf(robot), ...options });
    openLinkPanel();
    void session.play();
  } catch (error) {
    useRehearsal.setState({ failure: toError(error).message });
  } finally {
    useRehearsal.setState({ starting: undefined });
  }
}

export function endRehearsal(): void {
  useRehearsal.getState().starting?.abort();
  if (isRehearsing()) returnToSimulation();
}

useLinkHistory.subscribe(({ samples }) => {
  const { inTime = 0, missed = 0 } = samples.at(-1)?.rates?.whole.figures ?? {};
  if (!isRehearsing() || performance.now() < settledMs) return;
  const { tally, repairs } = useRehearsal.getState();
  const side = repairs ? 'repaired' : 'unrepaired';
  const sum = {
    inTime: inTime + (tally[side].inTime ?? 0),
    missed: missed + (tally[side].missed ?? 0),
  };
  useRehearsal.setState({ tally: { ...tally, [side]: sum } });
});
