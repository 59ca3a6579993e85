// The robot's live parameters, apart from the gains.
import { clamp } from '../math/scalar.ts';
import type { Vec3 } from '../math/spatial.ts';
import { checkName, isName } from '../network/names.ts';
import type { ParameterContainer } from '../parameters/container.ts';
import type { Parameter } from '../parameters/parameter.ts';
import type { ArbiterSettings } from './arbiter.ts';

const SOURCES = [
  'joy/rf',
  'joy/gui',
  'vel_cmd/gui',
  'vel_cmd/console',
  'vel_cmd/autonomy',
  'vel_cmd/path_planning',
];

const MOST_SOURCES = 32;
/** In seconds. A page sends from the thread that draws, and its own simulation can hurt nobody. */
const SILENCE = { usual: { delay: 0.3, fade: 0.15 }, patient: { delay: 0.5, fade: 0.5 } };

/** A file may hold a value that is out of range. It loads, but the robot does not obey it. */
export function bounded(parameter: Parameter, value = parameter.asNumber()): number {
  const { min = 0, max = Infinity } = parameter;
  return Number.isNaN(value) ? min : clamp(value, min, max);
}

/** An item that is missing allows no motion. */
function boundedVec3(parameter: Parameter): Vec3 {
  const values = parameter.asNumbers();
  const [x, y, yaw] = [0, 1, 2].map((i) => bounded(parameter, values[i] ?? 0));
  return [x, y, yaw];
}

export interface RobotSettings {
  arbiter(): ArbiterSettings;
  presses: Parameter;
  standSeconds: Parameter;
  jointSpeed: Parameter;
  tipSpeed: Parameter;
  capacity: Parameter;
  stateRate: Parameter;
}

export function declareSettings(
  root: ParameterContainer,
  wattHours: number,
  patient = false,
): RobotSettings {
  const silence = patient ? SILENCE.patient : SILENCE.usual;
  const topics = root.declare('command_source_topics', {
    value: SOURCES,
    description: 'Topics under joy/ carry a Joy, and others a VelocityCommand.',
  });
  const priorities = root.declare('command_source_topic_priorities', {
    value: SOURCES.map((_, i) => i),
    dtype: 'vector<int>',
    description: 'One for each topic. The lowest number wins.',
  });
  const delay = root.declare('joy_allowable_delay_time', {
    value: silence.delay,
    min: 0.05,
    max: 5,
    unit: 's',
    description: 'The silence after which a command starts to fade.',
  });
  const fade = root.declare('joy_axes_to_zero_time', {
    value: silence.fade,
    min: 0,
    max: 5,
    unit: 's',
    description: 'How long the fade to zero takes, whatever the acceleration limit.',
  });
  const velocity = root.declare('command_max_velocity', {
    value: [1, 0.5, 1],
    min: 0,
    max: 10,
    unit: 'm/s, m/s, rad/s',
    description: 'Forward, left and yaw. A full stick asks for these.',
  });
  const acceleration = root.declare('command_allowable_accel', {
    value: [8, 4, 4],
    min: 0.1,
    max: 100,
    unit: 'm/s², m/s², rad/s²',
    description: 'How fast the command may change.',
  });
  for (const topic of SOURCES) {
    root.container(topic).declare('listen_default_status', {
      value: false,
      description: 'Whether it is listened to from the start, without set_listen.',
    });
  }

  const source = (name: string, i: number): ArbiterSettings['sources'] => {
    if (!isName(name.replace(/^\/+/, ''))) return [];
    const topic = checkName('a topic', name);
    const listenByDefault = root.find(`${topic}/listen_default_status`)?.value === true;
    return [{ topic, priority: priorities.asNumbers()[i] ?? 2 ** 31 - 1, listenByDefault }];
  };

  return {
    arbiter: () => ({
      sources: topics.asStrings().slice(0, MOST_SOURCES).flatMap(source),
      delayMs: 1000 * bounded(delay),
      fadeMs: 1000 * bounded(fade),
      maxVelocity: boundedVec3(velocity),
      maxAcceleration: boundedVec3(acceleration),
    }),
    presses: root.declare('unintended_signal_guard_max_count', {
      value: 1,
      dtype: 'int',
      min: 1,
      max: 10,
      description: 'Presses of a button that make one signal. HALT always takes one.',
    }),
    standSeconds: root.declare('stand_time', {
      value: 1.5,
      min: 0.5,
      max: 10,
      unit: 's',
      description: 'How long standing up and sitting down take.',
    }),
    jointSpeed: root.declare('max_joint_speed', {
      value: 2,
      min: 0.05,
      max: 3,
      unit: 'rad/s',
      description: 'While standing up, sitting down, moving joints or jogging.',
    }),
    tipSpeed: root.declare('max_tip_speed', {
      value: 0.5,
      min: 0.01,
      max: 2,
      unit: 'm/s',
      description: "While an arm's tip is jogged.",
    }),
    capacity: root.declare('battery_capacity', {
      value: wattHours,
      min: 0.001,
      max: Math.max(10 * wattHours, 1000),
      unit: 'Wh',
      description: 'When it is empty the motors only damp.',
    }),
    stateRate: root.declare('state_rate', {
      value: 50,
      min: 1,
      max: 200,
      unit: 'Hz',
      description: 'Of the robot state, joint states, odometry and transforms.',
    }),
  };
}
