// Saluki's looks. Leg parts are those of the front left leg; the URDF mirrors them.
import { BoxGeometry, type BufferGeometry, CapsuleGeometry, SphereGeometry } from 'three';
import {
  EYE,
  FOOT_RADIUS,
  HIP,
  LEG_OFFSET,
  LIDAR,
  SHANK_LENGTH,
  THIGH_LENGTH,
} from './dimensions.ts';
import { ALLOY, AMBER, GLASS, GRAPHITE, PEARL, RUBBER } from './finishes.ts';
import type { Assembly } from './glb.ts';
import { disc, hull, panel, solid, steps, turned } from './surfaces.ts';

const QUARTER_TURN = Math.PI / 2;
const SIDES = [1, -1];

/** Limbs are lofted along x, then hung along -z. Their "top" faces forward. */
const hung = (piece: BufferGeometry): BufferGeometry => piece.rotateY(QUARTER_TURN);
/** Turns a part made about y to point along x. */
const forward = (piece: BufferGeometry): BufferGeometry => piece.rotateZ(-QUARTER_TURN);
/** The same angles on the right-hand side of a hull. */
const opposite = (around: number[]): number[] => around.map((angle) => 180 - angle).reverse();

function trunk(): Assembly {
  // Deep in the chest for the battery, and pinched at both ends to clear the hips.
  const body = hull(
    [
      [-0.318, 0.046, -0.02, 0.036],
      [-0.31, 0.06, -0.034, 0.048],
      [-0.275, 0.07, -0.046, 0.06],
      [-0.175, 0.072, -0.052, 0.067],
      [-0.115, 0.102, -0.062, 0.071],
      [0.105, 0.106, -0.074, 0.076],
      [0.17, 0.074, -0.058, 0.075],
      [0.265, 0.074, -0.048, 0.071],
      [0.325, 0.074, -0.036, 0.062],
      [0.352, 0.066, -0.026, 0.052],
      [0.362, 0.054, -0.016, 0.041],
    ],
    4.5,
  );
  const rump = [-0.31, -0.296, -0.275, -0.225, ...steps(-0.175, -0.115, 5)];
  const middle = [-0.112, -0.04, 0.04, 0.102];
  const neck = [...steps(0.105, 0.17, 5), 0.22, 0.265];
  const head = [0.268, 0.3, 0.325, 0.34, 0.35];
  const back = steps(10, 170, 20);
  const flanks = (along: number[], around: number[], lift: number): BufferGeometry[] =>
    [around, opposite(around)].map((side) => panel(body, along, side, lift));
  const visor = hull(
    [
      [0.345, 0.066, -0.026, 0.053],
      [0.36, 0.062, -0.022, 0.049],
      [0.367, 0.054, -0.015, 0.042],
    ],
    4.5,
  );
  const rail = (side: number): BufferGeometry =>
    forward(new CapsuleGeometry(0.0045, 0.19, 2, 8)).translate(-0.005, side * 0.042, 0.083);
  const lens = (radius: number, depth: number, side: number): BufferGeometry =>
    forward(disc(radius, 0, depth, 16)).translate(EYE.x - 0.004, side * EYE.y, EYE.z);
  /** A part of the lidar, between two heights from its window. */
  const drum = (radius: number, from: number, to: number): BufferGeometry =>
    disc(radius, from, to, 24).rotateX(QUARTER_TURN).translate(LIDAR.x, 0, LIDAR.z);
  const vents = steps(-0.085, -0.045, 4).flatMap((x) => flanks([x, x + 0.004], [-24, -8], 0.0036));

  return [
    [
      GRAPHITE,
      [
        solid(body, [-0.318, ...rump, ...neck, 0.325, 0.35], 32),
        panel(body, [-0.105, -0.04, 0.04, 0.095], steps(60, 120, 4), 0.006),
        ...vents,
        drum(0.034, -0.04, -0.016),
        drum(0.032, 0.012, 0.02),
      ],
    ],
    [
      PEARL,
      [
        ...[rump, middle, neck].map((along) => panel(body, along, back, 0.003)),
        panel(body, head, steps(-46, 226, 34), 0.003),
        ...flanks(middle, steps(-38, 0, 5), 0.003),
      ],
    ],
    [
      AMBER,
      [
        ...flanks(middle, [2, 8], 0.0025),
        panel(body, [...neck.slice(2), ...head.slice(0, 4)], [82, 90, 98], 0.0037),
        drum(0.0325, -0.016, -0.012),
        new BoxGeometry(0.002, 0.056, 0.004).translate(0.367, 0, -0.004),
        new BoxGeometry(0.002, 0.06, 0.005).translate(-0.318, 0, 0.02),
      ],
    ],
    [ALLOY, SIDES.flatMap((side) => [rail(side), lens(0.0115, 0.003, side)])],
    [
      GLASS,
      [
        solid(visor, [0.345, 0.354, 0.36, 0.364, 0.367], 32),
        ...SIDES.map((side) => lens(0.009, 0.004, side)),
        drum(0.03, -0.012, 0.012),
      ],
    ],
  ];
}

