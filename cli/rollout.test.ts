import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { corpusPath, corpusTitle, hasCorpus } from '../testing/corpus.ts';
import { GANTRY, standingPolicy } from '../testing/rollouts.ts';
import { folderWith, sultana, sultanaJson } from './testing/harness.ts';

const near = (values) => values.map((value) => expect.closeTo(value, 1));

function readColumns(file) {
  const [titles, ...rows] = readFileSync(file, 'utf8')
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  return Object.fromEntries(
    titles.map((title, i) => [JSON.parse(title), rows.map((row) => Number(row[i]))]),
  );
}

test('MPC walks our quadruped backward, and its trace is named', async () => {
  const csv = join(folderWith({}), 'trace.csv');
  expect(
    await sultanaJson('rollout', 'mpc', '--command', '-0.4,0,-0.3', '--seconds', '3', '--csv', csv),
  ).toMatchObject({
    fell: false,
    meanVelocity: near([-0.4, 0, -0.3]),
    meansFrom: 2,
    seconds: 3,
  });
  const columns = readColumns(csv);
  expect(columns['time (s)'].at(-1)).toBe(3);
  expect(columns['observation/position/x (m)'].at(-1)).toBeCloseTo(columns['x (m)'].at(-1), 2);
  expect(columns['observation/orientation/yaw (rad)'].at(-1)).toBeCloseTo(-0.85, 0);
  expect(Math.max(...columns['observation/joint angle/FR_knee (rad)'])).toBeLessThan(-0.5);
  expect(Math.max(...columns['action/contact force/left hind z (N)'])).toBeGreaterThan(50);
});

test('MPC drives our ballbot', async () => {
  const csv = join(folderWith({}), 'trace.csv');
  const robot = ['--robot', 'public/robots/meerkat'];
  expect(
    await sultanaJson(
      'rollout',
      'mpc',
      ...robot,
      '--command',
      '0.3,0,0',
      '--seconds',
      '5',
      '--csv',
      csv,
    ),
  ).toMatchObject({ fell: false, meanVelocity: near([0.3, 0, 0]) });
  expect(readColumns(csv)['observation/velocity/x (m/s)'].at(-1)).toBeCloseTo(0.3, 1);
});

test("the manual's script runs, and a seed repeats it in the built command", async () => {
  const [, script] = /```yaml\n(.*?)```/s.exec(readFileSync('docs/rollouts.md', 'utf8'));
  const folder = folderWith({ ...standingPolicy(), 'script.yaml': script });
  const roll = (policy, ...more) =>
    sultanaJson('rollout', join(folder, policy), '--script', join(folder, 'script.yaml'), ...more);
  const first = await roll('stand.yaml');
  expect(first).toMatchObject({ seconds: 4, timeStep: 0.004, meanCommand: near([0.3, 0, 0.6]) });
  expect(first.pushes.length).toBeGreaterThan(1);
  expect(first.pushes).toContainEqual({ time: 3, velocity: [0, 0.5, 0] });
  expect((await roll('stand.yaml', '--seed', '8')).stateHash).not.toBe(first.stateHash);

  const args = [
    resolve('dist/lib/cli.js'),
    'rollout',
    'stand.onnx',
    '--script',
    'script.yaml',
    '--json',
  ];
  const built = execFileSync(process.execPath, args, {
    cwd: folder,
    encoding: 'utf8',
    stdio: 'pipe',
  });
  expect(JSON.parse(built).stateHash).toBe(first.stateHash);
});

test('a fall is a result', async () => {
  const policy = join(folderWith(standingPolicy()), 'stand.onnx');
  expect(await sultana('rollout', policy, '--push', '0.5,0,4')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Fell at \d\.\d\d s\. The body /),
  });
});

test.each([
  ['mpc --command 0.5,0', 2, '--command "0.5,0" is not 3 numbers'],
  ['mpc --command 0.5,,0', 2, 'is not 3 numbers'],
  ['mpc --command 99,0,0', 2, 'not from -20 to 20'],
  ['mpc --seconds -1', 2, '--seconds "-1" is not from 0.01 to 3600'],
  ['mpc --seed 1.5', 2, 'not a whole number'],
  ['mpc --set gait', 2, 'is not PATH=VALUE'],
  ['mpc --preset go1-joystick', 2, '--preset is for an .onnx file'],
  ['mpc --command 0,0,0 --script @/bad.yaml', 2, 'not both'],
  ['mpc --set mpc/gait=gallop', 1, 'trot'],
  ['mpc --script @/bad.yaml', 1, 'bad.yaml:3:'],
  ['mpc --robot @/gantry.urdf', 1, 'The MPC cannot drive this robot'],
  ['mpc --param robot', 2, 'NAME=VALUE'],
  ['@/stand.yaml --robot @/gantry.urdf', 1, '"FL_abduction"'],
  ['@/stand.onnx --preset go2', 1, 'go1-joystick'],
  ['@/gone.onnx', 1, 'no such file'],
])('"%s" is refused in one line', async (line, code, message) => {
  const folder = folderWith({
    ...standingPolicy(),
    'gantry.urdf': GANTRY,
    'bad.yaml': 'sultanaRollout: 1\nscript:\n  - { seconds: 1, command: [fast, 0, 0] }\n',
  });
  const outcome = await sultana(
    'rollout',
    ...line.split(' ').map((arg) => arg.replace('@', folder)),
  );
  expect(outcome).toEqual({ code, stdout: '', stderr: expect.stringContaining(message) });
  expect(outcome.stderr.replaceAll(/^Simulated.*\n/gm, '')).toMatch(/^.+\n$/);
});

test.skipIf(!hasCorpus)(
  corpusTitle('a preset runs a published policy, on our ballbot if it is for one'),
  async () => {
    const go1 = (file) => corpusPath(`policies/go1-joystick/${file}`);
    expect(
      await sultanaJson(
        'rollout',
        go1('go1_policy.onnx'),
        '--preset',
        'go1-joystick',
        '--robot',
        go1('go1.urdf'),
        '--command',
        '0.5,0,0',
        '--seconds',
        '4',
      ),
    ).toMatchObject({ fell: false, meanVelocity: near([0.5, 0, 0]) });
    const ballbot = corpusPath('policies/ocs2/ballbot.onnx');
    expect(
      await sultanaJson('rollout', ballbot, '--preset', 'ocs2-ballbot', '--seconds', '3'),
    ).toMatchObject({ fell: false, seconds: 3 });
  },
);
