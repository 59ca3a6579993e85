// A studio that a robot has served belongs to that robot: it pairs and connects as it opens.
import { parseAddress } from '../../worker/network/address.ts';
import { type ConnectFailure, readAddress } from '../store/dialing.ts';
import { recentRobots } from '../store/recent-robots.ts';
import { connectToRobot, useSource } from '../store/source.ts';
import { useView } from '../store/view.ts';
import { guessDeviceName, pair } from './pair.ts';
import { tokenFor } from './tokens.ts';

/** A robot that has just served the page is there, but both ends are still busy with that. */
const FIRST_TIMEOUT_MS = 10_000;

export function servingRobot(): { address: string } | undefined {
  if (!globalThis.document?.querySelector('meta[name="sultana-served"]')) return undefined;
  const address = readAddress(location.origin.replace('http', 'ws'));
  return typeof address === 'string' ? { address } : undefined;
}

function show(failure: ConnectFailure): void {
  useView.setState({ dialog: 'connect' });
  useSource.setState({ dialing: undefined, failure });
}

export function askToPair(address: string): void {
  show({ cause: 'The robot has revoked this device’s pairing.', remedies: [], pairWith: address });
}

/** It leaves the address bar and this entry of the history at once. */
function takeCode(): string | undefined {
  const code = new URLSearchParams(location.hash.slice(1)).get('pair') ?? undefined;
  if (code !== undefined) history.replaceState(null, '', location.pathname + location.search);
  return code;
}

async function join(address: string, code: string | undefined): Promise<void> {
  useView.setState({ dialog: 'connect' });
  if (code) {
    const dialing = { address };
    useSource.setState({ dialing, failure: undefined });
    const failure = await pair(address, code, guessDeviceName());
    if (useSource.getState().dialing !== dialing) return;
    // A device that scans its old code again is still paired.
    if (failure && !tokenFor(parseAddress(address))) return show(failure);
  }
  const first = { reconnect: true, compression: false, connectTimeoutMs: FIRST_TIMEOUT_MS };
  await connectToRobot(address, recentRobots().find((one) => one.address === address) ?? first);
}

/** Settles when the simulation is wanted: at once, or when the user has turned from the robot. */
export async function visitServingRobot(): Promise<void> {
  const robot = servingRobot();
  if (!robot) return;
  void join(robot.address, takeCode());
  addEventListener('hashchange', () => {
    const code = takeCode();
    if (code) void join(robot.address, code);
  });
  await new Promise<void>((resolve) => {
    const stops = [useSource.subscribe(check), useView.subscribe(check)];
    function check(): void {
      if (useSource.getState().remote || useView.getState().dialog === 'connect') return;
      for (const stop of stops) stop();
      resolve();
    }
  });
}