/** The actuator that swings the thigh, reaching out of the trunk's side. */
function hip(): Assembly {
  const face = LEG_OFFSET - 0.026;
  const fins = [0.03, 0.038].map((y) => disc(0.0475, y, y + 0.004));
  return [
    [GRAPHITE, [disc(0.045, 0.07 - HIP.y - 0.03, face - 0.006), ...fins]],
    [ALLOY, [disc(0.041, face - 0.008, face + 0.002)]],
  ];
}

/** A shell over the knee's linkage, with the knee actuator in its shoulder. */
function thigh(): Assembly {
  const knee = THIGH_LENGTH;
  const shell = hull(
    [
      [0, 0.021, -0.047, 0.047],
      [0.05, 0.021, -0.038, 0.043],
      [0.12, 0.019, -0.024, 0.033],
      [0.2, 0.018, -0.02, 0.024],
      [knee, 0.018, -0.021, 0.021],
    ],
    4,
  );
  const length = [0, 0.025, 0.05, 0.085, 0.12, 0.16, 0.2, knee];
  const shoulder = turned([
    [0, -0.025],
    [0.047, -0.025],
    [0.051, -0.021],
    [0.051, 0.016],
    [0.0498, 0.0215],
    [0.0465, 0.0258],
    [0.041, 0.028],
    [0, 0.028],
  ]);
  const bolts = steps(0, 2 * Math.PI, 6)
    .slice(1)
    .map((angle) => disc(0.0024, 0.03, 0.0335, 6).translate(0.022, 0, 0).rotateY(angle));
  return [
    [PEARL, [shoulder, hung(solid(shell, length, 24))]],
    [
      GRAPHITE,
      [
        disc(0.032, 0.024, 0.032),
        hung(panel(shell, length.slice(1), steps(225, 315, 6), 0.0015)),
        disc(0.025, -0.0205, 0.0205, 24).translate(0, 0, -knee),
      ],
    ],
    [AMBER, [disc(0.037, 0.024, 0.0298), disc(0.013, -0.022, 0.022, 16).translate(0, 0, -knee)]],
    [ALLOY, [disc(0.011, 0.03, 0.034, 16), ...bolts]],
  ];
}

/** A bowed blade, with the foot at its end. */
function shank(): Assembly {
  const blade = hull(
    [
      [0, 0.013, -0.02, 0.02],
      [0.05, 0.0125, -0.022, 0.012],
      [0.12, 0.01, -0.019, 0.003],
      [0.18, 0.0095, -0.014, 0.005],
      [0.22, 0.012, -0.012, 0.012],
    ],
    3,
  );
  const foot = new SphereGeometry(FOOT_RADIUS, 18, 12).translate(0, 0, -SHANK_LENGTH);
  return [
    [GRAPHITE, [hung(solid(blade, steps(0, 0.22, 10), 16))]],
    [AMBER, [hung(panel(blade, [0.186, 0.196], steps(0, 360, 16), 0.0015))]],
    [RUBBER, [foot]],
  ];
}

export const MESHES: Record<string, () => Assembly> = { trunk, hip, thigh, shank };
