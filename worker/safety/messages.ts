// The names and messages of `control/*`, and what they mean for one peer.
import { quote } from '../formats/problem.ts';

export const STATE_TOPIC = { name: 'control/state', type: 'sultana_msgs/msg/ControlState' };
export const DEADMAN_TOPIC = { name: 'control/deadman', type: 'std_msgs/msg/Bool' };
export const DEADMAN_PERIOD_MS = 50;
export const DESCRIBE = { name: 'control/describe', type: 'sultana_msgs/srv/DescribeControl' };

/** Each is a std_srvs/Trigger under `control/`. */
export const OPERATIONS = [
  'take',
  'release',
  'grant',
  'refuse',
  'arm',
  'disarm',
  'stop',
  'clear',
] as const;
export type Operation = (typeof OPERATIONS)[number];

export interface ControlState {
  revision: number;
  real: boolean;
  holder_seat: number;
  holder: string;
  asker_seat: number;
  asker: string;
  armed: boolean;
  deadman: boolean;
  stopped: boolean;
  stopped_by: string;
  news: string;
  warning: string;
}

/** What one peer may do: the answer of `control/describe`. */
export interface Standing {
  seat: number;
  may_drive: boolean;
  local: boolean;
  state: ControlState;
}

export interface Verdict {
  success: boolean;
  message: string;
}

/** Why a peer may not write, and the operation that is its next step, if it has one. */
export interface Hindrance {
  reason: string;
  step?: 'take' | 'arm' | 'clear';
}

export const WATCHING = 'This device is paired to watch only.';

export const holds = ({ seat, state }: Standing): boolean => seat === state.holder_seat;
export const asks = ({ seat, state }: Standing): boolean => seat === state.asker_seat;

/** A local program needs no lease for a robot that is not real, while nobody has one. */
export function isInCharge(standing: Standing): boolean {
  const { may_drive, local, state } = standing;
  return holds(standing) || (may_drive && local && !state.real && state.holder_seat === 0);
}

/** The one rule for every write. The robot enforces it, and clients explain it. */
export function findHindrance(standing: Standing): Hindrance | undefined {
  const { state } = standing;
  if (!standing.may_drive) return { reason: WATCHING };
  if (state.holder_seat !== 0 && !holds(standing))
    return { reason: `${quote(state.holder)} has control.`, step: 'take' };
  if (state.stopped) return { reason: `${quote(state.stopped_by)} pressed Stop.`, step: 'clear' };
  if (!isInCharge(standing)) return { reason: 'This device does not have control.', step: 'take' };
  if (state.real && !state.armed) return { reason: 'The robot is not armed.', step: 'arm' };
  return undefined;
}
