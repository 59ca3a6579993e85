import { describe, expect, it } from 'vitest';
import { corpusPath, corpusTitle, hasCorpus } from '../../../testing/corpus.ts';
import { largest } from '../../../testing/numbers.ts';
import { BUILDS, quadruped } from '../../../testing/quadrupeds.ts';
import { joint, link, robot, WORLD_LINK } from '../../../testing/robots.ts';
import { sceneOf } from '../../../testing/rollouts.ts';
import {
  COMMANDS,
  PUBLISHED_QUADRUPEDS,
  SALUKI_FILE,
  sceneFrom,
  walk,
} from '../../../testing/walking.ts';
import type { ParameterContainer } from '../../parameters/container.ts';
import type { FeedbackController } from '../controller.ts';
import type { Rollout } from '../rollout/result.ts';
import { columnOf } from '../rollout/trace.ts';
import { createMpc } from './create-mpc.ts';

const saluki = await sceneFrom(SALUKI_FILE);
const STILL = [0, 0, 0] as const;

function expectTracking({ summary }: Rollout): void {
  expect(summary.falls).toEqual([]);
  expect(largest(summary.meanAbsoluteError)).toBeLessThan(0.15);
}

// `npm run bench -- mpc` holds each command singly for 20 s as well.
describe('follows commands', () => {
  const script = Object.values(COMMANDS).map((command, i) => ({
    seconds: [3, 3, 3, 11][i],
    command,
  }));

  it('with Saluki', async () => expectTracking(await walk(saluki, STILL, 20, { script })));

  for (const [name, path] of Object.entries(PUBLISHED_QUADRUPEDS))
    it.skipIf(!hasCorpus)(corpusTitle(`with ${name}`), async () => {
      expectTracking(await walk(await sceneFrom(corpusPath(path)), STILL, 20, { script }));
    });

  it.each(Object.entries(BUILDS))('with a %s robot', async (_, build) => {
    expectTracking(await walk(sceneOf(quadruped(build)), [-0.6, 0.25, -0.6], 4));
  });

  it('as far as it safely can, when they are too fast', async () => {
    const { summary } = await walk(sceneOf(quadruped(BUILDS.heavy)), [3, 3, 3], 4);
    expect(summary.fell).toBe(false);
    for (const speed of summary.meanVelocity) expect(speed).toBeCloseTo(0.7, 1);
  });
});

describe('Saluki', () => {
  it.each([1, 2])('crosses 5 cm of rough ground, with seed %i', async (seed) => {
    const rollout = await walk(saluki, [0.5, 0, 0], 8, { terrain: 0.05, seed });
    expectTracking(rollout);
    expect(rollout.summary.distance).toBeGreaterThan(3.5);
  });

  it.each([0, 0.5])('recovers from sideways pushes of 0.5 m/s, at %d m/s', async (forward) => {
    const pushes = [
      { time: 1, velocity: [0, 0.5, 0] as const },
      { time: 2.6, velocity: [0, -0.5, 0] as const },
    ];
    const { summary, trace } = await walk(saluki, [forward, 0, 0], 4.5, { pushes });
    expect(summary.falls).toEqual([]);
    expect(largest(columnOf(trace.velocity, 1))).toBeGreaterThan(0.4);
    expect(largest(columnOf(trace.velocity, 1).slice(-20))).toBeLessThan(0.1);
  });

  it('changes its gait and height as it goes, and comes to rest', async () => {
    let [mpc, settings] = [] as unknown as [FeedbackController, ParameterContainer];
    const [carrying, resting] = [[] as number[], [] as boolean[]];
    const { summary, trace } = await walk(saluki, STILL, 6, {
      script: [
        { seconds: 4, command: [0.2, 0, 0] },
        { seconds: 2, command: STILL },
      ],
      createController(context) {
        settings = context.parameters;
        return (mpc = createMpc(context));
      },
      onProgress(time) {
        carrying.push([2, 5, 8, 11].filter((z) => mpc.action![z] > 0.1).length);
        resting.push(mpc.atRest);
        if (time >= 1.5) settings.assign({ 'mpc/gait': 'walk', 'mpc/body_height': 0.32 });
      },
    });
    expect(summary.falls).toEqual([]);
    expect([carrying[12], carrying[35], carrying[59]]).toEqual([2, 3, 4]);
    expect([resting[35], resting[59]]).toEqual([false, true]);
    expect(columnOf(trace.height, 0)[50]).toBeGreaterThan(0.35);
    expect(columnOf(trace.height, 0).at(-1)).toBeCloseTo(0.32, 2);
  });

  it('gives up with a reason when it is knocked over, and repeats a run exactly', async () => {
    const pushes = [{ time: 0.3, velocity: [0, 6, 0] as const }];
    const [{ summary }, again] = await Promise.all(
      [0, 1].map(() => walk(saluki, STILL, 3, { pushes })),
    );
    expect(summary.falls).toMatchObject([{ reason: expect.stringMatching(/tipped|tilt|ground/) }]);
    expect(again.summary.stateHash).toBe(summary.stateHash);
  });
});

it.each([
  ['Its base is fixed', quadruped({}, WORLD_LINK, joint('fixed', 'world', 'trunk'))],
  ['it has no limbs', robot(link('brick', { shape: '<box size="1 1 1"/>' }))],
  ['4 limbs, with 2 or 3 joints each', quadruped().replace(/"revolute"/, '"fixed"')],
  ['Its motors are too weak', quadruped().replaceAll(/effort="[^"]*"/g, 'effort="2"')],
  ['has no collision shape', quadruped().replaceAll(/<collision[^]*?<\/collision>/g, '')],
  ['do not let the feet stand', quadruped().replaceAll('lower="-2.7"', 'lower="-0.4"')],
])('says why it cannot walk a robot: %s', async (reason, urdf) => {
  await expect(walk(sceneOf(urdf), STILL, 1)).rejects.toThrow(reason);
});
