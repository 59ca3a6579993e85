// What the reader of world files leaves out, warns of and refuses.
import { expect, test } from 'vitest';
import { parseWorld } from '../parse-world.ts';
import { formatProblem } from '../problem.ts';
import { asciiStl } from '../testing/meshes.ts';
import { link, robot } from '../testing/robots.ts';
import { ball, fork, FORK, include, loadDrop, objects, wire, world } from '../testing/worlds.ts';

test('what is missing is listed and left out, from text and from files alike', async () => {
  const text = world(
    include('gone.xml'),
    objects(
      fork(),
      '<heightmap text="h.txt"/>',
      ball('a'),
      '<mesh name="m" mass="1" file_name="m.obj"/>',
    ),
    wire('type="stiff"', 'name="fork"'),
    wire('type="stiff"', 'name="included"'),
    wire('type="stiff"', 'name="m"'),
  );
  const model = await loadDrop({ 'world.xml': text });
  expect(model).toMatchObject({
    missing: ['[THIS_DIR]/gone.xml', '[THIS_DIR]/fork.urdf', 'h.txt', 'm.obj'],
    objects: [{ name: 'a' }, { name: 'm', shape: { mesh: { parts: [] } } }],
    wires: [{ ends: [{ object: 1 }, { object: 0 }] }],
  });
  expect(model.warnings).toHaveLength(6);
  expect(parseWorld(text)).toEqual(model);
});

test.each([
  ['"softBody" in <objects>', objects('<softBody/>')],
  ['"tendon" in <raisim>', '<tendon/>'],
  ['"tuning" in <sphere>', objects(ball('a', '', '<tuning/>'))],
  ['"linVell" of <state>', objects(ball('a', '', '<state linVell="1 0 0"/>'))],
  [
    '"rolling_friction" of <default>',
    '<material><default friction="1" rolling_friction="0.1"/></material>',
  ],
  ['"max_contacts" of <simulation>', '<simulation max_contacts="4"/>'],
  ['"body_type" repeats', objects(ball('a', 'bodyType="static" body_type="dynamic"'))],
  ['text in <objects>', objects('@@stray')],
  ['convex decomposition', objects('<mesh mass="1" file_name="m.stl" collision_mode="2"/>')],
  ['2 is used on every axis', objects('<mesh mass="1" file_name="m.stl" scale="2 1 1"/>')],
  ["ground's group is fixed", objects('<ground collision_group="2"/>')],
  [
    '"cone" is not supported in a compound',
    objects(`<compound mass="1"><children><cone/>${ball('a')}</children></compound>`),
  ],
  ['the type "cloth"', '<object_class><flag type="cloth"/></object_class>'],
  ['no real body', objects(ball('a', '', '<inertia xx="1" yy="1" zz="5"/>'))],
  [
    '2 objects are named "a"',
    objects(ball('a'), ball('a'), ball('b')) + wire('type="stiff"', 'name="b"'),
  ],
  [
    'left out, since "b" is',
    objects(ball('a'), ball('b', 'exist="false"')) + wire('type="stiff"', 'name="b"'),
  ],
  [
    '"x" of <sphere>',
    objects(`<array idx="@@i" start="0" end="9">${ball('a', 'x="@@i"')}</array>`),
  ],
])('warns once: %s', async (message, content) => {
  const { warnings } = await loadDrop({ 'w.xml': world(content), 'm.stl': asciiStl() });
  expect(warnings.map(formatProblem)).toEqual([
    expect.stringMatching(new RegExp(`^w\\.xml:2:\\d+: .*${message}`)),
  ]);
});

const compoundClass = (name: string, children: string): string =>
  `<${name} type="compound" mass="1"><children>${children}</children></${name}>`;
const DOUBLING_CLASSES = Array.from({ length: 30 }, (_, i) =>
  compoundClass(`c${i + 1}`, `<c${i}/><c${i}/>`),
);

