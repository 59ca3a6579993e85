// An operator for a robot node, and instruments to watch it with.
import { expect } from 'vitest';
import { conjugate, rotate, toVec3 } from '../worker/math/spatial.ts';
import { writeOnnx } from '../worker/learning/onnx-writer.ts';
import { writeManifest } from '../worker/learning/policy/manifest.ts';
import { affineNetwork } from './policies.ts';
import { robotNode } from './robot-nodes.ts';

const SEND_EVERY = 0.1;

/** A robot whose `vel_cmd/gui` is listened to, with this controller loaded. */
export async function driven(source?: string, controller?: string) {
  const rig = await robotNode(source, { toWalk: true });
  const { node, system, run, begin, call, stepped } = rig;
  const commands = node.createPublisher('vel_cmd/gui', 'sultana_msgs/msg/VelocityCommand');
  const jogs = node.createPublisher('jog', 'sultana_msgs/msg/Jog');
  const listen = () => call('set_listen', { data: `vel_cmd/gui<&>${rig.network.id}` });
  const choose = (data: string) => call('load_controller', { data });
  await listen();
  if (controller) await choose(controller);

  async function repeat(seconds: number, send: () => void) {
    for (let i = 0; i < Math.round(seconds / SEND_EVERY); i++) {
      send();
      await run(SEND_EVERY);
    }
  }
  /** Gives the mean of forward, left and yaw rate over that time. */
  async function drive([x_vel, y_vel, yaw_rate]: number[], seconds: number) {
    const samples = [];
    const stop = stepped.add(() => {
      const u = system.getGeneralizedVelocity();
      const [forward, left] = rotate(conjugate(system.getPose().orientation), toVec3(u));
      samples.push([forward, left, u[5]]);
    });
    await repeat(seconds, () => commands.publish({ x_vel, y_vel, yaw_rate }));
    stop();
    return [0, 1, 2].map((i) => samples.reduce((sum, one) => sum + one[i], 0) / samples.length);
  }
  const jog = (message: object, seconds: number) => repeat(seconds, () => jogs.publish(message));
  /** Loading takes real time, in which the fake clock must not run out. */
  async function loadPolicy(request: object) {
    const answer = begin('load_policy', request);
    await run(0.02);
    return answer;
  }
  /** The largest changes within one step from now on: of a joint's effort as a share of its limit, and of its speed. */
  function watchJolts() {
    const { motors } = rig.robot;
    const read = () => [system.getGeneralizedForce(), system.getGeneralizedVelocity()];
    const most = { effort: 0, speed: 0 };
    let before = read();
    stepped.add(() => {
      const now = read();
      for (const { axis } of motors.all) {
        const [effort, speed] = now.map((values, i) => Math.abs(values[axis] - before[i][axis]));
        most.effort = Math.max(most.effort, effort / motors.ratings[axis]);
        most.speed = Math.max(most.speed, speed);
      }
      before = now;
    });
    return most;
  }
  const fastestJoint = () => {
    const u = system.getGeneralizedVelocity();
    return Math.max(...rig.robot.motors.all.map(({ axis }) => Math.abs(u[axis])));
  };
  return { ...rig, listen, choose, drive, jog, loadPolicy, watchJolts, fastestJoint };
}

/** A request for a policy that holds `pose`, with each target moved by `gain` times the forward command. */
export function posingPolicy(joints: string[], pose: number[], { gain = 0, inputs = 3 } = {}) {
  const manifest = writeManifest({
    sultanaPolicy: 1,
    model: 'posing.onnx',
    period: 0.02,
    joints,
    defaultPose: pose,
    observations: [{ term: 'command', scale: 10 }],
    action: { kind: 'position', kp: 60, kd: 2 },
  });
  const network = affineNetwork(
    inputs,
    joints.map(() => 0),
    (_, column) => (column === 0 ? gain / 10 : 0),
  );
  return { manifest, model: writeOnnx(network) };
}

/** Matches an array whose entries are each within `tolerance` of these. */
export function near(values: readonly number[], tolerance: number) {
  return values.map((value) => expect.closeTo(value, -Math.log10(2 * tolerance)));
}
