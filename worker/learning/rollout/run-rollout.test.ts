import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { link, robot } from '../../../testing/robots.ts';
import { driveGantry, GANTRY, holdLegs, idle, sceneOf } from '../../../testing/rollouts.ts';
import { parseWorld } from '../../formats/parse-world.ts';
import { ControlFailure, UnfitError } from '../controller.ts';
import { runRollout, type RolloutRequest } from './run-rollout.ts';
import { columnOf } from './trace.ts';

const saluki = sceneOf(readFileSync('public/robots/saluki/saluki.urdf', 'utf8'));
const STANCE = [0, 0.75, -1.5];
const gantry = (more: Partial<RolloutRequest>) =>
  runRollout({ scene: sceneOf(GANTRY), createController: driveGantry, seconds: 3, ...more });
const standing = (more: Partial<RolloutRequest>) =>
  runRollout({ scene: saluki, createController: holdLegs(STANCE), seconds: 1, ...more });
const near = (values: number[], digits = 2) => values.map((value) => expect.closeTo(value, digits));

describe('a rollout', () => {
  it('measures velocity on the axes of a turning heading, after the first 2 s', async () => {
    const script = [
      { seconds: 1.5, command: [-1, 0, 0] as const },
      { seconds: 2.5, command: [0.5, -0.2, 0.6] as const },
    ];
    const { summary, trace } = await gantry({ script, seconds: undefined });
    expect(summary).toMatchObject({ fell: false, seconds: 4, meansFrom: 2, calls: { count: 800 } });
    expect(summary.meanVelocity).toEqual(near([0.5, -0.2, 0.6]));
    expect(summary.meanAbsoluteError).toEqual(near([0, 0, 0]));
    expect(trace.time).toHaveLength(201);
    expect(columnOf(trace.velocity, 0)[50]).toBeCloseTo(-1);
    expect(columnOf(trace.action, 2)[200]).toBeCloseTo(0.6);
    expect(columnOf(trace.observation, 0)[50]).toBeCloseTo(-1, 1);
    expect(trace.poses.width).toBe(4 * 7);
  });

  it('overrides parameters from text, and names those there are', async () => {
    const script = [{ seconds: 3, command: [1, 0, 0] as const }];
    const { summary } = await gantry({ script, parameters: { 'gantry/gain': '0.75' } });
    expect(summary.meanAbsoluteError).toEqual(near([0.25, 0, 0]));
    await expect(gantry({ parameters: { gain: 1 } })).rejects.toThrow('It has gantry/gain.');
    await expect(gantry({ parameters: { 'gantry/gain': 3 } })).rejects.toThrow('gantry/gain');
  });

  it('keeps a period that is no whole number of steps, and waits for a promise', async () => {
    const gaps: number[] = [];
    await gantry({
      timeStep: 0.004,
      createController: ({ world }) => ({
        ...idle(),
        period: 0.01,
        async update(_, seconds) {
          const before = world.getWorldTime();
          await Promise.resolve();
          gaps.push(world.getWorldTime() === before ? seconds : NaN);
        },
      }),
    });
    expect(gaps).toHaveLength(300);
    expect(gaps.slice(0, 3)).toEqual(near([0, 0.012, 0.008], 9));
  });

  it("starts in the controller's stance, on the ground or at a start height above it", async () => {
    const heights = async (more: Partial<RolloutRequest>) =>
      columnOf((await standing({ seconds: 0.2, ...more })).trace.height, 0);
    const usual = await heights({});
    expect(Math.abs(usual[10] - usual[0])).toBeLessThan(0.03);
    const crouched = await heights({ createController: holdLegs([0, 1.1, -2.2]) });
    expect(crouched[0]).toBeLessThan(usual[0] - 0.08);
    expect((await heights({ startHeight: 0.6 }))[0]).toBeCloseTo(0.6);
    expect((await heights({ startHeight: 0.1 }))[0]).toBe(usual[0]);
  });

  it('changes the velocity by a push, which friction then takes away', async () => {
    const pushes = [{ time: 0.5, velocity: [0, 0.5, 0] as const }];
    const slick = await standing({ pushes, friction: 0 });
    const left = columnOf(slick.trace.velocity, 1);
    expect([left[24], left[25], left[50]]).toEqual(near([0, 0.5, 0.5], 1));
    expect(slick.summary.pushes).toEqual(pushes);
    expect((await standing({ pushes })).summary.distance).toBeLessThan(0.1);
    const slid = await gantry({ pushes, createController: () => ({ ...idle(), axes: [0, 1, 2] }) });
    expect(slid.summary.meanVelocity).toEqual(near([0, 0.5, 0]));
  });

  it('gives one hash for one seed, and another for another', async () => {
    const hash = async (seed: number, more: Partial<RolloutRequest>) =>
      (await standing({ seed, ...more })).summary.stateHash;
    for (const more of [{ terrain: 0.05 }, { randomPushes: { speed: 0.2, every: 0.3 } }]) {
      expect(await hash(1, more)).toBe(await hash(1, more));
      expect(await hash(1, more)).not.toBe(await hash(2, more));
    }
  });

  it('has rough ground under the robot however far it goes', async () => {
    const { summary, trace } = await standing({
      seconds: 4,
      terrain: 0.05,
      createController: (context) => ({
        ...holdLegs(STANCE)(context),
        update: () =>
          context.system.setState(
            context.system.getGeneralizedCoordinate().map((q, i) => (i === 2 ? 1 : q)),
            new Float64Array(18).fill(10, 0, 1),
          ),
      }),
    });
    expect(summary.distance).toBeGreaterThan(39);
    const height = columnOf(trace.height, 0);
    const floors = columnOf(trace.position, 2)
      .map((z, i) => z - height[i])
      .slice(100);
    expect(Math.min(...floors)).toBeGreaterThan(0);
    expect(Math.max(...floors)).toBeLessThan(0.05);
    expect(Math.max(...floors) - Math.min(...floors)).toBeGreaterThan(0.035);
  });

  it('runs the robot of a world, with a ground if that has none', async () => {
    const model =
      parseWorld(`<mujoco><worldbody><body pos="3 0 2"><freejoint/><geom size=".05" contype="0" conaffinity="0"/>
      <body pos="0 0 -.2"><joint/><geom type="box" size=".2 .2 .02" friction="2"/></body></body></worldbody></mujoco>`);
    const { summary, trace } = await runRollout({
      scene: { kind: 'world', model },
      createController: idle,
      seconds: 1,
      friction: 0,
      pushes: [{ time: 0, velocity: [1, 0, 0] }],
    });
    expect(summary).toMatchObject({ fell: false, meansFrom: 0 });
    expect([...trace.position.values.slice(-3)]).toEqual(near([4, 0, 0.22]));
  });

  it('records a long run in a bounded trace', async () => {
    const { trace } = await gantry({ seconds: 600, timeStep: 0.02, createController: idle });
    expect(trace.time).toHaveLength(6001);
    expect(trace.time.at(-1)).toBe(600);
  });

  it('reports progress, and stops and closes the controller when cancelled', async () => {
    const cancel = new AbortController();
    const [stop, close] = [vi.fn(), vi.fn()];
    const run = gantry({
      createController: () => ({ ...idle(), stop, close }),
      signal: cancel.signal,
      onProgress: (time, seconds) =>
        time > seconds / 2 ? cancel.abort(new Error('no')) : undefined,
    });
    await expect(run).rejects.toThrow('no');
    expect([stop.mock.calls.length, close.mock.calls.length]).toEqual([1, 1]);
  });

  it('refuses what cannot be run', async () => {
    await expect(gantry({ terrain: 0.05 })).rejects.toThrow(UnfitError);
    await expect(gantry({ seconds: NaN })).rejects.toThrow('length in seconds');
    await expect(gantry({ seed: 0.5 })).rejects.toThrow('whole');
    await expect(gantry({ scene: sceneOf(robot(link('a'))) })).rejects.toThrow(
      'no collision shape',
    );
  });
});

