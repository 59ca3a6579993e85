import { describe, expect, test } from 'vitest';
import { parseWorld } from '../parse-world.ts';
import { asciiStl, OBJ_VERTICES } from '../testing/meshes.ts';
import { greyPng } from '../testing/png.ts';
import { joint, link, robot, robotWithMeshes } from '../testing/robots.ts';
import { ball, fork, FORK, include, loadDrop, objects, wire, world } from '../testing/worlds.ts';
import type { WorldModel } from '../world-model.ts';

const namesOf = (model: WorldModel): string[] => model.objects.map(({ name }) => name);

test('settings, materials and the camera are read in any order and spelling', () => {
  const model = parseWorld(
    world(
      '<simulation worldTime="2" solver_order="0" solver_iterations="20" solver_threshold="1e-6" sleeping="1" sleep_linear="0.1" sleep_angular="0.2" sleep_steps="8"/>',
      '<gravity value="0, 0, -1.62"/><timestep value="0.125"/><erp erp="0.5" erp2="0.1"/>',
      '<material><default friction="0.5" restitution="0.1" restitutionThreshold="0.2"/>',
      '<pair_prop name1="ice" name2="steel" friction="9"/>',
      '<pairProp name1="steel" name2="ice" friction="0.1" static_friction="0.3"/></material>',
      '<camera follow="nobody" x="1" y="2" z="3"/>',
    ),
  );
  expect(model.settings).toEqual({
    gravity: [0, 0, -1.62],
    timeStep: 0.125,
    erp: 0.5,
    erp2: 0.1,
    time: 2,
    solverOrder: 'backward',
    solverIterations: 20,
    solverThreshold: 1e-6,
    sleeping: true,
    sleepLinear: 0.1,
    sleepAngular: 0.2,
    sleepTime: 1,
  });
  expect(model).toMatchObject({
    materials: {
      default: { friction: 0.5, restitution: 0.1, restitutionThreshold: 0.2, staticFriction: 0.5 },
      pairs: [
        {
          names: ['steel', 'ice'],
          properties: { friction: 0.1, staticFriction: 0.3, staticFrictionVelocity: 1e-3 },
        },
      ],
    },
    camera: { follow: 'nobody', position: [1, 2, 3] },
    warnings: [],
  });
});

test('single bodies are read with their shape, mass and state', () => {
  const model = parseWorld(
    world(
      objects(
        '<ground name="floor" height="-1" material="ice" collisionGroup="-2147483648"><dim height="-1"/><state/></ground>',
        `<box name="b" mass="2" com="0 0 0.1" bodyType="kinematic" appearance="1, 0, 0, 1"><dim x="1" y="2" z="3"/>
          <inertia xx="1" xy="0.1" xz="0" yy="1" yz="0" zz="1"/>
          <state pos="1,2,3" quat="0 0 0 2" linVel="4 5 6" ang_vel="7 8 9"/></box>`,
        '<capsule name="b" mass="1"><dim radius="1" height="0"/></capsule>',
        '<cylinder body_type="static" mass="0"><dim radius="1" height="2"/></cylinder>',
        ball('skipped', 'exist="False"'),
        `<compound name="c" mass="3"><children>${ball('ignored', 'material="felt"', '<state pos="1 0 0"/>')}</children></compound>`,
      ),
    ),
  );
  expect(model.warnings).toEqual([]);
  expect(model.objects).toMatchObject([
    { kind: 'ground', name: 'floor', height: -1, material: 'ice' },
    {
      shape: { type: 'box', size: [1, 2, 3] },
      bodyType: 'KINEMATIC',
      mass: 2,
      com: [0, 0, 0.1],
      appearance: '1 0 0 1',
      inertia: [1, 0.1, 0, 0.1, 1, 0, 0, 0, 1],
      pose: { position: [1, 2, 3], orientation: [0, 0, 0, 1] },
      linearVelocity: [4, 5, 6],
      angularVelocity: [7, 8, 9],
    },
    { name: 'b', shape: { type: 'capsule', radius: 1, height: 0 } },
    { name: 'cylinder', bodyType: 'STATIC' },
    {
      mass: 3,
      shape: {
        children: [{ geometry: { radius: 0.1 }, material: 'felt', pose: { position: [1, 0, 0] } }],
      },
    },
  ]);
});

test.each([
  ['5', 5n],
  ['-1', 2n ** 64n - 1n],
  ['9223372036854775809', 2n ** 63n + 1n],
  ['collision[1 | 4|63]', 2n ** 63n + 18n],
  ['collision[-1]', 2n ** 64n - 1n],
])('the filter %s keeps all 64 bits', (text, set) => {
  const [{ group, mask }] = parseWorld(
    world(objects(ball('a', `collision_group="${text}" collisionMask="${text}"`))),
  ).objects;
  expect([group, mask]).toEqual([set, set]);
});

