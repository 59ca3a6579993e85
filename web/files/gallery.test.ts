import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { dropped, fromDisk, loaded, Rig } from '../../testing/studio.ts';
import { norm, subtract } from '../../worker/math/spatial.ts';
import { createDocument } from '../../worker/studio/document.ts';
import { type ExportedZip, Importer } from '../../worker/studio/importer.ts';
import { GALLERY, pathsOf } from './gallery.ts';

function play(name: string): Promise<Rig> {
  return Rig.play(fromDisk(pathsOf(GALLERY.find((scene) => scene.name === name)!), 'public'));
}

const namesIn = ({ document }: Rig): string[] =>
  [...document.objects.values()].map(({ name }) => name);
const strayed = (rig: Rig, name: string): number =>
  norm(subtract(rig.position(name), rig.object(name).pose.position));

describe.each(GALLERY.filter(({ controller }) => !controller))('$title', ({ name }) => {
  it('has a picture', () => {
    expect(existsSync(`public/worlds/pictures/${name}.jpg`)).toBe(true);
  });

  it('loads with no problems, and runs for 5 s', async () => {
    const rig = await play(name);
    const { warnings, objects } = rig.document;
    expect(
      [warnings, ...[...objects.values()].map((object) => object.warnings ?? [])].flat(),
    ).toEqual([]);
    rig.wait(5);
    expect([rig.time, rig.playback.running]).toEqual([expect.closeTo(5, 2), true]);
    for (const object of namesIn(rig)) expect(strayed(rig, object), object).toBeLessThan(0.6);
  });

  it('runs the same when exported and dropped back', async () => {
    const [rig, copy] = [await play(name), await Rig.create()];
    const { zip } = (await new Importer().export(rig.document, name)) as ExportedZip;
    const { contents } = loaded(await new Importer().drop(dropped({ 'world.zip': zip }), []));
    expect(contents.warnings).toEqual([]);
    copy.show(createDocument(contents));
    copy.session.play();
    for (const each of [rig, copy]) each.wait(1);
    expect(namesIn(copy)).toEqual(namesIn(rig));
    for (const object of namesIn(rig))
      expect(norm(subtract(copy.position(object), rig.position(object))), object).toBeLessThan(
        1e-4,
      );
  });
});

it.each(['flat-ground', 'rough-terrain', 'stairs'])('Saluki stays upright in %s', async (name) => {
  const rig = await play(name);
  rig.wait(5);
  const [, , , , x, y] = rig.frame('Saluki').poses;
  expect(1 - 2 * (x * x + y * y)).toBeGreaterThan(Math.cos(0.3));
  expect(strayed(rig, 'Saluki')).toBeLessThan(0.15);
});

it('the boxes stay stacked', async () => {
  const rig = await play('box-stack');
  rig.wait(5);
  for (const name of namesIn(rig)) expect(strayed(rig, name), name).toBeLessThan(0.002);
});

it('the cradle sends out its last ball, and leaves the middle ones nearly still, for 20 s', async () => {
  const rig = await play('newtons-cradle');
  const swings = [0, 0];
  while (rig.time < 20) {
    rig.wait(0.01);
    ['ball 3', 'ball 5'].forEach(
      (name, i) => (swings[i] = Math.max(swings[i], strayed(rig, name))),
    );
  }
  expect(swings[0]).toBeLessThan(0.015);
  expect(swings[1]).toBeCloseTo(2 * 0.28 * Math.sin(0.3), 2);
});

it('the arm moves the block to the other stand', async () => {
  const rig = await play('arm');
  const [shoulder] = rig.measured('Heron', 'shoulder');
  const [open] = rig.measured('Heron', 'grip');
  const moves = { grip: 0, shoulder: shoulder - 0.3, turret: -0.9 };
  for (const [joint, target] of [
    ...Object.entries(moves),
    ['shoulder', shoulder],
    ['grip', open],
  ]) {
    rig.aim('Heron', joint, target);
    rig.wait(1);
  }
  const above = subtract(rig.position('block'), rig.position('stand 2'));
  expect(norm(subtract(above, [0, 0, 0.104]))).toBeLessThan(0.01);
});

it('the wheeled base crosses the bumps, and stays stopped after Stop', async () => {
  const rig = await play('wheeled-base');
  for (const joint of ['left_wheels', 'right_wheels']) rig.aim('Badger', joint, 8);
  rig.wait(5);
  expect(rig.position('Badger')[0]).toBeGreaterThan(2);
  expect(strayed(rig, 'skittle 3')).toBeGreaterThan(0.1);
  rig.session.stop();
  const stopped = rig.position('Badger');
  rig.session.play();
  rig.wait(1);
  expect(norm(subtract(rig.position('Badger'), stopped))).toBeLessThan(0.02);
});
