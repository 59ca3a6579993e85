import { describe, expect, it } from 'vitest';
import { affineNetwork } from '../../../testing/policies.ts';
import { joint, link, robot, setUp } from '../../../testing/robots.ts';
import { fixed, placed } from '../../../testing/worlds.ts';
import { MemoryFiles } from '../../formats/files.ts';
import { loadRobot } from '../../formats/load-robot.ts';
import { ZERO, type Vec3 } from '../../math/spatial.ts';
import { ParameterContainer } from '../../parameters/container.ts';
import { World } from '../../simulation/world.ts';
import { applyCommand } from '../apply-command.ts';
import { ControlFailure, MotorCommand, UnfitError } from '../controller.ts';
import { tensorBytes, writeOnnx, type OnnxModel } from '../onnx-writer.ts';
import { observationSize, writeManifest, type PolicyManifest } from './manifest.ts';
import { loadPolicy } from './policy-bundle.ts';
import { createPolicyController } from './policy-controller.ts';

const HINGE = '<axis xyz="0 0 1"/><limit lower="-1" upper="1" effort="50" velocity="50"/>';
const ROBOT = robot(
  link('base', { shape: '<box size="0.4 0.4 0.1"/>' }),
  link('a'),
  link('b'),
  joint('revolute', 'base', 'a', `${HINGE}<dynamics damping="2" friction="0.1"/>`),
  joint('revolute', 'base', 'b', HINGE),
);
/** The policy's joints are in the other order than the robot's, which are 6 and 7 in u. */
const MANIFEST: PolicyManifest = {
  sultanaPolicy: 1,
  model: 'test.onnx',
  period: 0.02,
  joints: ['b_joint', 'a_joint'],
  defaultPose: [0.1, 0.2],
  observations: [{ term: 'command' }],
  action: { kind: 'position', kp: [10, 20], kd: [1, 2] },
};
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 5));

async function running(
  changes: Partial<PolicyManifest>,
  network?: OnnxModel,
  weights?: Uint8Array,
) {
  const manifest = { ...MANIFEST, ...changes };
  const files = new MemoryFiles();
  files.add('test.yaml', Buffer.from(writeManifest(manifest)));
  files.add('test.onnx', writeOnnx(network ?? affineNetwork(observationSize(manifest), [1, -2])));
  if (weights) files.add('test.onnx.data', weights);
  const { world, robot: system, run } = await setUp(ROBOT, { ground: true });
  const bundle = structuredClone(await loadPolicy(files, 'test.yaml'));
  const controller = await createPolicyController(bundle, {
    world,
    system,
    parameters: new ParameterContainer(),
  });
  const motors = new MotorCommand(8);
  controller.start();
  const update = async (command: Vec3 = ZERO) => {
    await controller.update(command, 0.02, motors);
    return Array.from(controller.observation!);
  };
  return { world, system, run, controller, motors, update };
}

