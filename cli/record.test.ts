import { existsSync, readFileSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { eventually, network } from '../testing/networks.ts';
import { counter, writeBag } from '../testing/recordings.ts';
import { folderWith, sultana, sultanaJson } from './testing/harness.ts';
import { discoveryPort, start } from './testing/processes.ts';

async function robot() {
  const made = network('robot');
  for (const name of ['robot_description', 'state', 'noise'])
    made.node
      .createPublisher(name, 'std_msgs/msg/String', { latched: true })
      .publish({ data: name });
  const bulk = made.node.createPublisher('bulk', 'std_msgs/msg/UInt8MultiArray');
  const { address } = await made.launchServer({ port: 0 });
  const file = join(folderWith({}), 'run.mcap');
  const args = ['record', address, '--out', file, '--discovery-port', `${await discoveryPort()}`];
  return { args, file, bulk };
}

it('records the chosen topics until Ctrl+C, and finishes the file', async () => {
  const { args, file } = await robot();
  const running = start(
    'dist/lib/cli.js',
    ...args,
    '--topic',
    '/sta*',
    '--topic',
    'typo',
    '--json',
  );
  await eventually(() => expect(running.stderr).toMatch(/^\d+ s, 2 messages, 0.0 MB$/m));
  running.child.kill('SIGINT');
  expect(await running.exited).toBe(0);
  expect(running.stderr).toContain('warning: no topic matched "typo".');
  expect(JSON.parse(running.stdout)).toMatchObject({
    file,
    messages: 2,
    bytes: readFileSync(file).length,
  });
  expect(await sultanaJson('inspect', file)).toMatchObject({
    kind: 'recording',
    complete: true,
    topics: [
      { name: 'robot_description', type: 'std_msgs/msg/String', messages: 1, latched: true },
      { name: 'state' },
    ],
  });
});

it('ends after its time, and never overwrites a file', async () => {
  const { args, file } = await robot();
  expect(await sultana(...args, '--seconds', '0.05', '--exclude', 'noise')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/\/state +\d\n\/bulk +0\n$/),
  });
  const before = readFileSync(file);
  expect(await sultana(...args)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/never overwritten/),
  });
  expect(readFileSync(file)).toEqual(before);
});

it('makes no file for a robot that it cannot reach, or for a mistaken option', async () => {
  const { args, file } = await robot();
  const gone = await network().launchServer({ port: 0 });
  gone.close();
  expect((await sultana(...args.with(1, gone.address))).stderr).toMatch(/^Cannot reach/);
  expect((await sultana(...args, '--seconds', '0')).code).toBe(2);
  expect(existsSync(file)).toBe(false);
});

it('says that the disk is full, and leaves the whole chunks', async () => {
  const { args, file, bulk } = await robot();
  const handle = await open(import.meta.filename);
  await handle.close();
  const prototype: FileHandle = Object.getPrototypeOf(handle);
  const appendFile = Reflect.get(prototype, 'appendFile');
  let large = 0;
  const spy = vi.spyOn(prototype, 'appendFile');
  onTestFinished(() => spy.mockRestore());
  spy.mockImplementation(async function (bytes) {
    if (bytes.length < 2 ** 20 || ++large < 2) return appendFile.call(this, bytes);
    await appendFile.call(this, bytes.subarray(0, 999));
    throw Object.assign(new Error('write'), { code: 'ENOSPC' });
  });
  const running = sultana(...args);
  await eventually(() => expect(bulk.hasSubscribers()).toBe(true));
  bulk.publish({ data: new Uint8Array(2 ** 20) });
  await eventually(() => expect(readFileSync(file).length).toBeGreaterThan(2 ** 20));
  bulk.publish({ data: new Uint8Array(2 ** 20) });
  expect(await running).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/the disk is full. It keeps .* 4 messages/),
  });
  expect(await sultanaJson('inspect', file)).toMatchObject({ complete: false, messages: 4 });
});

it('summarises another recorder’s file', async () => {
  const bag = await writeBag(
    [counter('/count', 21), { ...counter('/other', 1), messageEncoding: 'json' }],
    { compression: 'lz4' },
  );
  const folder = folderWith({ 'RUN.MCAP': bag });
  const { stdout, stderr } = await sultana('inspect', join(folder, 'RUN.MCAP'));
  expect(stdout).toMatch(
    /2023-11-14T22:13:20.123Z\nDuration +2.000 s\nMessages +22\nCompression +lz4/,
  );
  expect(stdout).toMatch(/\/count +std_msgs\/msg\/Int32 +21/);
  expect(stderr).toMatch(/^warning: .*"\/other" is not played/);
  expect((await sultana('inspect', join(folder, 'no.mcap'))).stderr).toMatch(/no such file/);
});
