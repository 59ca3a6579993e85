import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { dropped as files, loaded } from '../../testing/studio.ts';
import { cuboid, objText } from '../../testing/worlds.ts';
import type { RobotModel } from '../formats/robot-model.ts';
import { forPhysics } from './change.ts';
import type { SceneRobot } from './document.ts';
import { DROP_LIMITS, type DroppedFile } from './drop.ts';
import { type Import, Importer } from './importer.ts';

const triangle = (size: number): string => `v 0 0 0\nv ${size} 0 0\nv 0 1 0\nf 1 2 3\n`;

function urdf(name: string, ...meshes: string[]): string {
  const visuals = meshes.map(
    (uri) => `<visual><geometry><mesh filename="${uri}"/></geometry></visual>`,
  );
  return `<robot name="${name}"><link name="base">${visuals.join('')}</link></robot>`;
}

function modelOf(outcome: Import): RobotModel {
  return (loaded(outcome).contents.objects[0] as SceneRobot).model;
}

/** The size that `triangle` was given, for each mesh. */
function sizes(outcome: Import): number[] {
  return [...modelOf(outcome).meshes.values()].map(({ parts }) => Math.max(...parts[0].positions));
}

function zip(contents: Record<string, string>): Uint8Array {
  return zipSync(
    Object.fromEntries(Object.entries(contents).map(([path, text]) => [path, strToU8(text)])),
  );
}

/** An importer whose scene holds what these files load as. */
async function showing(contents: Record<string, string>) {
  const importer = new Importer();
  const { path } = loaded(await importer.drop(files(contents), []));
  importer.accept();
  return {
    drop: (drop: DroppedFile[]) => importer.drop(drop, [path]),
    search: (folder: DroppedFile[]) => importer.search(folder, [path]),
  };
}

const dropAlone = (drop: DroppedFile[]): Promise<Import> => new Importer().drop(drop, []);

const ARM = { 'arm/urdf/arm.urdf': urdf('arm', '../meshes/base.obj') };
const WHOLE_ARM = { ...ARM, 'arm/meshes/base.obj': triangle(2) };