describe('observations', () => {
  it("are on the base's axes, and in the policy's order of joints", async () => {
    const { system, update } = await running({
      observations: [
        { term: 'linearVelocity', offset: [0, 0, 0.5] },
        { term: 'angularVelocity', scale: 0.25 },
        { term: 'projectedGravity' },
        { term: 'jointPositions' },
        { term: 'jointPositions', absolute: true },
        { term: 'jointVelocities', clip: [-5, 5], scale: [0.1, 1] },
        { term: 'baseHeight' },
        { term: 'constant', values: [7] },
      ],
    });
    // Rolled a quarter turn, so that the base's y is up and its z is the world's −y.
    system.setState(
      [0, 0, 0.7, Math.SQRT1_2, Math.SQRT1_2, 0, 0, 0.5, -0.5],
      [1, 2, 3, 0, 0, 4, 3, 9],
    );
    expect(await update()).toEqual(
      near([3, 3, -2, 0, 1, 0, 0, -1, 0, -0.6, 0.3, -0.5, 0.5, 0.5, 3, 0.7, 7]),
    );
  });

  it('hold the command within its ranges, and the last action before its scale', async () => {
    const { update } = await running({
      commandRanges: { forward: [0.2, 1], left: [-0.5, 0.5], yawRate: [-1, 1] },
      observations: [{ term: 'command' }, { term: 'lastAction' }],
      action: { kind: 'torque', scale: 10, clip: [-1.5, 1.5] },
    });
    expect(await update([3, -3, 0.5])).toEqual([1, -0.5, 0.5, 0, 0]);
    expect(await update()).toEqual([0, 0, 0, 1, -1.5]);
  });

  it.each([
    ['byTerm', 'oldestFirst', 'first', [1, 1, 2, 10, 20]],
    ['byTerm', 'newestFirst', 'zero', [2, 1, 0, 20, 10]],
    ['byFrame', 'oldestFirst', 'zero', [0, 1, 10, 2, 20]],
    ['byFrame', 'newestFirst', 'first', [2, 20, 1, 10, 1]],
  ] as const)('keep history %s, %s, from %s', async (layout, order, fill, expected) => {
    const { system, controller, update } = await running({
      observations: [
        { term: 'baseHeight', history: 3 },
        { term: 'baseHeight', scale: 10, history: 2 },
      ],
      history: { layout, order, fill },
    });
    const at = (height: number) => {
      system.setBasePos([0, 0, height]);
      return update();
    };
    await at(5);
    controller.start();
    await at(1);
    expect(await at(2)).toEqual(near([...expected]));
  });

  it.each([
    ['sinCos', [0.5, 0.75 ** 0.5, -0.5, -(0.75 ** 0.5)]],
    ['cosSin', [0.75 ** 0.5, 0.5, -(0.75 ** 0.5), -0.5]],
    ['sinesFirst', [0.5, -0.5, 0.75 ** 0.5, -(0.75 ** 0.5)]],
    ['cosinesFirst', [0.75 ** 0.5, -(0.75 ** 0.5), 0.5, -0.5]],
  ] as const)('have a gait clock as %s', async (order, expected) => {
    const { update } = await running({
      observations: [{ term: 'gaitClock', period: 0.24, offsets: [0, 0.5], order, zeroBelow: 0.1 }],
    });
    expect(await update()).toEqual([0, 0, 0, 0]);
    expect(await update([1, 0, 0])).toEqual(near([...expected]));
  });

  it.each([
    ['x', [0.5, 0.5, 0.3, 0.5, 0.5, 0.5]],
    ['y', [0.5, 0.5, 0.5, 0.5, 0.3, 0.5]],
  ] as const)(
    'scan the terrain through the robot, by its heading, %s fastest',
    async (fastest, expected) => {
      const { world, system, update } = await running({
        observations: [{ term: 'heightScan', points: [3, 2], spacing: 0.2, offset: 0.5, fastest }],
      });
      // Facing +y, the front right point is at (0.1, 0.2).
      fixed(placed(world.addBox(0.1, 0.1, 0.2, 1), [0.1, 0.2, 0.1]));
      system.setBasePos([0, 0, 1]);
      system.setBaseOrientation([Math.SQRT1_2, 0, 0, Math.SQRT1_2]);
      expect(await update()).toEqual(near([...expected]));
    },
  );
});

describe('actions', () => {
  it('set position targets and gains by name', async () => {
    const { controller, motors, update } = await running({
      action: {
        kind: 'position',
        kp: [10, 20],
        kd: [1, 2],
        scale: [0.5, 2],
        maxEffort: [3, 4],
        targetRanges: 'robot',
      },
    });
    await update();
    expect(controller).toMatchObject({ axes: [7, 6], stance: [0.1, 0.2], period: 0.02 });
    const ofJoints = [motors.position, motors.kp, motors.kd, motors.maxEffort].map((values) => [
      ...values.slice(6),
    ]);
    expect(ofJoints).toEqual([
      [-1, 0.6],
      [20, 10],
      [2, 1],
      [4, 3],
    ]);
  });

  it('set torques, and clear the gains that were there', async () => {
    const { motors, update } = await running({ action: { kind: 'torque', scale: 3 } });
    motors.kp.fill(50);
    await update();
    expect([...motors.feedforward.slice(6), ...motors.kp.slice(6)]).toEqual([-6, 3, 0, 0]);
  });

  it('never reach the motors if they are not finite, or come after a stop', async () => {
    const broken = await running(
      { action: { kind: 'torque', clip: [-1, 1] } },
      affineNetwork(3, [1, Infinity]),
    );
    await expect(broken.update()).rejects.toThrow(
      new ControlFailure("The policy's output is not finite: entry 1 is Infinity."),
    );
    const late = await running({});
    const pending = late.update();
    late.controller.close!();
    await pending;
    await expect(late.update()).rejects.toThrow(ControlFailure);
    for (const { motors } of [broken, late]) expect(motors).toEqual(new MotorCommand(8));
  });
});

