import { expect, it } from 'vitest';
import { corpusPath, corpusTitle, hasCorpus } from '../../testing/corpus.ts';
import { driven, near } from '../../testing/driving.ts';
import { add, norm, subtract, toVec3, transformPoint } from '../math/spatial.ts';
import { poseOf } from '../simulation/body-access.ts';
import { findTip } from './arm.ts';
import { toXyz } from './messages.ts';

const HERON = 'public/robots/heron/heron.urdf';

async function arm(source = HERON) {
  const rig = await driven(source, 'jog');
  const motor = (joint) => rig.robot.motors.all.find(({ name }) => name === joint);
  const angle = (joint) => rig.robot.drives.positions()[motor(joint).axis];
  const turn = (joint, speed, seconds) => rig.jog({ names: [joint], velocities: [speed] }, seconds);
  await rig.run(0.3);
  return { ...rig, motor, angle, turn };
}

it('turns a joint at the speed asked, within the speed limit and the joint limit', async () => {
  const { parameters, motor, angle, turn } = await arm();
  const travel = async (speed) => {
    await turn('turret', speed, 0.3);
    const from = angle('turret');
    await turn('turret', speed, 0.5);
    return (angle('turret') - from) / 0.5;
  };
  expect(await travel(-0.4)).toBeCloseTo(-0.4, 1);
  parameters.find('max_joint_speed').value = 1.5;
  expect(await travel(100)).toBeCloseTo(1.5, 1);
  await turn('turret', 100, 2.5);
  expect(angle('turret')).toBeCloseTo(motor('turret').upper, 1);
});

it('stops on silence, on a bad jog and on a stop, after which it must be listened to again', async () => {
  const { run, jog, call, listen, turn, fastestJoint } = await arm();
  const endings = [
    () => run(1),
    () => jog({}, 0.4),
    () => turn('turret', NaN, 0.4),
    () => jog({ names: ['turret', 'tail'], velocities: [1, 1] }, 0.4),
    () => jog({ link: 'nowhere' }, 0.4),
    () => call('stop').then(() => turn('turret', 0.5, 0.4)),
  ];
  for (const end of endings) {
    await turn('turret', 0.5, 0.3);
    expect(fastestJoint()).toBeGreaterThan(0.4);
    await end();
    expect(fastestJoint()).toBeLessThan(0.05);
  }
  await listen();
  await run(0.2);
  expect(fastestJoint()).toBeLessThan(0.05);
});

async function leadsTip(source: string, bends: Record<string, number>) {
  const { robot, system, parameters, stepped, run, jog, drive } = await arm(source);
  const { all } = robot.motors;
  const goals = Object.entries(bends).map(([joint, to]) => [
    all.find(({ name }) => name === joint).axis,
    to,
  ]);
  void robot.moveJoints(new Map(goals), 0.5);
  while (robot.progress < 1) await run(0.5);
  await run(0.3);
  const wrist = 5;
  const where = () => toVec3(system.getBodyPosition(wrist));
  const target = add(where(), [-0.08, 0.1, 0.05]);
  parameters.find('max_tip_speed').value = 0.15;
  let [last, fastest] = [where(), 0];
  stepped.add(() => {
    fastest = Math.max(fastest, norm(subtract(where(), last)) / 0.0025);
    last = where();
  });
  await jog({ link: system.tree.bodies[wrist].name, target: toXyz(target) }, 2);
  expect(where()).toEqual(near(target, 0.005));
  expect(fastest).toBeLessThan(0.18);

  await jog({}, 0.2);
  const tip = findTip(system.tree, () => true);
  const tipAt = () => transformPoint(poseOf(system.storage.posedBodies[tip.body]), tip.point);
  const from = tipAt();
  await drive([0, 0, 0.5], 0.6);
  expect(tipAt()).toEqual(near(add(from, [0, 0, 0.06]), 0.02));
}

it('leads the tip to a target within its speed limit, and lifts it by the command', () =>
  leadsTip(HERON, { shoulder: 0.5, elbow: 1.2 }));

it.skipIf(!hasCorpus)(corpusTitle('does the same with a Kinova'), () =>
  leadsTip(corpusPath('robots/kinova/urdf/kinova.urdf'), {
    kinova_joint_2: 2.6,
    kinova_joint_3: 1.5,
  }),
);
