import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readCheckpoint } from '../worker/learning/mpcnet/checkpoint.ts';
import { folderWith, sultana, sultanaJson } from './testing/harness.ts';

const CART_POLE = 'examples/cart-pole/cart-pole';
const sets = (...settings) => settings.flatMap((setting) => ['--set', setting]);
const TINY = sets('rounds=2', 'tasks=2', 'duration=0.2', 'evaluations=1', 'evaluation_tasks=1');
const iterationIn = (out) =>
  readCheckpoint(readFileSync(join(out, 'checkpoint.bin')), '').learner.iteration;

it('trains the cart-pole of the manual, whose policy then balances it in the engine', async () => {
  const out = join(folderWith({}), 'new', 'run');
  const result = await sultanaJson(
    'train',
    `${CART_POLE}.js`,
    '--out',
    out,
    '--threads',
    '0',
    '--synchronous',
  );
  expect(result).toMatchObject({
    finished: true,
    discarded: 0,
    evaluation: { tasks: 5, survived: 5 },
  });
  expect(readdirSync(out)).toEqual(
    expect.arrayContaining(['checkpoint.bin', 'policy.onnx', 'policy.yaml']),
  );
  const robot = ['--robot', `${CART_POLE}.urdf`];
  const rollout = await sultanaJson(
    'rollout',
    result.policy,
    ...robot,
    '--push',
    '0.5,1,0',
    '--seconds',
    '6',
  );
  expect([rollout.fell, rollout.maxTilt > 0.05, rollout.distance < 0.05]).toEqual([
    false,
    true,
    true,
  ]);
});

it('gives the same file on two threads as on none, from options as from a file', async () => {
  const root = folderWith({ 'run.yaml': 'seed: 3\nsynchronous: true\niterations: 300\n' });
  const train = async (out, ...more) =>
    readFileSync(
      (await sultanaJson('train', 'ballbot', '--out', join(root, out), ...TINY, ...more)).policy,
    );
  expect(await train('a', '--threads', '2', '--settings', join(root, 'run.yaml'))).toEqual(
    await train('b', '--threads', '0', '--seed', '3', '--synchronous', ...sets('iterations=300')),
  );
});

it.each(['SIGINT', 'SIGKILL'])('goes on from its checkpoint after %s', async (signal) => {
  const out = folderWith({});
  const args = ['train', `${CART_POLE}.js`, '--out', out, '--threads', '0'];
  const endless = sets('iterations=10000000', 'checkpoints=1000');
  const child = spawn(process.execPath, ['dist/lib/cli.js', ...args, ...TINY, ...endless]);
  onTestFinished(() => void child.kill('SIGKILL'));
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  await vi.waitFor(() => expect(iterationIn(out)).toBeGreaterThan(0), {
    timeout: 60_000,
    interval: 10,
  });
  child.kill(signal);
  await once(child, 'close');
  const reached = iterationIn(out);
  if (signal === 'SIGINT') expect(said).toContain(`Stopped at iteration ${reached}.`);
  expect(readdirSync(out)).not.toContain('policy.onnx');

  expect(await sultana(...args)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('--resume'),
  });
  const resumed = await sultanaJson(...args, '--resume', ...sets(`iterations=${reached + 10}`));
  expect(resumed).toMatchObject({ finished: true, iteration: reached + 10 });
  expect(readdirSync(out)).not.toContain('unfinished.onnx');
});

it.each([
  [['biped'], /no robot "biped"/],
  [['missing.js'], /missing\.js: it cannot be loaded/],
  [['ballbot', '--set', 'speed=2'], /no setting "speed"/],
  [['ballbot', '--set', 'batch_size=0'], /batch_size/],
  [['ballbot', '--seed', '-1'], /seed/],
  [['ballbot', '--threads', 'many'], /--threads/],
  [['ballbot', '--settings', 'missing.yaml'], /missing\.yaml/],
  [['ballbot', '--resume'], /no checkpoint/],
  [['quadruped', '--robot', 'public/robots/heron/heron.urdf', '--threads', '0'], /base/],
])('refuses %j before it writes anything', async (args, reason) => {
  const out = folderWith({});
  const { code, stdout, stderr } = await sultana('train', ...args, '--out', out);
  expect([code > 0, stdout, stderr, readdirSync(out)]).toEqual([
    true,
    '',
    expect.stringMatching(reason),
    [],
  ]);
});

it('refuses a damaged checkpoint, and a folder that cannot be written', async () => {
  const root = folderWith({ 'checkpoint.bin': 'SULTCKPT and then some', taken: '' });
  const train = (out, ...more) =>
    sultana('train', 'ballbot', '--threads', '0', '--out', out, ...more);
  expect((await train(root, '--resume')).stderr).toMatch(/checkpoint\.bin: /);
  expect((await train(join(root, 'taken'))).stderr).toMatch(/cannot be written/);
});