describe('a network', () => {
  const counter: OnnxModel = {
    inputs: [
      { name: 'h', shape: ['batch', 2] },
      { name: 'obs', shape: ['batch', 'size'] },
    ],
    outputs: [
      { name: '1', shape: ['batch', 2] },
      { name: '0', shape: ['batch', 2] },
    ],
    nodes: [
      { op: 'Add', inputs: ['h', 'obs'], outputs: ['1'] },
      { op: 'Neg', inputs: ['1'], outputs: ['0'] },
    ],
  };
  const counting = { observations: [{ term: 'constant', values: [1, 2] }] } as const;

  it('has its state fed back, and cleared by each start', async () => {
    const tensors = { observation: 'obs', action: 1, state: [{ input: 0, output: '1' }] };
    const { controller, update } = await running({ ...counting, tensors }, counter);
    for (let run = 0; run < 2; run++) {
      for (let i = 0; i < 3; i++) await update();
      expect(Array.from(controller.action!)).toEqual([-3, -6]);
      controller.start();
    }
  });

  it('may keep its weights in another file', async () => {
    const model = affineNetwork(3, [1, 2], (row, column) => row + column);
    const [weights, bias] = model.initializers!;
    const initializers = [
      { ...weights, external: { location: 'test.onnx.data', offset: 4 } },
      bias,
    ];
    const data = Uint8Array.of(0, 0, 0, 0, ...tensorBytes(weights));
    const { controller, update } = await running({}, { ...model, initializers }, data);
    await update([1, 1, 1]);
    expect(Array.from(controller.action!)).toEqual([4, 8]);
    await expect(running({}, { ...model, initializers }, data.slice(0, 9))).rejects.toThrow(
      UnfitError,
    );
  });

  it.each<[Partial<PolicyManifest>, OnnxModel | undefined, string]>([
    [
      {},
      affineNetwork(5, [0, 0]),
      '"obs" takes 5 numbers, and the observations add up to 3 (command 3)',
    ],
    [{}, affineNetwork(3, [0, 0, 0]), '"action" gives 3 numbers, and the action needs 2'],
    [{ joints: ['b_joint', 'knee'] }, undefined, 'joints: "knee". Its other joints are: "a_joint"'],
    [{ tensors: { action: 'out' } }, undefined, 'no output named "out". It has "action"'],
    [{ ...counting, tensors: { observation: 1 } }, counter, 'Nothing feeds the network\'s "h"'],
    [
      {},
      { ...affineNetwork(3, [0, 0, 0]), outputs: [{ name: 'action', shape: [1, 'n'] }] },
      'gives 3 numbers',
    ],
    [
      {},
      {
        ...affineNetwork(3, [0, 0]),
        nodes: [{ op: 'Levitate', inputs: ['obs'], outputs: ['action'] }],
      },
      'Levitate',
    ],
  ])('is refused if it does not fit: %#', async (changes, network, message) => {
    const error = await running(changes, network).catch((reason: unknown) => reason);
    expect(error).toBeInstanceOf(UnfitError);
    expect((error as Error).message).toContain(message);
  });
});

describe('a running policy', () => {
  it("replaces the joints' armature, friction and damping until it stops", async () => {
    const { system, controller } = await running({
      physics: { armature: [0.01, 0.02], friction: 0.3 },
    });
    const read = () =>
      system.storage.dofs.slice(6).map((dof) => [dof.rotorInertia, dof.friction, dof.damping]);
    controller.start();
    expect(read()).toEqual([
      [0.02, 0.3, 0],
      [0.01, 0.3, 0],
    ]);
    controller.stop();
    expect(read()).toEqual([
      [0, 0.1, 2],
      [0, 0, 0],
    ]);
  });

  it('moves an MJCF model that has servos and damping as it moves the bare URDF', async () => {
    const mjcf = `<mujoco><compiler angle="radian"/><worldbody><body name="arm"><joint name="arm_joint" damping="3"/>
      <inertial pos="0 0 0" mass="1" diaginertia="0.01 0.01 0.01"/></body></worldbody>
      <actuator><position joint="arm_joint" kp="100" kv="5"/></actuator></mujoco>`;
    const urdf = robot(
      '<link name="world"/>',
      link('arm'),
      joint('continuous', 'world', 'arm', '<axis xyz="0 0 1"/>'),
    );
    const manifest = {
      ...MANIFEST,
      joints: ['arm_joint'],
      defaultPose: 0,
      action: { kind: 'position', kp: 2, kd: 0.1 },
    } as const;
    const bundle = {
      name: 'test',
      manifest,
      model: writeOnnx(affineNetwork(3, [1])),
      externalData: [],
    };
    const angleIn = async (text: string) => {
      const [files, world, motors] = [new MemoryFiles(), await World.create(), new MotorCommand(1)];
      files.add('arm.xml', Buffer.from(text));
      const system = world.addArticulatedSystem(await loadRobot('arm.xml', files));
      const controller = await createPolicyController(bundle, {
        world,
        system,
        parameters: new ParameterContainer(),
      });
      controller.start();
      await controller.update(ZERO, 0, motors);
      applyCommand(system, controller.axes, motors, system.getActuationLimits());
      for (let i = 0; i < 30; i++) world.integrate();
      return system.getGeneralizedCoordinate()[0];
    };
    const angle = await angleIn(urdf);
    expect(angle).toBeGreaterThan(0.1);
    expect(await angleIn(mjcf)).toBeCloseTo(angle, 9);
  });

  it('is at rest when it is slow, supported and asked for nothing', async () => {
    const { system, controller, run, update } = await running({});
    system.setBasePos([0, 0, 0.1]);
    expect(controller.atRest).toBe(false);
    run(0.5);
    expect(controller.atRest).toBe(true);
    await update([0.1, 0, 0]);
    expect(controller.atRest).toBe(false);
  });
});
