// The robot's codes, as an operator would say them.
import { NO_STATUS, State, UNREACHABLE } from '../../worker/robot/messages.ts';

export type Level = 'idle' | 'busy' | 'good' | 'warning' | 'error';

interface StateWords {
  name: string;
  meaning: string;
  level: Level;
  /** The service that comes next, on the way to standing or from it. */
  next?: string;
}

const STATES = new Map<number, StateWords>([
  [
    UNREACHABLE,
    { name: 'Unreachable', meaning: 'The bridge does not hear the robot.', level: 'error' },
  ],
  [
    State.COMM_DISABLED,
    { name: 'Off', meaning: 'The motors have no power.', level: 'idle', next: 'turn_on' },
  ],
  [State.COMM_ENABLED, { name: 'Starting', meaning: 'It is waking its motors.', level: 'busy' }],
  [
    State.MOTOR_READY,
    {
      name: 'Motors ready',
      meaning: 'They give no torque yet.',
      level: 'idle',
      next: 'init_motor',
    },
  ],
  [
    State.MOTOR_COMMUTATION,
    { name: 'Enabling motors', meaning: 'Keep clear of the joints.', level: 'busy' },
  ],
  [
    State.MOTOR_ENABLED,
    {
      name: 'Motors enabled',
      meaning: 'It holds its joints where they are.',
      level: 'good',
      next: 'stand_up',
    },
  ],
  [
    State.IN_TEST_MODE,
    { name: 'Testing joints', meaning: 'Each joint moves a little.', level: 'busy' },
  ],
  [
    State.STANDING_MODE,
    { name: 'Standing up', meaning: 'Keep clear of the robot.', level: 'busy' },
  ],
  [
    State.IN_CONTROL,
    {
      name: 'In control',
      meaning: 'Its controller obeys the command.',
      level: 'good',
      next: 'sit_down',
    },
  ],
  [
    State.SITDOWN_MODE,
    { name: 'Sitting down', meaning: 'Keep clear of the robot.', level: 'busy' },
  ],
  [
    State.MOTOR_DISABLED,
    { name: 'Motors stopped', meaning: 'They give no torque.', level: 'error', next: 'init_motor' },
  ],
  [
    State.MOTOR_DAMPING,
    {
      name: 'Damping',
      meaning: 'The motors only resist motion.',
      level: 'warning',
      next: 'init_motor',
    },
  ],
]);

export function describeState(
  state: number | undefined,
  untested: boolean,
  holding = false,
): StateWords {
  const known = STATES.get(state ?? NaN);
  if (known && holding && state === State.IN_CONTROL)
    return { ...known, meaning: 'It holds its pose, and ignores the command.' };
  if (known)
    return untested && known.next === 'stand_up' ? { ...known, next: 'joint_test' } : known;
  return state === undefined || Number.isNaN(state)
    ? { name: 'Unknown', meaning: 'The robot has not published its state.', level: 'idle' }
    : { name: `State ${state}`, meaning: 'The studio does not know this state.', level: 'warning' };
}

const ACTUATOR_STATUSES = new Map<number, [name: string, level: Level]>([
  [0, ['Off', 'idle']],
  [33, ['Standby', 'idle']],
  [35, ['Standby', 'idle']],
  [39, ['Running', 'good']],
]);

export function describeActuator(status: number): [name: string, level: Level] {
  if (Number.isNaN(status) || status === NO_STATUS) return ['–', 'idle'];
  return ACTUATOR_STATUSES.get(status) ?? [`Fault ${status}`, 'error'];
}

/** In °C. No message gives a motor's own limit, so these are those of a common winding. */
const HEAT = { warm: 65, hot: 80 };

export function describeHeat(temperature: number): 'hot' | 'warm' | '' {
  return temperature >= HEAT.hot ? 'hot' : temperature >= HEAT.warm ? 'warm' : '';
}
