// Depth and normal for each pair of shapes, against a search over all directions.
import { describe, expect, it } from 'vitest';
import { randomVector, seededRandom } from '../../testing/numbers.ts';
import { cuboid, emptyWorld, objText, placed, sheet } from '../../testing/worlds.ts';
import * as spatial from '../math/spatial.ts';

// The test runner looks an import up at each use, which the searches below would do millions of times.
const { add, conjugate, cross, dot, norm, normalize, normalizeQuat } = spatial;
const { rotate, scale, subtract, toQuat, toVec3 } = spatial;

const TRIALS = 25;
/** Faces are trimmed, and meshes kept apart, by 0.2 mm. */
const TOLERANCE = 4e-4;

const farthest = (vertices) => (d) => Math.max(...vertices.map((v) => dot(v, d)));

/** An uneven octahedron. */
function gem(size) {
  const vertices = [
    [1, 0, 0],
    [-1, 0, 0],
    [0, 1, 0],
    [0, -1, 0],
    [0, 0, 1],
    [0, 0, -1],
  ].map((v) => scale(v, size()));
  return {
    vertices,
    faces: [
      [0, 2, 4],
      [2, 1, 4],
      [1, 3, 4],
      [3, 0, 4],
      [2, 0, 5],
      [1, 2, 5],
      [3, 1, 5],
      [0, 3, 5],
    ],
  };
}

/** Each gives a body, and how far that reaches along a direction of its own frame. */
const SHAPES = {
  sphere(world, size) {
    const r = size();
    return [world.addSphere(r, 1), () => r];
  },
  capsule(world, size) {
    const [r, h] = [size(), size()];
    return [world.addCapsule(r, 2 * h, 1), (d) => r + h * Math.abs(d[2])];
  },
  box(world, size) {
    const half = [size(), size(), size()];
    return [world.addBox(...scale(half, 2), 1), (d) => dot(half, d.map(Math.abs))];
  },
  cylinder(world, size) {
    const [r, h] = [size(), size()];
    return [world.addCylinder(r, 2 * h, 1), (d) => r * Math.hypot(d[0], d[1]) + h * Math.abs(d[2])];
  },
  compound(world, size) {
    const r = size();
    const parts = [0.1, 30].map((x) => ({
      type: 'sphere',
      objectParam: [r],
      pose: { position: [x, 0, 0] },
    }));
    return [
      world.addCompound(parts, 1, [0, 0, 0], [1, 0, 0, 0, 1, 0, 0, 0, 1]),
      (d) => r + 0.1 * d[0],
    ];
  },
  hull(world, size) {
    const mesh = gem(size);
    return [world.addMesh(objText(mesh), 1, 1, { collision: 'hull' }), farthest(mesh.vertices)];
  },
  triangles(world, size) {
    // The far piece makes the mesh concave, so it stays triangles.
    const mesh = gem(size);
    return [
      world.addMesh(objText(mesh, cuboid([9, 0, 0], [9.01, 0.01, 0.01])), 1),
      farthest(mesh.vertices),
    ];
  },
};

function addShape(world, name, random) {
  const [body, reach] = SHAPES[name](world, () => 0.2 + 0.1 * random());
  const orientation = normalizeQuat(toQuat(randomVector(random, 4)));
  placed(body, randomVector(random, 3, 0.15), orientation);
  return {
    body,
    reach: (d) => dot(toVec3(body.getPosition()), d) + reach(rotate(conjugate(orientation), d)),
  };
}

/** The direction of least overlap, by sampling the sphere and then closing in on the best few. */
function leastOverlap(overlap, random) {
  const direction = (around, spread) =>
    normalize(add(around, toVec3(randomVector(random, 3, spread))));
  const scored = (n) => ({ n, depth: overlap(n) });
  const best = (candidates) => candidates.toSorted((a, b) => a.depth - b.depth);
  const starts = best(Array.from({ length: 300 }, () => scored(direction([0, 0, 0], 1)))).slice(
    0,
    3,
  );
  const refined = starts.map((start) => {
    let current = start;
    for (let spread = 0.3; spread > 1e-5; spread *= 0.98) {
      const next = scored(direction(current.n, spread));
      if (next.depth < current.depth) current = next;
    }
    return current;
  });
  return best(refined)[0];
}

function deepestContact(world, body) {
  world.integrate1();
  const [deepest] = body.getContacts().toSorted((a, b) => b.getDepth() - a.getDepth());
  if (!deepest) return undefined;
  const normal = scale(toVec3(deepest.getNormal()), deepest.isObjectA() ? 1 : -1);
  return { depth: deepest.getDepth(), normal, position: toVec3(deepest.getPosition()) };
}

