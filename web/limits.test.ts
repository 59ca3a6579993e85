// What the panels keep, each from just beyond its limit.
import { expect, it, vi } from 'vitest';
import { affineNetwork } from '../testing/policies.ts';
import { writeOnnx } from '../worker/learning/onnx-writer.ts';
import { ParameterEditor } from './network/parameters/editor.ts';
import { addCloudFiles, useLayers } from './perception/layers/store.ts';
import { readDrafts } from './policies/read-drafts.ts';
import { groupLines } from './rollouts/lines.ts';
import { addRun, useRuns } from './rollouts/runs.ts';
import { network } from './store/network.ts';
import { addSeries, replaceSeries } from './store/plots.ts';
import { InstancedVisuals } from './viewer/visuals/instanced-visuals.ts';
import { PointCloud } from './viewer/visuals/point-cloud.ts';

vi.hoisted(() => (globalThis.document = new EventTarget()));
vi.mock('./store/theme.ts', () => ({ applyTheme: String, preferredTheme: () => 'dark' }));
vi.mock('./store/workers.ts', () => ({}));
vi.mock('../worker/perception/bulk.ts', () => ({ bulkOf() {} }));
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

it('plots 16 series', () => {
  network.createNode('limits').createPublisher('numbers', 'std_msgs/msg/Float64MultiArray');
  const refusals = times(17, (i) => addSeries({ name: 'numbers', own: true }, ['data', i]));
  replaceSeries([]);
  expect(refusals.slice(15)).toEqual([undefined, expect.stringContaining('at most 16 series')]);
});

it('undoes 200 changes of parameters', async () => {
  const client = {
    watch: (listener) => listener([{ path: 'gain', value: 0 }]),
    get: async () => [{ path: 'gain', value: 0 }],
    set: async () => {},
  };
  const editor = new ParameterEditor(client);
  editor.watch();
  for (let i = 1; i <= 201; i++) await editor.set(new Map([['gain', i]]));
  expect(editor.store.getState().undos).toHaveLength(200);
});

it('keeps 12 runs, and draws 48 lines of one', () => {
  const labels = { action: times(49, (i) => ({ group: 'joints', name: `j${i}` })) };
  const run = { labels, trace: { time: [], action: { width: 49, values: [] } } };
  times(13, () => addRun(run));
  expect(useRuns.getState().runs).toHaveLength(12);
  expect(groupLines(run, 'action', 'joints')).toHaveLength(48);
});

it('shows 16 cloud files, with 10,000,000 points in all', () => {
  const file = (path, points) => ({ path, cloud: { positions: { length: 3 * points } } });
  addCloudFiles(times(17, (i) => file(`${i}.pcd`, 1)));
  expect(useLayers.getState().files).toHaveLength(16);
  addCloudFiles([file('large.pcd', 9_999_999)]);
  expect(useLayers.getState().files.map(({ path }) => path)).toEqual(['16.pcd', 'large.pcd']);
});

it('opens 20 networks of a drop', async () => {
  const bytes = writeOnnx(affineNetwork(3, [0]));
  const { drafts, problems } = await readDrafts(
    times(21, (i) => ({ path: `${i}.onnx`, bytes })),
    [],
  );
  expect([drafts.length, problems[0].cause]).toEqual([20, expect.stringContaining('first 20')]);
});

it('draws 1,048,576 instances and 16,777,216 points', () => {
  expect(() => InstancedVisuals.prototype.resize.call({}, 2 ** 20 + 1)).toThrow(
    'number of instances',
  );
  expect(() => new PointCloud('cloud').resize(2 ** 24 + 1)).toThrow('number of points');
});