test('a class lends its instances everything that they do not say, and may be part of another', async () => {
  const model = await loadDrop({
    'w.xml': world(
      objects(
        '<Crate name="a" body_type="static"><state pos="0 0 5"/></Crate><pair name="p"/><rock/><arm name="r"/>',
      ),
      `<object_class>
        <Crate type="box" mass="4" material="wood"><dimension x="1" y="1" z="2"/></Crate>
        <pair type="compound" mass="2"><children><knob pos="0 0 1" quat="0 0 0 1"/></children></pair>
        <knob type="compound" mass="1" material="brass"><children><capsule object_param="0.1, 0.5" pos="1 0 0"/></children></knob>
        <rock type="mesh" mass="1"><file name="rock.stl"/><scale x="2" y="2" z="2"/></rock>
        <arm type="articulatedSystem" urdf_path="fork.urdf"/>
      </object_class>`,
    ),
    'rock.stl': asciiStl(),
    'fork.urdf': FORK,
  });
  expect(model.warnings).toEqual([]);
  expect(model.objects).toMatchObject([
    {
      name: 'a',
      mass: 4,
      material: 'wood',
      bodyType: 'STATIC',
      shape: { size: [1, 1, 2] },
      pose: { position: [0, 0, 5] },
    },
    {
      shape: {
        children: [
          {
            geometry: { type: 'capsule', radius: 0.1, height: 0.5 },
            material: 'brass',
            pose: { position: [-1, 0, 1] },
          },
        ],
      },
    },
    { name: 'rock', shape: { scale: 2, collision: 'triangles', mesh: { parts: [{}] } } },
    { kind: 'robot', name: 'r' },
  ]);
});

test('height maps come from values, noise, images and text', async () => {
  const model = await loadDrop({
    'maps/w.xml': world(
      objects(
        '<heightmap xSample="2" ySample="2" xSize="3" centerX="1" center_y="2" center_z="10" height="0, 1, 2, 3"/>',
        '<heightmap x_sample="3" y_sample="2"><terrainProperties zScale="0" heightOffset="4" seed="1"/></heightmap>',
        '<heightmap png="[THIS_DIR]/h.png" height_scale="0.5" height_offset="-1" y_size="7"/>',
        '<heightmap text="[THIS_DIR]/../h.txt" center_x="5"/>',
      ),
    ),
    'maps/h.png': greyPng(
      [
        [0, 2],
        [4, 1000],
      ],
      { depth: 16 },
    ),
    'h.txt': '2 2 6 6 1 1 1 2',
  });
  expect(model.objects).toMatchObject([
    {
      group: 1n,
      field: {
        xSize: 3,
        ySize: 10,
        centerX: 1,
        centerY: 2,
        heights: Float64Array.of(10, 11, 12, 13),
      },
    },
    { field: { xSamples: 3, heights: new Float64Array(6).fill(4) } },
    { field: { ySize: 7, heights: Float64Array.of(-1, 0, 1, 499) } },
    { field: { xSize: 6, centerX: 5, heights: Float64Array.of(1, 1, 1, 2) } },
  ]);
});

describe('robots', () => {
  test('take their options, state and modules, and share one model', async () => {
    const options = 'joint_order="right_joint left_joint" collide_parent="1" convexify_meshes="1"';
    const { objects: robots } = await loadDrop({
      'w.xml': world(
        objects(
          fork(options, '<state qpos="1, 2" qvel="3 4"/>'),
          fork('modules=""'),
          fork('modules="hook"'),
        ),
      ),
      'fork.urdf': FORK,
      'modules/hook': link('hook') + joint('fixed', 'tip', 'hook'),
    });
    expect(robots[0]).toMatchObject({
      jointOrder: ['right_joint', 'left_joint'],
      collideWithParent: true,
      convexifyCollisionMeshes: true,
      q: [1, 2],
      u: [3, 4],
    });
    const models = robots.flatMap((object) => (object.kind === 'robot' ? object.model : []));
    expect(models[1]).toBe(models[0]);
    expect(models[2].links.at(-1)?.name).toBe('hook');
  });

  test("are found by name from another machine's path, with their meshes under res_dir", async () => {
    const model = await loadDrop({
      'drop/worlds/w.xml': world(
        objects('<articulatedSystem urdfPath="C:\\me\\a.urdf" resDir="[THIS_DIR]/../art"/>'),
      ),
      'drop/robot/a.urdf': robotWithMeshes('x.obj'),
      'drop/robot/b.urdf': FORK,
      'drop/art/meshes/x.obj': `${OBJ_VERTICES}f 1 2 3`,
      'drop/x.obj': 'not this one',
    });
    expect(model).toMatchObject({ objects: [{ kind: 'robot' }], missing: [], warnings: [] });
  });

  test("may be xacro or templates, and one error names all of the robots' parameters", async () => {
    const drop = {
      'w.xml': world(
        objects(
          '<articulated_system urdf_path="a.xacro"/><articulated_system urdf_path="b.urdf"/>',
        ),
      ),
      'a.xacro': robot(link('$(arg first)')),
      'b.urdf': robot(link('@@second')),
    };
    await expect(loadDrop(drop)).rejects.toMatchObject({ parameters: ['first', 'second'] });
    expect((await loadDrop(drop, { first: 'x', second: 'y' })).objects).toMatchObject([
      { model: { root: 'x' } },
      { model: { root: 'y' } },
    ]);
  });
});