test.each([
  ['time_step 0 is not positive', '<timeStep value="0"/>'],
  ['"0 -9,81 0" has 4 numbers', '<gravity value="0 -9,81 0"/>'],
  ['solver_iterations 0', '<simulation solver_iterations="0"/>'],
  ['restitution 1.5 is above 1', '<material><default friction="1" restitution="1.5"/></material>'],
  [
    'friction -1 is negative',
    '<material><pair_prop name1="a" name2="b" friction="-1"/></material>',
  ],
  ["the box's y -1 is not positive", objects('<box mass="1"><dim x="1" y="-1" z="1"/></box>')],
  ['has no <dim>', objects('<box mass="1"/>')],
  ['needs a positive mass, not 0', objects(ball('a').replace('"1"', '"0"'))],
  ['sphere "a": sphere mass "0,4" is not a number', objects(ball('a').replace('"1"', '"0,4"'))],
  ['no real body', objects(ball('a', '', '<inertia xx="1" xy="2" yy="1" zz="1"/>'))],
  ['quat is zero', objects(ball('a', '', '<state quat="0 0 0 0"/>'))],
  ['"frozen" is unknown', objects(ball('a', 'body_type="frozen"'))],
  ['"maybe" is unknown', objects(ball('a', 'exist="maybe"'))],
  ['no set of groups', objects(ball('a', 'collision_group="collision[64]"'))],
  ['no set of groups', objects(ball('a', 'collision_mask="18446744073709551616"'))],
  ['has no shape', objects('<compound mass="1"><children/></compound>')],
  ['scale 0 is not positive', objects('<mesh mass="1" file_name="m.obj" scale="0"/>')],
  ['has no heights', objects('<heightmap/>')],
  ['need 4 heights, not 3', objects('<heightmap x_sample="2" y_sample="2" height="0 0 0"/>')],
  [
    'fractalOctaves',
    objects(
      '<heightmap x_sample="2" y_sample="2"><terrain_properties fractal_octaves="1e9"/></heightmap>',
    ),
  ],
  [
    'height samples in a world',
    objects(
      '<heightmap x_sample="3000" y_sample="3000"><terrain_properties/></heightmap>'.repeat(3),
    ),
  ],
  ['qpos has 3 numbers, and the robot 2', objects(fork('', '<state qpos="0 0 0"/>'))],
  ['qvel has 1 numbers', objects(fork('', '<state qvel="0"/>'))],
  [
    'are a quaternion, and all zero',
    objects(
      '<articulated_system urdf_path="free.urdf"><state qpos="0 0 1 0 0 0 0"/></articulated_system>',
    ),
  ],
  ['joint_order leaves out "right_joint"', objects(fork('joint_order="left_joint"'))],
  ['kp has a negative entry', objects(fork('', '<sultana_settings kp="1 -1"/>'))],
  ['no object is named "b"', objects(ball('a')) + wire('type="stiff"', 'name="b"')],
  ['has no "stiffness"', objects(ball('a')) + wire('type="compliant"', 'name="a"')],
  [
    'has no body 3',
    objects(ball('a'), fork()) + wire('type="stiff"', 'name="fork" local_index="3"'),
  ],
  ['has no frame "x"', objects(ball('a'), fork()) + wire('type="stiff"', 'name="fork" frame="x"')],
  [
    '32 nested classes',
    `<object_class>${compoundClass('c', '<c/>')}</object_class>${objects('<c/>')}`,
  ],
  [
    'compound shapes and robot links',
    `<object_class>${compoundClass('c0', ball('a'))}${DOUBLING_CLASSES.join('')}</object_class>${objects('<c30/>')}`,
  ],
])('refuses with a place: %s', async (message, content) => {
  const loading = loadDrop({
    'w.xml': world(content),
    'fork.urdf': FORK,
    'free.urdf': robot(link('a')),
  });
  await expect(loading).rejects.toThrow(message);
  await expect(loading).rejects.toThrow(/^w\.xml:2:\d+: /);
});
