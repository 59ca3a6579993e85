import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { corpusPath, corpusTitle, hasCorpus } from '../../testing/corpus.ts';
import { fromDisk, loaded, Rig } from '../../testing/studio.ts';
import { createDocument } from './document.ts';
import { Importer } from './importer.ts';
import { type PackedAsset, Packer } from './packer.ts';
import { WorldWriter } from './saved-world.ts';

const packer = new Packer();
const write = (scene) =>
  new WorldWriter({
    mesh: (mesh, name) => packer.mesh(mesh, name) as Promise<PackedAsset>,
    terrain: (field) => packer.terrain(field) as Promise<PackedAsset>,
  }).write(scene);
const open = async (files) => createDocument(loaded(await new Importer().open(files)).contents);
const dropOf = (files) => [...files].map(([path, content]) => ({ path, content }));
const hashesOf = async (files) => [[...files.keys()], await packer.hash([...files.values()])];

function inFolder(folder: string, first: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter(
    (path) =>
      path !== first && statSync(join(folder, path)).isFile() && !/pictures|policies/.test(path),
  );
  return fromDisk([first, ...paths], folder);
}

async function posesAfterSteps(scene) {
  const rig = await Rig.create();
  rig.show(scene);
  for (let step = 0; step < 40; step++) await rig.session.step();
  return [...rig.session.frame().objects.values()].map(({ poses }) => poses);
}

function partsOf({ objects }) {
  return [...objects.values()].flatMap(({ model }) =>
    (model?.links ?? []).flatMap(({ visuals }) =>
      visuals.flatMap(({ geometry }) => model.meshes.get(geometry.uri)?.parts ?? []),
    ),
  );
}

async function expectSameAgain(files) {
  const scene = await open(files);
  const saved = await write(scene);
  const again = await open(dropOf(saved));
  expect(await posesAfterSteps(again)).toEqual(await posesAfterSteps(scene));
  const looks = (document) =>
    partsOf(document).map(({ positions, indices, normals, uvs, colors, material }) => [
      [positions, indices, normals, uvs, colors, material?.texture?.bytes].map(
        (array) =>
          array && Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString('latin1'),
      ),
      material?.color.map((channel) => channel.toFixed(5)),
      [material?.metalness, material?.roughness],
    ]);
  expect(JSON.stringify(looks(again)) === JSON.stringify(looks(scene))).toBe(true);
  // So that opening a project and saving it stores nothing anew.
  expect(await hashesOf(await write(again))).toEqual(await hashesOf(saved));
}

it.each(['rough-terrain', 'ballbot', 'newtons-cradle'])(
  '%s moves and looks the same when opened again',
  (name) => expectSameAgain(inFolder('public', `worlds/${name}.xml`)),
);

it('keeps textures, and meshes of several formats', () =>
  expectSameAgain(inFolder('e2e/fixtures/beacon', 'urdf/beacon.urdf')));

describe.skipIf(!hasCorpus)(corpusTitle('the corpus'), () => {
  it.each([
    ['robots/anymal_c', 'urdf/anymal_sensored.urdf'],
    ['worlds/gym', 'humanoid.xml'],
  ])('%s is the same when opened again', (folder, file) =>
    expectSameAgain(inFolder(corpusPath(folder), file)),
  );
});
