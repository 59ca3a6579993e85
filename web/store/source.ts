// Which robot the studio is connected to: the scene's own, or one at an address.
import { transfer } from 'comlink';
import { create } from 'zustand';
import { TRAINING_DEVICE } from '../../worker/learning/training/messages.ts';
import { nameOf } from '../../worker/network/address.ts';
import type { Connection } from '../../worker/network/connection.ts';
import type { MeshSet } from '../../worker/robot/description.ts';
import { dialRobot } from '../ros/dial.ts';
import type { Direct } from '../ros/direct.ts';
import { ROS_PROTOCOLS } from '../ros/protocols.ts';
import { type ConnectFailure, readAddress } from './dialing.ts';
import { network, setPeer } from './network.ts';
import { usePlayback } from './playback.ts';
import { reportFailure } from './problems.ts';
import { type LinkOptions, rememberRobot } from './recent-robots.ts';
import { currentRobot, useScene } from './scene.ts';
import {
  closeDialog,
  type Layout,
  needsSimulation,
  setLayout,
  showScene,
  useView,
} from './view.ts';
import { session } from './workers.ts';

export interface Remote extends LinkOptions {
  address: string;
  connection: Connection;
  /** It is the scene's own robot behind a bad link, and so the simulation carries on. */
  isRehearsal?: boolean;
  /** The studio's own bridge, if the address is a ROS 2 server's. */
  direct?: Direct;
  /** It is a recording, and `address` is its name. */
  isReplay?: boolean;
  /** If they are at hand, and need not be fetched. */
  meshes?: MeshSet;
}

interface SourceState {
  /** Absent while the source is the simulation. A lost link does not change the source. */
  remote?: Remote;
  /** The address that is being tried. The source stays as it is until that answers. */
  dialing?: { address: string };
  failure?: ConnectFailure;
}

export const useSource = create<SourceState>(() => ({}));

export const isRemote = ({ remote }: SourceState = useSource.getState()): boolean =>
  remote !== undefined;

export const isRehearsing = ({ remote }: SourceState = useSource.getState()): boolean =>
  remote?.isRehearsal === true;

export const isReplay = ({ remote }: SourceState = useSource.getState()): boolean =>
  remote?.isReplay === true;

const RETRY_MS = 3000;

let served: { id: number } | undefined;
/** How the simulation was left. */
let left: { running: boolean; layout: Layout } | undefined;

async function connectToSimulation(): Promise<void> {
  const id = currentRobot(useScene.getState());
  if (isRemote() || id === served?.id) return;
  const attempt = (served = id === undefined ? undefined : { id });
  setPeer(undefined);
  if (!attempt) return;
  const { port1, port2 } = new MessageChannel();
  void session.serveRobot(attempt.id, transfer(port2, [port2]));
  try {
    const connection = await network.connect(port1);
    if (served === attempt) setPeer(connection);
    else connection.close();
  } catch (error) {
    if (served === attempt) reportFailure('The simulated robot', String(error));
  }
}

/** With `keepTrying`, an address where nothing answers is tried until the dialing is cancelled. */
export async function connectToRobot(
  typed: string,
  { reconnect, compression, connectTimeoutMs, protocol }: LinkOptions,
  keepTrying = false,
): Promise<void> {
  const options = { reconnect, compression, connectTimeoutMs, protocol };
  const address = readAddress(typed, protocol && ROS_PROTOCOLS[protocol].port);
  if (typeof address !== 'string')
    return useSource.setState({ dialing: undefined, failure: address });
  const dialing = { address };
  const wanted = (): boolean => useSource.getState().dialing === dialing;
  useSource.setState({ dialing, failure: undefined });
  let dialed = await dialRobot(address, options);
  for (; 'failure' in dialed; dialed = await dialRobot(address, options)) {
    const { failure, isSilence } = dialed;
    if (!wanted()) return;
    if (typeof failure === 'string') return connectToRobot(failure, options, keepTrying);
    if (!keepTrying || !isSilence) return useSource.setState({ dialing: undefined, failure });
    useSource.setState({ failure });
    await new Promise((resume) => setTimeout(resume, RETRY_MS));
    if (!wanted()) return;
  }
  const { connection, direct } = dialed;
  if (!wanted()) return connection.close();
  if (connection.deviceType === TRAINING_DEVICE) {
    connection.close();
    return turnToTraining(address);
  }

  rememberRobot({ address, name: direct ? 'ROS 2 robot' : nameOf(connection.id), ...options });
  makeSource({ address, connection, direct, ...options });
}

export function makeSource(remote: Remote): void {
  const { layout } = useView.getState();
  left ??= { running: usePlayback.getState().running, layout };
  served = undefined;
  if (!remote.isRehearsal) void session.pause();
  useSource.setState({ remote }, true);
  setPeer(remote.connection);
  if (needsSimulation(layout)) setLayout('drive');
  closeDialog();
}

/** A training is no source, and has a layout of its own. */
async function turnToTraining(address: string): Promise<void> {
  if (isRemote()) {
    const remedies = ['Make the simulation the source, and connect again to watch it.'];
    const failure = { cause: `${address} is a training, not a robot.`, remedies };
    return useSource.setState({ dialing: undefined, failure });
  }
  cancelDialing();
  closeDialog();
  setLayout('train');
  await (await import('../training/session.ts')).watchAddress(address);
}

/** An address that answers after this is hung up on. */
export function cancelDialing(): void {
  useSource.setState({ dialing: undefined, failure: undefined });
}

/** Hangs up, and takes the simulation up as it was left. */
export function returnToSimulation(): void {
  closeDialog();
  if (!left) return cancelDialing();
  const { running, layout } = left;
  left = undefined;
  setPeer(undefined);
  useSource.setState({}, true);
  setLayout(layout);
  showScene(useScene.getState().document);
  void connectToSimulation();
  if (running) void session.play();
}

/** Keeps the panels connected to the scene's current robot, while no other is the source. */
export function followSource(): void {
  useScene.subscribe(() => void connectToSimulation());
  // A scene that was still loading starts to play when it is ready.
  usePlayback.subscribe(({ running }) => {
    if (left && isRehearsing()) left.running = running;
    if (!running || !left || isRehearsing()) return;
    left.running = true;
    void session.pause();
  });
}
