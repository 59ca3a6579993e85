import { describe, expect, test } from 'vitest';
import { formatProblem } from '../problem.ts';
import type { Joint } from '../robot-model.ts';
import { inertial, joint, link, robot, robotWithMeshes, visual } from '../testing/robots.ts';
import { parseUrdf } from './urdf.ts';

const withJoint = (type: string, content = ''): string =>
  robot(link('a'), link('b'), joint(type, 'a', 'b', content));
const readJoint = (type: string, content = ''): Joint =>
  parseUrdf(withJoint(type, content)).joints[0];
const warningsOf = (text: string): string[] => parseUrdf(text).warnings.map(formatProblem);
const close = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 9));

describe('joints', () => {
  const UNLIMITED = { lower: -Infinity, upper: Infinity, effort: Infinity, velocity: Infinity };

  test.each([
    ['revolute', ''],
    ['revolute', '<limit lower="0" upper="0" effort="0" velocity="0"/>'],
    ['prismatic', '<limit lower="-1e16" upper="inf" effort="-1" velocity="1.79769e+308"/>'],
    ['continuous', '<limit lower="1" upper="-1"/>'],
    ['fixed', '<limit lower="" upper=""/><axis xyz="0 0 0"/><mimic joint="gone"/>'],
  ])('a %s joint with %j is unlimited', (type, limit) => {
    expect(readJoint(type, limit)).toMatchObject(UNLIMITED);
  });

  test('one bound leaves the other open', () => {
    expect(readJoint('revolute', '<limit upper="+.5" effort="3." velocity="2E0"/>')).toMatchObject({
      lower: -Infinity,
      upper: 0.5,
      effort: 3,
      velocity: 2,
    });
  });

  test('dynamics carry rotor inertia and a spring', () => {
    const dynamics =
      '<dynamics damping="1" friction="2" rotor_inertia="3" stiffness="4" spring_mount="-5"/>';
    expect(readJoint('revolute', dynamics)).toMatchObject({
      damping: 1,
      friction: 2,
      rotorInertia: 3,
      stiffness: 4,
      springMount: [-5],
    });
    expect(readJoint('spherical', '<dynamics spring_mount="0 0 2 0"/>').springMount).toEqual([
      0, 0, 1, 0,
    ]);
  });

  test('an origin may be turned by a quaternion, scalar last', () => {
    const byAngles = readJoint('fixed', `<origin rpy="0 0 ${Math.PI / 2}"/>`).origin.orientation;
    expect(readJoint('fixed', '<origin quat_xyzw="0 0 1 1"/>').origin.orientation).toEqual(
      close([...byAngles]),
    );
  });

  const mimics = (...leaders: string[]): string =>
    robot(
      link('base'),
      ...leaders.flatMap((leader, i) => [
        link(`f${i}`),
        joint(
          leader === 'fixed' ? 'fixed' : 'revolute',
          'base',
          `f${i}`,
          /^f\d/.test(leader) ? `<mimic joint="${leader}_joint" offset="0.1"/>` : '',
        ),
      ]),
    );

  test('mimics may form a chain through later joints', () => {
    expect(parseUrdf(mimics('f1', 'f2', 'free')).joints.map(({ mimic }) => mimic)).toEqual([
      { joint: 'f1_joint', multiplier: 1, offset: 0.1 },
      { joint: 'f2_joint', multiplier: 1, offset: 0.1 },
      undefined,
    ]);
  });

  test('a mimic of a fixed joint is dropped with a warning', () => {
    const { joints, warnings } = parseUrdf(mimics('f1', 'fixed'));
    expect(joints[0].mimic).toBeUndefined();
    expect(warnings[0].cause).toContain('which is fixed');
  });

  test('mimic cycles and unknown leaders are refused', () => {
    expect(() => parseUrdf(mimics('f0'))).toThrow('"f0_joint" mimics itself');
    expect(() => parseUrdf(mimics('f1', 'f2', 'f1'))).toThrow('"f1_joint" mimics itself');
    expect(() => parseUrdf(mimics('f7'))).toThrow('"f7_joint", which does not exist');
  });
});

