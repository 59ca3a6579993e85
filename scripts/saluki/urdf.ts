// Saluki's mechanics. Inertias are summed from simple solids where the real masses would sit.
import { add, scale, subtract, type Vec3, ZERO } from '../../worker/math/spatial.ts';
import {
  EYE,
  FOOT_RADIUS,
  HIP,
  LEG_OFFSET,
  LIDAR,
  SHANK_LENGTH,
  THIGH_LENGTH,
} from './dimensions.ts';

interface Solid {
  mass: number;
  centre: Vec3;
  /** Principal moments for each kilogram, in m². */
  gyration: Vec3;
}

interface Actuator {
  range: [lower: number, upper: number];
  effort: number;
  velocity: number;
  rotorInertia: number;
}

// One motor throughout, geared 9:1. The knee's linkage adds a further 1.4:1.
const DRIVE = { effort: 36, velocity: 21, rotorInertia: 0.01 };
const ABDUCTION: Actuator = { ...DRIVE, range: [-0.75, 0.75] };
const FLEXION: Actuator = { ...DRIVE, range: [-1.2, 2.9] };
const KNEE: Actuator = { effort: 50, velocity: 15, rotorInertia: 0.02, range: [-2.6, -0.35] };
/** The hip angle that the robot stands at. The knee bends twice as far, to put the foot below. */
const CROUCH = 0.75;

const LEGS = [
  { name: 'FL', front: 1, left: 1 },
  { name: 'FR', front: 1, left: -1 },
  { name: 'RL', front: -1, left: 1 },
  { name: 'RR', front: -1, left: -1 },
];

const text = (...values: number[]): string => values.map((v) => +v.toPrecision(5)).join(' ');
const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
const origin = (xyz: Vec3, rpy?: Vec3): string =>
  `<origin xyz="${text(...xyz)}"${rpy ? ` rpy="${text(...rpy)}"` : ''}/>`;

function element(tag: string, attributes: string, children: string[]): string[] {
  return [`<${`${tag} ${attributes}`.trim()}>`, ...indent(children), `</${tag}>`];
}

function block(mass: number, centre: Vec3, [x, y, z]: Vec3): Solid {
  return { mass, centre, gyration: scale([y * y + z * z, x * x + z * z, x * x + y * y], 1 / 12) };
}

/** A motor: a solid cylinder about y. */
function motor(mass: number, centre: Vec3): Solid {
  const [radius, length] = [0.045, 0.05];
  const across = radius ** 2 / 4 + length ** 2 / 12;
  return { mass, centre, gyration: [across, radius ** 2 / 2, across] };
}

function inertial(solids: Solid[]): string[] {
  const mass = solids.reduce((sum, solid) => sum + solid.mass, 0);
  const com = solids.reduce((sum, solid) => add(sum, scale(solid.centre, solid.mass / mass)), ZERO);
  const moment = (i: number, j: number): number =>
    solids.reduce((sum, solid) => {
      const r = subtract(solid.centre, com);
      const diagonal = i === j ? solid.gyration[i] + Math.hypot(...r) ** 2 : 0;
      return sum + solid.mass * (diagonal - r[i] * r[j]);
    }, 0);
  const entries = ['xx', 'xy', 'xz', 'yy', 'yz', 'zz'].map((axes) => {
    const value = moment('xyz'.indexOf(axes[0]), 'xyz'.indexOf(axes[1]));
    return `i${axes}="${text(+value.toFixed(8))}"`;
  });
  return element('inertial', '', [
    origin(com),
    `<mass value="${text(mass)}"/>`,
    `<inertia ${entries.join(' ')}/>`,
  ]);
}

function visual(mesh: string, left = 1): string[] {
  const mirror = left < 0 ? ' scale="1 -1 1"' : '';
  return element('visual', '', [
    `<geometry><mesh filename="meshes/saluki_${mesh}.glb"${mirror}/></geometry>`,
  ]);
}

function collision(shape: string, xyz: Vec3, rpy?: Vec3): string[] {
  return element('collision', '', [origin(xyz, rpy), `<geometry><${shape}/></geometry>`]);
}

function link(name: string, ...parts: string[][]): string[] {
  return element('link', `name="${name}"`, parts.flat());
}

function joint(
  name: string,
  type: string,
  parent: string,
  child: string,
  rest: string[],
): string[] {
  return element('joint', `name="${name}" type="${type}"`, [
    `<parent link="${parent}"/>`,
    `<child link="${child}"/>`,
    ...rest,
  ]);
}

function driven(
  xyz: Vec3,
  axis: Vec3,
  { range, effort, velocity, rotorInertia }: Actuator,
): string[] {
  return [
    origin(xyz),
    `<axis xyz="${text(...axis)}"/>`,
    `<limit lower="${range[0]}" upper="${range[1]}" effort="${effort}" velocity="${velocity}"/>`,
    `<dynamics damping="0.02" rotor_inertia="${rotorInertia}"/>`,
  ];
}