describe('Importer', () => {
  it('searches a folder for missing meshes, and loads none of its robots', async () => {
    const scene = await showing({ 'arm.urdf': urdf('arm', 'package://arm/meshes/base.obj') });
    expect(await scene.search(files({ 'junk/other.obj': triangle(9) }))).toMatchObject({
      problem: { file: 'junk', cause: expect.stringContaining('none of the files') },
    });
    const outcome = await scene.search(
      files({
        'ws/renamed/package.xml': '<package><name>renamed</name></package>',
        'ws/renamed/leg.urdf': urdf('leg'),
        'ws/renamed/meshes/base.obj': triangle(3),
      }),
    );
    expect(outcome).toMatchObject({ path: 'arm.urdf', change: 'assets', missing: [] });
    expect(sizes(outcome)).toEqual([3]);
  });

  it('logs each file that it read, what it did not find and what it made', async () => {
    const robot = urdf('arm', 'base.obj', 'lost.obj');
    const drop = files({ 'arm.urdf': robot, 'base.obj': triangle(2), 'unused.obj': triangle(2) });
    expect(loaded(await dropAlone(drop)).log).toEqual([
      expect.stringMatching(/^Read arm.urdf: \d/),
      expect.stringMatching(/^Read base.obj: \d/),
      'Not found: lost.obj',
      'Robot arm: 1 link, 0 joints',
      'Mesh base.obj: 1 triangle in 1 part',
    ]);
  });

  it('hands on the definitions in a package, whose pictures and meshes are not for the scene', async () => {
    const pack = {
      'p/package.xml': '<package/>',
      'p/msg/A.MSG': 'int8 a',
      'p/doc/a.obj': triangle(1),
    };
    const outcome = await dropAlone(files({ 'p.zip': zip(pack) }));
    expect(outcome).not.toHaveProperty('contents');
    expect(outcome).not.toHaveProperty('problem');
    expect(outcome.definitions.map(({ path }) => path)).toEqual([
      'p/p/msg/A.MSG',
      'p/p/package.xml',
    ]);
  });

  it('hands on the definitions that come with a robot, even a broken one', async () => {
    const definition = { 'arm/srv/Grip.srv': '---' };
    const whole = await dropAlone(files({ ...WHOLE_ARM, ...definition }));
    expect([sizes(whole), whole.definitions.length]).toEqual([[2], 1]);
    const broken = await dropAlone(files({ 'arm/arm.urdf': '<robot', ...definition }));
    expect(broken).toMatchObject({ problem: { file: 'arm/arm.urdf' }, definitions: [{}] });
  });

  it('takes a YAML file for parameters only if it comes alone', async () => {
    const yaml = { 'gains.YML': 'kp: 2' };
    expect(await dropAlone(files(yaml))).toMatchObject({ parameterFile: { path: 'gains.YML' } });
    expect(await dropAlone(files({ ...WHOLE_ARM, ...yaml }))).not.toHaveProperty('parameterFile');
  });

  it('loads a robot from a zip', async () => {
    expect(sizes(await dropAlone(files({ 'arm.zip': zip(WHOLE_ARM) })))).toEqual([2]);
  });

  it('lists a broken zip, and loads the rest of its folder', async () => {
    const broken = { 'arm/old.zip': zip(ARM).slice(0, 60) };
    const outcome = await dropAlone(files({ ...broken, ...WHOLE_ARM }));
    expect(sizes(outcome)).toEqual([2]);
    expect(outcome.skipped).toMatchObject([{ file: 'arm/old.zip' }]);
    expect(await dropAlone(files(broken))).toMatchObject({ problem: { file: 'arm/old.zip' } });
  });

  it('asks for unset parameters until it has them all', async () => {
    const importer = new Importer();
    const template = urdf('@@name', '@@skin.obj');
    const drop = files({ 'arm.urdf': template, 'red.obj': triangle(2) });
    expect(await importer.drop(drop, [])).toMatchObject({ parameters: ['name', 'skin'] });
    expect(await importer.choose('arm.urdf', { name: 'a' })).toMatchObject({
      parameters: ['skin'],
    });
    expect(sizes(await importer.choose('arm.urdf', { skin: 'red' }))).toEqual([2]);
  });

  it.each([
    [0.5, { bodyType: 'DYNAMIC', shape: { scale: 1, collision: 'hull' }, warnings: [] }],
    [8, { bodyType: 'STATIC', shape: { scale: 1, collision: 'triangles' }, warnings: [] }],
    [400, { bodyType: 'DYNAMIC', shape: { scale: 0.001 }, warnings: [{ severity: 'warning' }] }],
  ])('makes a body of a lone mesh that is %s long', async (size, body) => {
    const mesh = objText(cuboid([0, 0, 0], [size, size, size]));
    const { kind, contents } = loaded(await dropAlone(files({ 'lump.obj': mesh })));
    expect([kind, contents.objects]).toMatchObject(['mesh', [body]]);
  });

  it('gives the physics the collision meshes, and no others', async () => {
    const collision = '<collision><geometry><mesh filename="lump.obj"/></geometry></collision>';
    const tetrahedron = `${triangle(2)}v 0 0 1\nf 1 2 4\nf 2 3 4\nf 3 1 4\n`;
    const { contents } = loaded(
      await dropAlone(
        files({
          'arm.urdf': urdf('arm', 'skin.obj').replace('</link>', `${collision}</link>`),
          'skin.obj': triangle(3),
          'lump.obj': `${tetrahedron}v 0.1 0.1 0.1\nf 1 2 5\n`,
        }),
      ),
    );
    const { model } = forPhysics(contents.objects[0] as SceneRobot);
    expect([...model.meshes.keys()]).toEqual(['lump.obj']);
  });

  it('offers a choice between several robots', async () => {
    const importer = new Importer();
    const outcome = await importer.drop(
      files({ ...WHOLE_ARM, 'arm/urdf/bare.urdf': urdf('bare') }),
      [],
    );
    expect(outcome).toMatchObject({ choices: ['arm/urdf/arm.urdf', 'arm/urdf/bare.urdf'] });
    expect(sizes(await importer.choose('arm/urdf/arm.urdf'))).toEqual([2]);
  });

  it('fills in a missing mesh that is dropped later', async () => {
    const outcome = await (await showing(ARM)).drop(files({ 'BASE.OBJ': triangle(3) }));
    expect(outcome).toMatchObject({ change: 'assets', missing: [] });
    expect(sizes(outcome)).toEqual([3]);
  });

  it('keeps meshes that are dropped before their robot', async () => {
    const importer = await showing({ 'other.urdf': urdf('other') });
    const early = await importer.drop(files({ 'base.obj': triangle(3) }));
    expect(early).toMatchObject({ kind: 'mesh' });
    expect(sizes(await importer.drop(files(ARM)))).toEqual([3]);
  });

  it('puts a corrected file where the old one was', async () => {
    const importer = await showing(WHOLE_ARM);
    expect(sizes(await importer.drop(files({ 'base.obj': triangle(5) })))).toEqual([5]);
    const outcome = await importer.drop(
      files({ 'arm.urdf': urdf('mended', '../meshes/base.obj') }),
    );
    const model = { name: 'mended', location: { file: 'arm/urdf/arm.urdf' } };
    expect([loaded(outcome).change, modelOf(outcome)]).toMatchObject(['description', model]);
    expect(sizes(outcome)).toEqual([5]);
  });

  it('does not take a missing mesh for a new version of its namesake', async () => {
    const importer = await showing({
      'arm/arm.urdf': urdf('arm', 'left/claw.obj', 'right/claw.obj'),
      'arm/left/claw.obj': triangle(2),
    });
    expect(sizes(await importer.drop(files({ 'right/claw.obj': triangle(3) })))).toEqual([2, 3]);
    expect(await importer.drop(files({ 'claw.obj': triangle(4) }))).toMatchObject({
      problem: { cause: expect.stringContaining('could replace either') },
    });
  });

  it('does not lend one package the meshes of the last', async () => {
    const importer = await showing(WHOLE_ARM);
    const leg = { 'leg.urdf': urdf('leg', 'base.obj', 'toe.obj'), 'toe.obj': triangle(4) };
    expect(loaded(await importer.drop(files(leg))).missing).toEqual(['base.obj']);
  });

  it('after a broken robot, can complete either it or the one in the scene', async () => {
    const broken = files({ 'leg/leg.urdf': '<robot>\n<link', 'leg/toe.obj': triangle(4) });
    const [first, second] = [await showing(ARM), await showing(ARM)];
    expect(await first.drop(broken)).toMatchObject({ problem: { file: 'leg/leg.urdf', line: 2 } });
    expect(sizes(await first.drop(files({ 'leg.urdf': urdf('leg', 'toe.obj') })))).toEqual([4]);
    await second.drop(broken);
    expect(sizes(await second.drop(files({ 'base.obj': triangle(3) })))).toEqual([3]);
  });

  it('refuses too many files or bytes before reading any', async () => {
    const megabyte = new Blob([new Uint8Array(2 ** 20)]);
    megabyte.arrayBuffer = () => Promise.reject(new Error('It was read.'));
    const drop = (length: number, content: Blob): Promise<Import> =>
      dropAlone(Array.from({ length }, (_, i) => ({ path: `${i}.stl`, content })));

    expect(await drop(DROP_LIMITS.entries + 1, new Blob())).toMatchObject({
      problem: { cause: expect.stringContaining('more than 20,000 files') },
    });
    expect(await drop(1025, megabyte)).toMatchObject({
      problem: { file: '1024.stl', cause: expect.stringContaining('more than 1,024 MB') },
    });
  });
});

it('takes a sensor file in the same drop, or in a later one, and then its correction', async () => {
  const robot = { 'bot/urdf/bot.urdf': '<robot><link name="a" sensor="kit.xml"/></robot>' };
  const kit = (rate: number) =>
    `<sensor_set><link><sensor name="i" type="imu" update_rate="${rate}"/></link></sensor_set>`;
  const rates = (outcome: Import) => modelOf(outcome).sensors?.map(({ updateRate }) => updateRate);
  const faulty = { ...robot, 'bot/sensors/kit.xml': kit(0) };
  expect(rates(await dropAlone(files({ ...robot, 'bot/sensors/kit.xml': kit(5) })))).toEqual([5]);
  for (const first of [robot, faulty]) {
    const { drop } = await showing(first);
    expect(rates(await drop(files({ 'kit.xml': kit(7) })))).toEqual([7]);
  }
});