const names = Object.keys(SHAPES);

describe.each(names)('a %s', (first) => {
  it.each(names.slice(names.indexOf(first)))(
    'meets a %s at the least depth, along its direction',
    async (second) => {
      const random = seededRandom(11);
      const { world } = await emptyWorld();
      const shell = [first, second].includes('triangles');
      for (let trial = 0; trial < TRIALS; trial++) {
        const [a, b] = [addShape(world, first, random), addShape(world, second, random)];
        const overlap = (n) => b.reach(n) + a.reach(scale(n, -1));
        const moveTo = (depth) => {
          const least = leastOverlap(overlap, random);
          a.body.setPosition(
            add(toVec3(a.body.getPosition()), scale(least.n, least.depth - depth)),
          );
        };
        // Triangles have no inside, so only a shallow overlap has a meaning for them.
        moveTo(shell ? 0.002 : 0.03 + 0.029 * random());
        const contact = deepestContact(world, a.body);
        const expected = Math.min(leastOverlap(overlap, random).depth, overlap(contact.normal));
        expect(Math.abs(contact.depth - expected)).toBeLessThan(TOLERANCE);
        expect(overlap(contact.normal) - expected).toBeLessThan(TOLERANCE);
        for (const { reach } of [a, b]) {
          const outside = -leastOverlap((n) => reach(n) - dot(contact.position, n), random).depth;
          expect(outside).toBeLessThan(expected + TOLERANCE);
        }

        moveTo(-0.002);
        expect(deepestContact(world, a.body)).toBeUndefined();
        for (const { body } of [a, b]) world.removeObject(body);
      }
    },
  );

  it.each(['ground', 'height map'])('meets a plane %s at its lowest point', async (kind) => {
    const random = seededRandom(12);
    const { world } = await emptyWorld();
    const [sx, sy] = kind === 'ground' ? [0, 0] : [0.3, -0.2];
    const up = normalize([-sx, -sy, 1]);
    if (kind === 'ground') world.addGround();
    else
      world.addHeightMap(
        21,
        21,
        3,
        3,
        0,
        0,
        sheet(20, 1.5, (x, y) => sx * x + sy * y).vertices.map((v) => v[2]),
      );
    for (let trial = 0; trial < TRIALS; trial++) {
      const { body, reach } = addShape(world, first, random);
      const depth = 0.006 + 0.005 * random();
      body.setPosition(add(toVec3(body.getPosition()), scale(up, reach(scale(up, -1)) - depth)));
      world.integrate1();
      const near = body
        .getContacts()
        .filter((contact) => norm(toVec3(contact.getPosition())) < 1.5);
      // A far piece that is underground takes the pair's few contacts for itself.
      if (near.length === body.getContacts().length) {
        expect(Math.abs(deepestContact(world, body).depth - depth)).toBeLessThan(TOLERANCE);
        for (const contact of near)
          expect(norm(cross(toVec3(contact.getNormal()), up))).toBeLessThan(1e-3);
      }
      world.removeObject(body);
    }
  });
});

it.each(['height map', 'mesh'])('a sphere meets a bumpy %s at its nearest point', async (kind) => {
  const random = seededRandom(13);
  const { world } = await emptyWorld();
  const bumps = sheet(8, 0.4, () => 0.04 * random());
  if (kind === 'mesh') world.addMesh(objText(bumps), 1).setBodyType('STATIC');
  else
    world.addHeightMap(
      9,
      9,
      0.8,
      0.8,
      0,
      0,
      bumps.vertices.map((v) => v[2]),
    );
  const steps = [...Array(41).keys()].map((i) => i / 40);
  const samples = bumps.faces.flatMap((face) => {
    const [a, b, c] = face.map((i) => bumps.vertices[i]);
    return steps.flatMap((s) =>
      steps
        .filter((t) => s + t <= 1.001)
        .map((t) => add(a, add(scale(subtract(b, a), s), scale(subtract(c, a), t)))),
    );
  });

  const ball = world.addSphere(0.1, 1);
  for (let trial = 0; trial < TRIALS; trial++) {
    const center = [0.25 * random(), 0.25 * random(), 0.07];
    const distance = samples.reduce(
      (least, p) => Math.min(least, norm(subtract(p, center))),
      Infinity,
    );
    ball.setPosition(center);
    const { depth, normal } = deepestContact(world, ball) ?? { depth: 0 };
    expect(Math.abs(depth - Math.max(0.1 - distance, 0))).toBeLessThan(1e-4);
    if (!normal) continue;
    const touched = subtract(center, scale(normal, distance));
    expect(samples.some((p) => norm(subtract(p, touched)) < 0.004)).toBe(true);
  }
});
