// The limits of policies and rollouts that no other test passes, each from just beyond it.
import { expect, it } from 'vitest';
import { affineNetwork } from '../../testing/policies.ts';
import { GANTRY, idle, sceneOf } from '../../testing/rollouts.ts';
import { ControlFailure } from './controller.ts';
import { writeOnnx } from './onnx-writer.ts';
import { checkFit } from './policy/fit.ts';
import { readManifest } from './policy/manifest.ts';
import { readOnnxInfo } from './policy/onnx-info.ts';
import { runRollout } from './rollout/run-rollout.ts';
import { checkSettings } from './rollout/settings.ts';
import { TraceRecorder } from './rollout/trace.ts';

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const joints = (count) => times(count, (i) => `j${i}`);
const USUAL = {
  sultanaPolicy: 1,
  model: 'a.onnx',
  period: 0.02,
  joints: ['j'],
  observations: ['command'],
  action: { kind: 'torque' },
};

it.each([
  [/joints.*1,?000/, { joints: joints(1001) }],
  [/observations.*200/, { observations: times(201, () => 'command') }],
  [/history.*1,?000/, { observations: [{ term: 'command', history: 1001 }] }],
  [
    /1,000,000 numbers/,
    {
      joints: joints(1000),
      history: { layout: 'byTerm', order: 'oldestFirst' },
      observations: [{ term: 'jointPositions', history: 1000 }, 'command'],
    },
  ],
  [/10,000 points/, { observations: [{ term: 'heightScan', points: [73, 137], spacing: 1 }] }],
  [/2 MB/, { model: 'x'.repeat(2 ** 21) }],
])('a manifest: %s', (refusal, change) => {
  expect(() => readManifest(JSON.stringify({ ...USUAL, ...change }), 'a.yaml')).toThrow(refusal);
});

it('a state has 1,000,000 numbers', () => {
  const tensors = { state: [{ input: 'h', output: 'h' }] };
  const manifest = readManifest(JSON.stringify({ ...USUAL, tensors }), 'a.yaml');
  const tensor = (name, size) => ({ name, type: 'float32', shape: [1, size] });
  const faults = (size) =>
    checkFit(manifest, {
      inputs: [tensor('in', 3), tensor('h', size)],
      outputs: [tensor('out', 1), tensor('h', size)],
    });
  expect([1_000_000, 1_000_001].map(faults)).toEqual([
    [],
    [expect.stringContaining('at most 1,000,000')],
  ]);
});

/** A length-delimited field of a protocol buffer, of under 16,384 bytes. */
const field = (number, bytes) => [
  8 * number + 2,
  128 | (bytes.length & 127),
  bytes.length >> 7,
  ...bytes,
];
/** A graph whose node has an attribute that holds a graph, and so on. */
const nested = (depth) => (depth === 0 ? [] : field(1, field(5, field(6, nested(depth - 1)))));

it.each([
  [
    '32 nested graphs',
    () => Uint8Array.from([...field(7, nested(33)), ...writeOnnx(affineNetwork(1, [0]))]),
  ],
  [
    '1,048,576 bytes',
    () => writeOnnx({ ...affineNetwork(1, [0]), metadata: { a: 'x'.repeat(2 ** 20 + 1) } }),
  ],
  [
    '10,000',
    () =>
      writeOnnx({
        ...affineNetwork(1, [0]),
        metadata: Object.fromEntries(times(10_001, (i) => [i, ''])),
      }),
  ],
])('an ONNX file: %s', (limit, make) => {
  expect(() => readOnnxInfo(make(), 'a.onnx')).toThrow(`more than ${limit}`);
});

it.each([
  [
    'segments must be from 0 to 1000',
    { script: times(1001, () => ({ seconds: 1, command: [0, 0, 0] })) },
  ],
  [
    'pushes must be from 0 to 1000',
    { pushes: times(1001, () => ({ time: 1, velocity: [0, 0, 0] })) },
  ],
  ['from -20 to 20', { script: [{ seconds: 1, command: [0, 20.1, 0] }] }],
  ['from -20 to 20', { pushes: [{ time: 1, velocity: [0, 0, -20.1] }] }],
  ['from 0.1 to', { randomPushes: { speed: 1, every: 0.09 } }],
  ['height must be from 0 to 1,', { terrain: 1.01 }],
  ['friction must be from 0 to 10,', { friction: 10.1 }],
  ['from 0.0001 to 0.02', { timeStep: 0.021 }],
  ['from 0.0001 to 0.02', { timeStep: 0.00009 }],
  ['from 0.01 to 3600', { seconds: 3600.1 }],
  ['from 0.01 to 3600', { seconds: 0.009 }],
])('a rollout: %s', (refusal, change) => {
  expect(() => checkSettings({ seconds: 1, ...change })).toThrow(refusal);
});

it('a rollout ends at its hundredth fall', async () => {
  const update = () => Promise.reject(new ControlFailure('No solution.'));
  const createController = () => ({ ...idle(), axes: [0], update });
  const { summary } = await runRollout({
    scene: sceneOf(GANTRY),
    createController,
    restart: true,
    seconds: 3600,
  });
  expect(summary.falls).toHaveLength(100);
});

it.each([
  [6000, 1],
  [1000, 2000],
])('a trace has %i samples of %i numbers, and of a longer run every second one', (most, width) => {
  const stride = (steps) => new TraceRecorder({ poses: Array(width) }, steps, 0.02).stride;
  expect([stride(most), stride(most + 1)]).toEqual([1, 2]);
});
