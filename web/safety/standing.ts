// What the source's robot lets this studio do. A robot with no `control/*` lets it do anything.
import { create } from 'zustand';
import { toError } from '../../worker/network/errors.ts';
import { Signal } from '../../worker/network/signal.ts';
import { ControlClient } from '../../worker/safety/control-client.ts';
import {
  asks,
  findHindrance,
  holds,
  type Hindrance,
  type Operation,
  type Standing,
} from '../../worker/safety/messages.ts';
import { onlyWatches, useUpstream } from '../ros/upstream.ts';
import { node, usePeer } from '../store/network.ts';

interface StandingState {
  /** Whether the robot has `control/*`. It is kept through a lost link. */
  guarded: boolean;
  standing?: Standing;
  /** Whether its bridge writes nothing to the robot, whoever has control. */
  watches?: boolean;
  /** Why the last request failed. */
  refusal?: string;
}

export const useStanding = create<StandingState>(() => ({ guarded: false }));
/** When the robot has ended what this studio was allowed, with the reason. */
export const revoked = new Signal<string>();

let client: ControlClient | undefined;

export function hindranceOf({ standing, watches } = useStanding.getState()): Hindrance | undefined {
  if (watches) return { reason: 'This connection only watches.' };
  return standing && findHindrance(standing);
}

export function hasLease({ standing } = useStanding.getState()): boolean {
  return standing !== undefined && holds(standing);
}

export function needsDeadman({ standing } = useStanding.getState()): boolean {
  return standing?.state.real === true;
}

/** Whether a deadman would count now. */
export function isArmedHere(state = useStanding.getState()): boolean {
  return hasLease(state) && state.standing!.state.armed;
}

/** Whoever has no control does not latch a Stop on somebody else's drive by closing a dialog. */
export function escapeStops(closesDialog: boolean, state = useStanding.getState()): boolean {
  return !closesDialog || !state.standing || hasLease(state);
}

export async function operate(operation: Operation): Promise<void> {
  const asked = client;
  if (!asked) return;
  useStanding.setState({ refusal: undefined });
  const { success, message } = await asked
    .request(operation)
    .catch((error: unknown) => ({ success: false, message: toError(error).message }));
  const isWaiting = operation === 'take' && asked.standing && asks(asked.standing);
  if (asked === client && !success && !isWaiting) useStanding.setState({ refusal: message });
}

export function sendDeadman(held: boolean): void {
  client?.sendDeadman(held);
}

function hear(): void {
  const before = useStanding.getState();
  const { open } = usePeer.getState();
  const guarded = client !== undefined && (open ? client.isOffered : before.guarded);
  const standing = client?.standing;
  const watches = onlyWatches();
  if (guarded === before.guarded && standing === before.standing && watches === before.watches)
    return;
  useStanding.setState({ guarded, standing, watches }, true);
  if (!standing || !before.standing) return;
  const { holder_seat, stopped, armed, news } = standing.state;
  const was = before.standing.state;
  if (holder_seat !== was.holder_seat || (stopped && !was.stopped) || (was.armed && !armed))
    revoked.emit(news);
}

export function followStanding(): void {
  useUpstream.subscribe(hear);
  usePeer.subscribe(({ connection }, before) => {
    if (connection !== before.connection) {
      client?.close();
      useStanding.setState({ guarded: false }, true);
      client = connection && new ControlClient(node, connection);
      client?.changed.add(hear);
    }
    hear();
  });
}
