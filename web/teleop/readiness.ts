// Whether the robot can be driven now. If not: why, and the one press that helps.
import { State } from '../../worker/robot/messages.ts';
import { describeState } from '../operator/words.ts';
import type { Modules, RobotStatus } from '../store/readings.ts';

/** The command source that the keys, pads and sticks share. */
export const JOY_TOPIC = 'joy/gui';
/** In order of preference. */
const DRIVING = ['policy', 'mpc', 'differential_drive', 'jog'];
const STEPS = new Map([
  ['turn_on', 'Turn it on'],
  ['init_motor', 'Enable its motors'],
  ['joint_test', 'Test its joints'],
  ['stand_up', 'Stand it up'],
]);

export interface Situation {
  remote: boolean;
  /** Whether the link is sound, and the robot's state is its present one. */
  fresh: boolean;
  diverged: boolean;
  status?: RobotStatus;
  untested: boolean;
  modules: Modules;
  services: ReadonlySet<string>;
}

export type Remedy = { label: string } & ({ service: string; data?: string } | { reset: true });

export interface Obstacle {
  reason: string;
  remedy?: Remedy;
  /** Whether it is that no controller fits the robot. */
  unfit?: boolean;
}

/** The controller that must take the place of `hold` before a command moves anything. */
export function controllerToLoad({ controllers, loaded }: Modules): string | undefined {
  return loaded === 'hold' ? DRIVING.find((name) => controllers.includes(name)) : undefined;
}

/** The controller that a command would go to. */
export function driver(modules: Modules): string | undefined {
  return controllerToLoad(modules) ?? modules.loaded;
}

export function isJogged(modules: Modules): boolean {
  return driver(modules) === 'jog';
}

export function findObstacle(situation: Situation): Obstacle | undefined {
  const { remote, fresh, diverged, status, untested, modules, services } = situation;
  const reset: Remedy = { label: 'Start again', reset: true };
  const call = (label: string | undefined, service = '', data?: string): Remedy | undefined =>
    label && services.has(service) ? { label, service, data } : undefined;

  if (!remote && diverged) return { reason: 'The simulation has diverged.' };
  if (!status || !fresh) return { reason: 'Driving is off until the robot reports its state.' };
  if (status.state !== State.IN_CONTROL) {
    const { name, next = '' } = describeState(status.state, untested);
    const limp = status.state === State.MOTOR_DAMPING || status.state === State.MOTOR_DISABLED;
    const state =
      next === 'stand_up' ? 'It is not standing.' : `Its state is “${name.toLowerCase()}”.`;
    return {
      reason: `The robot cannot be driven. ${status.reason || state}`,
      remedy: limp && !remote ? reset : call(STEPS.get(next), next),
    };
  }
  if (!services.has('set_listen') || !status.sources.some(({ topic }) => topic === JOY_TOPIC))
    return { reason: `The robot takes no commands on ${JOY_TOPIC}.` };
  if (modules.loaded !== 'hold') return undefined;

  const wanted = controllerToLoad(modules);
  if (!wanted) return { reason: 'No controller walks, rolls or jogs this robot.', unfit: true };
  if (!remote) return undefined;
  return {
    reason: 'The robot’s controller only holds its pose.',
    remedy: call(`Load ${wanted}`, 'load_controller', wanted),
  };
}
