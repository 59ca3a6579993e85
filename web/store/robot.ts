// What the source's robot says of itself, and what it answers. It is kept through a lost link.
import { create } from 'zustand';
import { NetworkError, toError } from '../../worker/network/errors.ts';
import { type Outcome, State } from '../../worker/robot/messages.ts';
import { hindranceOf } from '../safety/standing.ts';
import { Feed } from './feed.ts';
import { useLive } from './link.ts';
import { callService, usePeer, watchTopic } from './network.ts';
import { QuietWatch } from './quiet.ts';
import {
  type Modules,
  readModules,
  readOutcome,
  readRobotState,
  type RobotReadings,
  type RobotStatus,
} from './readings.ts';
import { fetchTargets } from './scene.ts';
import { isRemote } from './source.ts';
import { useView } from './view.ts';

const MOST_ANSWERS = 3;
const MOVING: number[] = [State.IN_TEST_MODE, State.STANDING_MODE, State.SITDOWN_MODE];

export interface Answer {
  id: number;
  label: string;
  /** Absent until it comes. */
  outcome?: Outcome;
}

interface RobotStore {
  status?: RobotStatus;
  /** Whether its state has stopped coming. */
  stale: boolean;
  services: ReadonlySet<string>;
  modules: Modules;
  /** Whether it is known to need its joint test, which no message says. */
  untested: boolean;
  /** Newest first. */
  answers: Answer[];
}

const UNKNOWN: RobotStore = {
  stale: false,
  services: new Set(),
  modules: { controllers: [] },
  untested: false,
  answers: [],
};

export const useRobot = create<RobotStore>(() => UNKNOWN);
export const robotReadings = new Feed<RobotReadings>();

let requests = 0;

function explain(error: Error): string {
  if (!(error instanceof NetworkError && error.code === 'failed'))
    return `No answer. ${error.message}`;
  return hindranceOf()?.reason ?? error.message;
}

/** Calls a service, and lists its answer under `label`. */
export async function request(label: string, service: string, body?: object): Promise<Outcome> {
  const asked: Answer = { id: requests++, label };
  useRobot.setState(({ answers }) => ({ answers: [asked, ...answers].slice(0, MOST_ANSWERS) }));
  const outcome = await callService(service, body).then(readOutcome, (error: unknown) => ({
    success: false,
    message: explain(toError(error)),
  }));
  useRobot.setState(({ answers, untested }) => ({
    answers: answers.map((answer) => (answer === asked ? { ...asked, outcome } : answer)),
    untested:
      untested || (!outcome.success && `${service} ${outcome.message}`.includes('joint_test')),
  }));
  return outcome;
}

function hear(message: unknown): void {
  const { status, readings } = readRobotState(message);
  const { status: before, untested } = useRobot.getState();
  robotReadings.set(readings);
  if (JSON.stringify(status) === JSON.stringify(before)) return;
  const { state } = status;
  const unpowered = state >= State.COMM_DISABLED && state <= State.MOTOR_READY;
  const tested = state === State.IN_TEST_MODE || state === State.IN_CONTROL;
  useRobot.setState({ status, untested: unpowered || (untested && !tested) });
}

/** The simulated robot moves its own joint targets, and the sliders have to show that. */
function followTargets(): void {
  const refresh = (): void => void (isRemote() || fetchTargets());
  robotReadings.watch(() => MOVING.includes(useRobot.getState().status?.state ?? NaN) && refresh());
  useRobot.subscribe(({ status }, before) => {
    if (before.status && status?.state !== before.status.state) refresh();
  });
  useView.subscribe(({ layout }, before) => layout !== before.layout && refresh());
}

export function followRobot(): void {
  const quiet = new QuietWatch((stale) => useRobot.setState({ stale }));
  usePeer.subscribe(({ connection, open, endpoints }, before) => {
    if (connection !== before.connection) {
      quiet.hear();
      useRobot.setState(UNKNOWN, true);
      robotReadings.set(undefined);
    }
    const services = endpoints.filter(({ kind }) => kind === 'service').map(({ name }) => name);
    if (open) useRobot.setState({ services: new Set(services) });
  });
  watchTopic('robot_state', (message) => {
    quiet.hear();
    hear(message);
  });
  watchTopic('module_list', (message) => useRobot.setState({ modules: readModules(message) }));
  followTargets();
}

/** Whether the state and readings are the robot's present ones. */
export function useFresh(): boolean {
  const live = useLive();
  return useRobot(({ stale }) => !stale) && live;
}