describe('links', () => {
  test('an inertia is turned onto the axes of its link', () => {
    const content = `<inertial><origin xyz="1 2 3" rpy="0 0 ${Math.PI / 4}"/><mass value="2"/><inertia ixx="2" iyy="4" izz="5"/></inertial>`;
    expect(parseUrdf(robot(link('a', content))).links[0].inertial).toEqual({
      mass: 2,
      com: [1, 2, 3],
      inertia: close([3, -1, 0, -1, 3, 0, 0, 0, 5]),
    });
  });

  test.each(['length', 'height'])(
    'a capsule takes its %s, and a collision its contact material',
    (name) => {
      const collision = `<collision><geometry><capsule radius="1" ${name}="2"/></geometry><material name=""><contact name="ice"/></material></collision>`;
      expect(parseUrdf(robot(link('a', collision))).links[0].collisions).toMatchObject([
        { geometry: { type: 'capsule', radius: 1, height: 2 }, material: 'ice' },
      ]);
    },
  );

  test('a visual takes its own colour, or a named one from anywhere in the file', () => {
    const ball = (material: string): string => visual('<sphere radius="1"/>', material);
    const paint = (name: string, rgba: string): string =>
      `<material name="${name}"><color rgba="${rgba}"/></material>`;
    const visuals = [
      '<material name="red"/>',
      '<material name="blue"/>',
      paint('blue', '0 0 1 1'),
      paint('red', '1 1 0 1'),
      '',
    ];
    const { links } = parseUrdf(
      robot(link('a', visuals.map(ball).join('')), paint('red', '1 0 0 1')),
    );
    expect(links[0].visuals.map(({ color }) => color?.join(' '))).toEqual([
      '1 0 0 1',
      '0 0 1 1',
      '0 0 1 1',
      '1 1 0 1',
      undefined,
    ]);
  });

  test('text alone lists each mesh once as missing', () => {
    expect(parseUrdf(robotWithMeshes('a.stl', 'b.stl', 'a.stl')).missing).toEqual([
      'a.stl',
      'b.stl',
    ]);
  });
});

test('the nominal configuration is kept', () => {
  const text = robot(
    link('world', ''),
    link('b'),
    joint('revolute', 'world', 'b'),
    '<constraints nominal_config="0.3"/>',
  );
  expect(parseUrdf(text).nominalConfiguration).toEqual([0.3]);
});

test("other programs' settings pass without a word", () => {
  const gazebo =
    '<gazebo><plugin config="$(find a)/b.yaml"/></gazebo><transmission><joint name="x"/></transmission>';
  expect(warningsOf(robot(link('a'), gazebo))).toEqual([]);
});

test.each([
  [
    ':2:1: link "a": no real body has this inertia',
    robot(link('a', inertial(1, 'ixx="1" iyy="1" izz="3"'))),
  ],
  [
    ':4:1: joint "b_joint" moves no mass',
    robot(link('a'), link('b', ''), joint('revolute', 'a', 'b')),
  ],
  ['the robot has no mass', robot(link('a', ''))],
  ['point mass', robot(link('a', '<inertial><mass value="1"/></inertial>'))],
  ['the element "colision" in <link>', robot(link('a', inertial() + '<colision/><colision/>'))],
  ['the attribute "xzy" of <origin>', withJoint('fixed', '<origin xzy="0 0 1"/>')],
  ['only the first <origin>', withJoint('fixed', '<origin/><origin/>')],
  ['no position limits', withJoint('spherical', '<limit lower="1"/>')],
  ['the shape "cone" is unknown', robot(link('a', inertial() + visual('<cone/>')))],
  ['the mesh is empty', robot(link('a', inertial() + visual('<mesh filename=""/>')))],
  ['there is no geometry', robot(link('a', inertial() + visual('')))],
  [
    'colour "255 0 0 1"',
    robot(link('a'), '<material name="m"><color rgba="255 0 0 1"/></material>'),
  ],
  [
    'the sensor file "imu.xml" was not found',
    robot(`<link name="a" sensor="imu.xml">${inertial()}</link>`),
  ],
  ['"weld" in <constraints>', robot(link('a'), '<constraints><weld/></constraints>')],
])('warns once: %s', (message, text) => {
  expect(warningsOf(text)).toEqual([expect.stringContaining(message)]);
});

