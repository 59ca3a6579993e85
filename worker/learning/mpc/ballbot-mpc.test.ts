import { describe, expect, it } from 'vitest';
import { MEERKAT, meerkatWith } from '../../../testing/ballbots.ts';
import { difference, largest } from '../../../testing/numbers.ts';
import { GANTRY, sceneOf } from '../../../testing/rollouts.ts';
import { ZERO, type Vec3 } from '../../math/spatial.ts';
import type { FeedbackController } from '../controller.ts';
import { runRollout, type RolloutRequest } from '../rollout/run-rollout.ts';
import { createMpc } from './create-mpc.ts';

/** The states are ten a second. */
async function roll(more: Partial<RolloutRequest>, urdf = MEERKAT) {
  let mpc: FeedbackController;
  const states: number[][] = [];
  const { summary } = await runRollout({
    scene: sceneOf(urdf),
    createController: (context) => (mpc = createMpc(context)),
    onProgress: () => void states.push(Array.from(mpc.observation!)),
    ...more,
  });
  return { ...summary, states, mpc: mpc! };
}

const hold = (seconds: number, command: Vec3) => ({ script: [{ seconds, command }] });

describe('the MPC on Meerkat', () => {
  it('holds its place, and leans to put its centre of mass over the ball', async () => {
    const { fell, states } = await roll({ seconds: 8 });
    expect(fell).toBe(false);
    expect(largest(states.flatMap(([x, y]) => [x, y]))).toBeLessThan(0.03);
    expect(difference(states.at(-1)!, [0, 0, 0, -0.0153, 0.0169, 0, 0, 0, 0, 0])).toBeLessThan(
      0.001,
    );
  });

  it.each<[Vec3]>([[[1, 0, 0]], [[0, -0.5, 0]], [[0, 0, 1]], [[0.6, 0.25, -0.6]], [[-1, 0.5, 1]]])(
    'follows %j',
    async (command) => {
      const { fell, meanVelocity } = await roll(hold(10, command));
      expect(fell).toBe(false);
      expect(difference(meanVelocity, command)).toBeLessThan(0.08);
    },
  );

  it('stops within a metre of where it is let go at 1 m/s, and hardly backs up', async () => {
    const script = [...hold(5, [1, 0, 0]).script, ...hold(5, ZERO).script];
    const xs = (await roll({ script })).states.map(([x]) => x);
    expect(Math.max(...xs) - xs[50]).toBeLessThan(1);
    expect(Math.max(...xs) - xs.at(-1)!).toBeLessThan(0.1);
  });

  it('stays up when the command leaps about, far past what it can do', async () => {
    const commands: Vec3[] = [[3, 0, 0], [-3, 2, 10], [0, -3, -10], [2, 2, 2], ZERO];
    const { fell } = await roll({ script: commands.map((command) => ({ seconds: 3, command })) });
    expect(fell).toBe(false);
  });

  it('comes back after a push of 1.5 m/s, and drives on through many smaller ones', async () => {
    const once = await roll({ seconds: 8, pushes: [{ time: 1, velocity: [0, 1.5, 0] }] });
    expect([once.fell, once.distance < 0.02]).toEqual([false, true]);
    const many = await roll({ ...hold(15, [0.5, 0, 0.3]), randomPushes: { speed: 0.7, every: 1 } });
    expect(many.fell).toBe(false);
  });

  it('gives way less to a push when position costs more', async () => {
    const strays = async (position: number) => {
      const pushes = [{ time: 0, velocity: [0.5, 0, 0] as const }];
      const { states } = await roll({
        seconds: 2,
        pushes,
        parameters: { 'mpc/weights/position': position },
      });
      return largest(states.map(([x]) => x));
    };
    expect(await strays(10)).toBeLessThan(0.7 * (await strays(0.1)));
  });

  it('plans a path along the floor, from the ball to where the command leads', async () => {
    const { mpc, states } = await roll(hold(5, [0, 0.5, 0]));
    const { path } = mpc.plan!();
    const [, y] = states.at(-1)!;
    expect(difference(path[0], [0, y, 0])).toBeLessThan(0.07);
    expect(difference(path.at(-1)!, [0, y + 1, 0])).toBeLessThan(0.1);
  });

  it('fails when it has tipped over', async () => {
    const { mpc } = await roll({ seconds: 0.1 });
    const weak = meerkatWith(['effort="600"', 'effort="0.1"'], ['effort="80"', 'effort="0.01"']);
    const { falls } = await roll({ seconds: 5 }, weak);
    expect(mpc.atRest).toBe(false);
    expect(falls).toMatchObject([{ cause: 'controller', reason: 'The robot has tipped over.' }]);
  });
});

it.each<[string, ...[string, string][]]>([
  ['other names', ['ball', 'kugel'], ['body', 'rumpf'], ['"yaw"', '"gier"']],
  ['a ball that touches the floor', ['radius="0.12"', 'radius="0.125"']],
  ['its joints at the height of the floor', ['<origin xyz="0 0 0.125"/>', '']],
  ['a tall, heavy body', ['18.66', '60'], ['0.1956', '0.7'], ['"1.8', '"12.8']],
  [
    'a small, light body',
    ['18.66', '1'],
    ['2.65', '0.3'],
    ['0.1956', '0.15'],
    ['"1.8', '"0.01'],
    ['0.166703', '0.004'],
  ],
])('drives a ballbot with %s', async (_, ...changes) => {
  const command: Vec3 = [0.5, -0.2, 0.4];
  const { fell, meanVelocity } = await roll(hold(8, command), meerkatWith(...changes));
  expect(fell).toBe(false);
  expect(difference(meanVelocity, command)).toBeLessThan(0.06);
});

it.each([
  [GANTRY, /a chain of five joints/],
  [meerkatWith(['<axis xyz="0 0 1"/>', '<axis xyz="0 0 -1"/>']), /"yaw" needs the axis \+z/],
  [
    meerkatWith(['<child link="body"/>', '<child link="body"/><origin xyz="0 0 0.1"/>']),
    /"roll" is away/,
  ],
  [meerkatWith(['0.1956', '-0.1']), /centre of mass above/],
])('says why a robot is no ballbot (%#)', async (urdf, reason) => {
  await expect(roll({ seconds: 1 }, urdf)).rejects.toThrow(reason);
});
