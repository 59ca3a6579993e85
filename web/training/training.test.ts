import { describe, expect, it } from 'vitest';
import { exportYaml } from '../../worker/parameters/yaml-export.ts';
import { chartsOf } from './charts.ts';
import { replayOf } from './recordings.ts';
import { SettingsForm } from './settings-form.ts';
import { duration } from './words.ts';

const file = (text) => ({ path: 'run.yaml', bytes: new TextEncoder().encode(text) });

describe('the settings', () => {
  it('take a file over what was typed, keep their defaults, and are read back as they are saved', async () => {
    const form = new SettingsForm({ defaults: { tasks: 7 } });
    form.editor.watch();
    await form.editor.set(new Map([['seed', 5]]));
    form.load(file('\ufefftasks: 3\r\nloss: cloning\r\n'));
    expect(form.read()).toMatchObject({ seed: 5, tasks: 3, loss: 'cloning' });
    const tasks = form.editor.store.getState().parameters.get('tasks');
    expect(tasks).toMatchObject({ value: 3, default: 7 });

    const other = new SettingsForm({ defaults: {} });
    other.load(file(exportYaml([...form.editor.store.getState().parameters.values()])));
    expect(other.read()).toEqual(form.read());
  });

  it.each([
    ['batch_size: 0', /run\.yaml:2.*batch_size/],
    ['batchsize: 8', /run\.yaml:2.*no setting "batchsize"/],
    ['family: cubic', /run\.yaml:2.*family/],
    ['simulator: engine', /run\.yaml:2.*simulator/],
  ])('refuse %s by name, and change nothing', (line, cause) => {
    const form = new SettingsForm({ defaults: {} });
    const before = form.read();
    expect(() => form.load(file(`tasks: 3\n${line}`))).toThrow(cause);
    expect(form.read()).toEqual(before);
  });
});

describe('a recording', () => {
  const tree = { floating: true, bodies: [{ name: 'trunk' }, { name: 'leg' }] };
  const looks = { tree, bodies: ['leg', 'trunk'] };
  const pose = (x) => [x, 0, 0, 1, 0, 0, 0];
  const replay = (poses, seen = looks) => {
    const mpc = { period: 0.5, poses: Float32Array.from(poses) };
    return replayOf(seen, { mpc, ground_floor: 0, ground_height: 0 }, 'mpc');
  };

  it('is put in the order of the bodies that are drawn', () => {
    const { trace } = replay([1, 2, 3, 4].flatMap(pose));
    expect([...trace.poses.values]).toEqual([2, 1, 4, 3].flatMap(pose));
    expect([...trace.position.values]).toEqual([2, 0, 0, 4, 0, 0]);
    expect([...trace.time]).toEqual([0, 0.5]);
  });

  it('is not drawn if it is cut short, not finite or of another robot', () => {
    expect(replay(pose(1))).toBeUndefined();
    expect(replay([1, NaN].flatMap(pose))).toBeUndefined();
    expect(replay([1, 2].flatMap(pose), { tree, bodies: ['a', 'b'] })).toBeUndefined();
  });
});

it('charts each expert, and only what a training has sent whole', () => {
  const curve = (name, values = [0.5]) => ({ name, iterations: [1], values });
  const curves = ['experts/0', 'experts/1', 'loss/cloning', 'other'].map((name) => curve(name));
  const charts = chartsOf([...curves, curve('data/blend', [])]);
  expect(charts.map(({ title, lines }) => [title, ...lines.map(({ label }) => label)])).toEqual([
    ['Loss', 'Cloning'],
    ['Expert use', '#0', '#1'],
  ]);
});

it('gives long times in larger units', () => {
  expect([4.4, 119.6, 7199].map(duration)).toEqual(['4 s', '2 min', '2 h 0 min']);
});
