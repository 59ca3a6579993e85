import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quatFromRpy } from '../../math/spatial.ts';
import { findScenes, loadWorld } from '../load-world.ts';
import { parseWorld } from '../parse-world.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { gather } from '../mesh/polygons.ts';
import { arbitraryWorld, rotation } from '../testing/arbitrary-world.ts';
import { binaryStl, glb, OBJ_VERTICES, PNG } from '../testing/meshes.ts';
import { inertial, joint, link, memoryFiles, robot, visual } from '../testing/robots.ts';
import { ball, FORK, loadDrop, objects, world } from '../testing/worlds.ts';
import { decodeText } from '../text.ts';
import { parseUrdf } from '../urdf/urdf.ts';
import { rpyFromQuat, writeUrdf } from '../urdf/write-urdf.ts';
import type { WorldModel } from '../world-model.ts';
import { exportWorld, zipFiles } from './export.ts';

const RUNS = { seed: 2026, numRuns: 100 };

function reload(model: WorldModel): Promise<WorldModel> {
  return loadDrop(Object.fromEntries(exportWorld(model)));
}

/** A copy without the places that things were read from. */
function unplaced(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unplaced);
  if (typeof value !== 'object' || !value || value instanceof Map || ArrayBuffer.isView(value))
    return value;
  const entries = Object.entries(value).filter(([key]) => key !== 'location' && key !== 'file');
  return Object.fromEntries(entries.map(([key, entry]) => [key, unplaced(entry)]));
}

test('every field of a world survives, to the last bit, under safe file names', async () => {
  const property = fc.asyncProperty(arbitraryWorld, async (model) => {
    expect(unplaced(await reload(model))).toEqual(unplaced(model));
    const paths = [...exportWorld(model).keys()].slice(1);
    for (const path of paths)
      expect(path).toMatch(/^world_files\/(?!con\.)\w[\w-]*(\.\d+)?\.\w+$/i);
    expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(paths.length);
  });
  await fc.assert(property, RUNS);
});

test('roll, pitch and yaw alone hold a rotation to 1e-15, at gimbal lock too', () => {
  const property = fc.property(rotation, (quat) => {
    const errors = quatFromRpy(rpyFromQuat(quat)).map((component, i) =>
      Math.abs(component - quat[i]),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-15);
  });
  fc.assert(property, { ...RUNS, numRuns: 2000 });
});

test('angles that are edited by hand beat the exact rotation beside them', () => {
  const model = parseUrdf(
    robot(link('a'), link('b'), joint('fixed', 'a', 'b', '<origin quat_xyzw="1 2 3 4"/>')),
  );
  const edited = writeUrdf(model, String).replace(/rpy="[^"]*" (?=sultana_quat)/, 'rpy="0 0 0" ');
  expect(parseUrdf(edited).joints[0].origin.orientation).toEqual([1, 0, 0, 0]);
});

test('every type of joint survives', () => {
  const types = ['fixed', 'continuous', 'spherical', 'planar', 'floating'];
  const spring = (type: string): string =>
    type === 'spherical' ? '<dynamics stiffness="2" spring_mount="1 2 3 4"/>' : '';
  const model = parseUrdf(
    robot(link('a', ''), ...types.map((type) => link(type) + joint(type, 'a', type, spring(type)))),
  );
  expect(unplaced(parseUrdf(writeUrdf(model, String)))).toEqual(unplaced(model));
});

/** Each part's corners in order, however they are indexed. */
function cornersOf({ parts }: Mesh): unknown[] {
  return parts.map(({ positions, indices, uvs, colors, material }) => ({
    positions: gather(positions, indices, 3).map((value) => value + 0),
    uvs: uvs && gather(uvs, indices, 2),
    colors: colors && Array.from(gather(colors, indices, 3), (value) => value.toFixed(6)),
    material,
  }));
}

function meshesOf({ objects }: WorldModel): Mesh[] {
  return objects.flatMap((object) => {
    if (object.kind === 'robot')
      return object.model.links[0].visuals.flatMap(({ geometry }) =>
        geometry.type === 'mesh' ? object.model.meshes.get(geometry.uri)! : [],
      );
    return object.kind === 'body' && object.shape.type === 'mesh' ? object.shape.mesh : [];
  });
}

test('meshes keep their triangles, colours and textures, and what is shared is written once', async () => {
  const tinted =
    '<material name="m"><color rgba="1 0.5 0 1"/><texture filename="skin.png"/></material>';
  const visuals = [
    visual('<mesh filename="a/x.obj"/>', tinted),
    visual('<mesh filename="b/X.obj"/>'),
    visual('<mesh filename="x.glb"/>'),
  ];
  const twice = (object: string): string => object.repeat(2);
  const model = await loadDrop({
    'w.xml': world(
      objects(
        twice('<mesh mass="1" file_name="x.stl" scale="0.1" collision_mode="1"/>'),
        twice('<articulated_system urdf_path="r.urdf"/>'),
      ),
    ),
    'r.urdf': robot(link('a', inertial() + visuals.join(''))),
    'a/x.obj': `${OBJ_VERTICES}vt 0.25 0.125\nf 1/1 2/1 3/1`,
    'b/X.obj': 'v 0.1 1e-9 123456.789 1 0 0\nv 1 0 0 0 0.5 0\nv 0 1 0 0 0 1\nf 1 2 3',
    'x.glb': glb(),
    'x.stl': binaryStl(),
    'skin.png': PNG,
  });
  const again = await reload(model);
  expect(again).toMatchObject({ missing: [], warnings: [] });
  expect(again.objects[0]).toMatchObject({ shape: { scale: 0.1, collision: 'hull' } });
  expect(meshesOf(again).map(cornersOf)).toEqual(meshesOf(model).map(cornersOf));
  const paths = [...exportWorld(model).keys()];
  expect(
    ['.urdf', '.obj', '.png'].map((end) => paths.filter((path) => path.endsWith(end)).length),
  ).toEqual([1, 4, 1]);
  expect([...exportWorld(again).keys()].length).toBe(paths.length);
});

test('a mesh that was missing is still asked for', async () => {
  const model = parseWorld(world(objects('<mesh mass="1" file_name="rock.obj"/>')));
  expect((await reload(model)).missing).toEqual(['rock.obj']);
});

test('a zip of an export is one scene, under a name that leads nowhere else', async () => {
  const model = await loadDrop({
    'w.xml': world(objects('<articulated_system urdf_path="r.urdf"/>')),
    'r.urdf': FORK,
  });
  const files = memoryFiles({ 'z.zip': zipFiles(exportWorld(model, '../My course.xml')) });
  expect(findScenes(files)).toEqual(['z/My_course.xml']);
  expect((await loadWorld('z/My_course.xml', files)).objects).toHaveLength(1);
});

test('an export stays a template unless a name looks like one, and a newer one is refused', () => {
  const text = decodeText(exportWorld(parseWorld(world(objects(ball('a'))))).get('world.xml')!);
  expect(parseWorld(text.replace('mass="1"', 'mass="{1+1}"')).objects).toMatchObject([{ mass: 2 }]);
  expect(() => parseWorld(text.replace('sultana_format="1"', 'sultana_format="2"'))).toThrow(
    /^world\.xml:2:\d+: a newer Sultana .*format 2/,
  );
});
