import { GoalStatus } from '../network/action.ts';
import type { RosOutcome } from './ros-peer.ts';

/** How long a canceled goal's end is waited for. */
export const CANCEL_MS = 10_000;

export function outcomeOf(status: unknown, result: Uint8Array): RosOutcome {
  if (status === GoalStatus.SUCCEEDED) return { status: 'succeeded', result };
  return { status: status === GoalStatus.CANCELED ? 'canceled' : 'aborted', result };
}
