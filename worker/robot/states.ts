// What each state of the robot allows.
import { nameOfState, refused, State, type Outcome } from './messages.ts';
import type { MotorMode } from './motors.ts';

const REMEDIES: Partial<Record<State, string>> = {
  [State.COMM_DISABLED]: 'Call turn_on first.',
  [State.MOTOR_READY]: 'Call init_motor first.',
  [State.IN_CONTROL]: 'Call sit_down first.',
  [State.MOTOR_DISABLED]: 'Call init_motor first.',
  [State.MOTOR_DAMPING]: 'Call init_motor first.',
};

export function motorModeOf(state: State): MotorMode {
  if (state === State.MOTOR_DAMPING) return 'damping';
  return state >= State.MOTOR_ENABLED && state <= State.SITDOWN_MODE ? 'on' : 'off';
}

/** A refusal that says what to do, unless `state` is one of those allowed. */
export function unlessIn(state: State, ...allowed: State[]): Outcome | undefined {
  if (allowed.includes(state)) return undefined;
  return refused(
    `The robot is in ${nameOfState(state)}. ${REMEDIES[state] ?? 'Wait for that to end.'}`,
  );
}
