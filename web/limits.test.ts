// What the panels keep, each from just beyond its limit.
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { expect, it, vi } from 'vitest';
import { affineNetwork } from '../testing/policies.ts';
import { writeOnnx } from '../worker/learning/onnx-writer.ts';
import { ParameterContainer } from '../worker/parameters/container.ts';
import { ParameterEditor } from './network/parameters/editor.ts';
import { ParameterRow } from './network/parameters/ParameterRow.tsx';
import { Trace } from './network/plots/trace.ts';
import { MessageForm } from './network/publish/MessageForm.tsx';
import { TaskList } from './network/tasks/TasksPanel.tsx';
import { addCloudFiles, useLayers } from './perception/layers/store.ts';
import { readDrafts } from './policies/read-drafts.ts';
import { runPolicy } from './policies/run.ts';
import { groupLines } from './rollouts/lines.ts';
import { addRun, useRuns } from './rollouts/runs.ts';
import { network } from './store/network.ts';
import { addSeries, replaceSeries } from './store/plots.ts';
import { readMappings, STANDARD, writeMappings } from './teleop/pad-mapping.ts';
import { checkSide } from './viewer/picture.ts';
import { InstancedVisuals } from './viewer/visuals/instanced-visuals.ts';
import { PointCloud } from './viewer/visuals/point-cloud.ts';
import { PlanView } from './viewport/plan-view.ts';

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

it('draws pictures of 8,192 pixels a side', () => {
  expect(checkSide('The width', 8192)).toBe(8192);
  expect(() => checkSide('The width', 8193)).toThrow('from 1 to 8192 pixels');
});

it('draws 256 points of a path, 64 footholds and 32 forces', () => {
  const points = (count) => times(count, (x) => ({ x, y: 0, z: 1 }));
  const view = new PlanView();
  // A zero force is not drawn, which leaves numbers 0, 1, 31 and 32.
  const forces = times(33, (i) => ({ x: 0, y: 0, z: Number(i % 31 < 2) }));
  view.show({ path: points(257), footholds: points(65), force_points: points(33), forces });
  expect([view.path.count, view.footholds.count, view.shafts.count]).toEqual([255, 64, 3]);
});

it('keeps the last 65,536 samples of a series', () => {
  const trace = new Trace();
  for (let time = 0; time <= 65_536; time++) trace.add(time, time);
  expect([trace.valueAt(0), trace.valueAt(1)]).toEqual([NaN, 1]);
});

it('keeps the mappings of the last 16 kinds of pad', () => {
  const ids = times(17, (i) => `pad ${i}`);
  const text = writeMappings(new Map(ids.map((id) => [id, STANDARD])));
  expect([...readMappings(text).keys()]).toEqual(ids.slice(1));
});

it('sends a robot no policy of over 64 MB, and says so', async () => {
  const half = new Uint8Array(32 * 2 ** 20);
  const externalData = [half, new Uint8Array(1)].map((bytes) => ({ path: 'weights', bytes }));
  expect(await runPolicy({ model: half, externalData }, new AbortController().signal)).toContain(
    'at most 64 MB can be sent',
  );
});

const markup = (component, props) => renderToStaticMarkup(createElement(component, props));

it('opens a message of 100 kB as a form, and a larger one as JSON', () => {
  const isJson = (bytes) => {
    // Less the header, the text's length and its closing zero.
    network.registry.add(`lab/msg/Of${bytes}`, `string text "${'x'.repeat(bytes - 9)}"`);
    const codec = network.registry.codec(`lab/msg/Of${bytes}`);
    return markup(MessageForm, { title: 'Message', codec, children() {} }).includes('as JSON');
  };
  expect([100_000, 100_001].map(isJson)).toEqual([false, true]);
});

it('offers a control for each item of a list of 64', () => {
  const isOffered = (length) => {
    const root = new ParameterContainer();
    root.declare('gains', { value: Array(length).fill(1) });
    const [parameter] = root.describe();
    return markup(ParameterRow, { name: 'gains', depth: 0, parameter }).includes('by item');
  };
  expect([64, 65].map(isOffered)).toEqual([true, false]);
});

it('lists 500 tasks, and counts the rest', () => {
  const figures = { count: 1, rate: 1, load: 0, mean_delay: 0, max_delay: 0 };
  const tasks = times(501, (i) => ({ name: `t${i}`, node: 'n', group: '', ...figures }));
  const table = markup(TaskList, { tasks, by: 'node' });
  expect(table.match(/scope="row"/g)).toHaveLength(500);
  expect(table).toContain('1 more task left out');
});