test('a massless link between two joints that carry mass is no fault', () => {
  const text = robot(
    link('a'),
    link('b', ''),
    link('c'),
    joint('revolute', 'a', 'b'),
    joint('revolute', 'b', 'c'),
  );
  expect(warningsOf(text)).toEqual([]);
});

test.each([
  ['"0,4" is not a number. Use no commas', withJoint('fixed', '<origin xyz="0,4 0 0"/>')],
  ['"NaN" is not a number', withJoint('revolute', '<limit lower="NaN"/>')],
  ['"0x10" is not a number', withJoint('fixed', '<origin xyz="0x10 0 0"/>')],
  ['"1e999" is not a number', withJoint('fixed', '<origin xyz="1e999 0 0"/>')],
  ['minus sign', withJoint('fixed', '<origin xyz="−1 0 0"/>')],
  ['"0 0" has 2 numbers. Write 3', withJoint('fixed', '<origin xyz="0 0"/>')],
  ['over the limit of 1e+15', robot(link('a', inertial(1e200)))],
  ['link "a": mass -1 is negative', robot(link('a', inertial(-1)))],
  ['negative principal moment', robot(link('a', inertial(1, 'ixx="1" ixy="2" iyy="1" izz="1"')))],
  ['box size is negative', robot(link('a', visual('<box size="1 -1 1"/>')))],
  ['damping -1 is negative', withJoint('revolute', '<dynamics damping="-1"/>')],
  ['the axis is zero', withJoint('revolute', '<axis xyz="0 0 0"/>')],
  ['lower limit 1 is not below', withJoint('revolute', '<limit lower="1" upper="-1"/>')],
  ['the type "constructor" is unknown', withJoint('constructor')],
  ['has no <child>', robot(link('a'), '<joint name="j" type="fixed"><parent link="a"/></joint>')],
  ['child link "b" does not exist', robot(link('a'), joint('fixed', 'a', 'b'))],
  ['already defined on line 2', robot(link('a'), link('a'))],
  ['both roots', robot(link('a'), link('b'))],
  ['has no links', robot()],
  [
    'two parents',
    robot(
      link('a'),
      link('b'),
      joint('fixed', 'a', 'b'),
      joint('fixed', 'a', 'b').replace('b_joint', 'j'),
    ),
  ],
  [
    'closes a loop',
    robot(link('a'), link('b'), joint('fixed', 'a', 'b'), joint('fixed', 'b', 'a')),
  ],
  ['closes a loop', robot(link('a'), link('b'), joint('fixed', 'b', 'b'))],
  ['has 2 numbers, and the robot 7', robot(link('a'), '<constraints nominal_config="0 0"/>')],
  ['"xacro:include" is xacro', robot('<xacro:include filename="a"/>')],
  ['"${prefix}a" is xacro', robot(link('${prefix}a'))],
  ['parameter "x" has no value', withJoint('fixed', '<origin xyz="@@x 0 0"/>')],
  ['an MJCF model', '<mujoco/>'],
])('refuses with a place: %s', (message, text) => {
  expect(() => parseUrdf(text, 'arm.urdf')).toThrow(message);
  expect(() => parseUrdf(text, 'arm.urdf')).toThrow(/^arm\.urdf:\d+:\d+: /);
});
