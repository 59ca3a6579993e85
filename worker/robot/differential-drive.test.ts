import { expect, it } from 'vitest';
import { corpusPath, corpusTitle, hasCorpus } from '../../testing/corpus.ts';
import { driven, near } from '../../testing/driving.ts';

async function drives(source: string) {
  const { robot, run, drive, choose, fastestJoint } = await driven(source, 'differential_drive');
  expect(robot.control.chosen).toBe('differential_drive');
  for (const command of [
    [0.8, 0, 0],
    [0, 0, 0.8],
    [-0.4, 0.5, -0.5],
  ]) {
    await drive(command, 1);
    const [forward, , yawRate] = await drive(command, 0.5);
    expect([forward, yawRate]).toEqual(near([command[0], command[2]], 0.05));
  }
  // The command falls silent.
  await run(1.5);
  expect(fastestJoint()).toBeLessThan(0.1);

  await drive([1, 0, 0], 1);
  await choose('hold');
  await drive([1, 0, 0], 1);
  expect(await drive([1, 0, 0], 0.2)).toEqual(near([0, 0, 0], 0.02));
}

it('follows speeds and turns, stops on silence, and does not roll back under hold', () =>
  drives('public/robots/badger/badger.urdf'));

it.skipIf(!hasCorpus)(corpusTitle('does the same with a Husky'), () =>
  drives(corpusPath('robots/husky/husky.urdf')),
);
