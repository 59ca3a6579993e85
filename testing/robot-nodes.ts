// A robot node in a world that steps with a fake clock, and a client on its network.
import { onTestFinished, vi } from 'vitest';
import { DiskFiles } from '../cli/host/disk-files.ts';
import { loadRobot, ParameterContainer, standOnGround, World } from '../worker/index.ts';
import { RobotNode, type Rules } from '../worker/robot/robot-node.ts';
import { JointDrives } from '../worker/robot/joint-drives.ts';
import { standToWalk } from '../worker/robot/walking-stance.ts';
import { Signal } from '../worker/network/signal.ts';
import { Pacer } from '../worker/studio/pacer.ts';
import { network } from './networks.ts';

export const SALUKI = 'public/robots/saluki/saluki.urdf';
const STEP_MS = 2.5;

const models = new Map<string, ReturnType<typeof loadRobot>>();

function modelOf(path: string): ReturnType<typeof loadRobot> {
  if (!models.has(path)) models.set(path, loadRobot(path, new DiskFiles()));
  return models.get(path)!;
}

/** `source` is a path, or URDF text. With `toWalk`, it stands as a robot that was dropped does. */
export async function robotNode(
  source = SALUKI,
  { toWalk = false, rules = 'page' as Rules, networkOf = async () => network('client') } = {},
) {
  const world = await World.create();
  world.setTimeStep(STEP_MS / 1000);
  world.addGround();
  const isText = source.startsWith('<');
  const system = world.addArticulatedSystem(isText ? source : await modelOf(source));
  standOnGround(world, system);
  if (toWalk) standToWalk(world, system);

  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const drives = new JointDrives(system);
  const parameters = new ParameterContainer();
  const made = await networkOf();
  const host = {
    world,
    system,
    drives,
    running: true,
    time: () => world.getWorldTime(),
    isRunning: () => host.running,
  };
  const served = new RobotNode(made, host, parameters, rules);
  const { robot } = served;
  const stepped = new Signal();
  const pacer = new Pacer(() => performance.now());
  const integrate = () => {
    drives.glide(STEP_MS / 1000);
    world.integrate();
    stepped.emit();
    return true;
  };
  const step = () => robot.step(STEP_MS / 1000, performance.now())?.then(integrate) ?? integrate();
  setInterval(() => void pacer.run(STEP_MS, step), 4 * STEP_MS);

  const run = (seconds: number) => vi.advanceTimersByTimeAsync(1000 * seconds);
  const begin = (service: string, request = {}) => made.node.createClient(service).call(request);
  /** Runs the world until the answer comes. */
  async function call(service: string, request = {}) {
    let answered = false;
    const answer = begin(service, request).finally(() => (answered = true));
    while (!answered) await run(0.05);
    return answer;
  }
  /** The latest message of a topic is in `.value`. */
  function latest(topic: string) {
    const box = { value: undefined };
    made.node.createSubscriber(topic, undefined, (message) => (box.value = message));
    return box;
  }
  const height = () => system.getBasePosition()[2];
  return {
    node: made.node,
    network: made,
    host,
    system,
    robot,
    parameters,
    run,
    begin,
    call,
    latest,
    height,
    stepped,
    close: () => served.close(),
  };
}
