import { spawn, spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { crc32c } from '../../worker/formats/crc32.ts';
import { folderWith, sultana, sultanaJson } from '../testing/harness.ts';
import { fileHead, pointRecord, readPoints } from './event-file.ts';
import { EventLog } from './event-log.ts';

const Event = protobuf
  .parse(
    `syntax = "proto2";
    message Value { optional string tag = 1; optional float simple_value = 2; }
    message Summary { repeated Value value = 1; }
    message SessionLog { optional int32 status = 1; }
    message Event {
      optional double wall_time = 1; optional int64 step = 2; optional string file_version = 3;
      optional Summary summary = 5; optional SessionLog session_log = 7;
    }`,
  )
  .root.lookupType('Event');

function decode(file) {
  const masked = (bytes) => {
    const crc = BigInt(crc32c(bytes));
    return Number(BigInt.asUintN(32, ((crc >> 15n) | (crc << 17n)) + 0xa282ead8n));
  };
  const events = [];
  for (let at = 0; at < file.length;) {
    const data = file.subarray(at + 12, at + 12 + Number(file.readBigUInt64LE(at)));
    expect(file.readUInt32LE(at + 8)).toBe(masked(file.subarray(at, at + 8)));
    expect(file.readUInt32LE(at + 12 + data.length)).toBe(masked(data));
    events.push(Event.toObject(Event.decode(data), { longs: Number }));
    at += 16 + data.length;
  }
  return events;
}

const filesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.includes('tfevents'))
    .map((name) => join(folder, name));

/** Each tag's [time, step, value], as a reader that purges nothing finds them. */
function curvesIn(folder) {
  const curves = {};
  for (const { wallTime, step, summary } of filesIn(folder).flatMap((file) =>
    decode(readFileSync(file)),
  ))
    for (const { tag, simpleValue } of summary?.value ?? [])
      (curves[tag] ??= []).push([wallTime, step, simpleValue]);
  return curves;
}

const withoutTimes = (curve) => curve.map((point) => point.slice(1));
const loss = (iteration, value) => ({ iteration, values: { loss: value } });

it('has the CRC-32C of RFC 3720, appendix B.4', () => {
  const blocks = [() => 0, () => 255, (i) => i, (i) => 31 - i].map((byte) =>
    Uint8Array.from({ length: 32 }, (_, i) => byte(i)),
  );
  expect(blocks.map((block) => crc32c(block))).toEqual([
    0x8a9136aa, 0x62a8ab43, 0x46dd794e, 0x113fdb5c,
  ]);
});

it("writes the bytes that TensorBoard 2.20's own writer does", () => {
  const point = { tag: 'loss/hamiltonian', step: 300, value: -1.5, time: 1700000000.25 };
  expect(Buffer.from(pointRecord(point)).toString('hex')).toBe(
    '2700000000000000bbe1b1460900001040fc54d94110ac022a190a170a106c6f73732f68616d696c746f6e69616e150000c0bfcff8d669',
  );
});

it('writes any point so that protobuf.js reads it, and reads back those before a cut', () => {
  const point = fc.record({
    tag: fc.string({ unit: 'grapheme', minLength: 1, maxLength: 200, size: 'max' }),
    step: fc.maxSafeNat(),
    value: fc.float(),
    time: fc.double({ min: 1, max: 1e10, noNaN: true }),
  });
  fc.assert(
    fc.property(
      fc.array(point, { minLength: 1 }),
      fc.integer({ min: 1, max: 30 }),
      (points, cut) => {
        const file = Buffer.concat([fileHead(5), ...points.map(pointRecord)]);
        expect(decode(file)).toEqual([
          { wallTime: 5, fileVersion: 'brain.Event:2' },
          { wallTime: 5, sessionLog: { status: 1 } },
          ...points.map(({ tag, step, value, time }) => ({
            wallTime: time,
            step,
            summary: { value: [{ tag, simpleValue: value }] },
          })),
        ]);
        expect(readPoints(file.subarray(0, -cut))).toEqual(points.slice(0, -1));
      },
    ),
    { seed: 1, numRuns: 50 },
  );
});

it('after a kill in mid-record, keeps what the checkpoint covers, with its times, and no more', () => {
  const folder = folderWith({ 'events.out.tfevents.1.elsewhere': '' });
  const killed = new EventLog(folder, 0, []);
  for (const step of [10, 20, 30, 40]) killed.add(loss(step, step));
  killed.add({ iteration: 20, values: { survival: 3 } });
  killed.add(loss(50, 50));
  const before = curvesIn(folder);
  const file = filesIn(folder).at(-1);
  truncateSync(file, readFileSync(file).length - 3);

  // The clock was put back, too.
  vi.useFakeTimers({ now: Date.now() - 1e6 });
  onTestFinished(() => void vi.useRealTimers());
  new EventLog(folder, 20, [loss(10, 10), loss(20, 20)]).add(loss(30, -1));
  expect(curvesIn(folder)).toEqual({
    loss: [...before.loss.slice(0, 2), [Date.now() / 1000, 30, -1]],
    survival: before.survival,
  });
  expect(filesIn(folder).map((name) => readFileSync(name).length > 0)).toEqual([
    false,
    false,
    true,
  ]);
});

