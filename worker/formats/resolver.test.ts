import { expect, test } from 'vitest';
import { Resolver } from './resolver.ts';
import { memoryFiles, type Drop } from './testing/robots.ts';

const manifest = (name: string): string => `<package><name> ${name} </name></package>`;

/** What each reference resolves to, for a robot at the first of `paths`. */
async function resolve(
  uris: string[],
  paths: string[],
  manifests: Drop = {},
): Promise<(string | undefined)[]> {
  const files = memoryFiles({
    ...Object.fromEntries(paths.map((path) => [path, ''])),
    ...manifests,
  });
  const matches = await new Resolver(files, paths[0]).resolveAll(uris);
  return uris.map((uri) => matches.get(uri)?.path);
}

test.each([
  'package://arm/meshes/visual/Base Link.stl',
  'PACKAGE://Arm//MESHES/visual/base link.STL',
  'package://renamed/meshes/visual/Base%20Link.stl',
  'package://meshes/visual/Base Link.stl',
  'model://arm/meshes/visual/Base Link.stl',
  'file://$(find arm)/meshes/visual/Base Link.stl',
  'file:///home/ada/ws/src/arm/meshes/visual/Base%20Link.stl',
  'file:///C:/ws/arm/meshes/visual/Base Link.stl',
  '/opt/share/arm/meshes/visual/Base Link.stl',
  'C:\\ws\\arm\\meshes\\visual\\Base Link.stl',
  '..\\meshes\\visual\\Base Link.stl',
  './meshes/visual/Base Link.stl',
  '../../../../visual/Base Link.stl',
])('%s finds the visual mesh', async (uri) => {
  const paths = [
    'arm/urdf/a.urdf',
    'arm/meshes/collision/Base Link.stl',
    'arm/meshes/visual/Base Link.stl',
  ];
  expect(await resolve([uri], paths)).toEqual([paths[2]]);
});

test('a percent sign may be part of the name', async () => {
  expect(
    await resolve(['100%.stl', 'a%20b.stl'], ['a.urdf', '100%.stl', 'a%20b.stl', 'a b.stl']),
  ).toEqual(['100%.stl', 'a%20b.stl']);
});

test("a manifest's name counts before a folder's", async () => {
  const paths = ['arm/a.urdf', 'hand/m/x.stl', 'hand-main/m/x.stl', 'arm/m/x.stl'];
  const manifests = { 'hand-main/package.xml': manifest('hand'), 'arm/package.xml': '<broken' };
  expect(
    await resolve(['package://hand/m/x.stl', 'package://arm/m/x.stl'], paths, manifests),
  ).toEqual(['hand-main/m/x.stl', 'arm/m/x.stl']);
});

test('of two copies of a package, the robot uses its own', async () => {
  const manifests = { 'v1/package.xml': manifest('arm'), 'v2/package.xml': manifest('arm') };
  expect(
    await resolve(['package://arm/x.stl'], ['v2/a.urdf', 'v1/x.stl', 'v2/x.stl'], manifests),
  ).toEqual(['v2/x.stl']);
});

test('by bare name, the nearest file wins', async () => {
  expect(
    await resolve(['package://p/q/x.stl'], ['b/urdf/a.urdf', 'a/x.stl', 'b/parts/x.stl']),
  ).toEqual(['b/parts/x.stl']);
});

test('loose files serve a robot that was dropped alone, even from beside another', async () => {
  const paths = ['a.urdf', 'x.stl', 'later/b.urdf', 'later/meshes/y.stl'];
  expect(await resolve(['package://p/meshes/x.stl', 'package://p/meshes/y.stl'], paths)).toEqual([
    'x.stl',
    'later/meshes/y.stl',
  ]);
});

test.each<[string, string, string[], Drop?]>([
  ['the collision mesh', 'package://a/visual/x.stl', ['a/a.urdf', 'a/collision/x.stl']],
  [
    'another robot',
    'package://a/meshes/x.stl',
    ['a/urdf/a.urdf', 'b/urdf/b.urdf', 'b/meshes/x.stl'],
  ],
  [
    'another package',
    'package://a/meshes/x.stl',
    ['a/a.urdf', 'b/meshes/x.stl'],
    { 'b/package.xml': manifest('b') },
  ],
])('a missing mesh is not taken from %s', async (_, uri, paths, manifests) => {
  expect(await resolve([uri], paths, manifests)).toEqual([undefined]);
});

test("a file that is plainly one reference's is not lent to another", async () => {
  const uris = ['package://hand/meshes/base.stl', 'package://arm/meshes/base.stl', 'base.stl'];
  expect(await resolve(uris, ['arm/a.urdf', 'arm/meshes/base.stl'])).toEqual([
    undefined,
    'arm/meshes/base.stl',
    'arm/meshes/base.stl',
  ]);
});

test('a reference longer than any path is not searched for', async () => {
  expect(await resolve([`${'a/'.repeat(2100)}x.stl`], ['a.urdf', 'x.stl'])).toEqual([undefined]);
});

test('resource folders are tried in order, and a longer end of the path comes first', async () => {
  const paths = ['one/base.stl', 'one/hand.stl', 'two/hand.stl', 'two/visual/base.stl'];
  // Nothing is found by name, as on a disk where the folders are far from the robot.
  const files = Object.assign(memoryFiles(Object.fromEntries(paths.map((path) => [path, '']))), {
    neighbours: async () => [],
  });
  const uris = ['package://arm/meshes/visual/base.stl', '/home/me/hand.stl', 'foot.stl'];
  const found = async (folders?: string[]) => {
    const matches = await new Resolver(files, 'arm/arm.urdf', folders).resolveAll(uris);
    return uris.map((uri) => matches.get(uri)?.path);
  };
  expect(await found()).toEqual([undefined, undefined, undefined]);
  expect(await found(['one', 'two'])).toEqual(['two/visual/base.stl', 'one/hand.stl', undefined]);
});