test('wires hold on to a point of a body, or to a frame', async () => {
  const { wires } = await loadDrop({
    'w.xml': world(
      wire(
        'type="stiff" stretch_type="both" width="0.1" color="1,0,0,1"',
        'name="fork" frame="tip_joint"',
      ),
      wire('type="compliant" stiffness="50"', 'name="fork" localIndex="2" pos="0 0 1"'),
      wire('type="custom" tension="3"', 'name="fork"'),
      objects(ball('a'), fork()),
    ),
    'fork.urdf': FORK,
  });
  const centre = { object: 0, body: 0, position: [0, 0, 0] };
  expect(wires).toMatchObject([
    {
      stretchType: 'BOTH',
      width: 0.1,
      color: '1 0 0 1',
      ends: [{ object: 1, body: 1, position: [1, 0, 0] }, centre],
    },
    { stiffness: 50, ends: [{ object: 1, body: 2, position: [0, 0, 1] }, centre] },
    { tension: 3, stretchType: 'COMPRESSION_RESISTANT_ONLY' },
  ]);
});

describe('includes', () => {
  const drop = {
    'w.xml': world(
      '<params><x value="own"/></params><timeStep value="0.5"/>',
      objects(ball('@@x'), ball('@@z')),
      include('parts/a.xml'),
    ),
    'parts/a.xml': world(
      '<timeStep value="0.1"/><gravity value="0 0 0"/>',
      objects(ball('@@x')),
      include('b.xml'),
    ),
    'parts/b.xml': world(objects(ball('@@y'))),
  };

  test("come first, and get the caller's parameters but not the file's", async () => {
    const model = await loadDrop(drop, { x: 'given', y: 'deep', z: 'last' });
    expect(namesOf(model)).toEqual(['deep', 'given', 'own', 'last']);
    expect(model.settings).toEqual({ timeStep: 0.5, gravity: [0, 0, 0] });
  });

  test('add their unset parameters to one error', async () => {
    await expect(loadDrop(drop)).rejects.toMatchObject({ parameters: ['z', 'x', 'y'] });
  });

  const chain = (length: number, times: number): Record<string, string> =>
    Object.fromEntries(
      Array.from({ length }, (_, i) => [`${i}.xml`, world(include(`${i + 1}.xml`).repeat(times))]),
    );

  test.each([
    ['cycle: w.xml → w.xml', { 'w.xml': world(include('w.xml')) }],
    [
      'cycle: a.xml → b.xml → a.xml',
      { 'a.xml': world(include('b.xml')), 'b.xml': world(include('./A.xml')) },
    ],
    ['limit of 32 nested files', chain(40, 1)],
    ['limit of 1,000 includes', chain(30, 2)],
  ])('are refused: %s', async (message, files) => {
    await expect(loadDrop(files)).rejects.toThrow(new RegExp(`\\.xml:2:\\d+: .*${message}`));
  });
});

test('a file reads the same however an editor saved it', async () => {
  const text = `\n<!-- é -->\n<?xml version="1.0"?><?xml version="1.0"?>\n${world(objects(ball('café')))}`;
  const windows = text.replaceAll('\n', '\r\n');
  const saved = [
    `\uFEFF${windows}`,
    Buffer.from(`\uFEFF${windows}`, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16(),
    Buffer.from(text, 'latin1'),
  ];
  const clean = await loadDrop({ 'w.xml': text });
  expect(namesOf(clean)).toEqual(['café']);
  for (const content of saved) expect(await loadDrop({ 'w.xml': content })).toEqual(clean);
});
