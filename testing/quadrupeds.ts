// Quadrupeds of many builds, to show that walking does not depend on any one robot.
import { joint, link, robot } from './robots.ts';

export interface Build {
  /** In kilograms, and the share of that which is in the legs. */
  mass: number;
  legShare: number;
  /** In metres. The length and width are between the hips. */
  length: number;
  width: number;
  thigh: number;
  shank: number;
  /** The way that the front and hind knees may bend: −1 points a knee backward, and 0 allows either. */
  knees: [front: number, hind: number];
  /** Like a lizard, with hips that turn about the vertical. */
  sprawls: boolean;
  /** The right side's hinges turn the other way. */
  mirrored: boolean;
  /** Without feet, it stands on the ends of box-shaped shanks. */
  feet: boolean;
  /** Of the trunk's centre of mass, forward. */
  offset: number;
  /** In N m s and N m. */
  damping: number;
  friction: number;
}

const USUAL: Build = {
  mass: 15,
  legShare: 0.45,
  length: 0.4,
  width: 0.12,
  thigh: 0.21,
  shank: 0.21,
  knees: [-1, -1],
  sprawls: false,
  mirrored: false,
  feet: true,
  offset: 0,
  damping: 0,
  friction: 0,
};

export const BUILDS = {
  small: { mass: 2.5, length: 0.24, width: 0.1, thigh: 0.12, shank: 0.12, legShare: 0.3 },
  heavy: { mass: 95, length: 0.75, width: 0.4, thigh: 0.36, shank: 0.36, knees: [-1, 1] },
  'long-shanked': { thigh: 0.18, shank: 0.3, knees: [1, 1], mirrored: true, offset: 0.05 },
  'heavy-legged': { mass: 30, legShare: 0.65, length: 0.6, thigh: 0.3, shank: 0.3, knees: [0, 0] },
  'stiff-jointed': { damping: 1, friction: 0.5, feet: false },
  sprawling: { mass: 6, length: 0.3, width: 0.2, thigh: 0.14, shank: 0.24, sprawls: true },
} satisfies Record<string, Partial<Build>>;

function box(name: string, mass: number, size: number[], centre: number[], solid = true): string {
  const [x, y, z] = size.map((side) => (mass * side ** 2) / 12);
  return link(name, {
    mass,
    com: centre.join(' '),
    inertia: [y + z, x + z, x + y],
    shape: solid ? `<box size="${size.join(' ')}"/>` : undefined,
    shapeOrigin: `xyz="${centre.join(' ')}"`,
  });
}

function leg(build: Build, name: string, end: number, side: number): string[] {
  const { thigh, shank, sprawls } = build;
  const mass = (build.mass * build.legShare) / 4;
  const girth = 0.12 * thigh;
  const flip = build.mirrored ? side : 1;
  const knee = sprawls ? 0 : flip * build.knees[end > 0 ? 0 : 1];
  const hinge = (xyz: number[], axis: number[], [lower, upper]: number[]): string =>
    `<origin xyz="${xyz.join(' ')}"/><axis xyz="${axis.join(' ')}"/>
    <limit lower="${lower}" upper="${upper}" effort="${6 * build.mass * (thigh + shank)}" velocity="25"/>
    <dynamics damping="${build.damping}" friction="${build.friction}"/>`;
  const pitch = sprawls ? [side, 0, 0] : [0, flip, 0];
  const kneeAt = sprawls ? [0, side * thigh, 0] : [0, 0, -thigh];
  const bends = knee === 0 ? [-2.7, 2.7] : [0.3 * knee, 2.7 * knee].sort((a, b) => a - b);
  const hip = [(end * build.length) / 2, (side * build.width) / 2, 0];
  const parts = [
    box(`${name}_hip`, 0.4 * mass, [3 * girth, 3 * girth, 3 * girth], [0, 0, 0], false),
    box(
      `${name}_thigh`,
      0.48 * mass,
      kneeAt.map((along) => Math.abs(along) || girth),
      kneeAt.map((along) => along / 5),
      false,
    ),
    box(`${name}_shank`, 0.1 * mass, [girth, girth, shank], [0, 0, -shank / 2]),
    joint(
      'revolute',
      'trunk',
      `${name}_hip`,
      hinge(hip, sprawls ? [0, 0, 1] : [flip, 0, 0], [-1.2, 1.2]),
    ),
    joint(
      'revolute',
      `${name}_hip`,
      `${name}_thigh`,
      hinge([0, side * 0.35 * thigh, 0], pitch, [-2.5, 2.5]),
    ),
    joint('revolute', `${name}_thigh`, `${name}_shank`, hinge(kneeAt, pitch, bends)),
  ];
  if (!build.feet) return parts;
  const inertia = new Array<number>(3).fill(0.008 * mass * girth ** 2);
  return [
    ...parts,
    link(`${name}_foot`, { mass: 0.02 * mass, inertia, shape: `<sphere radius="${girth}"/>` }),
    joint('fixed', `${name}_shank`, `${name}_foot`, `<origin xyz="0 0 ${-shank}"/>`),
  ];
}

/** Its legs come in no usual order, under names that say nothing. */
export function quadruped(changes: Partial<Build> = {}, ...more: string[]): string {
  const build = { ...USUAL, ...changes };
  const size = [build.length, build.width + 0.3 * build.thigh, 0.5 * build.thigh];
  return robot(
    box('trunk', build.mass * (1 - build.legShare), size, [build.offset, 0, 0]),
    ...leg(build, 'a', -1, 1),
    ...leg(build, 'b', 1, -1),
    ...leg(build, 'c', -1, -1),
    ...leg(build, 'd', 1, 1),
    ...more,
  );
}