function trunk(): string[] {
  const frameAndShell = block(4.2, [0.015, 0, 0.01], [0.64, 0.15, 0.12]);
  const battery = block(3, [-0.015, 0, -0.025], [0.2, 0.16, 0.07]);
  const abductionMotors = LEGS.map(({ front, left }) =>
    block(0.6, [front * (HIP.x - 0.075), left * HIP.y, 0], [0.05, 0.08, 0.08]),
  );
  return link(
    'trunk',
    inertial([frameAndShell, battery, ...abductionMotors]),
    visual('trunk'),
    collision('box size="0.68 0.14 0.11"', [0.022, 0, 0.012]),
    collision('box size="0.25 0.2 0.145"', [0, 0, 0.003]),
  );
}

function leg({ name, front, left }: (typeof LEGS)[number]): string[] {
  const [hip, thigh, shank, foot] = ['hip', 'thigh', 'shank', 'foot'].map((x) => `${name}_${x}`);
  const hipAt: Vec3 = [front * HIP.x, left * HIP.y, 0];
  const thighAt: Vec3 = [0, left * LEG_OFFSET, 0];
  const kneeAt: Vec3 = [0, 0, -THIGH_LENGTH];
  const footAt: Vec3 = [0, 0, -SHANK_LENGTH];
  const hipMotorAt: Vec3 = [0, left * 0.035, 0];
  const aboutY: Vec3 = [Math.PI / 2, 0, 0];
  return [
    joint(`${name}_abduction`, 'revolute', 'trunk', hip, driven(hipAt, [1, 0, 0], ABDUCTION)),
    link(
      hip,
      inertial([motor(0.75, hipMotorAt)]),
      visual('hip', left),
      collision('cylinder radius="0.045" length="0.05"', hipMotorAt, aboutY),
    ),
    joint(`${name}_flexion`, 'revolute', hip, thigh, driven(thighAt, [0, 1, 0], FLEXION)),
    link(
      thigh,
      inertial([motor(0.85, ZERO), block(0.4, [0, 0, -0.115], [0.05, 0.036, 0.21])]),
      visual('thigh', left),
      collision('cylinder radius="0.05" length="0.05"', ZERO, aboutY),
      collision('capsule radius="0.024" length="0.17"', [0, 0, 0.085 - THIGH_LENGTH]),
    ),
    joint(`${name}_knee`, 'revolute', thigh, shank, driven(kneeAt, [0, 1, 0], KNEE)),
    link(
      shank,
      inertial([block(0.2, [-0.005, 0, -0.09], [0.026, 0.022, 0.22])]),
      visual('shank'),
      collision('capsule radius="0.013" length="0.14"', [-0.006, 0, -0.11]),
    ),
    joint(`${name}_ankle`, 'fixed', shank, foot, [origin(footAt)]),
    link(
      foot,
      inertial([block(0.06, ZERO, [0.04, 0.04, 0.04])]),
      collision(`sphere radius="${FOOT_RADIUS}"`, ZERO),
    ),
  ].flat();
}

/** Their mass is counted in the trunk's shell. */
function sensors(): string[] {
  const sensor = (name: string, type: string, rate: number, children: string[]): string[] =>
    element('sensor', `name="${name}" link="trunk" type="${type}" update_rate="${rate}"`, children);
  const camera = (left: number, width: number, far: number): string[] => [
    origin([EYE.x, left * EYE.y, EYE.z]),
    ...element('camera', 'horizontal_fov="1.5"', [
      `<image width="${width}" height="${0.75 * width}"/>`,
      `<clip near="0.05" far="${far}"/>`,
    ]),
  ];
  return element('sultana', '', [
    ...sensor('imu', 'imu', 200, ['<limit acc_limit="160" ang_vel_limit="35"/>']),
    ...sensor('color', 'rgb', 15, camera(1, 320, 100)),
    ...sensor('depth', 'depth', 15, camera(-1, 160, 10)),
    ...sensor('lidar', 'spinning_lidar', 10, [
      origin([LIDAR.x, 0, LIDAR.z]),
      '<yaw samples="512"/>',
      '<pitch samples="32" min_angle="-0.35" max_angle="0.27"/>',
      '<spin direction="counter-clockwise" rate="10"/>',
      '<range min="0.6" max="30"/>',
    ]),
  ]);
}

export function salukiUrdf(): string {
  const height = (THIGH_LENGTH + SHANK_LENGTH) * Math.cos(CROUCH) + FOOT_RADIUS;
  const stance = [0, 0, height, 1, 0, 0, 0, ...LEGS.flatMap(() => [0, CROUCH, -2 * CROUCH])];
  return [
    '<?xml version="1.0"?>',
    '<!-- Written by scripts/saluki/generate.ts. -->',
    ...element('robot', 'name="Saluki"', [
      ...trunk(),
      ...LEGS.flatMap(leg),
      `<constraints nominal_config="${text(...stance)}"/>`,
      ...sensors(),
    ]),
    '',
  ].join('\n');
}