const train = (out, ...more) => [
  ...[
    'train',
    'examples/cart-pole/cart-pole.js',
    '--out',
    out,
    '--threads',
    '0',
    '--synchronous',
    ...more,
  ],
  ...[
    'rounds=1',
    'tasks=1',
    'duration=0.1',
    'evaluations=2',
    'evaluation_tasks=1',
    'memory=100',
  ].flatMap((setting) => ['--set', setting]),
];

it('logs a training, and each step once when it is resumed, moved or begun again', async () => {
  const [out, moved] = [folderWith({}), folderWith({})];
  const steps = (folder, tag) => curvesIn(folder)[tag].map(([, step]) => step);
  const result = await sultanaJson(...train(out, '--set', 'iterations=4'));
  const curves = curvesIn(out);
  expect(steps(out, 'evaluation/survival_time')).toEqual([2, 4]);
  expect(curves['loss/hamiltonian'].at(-1)[2]).toBe(Math.fround(result.loss));
  expect(curves['evaluation/hamiltonian'].at(-1)[2]).toBe(
    Math.fround(result.evaluation.hamiltonian),
  );
  expect(withoutTimes(curves['data/blend'])).toEqual([
    [1, 0.75],
    [2, 0.5],
    [3, 0.25],
    [4, 0],
  ]);

  await sultanaJson(...train(out, '--resume'));
  expect(curvesIn(out)).toEqual(curves);
  copyFileSync(join(out, 'checkpoint.bin'), join(moved, 'checkpoint.bin'));
  await sultanaJson(...train(moved, '--resume', '--set', 'iterations=6'));
  expect(steps(moved, 'data/blend')).toEqual([1, 2, 3, 4, 5, 6]);
  await sultanaJson(...train(out, '--set', 'iterations=2'));
  expect([steps(out, 'data/blend'), steps(out, 'evaluation/cost')]).toEqual([
    [1, 2],
    [1, 2],
  ]);
});

it("logs a mixture's gate and its use of each expert", async () => {
  const out = folderWith({});
  const settings = ['--set', 'iterations=1', '--set', 'simulator=model'];
  const { evaluation } = await sultanaJson(...train(out, ...settings).with(1, 'quadruped'));
  const curves = curvesIn(out);
  const use = evaluation.expertUse.map((_, i) => curves[`experts/${i}`][0][2]);
  expect([use, curves['loss/gate'].length]).toEqual([evaluation.expertUse.map(Math.fround), 1]);
});

it('warns once of an event file that cannot be written, and finishes', async () => {
  const out = folderWith({});
  mkdirSync(join(out, 'events.out.tfevents.1.000.sultana'));
  const { code, stderr } = await sultana(...train(out, '--set', 'iterations=2'));
  expect([code, stderr.match(/event file cannot be written \(EISDIR\)/g).length]).toEqual([0, 1]);
});

const hasTensorBoard = spawnSync('tensorboard', ['--version']).status === 0;
const reason = hasTensorBoard ? '' : ' (skipped: tensorboard is not installed)';

it.skipIf(!hasTensorBoard).each(['true', 'false'])(
  `a running TensorBoard follows a resumption, with --load_fast=%s${reason}`,
  async (fast) => {
    const folder = folderWith({});
    const log = new EventLog(folder, 0, []);
    for (const step of [1, 2, 3]) log.add(loss(step, step));
    const place = ['--logdir', folder, '--host', '127.0.0.1', '--port', '0'];
    const board = spawn('tensorboard', [...place, '--load_fast', fast, '--reload_interval', '1']);
    onTestFinished(() => void board.kill());
    let said = '';
    board.stderr.on('data', (text) => (said += text));
    const served = async () => {
      const [, url] = /TensorBoard \S+ at (http:\/\/127\.0\.0\.1:\d+)/.exec(said);
      return (await fetch(`${url}/data/plugin/scalars/scalars?run=.&tag=loss`)).json();
    };
    const patience = { timeout: 90_000, interval: 200 };
    await expect.poll(served, patience).toEqual(curvesIn(folder).loss);
    new EventLog(folder, 1, [loss(1, 1)]).add(loss(2, -2));
    await expect
      .poll(async () => withoutTimes(await served()), patience)
      .toEqual([
        [1, 1],
        [2, -2],
      ]);
  },
);