describe('a fall', () => {
  it('by tilting ends the run', async () => {
    const pushes = [{ time: 0.2, velocity: [0, 4, 0] as const }];
    const { summary, trace } = await standing({ pushes, friction: 3, seconds: 3 });
    expect(summary.falls).toMatchObject([{ cause: 'tilt', time: summary.seconds }]);
    expect(summary.seconds).toBeLessThan(1.5);
    expect(trace.time.at(-1)).toBe(summary.seconds);
  });

  it('onto the body is counted each time if the robot is stood up again', async () => {
    const limp = holdLegs(STANCE, 0);
    const { summary } = await standing({ createController: limp, restart: true, seconds: 2 });
    expect(summary.seconds).toBe(2);
    expect(summary.falls.length).toBeGreaterThan(1);
    expect(new Set(summary.falls.map(({ cause }) => cause))).toEqual(new Set(['ground']));
  });

  it("has the controller's reason, and is what a non-finite output or a divergence is", async () => {
    const fallOf = async (update: ReturnType<typeof idle>['update']) =>
      (await gantry({ createController: () => ({ ...idle(), axes: [0], update }) })).summary.falls;
    expect(await fallOf(() => Promise.reject(new ControlFailure('No solution.')))).toEqual([
      { time: 0, cause: 'controller', reason: 'No solution.' },
    ]);
    const exert = (force: number) => fallOf((_, __, motors) => void motors.feedforward.fill(force));
    expect(await exert(NaN)).toMatchObject([{ cause: 'controller' }]);
    expect(await exert(1e300)).toMatchObject([{ cause: 'divergence' }]);
    await expect(fallOf(() => Promise.reject(new TypeError('a bug')))).rejects.toThrow('a bug');
  });
});
