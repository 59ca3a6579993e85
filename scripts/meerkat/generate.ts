// Writes the looks of Meerkat, the studio's own ballbot. Usage: tsx scripts/meerkat/generate.ts
// Every mesh is about the ball's centre, except the wheel, which turns about its own z.
import { mkdirSync, writeFileSync } from 'node:fs';
import { type BufferGeometry, CapsuleGeometry, SphereGeometry } from 'three';
import { ALLOY, AMBER, GLASS, GRAPHITE, PEARL, RUBBER } from '../saluki/finishes.ts';
import { type Assembly, encodeGlb } from '../saluki/glb.ts';
import { disc, hull, panel, solid, steps, turned } from '../saluki/surfaces.ts';

const [BALL_RADIUS, WHEEL_RADIUS] = [0.125, 0.064];
const QUARTER_TURN = Math.PI / 2;
const ROLLERS = 7;

/** Turns a part made about y to stand along z. */
const upright = (piece: BufferGeometry): BufferGeometry => piece.rotateX(QUARTER_TURN);
const around = (count: number, make: () => BufferGeometry, first = 0): BufferGeometry[] =>
  Array.from({ length: count }, (_, i) => make().rotateZ((2 * Math.PI * (i + first)) / count));

/** Six spots, which show it rolling whichever way it goes. */
function ball(): Assembly {
  const spot = (): BufferGeometry =>
    new SphereGeometry(BALL_RADIUS + 0.0008, 32, 4, 0, 2 * Math.PI, 0, 0.36);
  return [
    [AMBER, around(4, spot)],
    [PEARL, [upright(spot()), upright(spot()).rotateX(Math.PI)]],
  ];
}

/** Two rows of rollers, each in the other's gaps. */
function wheel(): Assembly {
  const [rollerRadius, reach] = [0.011, 0.019];
  const axle = WHEEL_RADIUS - rollerRadius;
  const barrel = steps(-reach, reach, 4).map((y): [number, number] => [
    Math.sqrt(WHEEL_RADIUS ** 2 - y * y) - axle,
    y,
  ]);
  const roller = (z: number): BufferGeometry =>
    turned([[0, -reach], ...barrel, [0, reach]], 10).translate(axle, 0, z);
  const rows = [0, 1].flatMap((i) => around(ROLLERS, () => roller(0.022 * i - 0.011), i / 2));
  return [
    [RUBBER, rows],
    [ALLOY, [upright(disc(0.05, -0.017, 0.017))]],
    [AMBER, [upright(disc(0.024, -0.022, 0.022))]],
  ];
}

function body(): Assembly {
  // Lofted along x, and then stood up. The hull's underside, at 270°, becomes the front.
  const stand = (piece: BufferGeometry): BufferGeometry => piece.rotateY(-QUARTER_TURN);
  const stations = [
    [0.2, 0.07, 0],
    [0.225, 0.112, 0],
    [0.3, 0.135, 0],
    [0.42, 0.125, 0],
    [0.56, 0.092, 0],
    [0.63, 0.066, 0.004],
    [0.67, 0.08, 0.012],
    [0.72, 0.092, 0.018],
    [0.77, 0.076, 0.014],
    [0.795, 0.044, 0.006],
    [0.802, 0.004, 0],
  ].map(([z, radius, nose]) => [z, radius, -radius - nose, radius] as const);
  const shell = hull(stations, 2.2);
  const patch = (from: number, to: number, angles: number[], lift = 0.003): BufferGeometry =>
    stand(panel(shell, steps(from, to, Math.ceil((to - from) / 0.015)), angles, lift));
  const ring = steps(0, 360, 40);
  const eye = (radius: number, depth: number, side: number): BufferGeometry =>
    disc(radius, 0, depth, 20)
      .translate(0, 0.1, 0)
      .rotateZ(side * 0.34 - QUARTER_TURN)
      .translate(0.008, 0, 0.722);
  // On a wheel's axle, which points down and outward.
  const motor = (radius: number, from: number, to: number) => (): BufferGeometry =>
    upright(disc(radius, from, to, 20))
      .translate(BALL_RADIUS + WHEEL_RADIUS, 0, 0)
      .rotateY(-QUARTER_TURN / 2);
  const strut = (): BufferGeometry =>
    upright(new CapsuleGeometry(0.007, 0.13, 2, 10))
      .rotateY(-0.4)
      .translate(0.116, 0, 0.15);
  const claw = (): BufferGeometry => new SphereGeometry(0.017, 14, 10).translate(0.122, 0, 0.074);
  const along = [...steps(0.2, 0.76, 28), 0.775, 0.787, 0.795, 0.8];
  return [
    [GRAPHITE, [stand(solid(shell, along, 40)), ...around(3, motor(0.027, 0.024, 0.11))]],
    [
      PEARL,
      [
        patch(0.262, 0.6, steps(-62, 242, 34)),
        patch(0.655, 0.755, steps(-25, 205, 26)),
        patch(0.757, 0.8, ring),
      ],
    ],
    [
      AMBER,
      [patch(0.238, 0.256, ring), patch(0.612, 0.63, ring), patch(0.3, 0.56, steps(266, 274, 2))],
    ],
    [
      GLASS,
      [
        patch(0.685, 0.753, steps(208, 332, 16), 0.002),
        eye(0.012, 0.006, 1),
        eye(0.012, 0.006, -1),
      ],
    ],
    [
      ALLOY,
      [
        eye(0.017, 0.004, 1),
        eye(0.017, 0.004, -1),
        ...around(3, strut, 0.5),
        ...around(3, claw, 0.5),
      ],
    ],
  ];
}

const folder = new URL('../../public/robots/meerkat/meshes/', import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [name, assemble] of Object.entries({ ball, wheel, body }))
  writeFileSync(new URL(`meerkat_${name}.glb`, folder), encodeGlb(assemble()));
