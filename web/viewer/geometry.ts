import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  CapsuleGeometry,
  CylinderGeometry,
  Matrix4,
  SphereGeometry,
} from 'three';
import type { MeshPart } from '../../worker/formats/mesh/mesh.ts';
import type { Primitive } from '../../worker/formats/world-model.ts';
import type { Vec3 } from '../../worker/math/spatial.ts';

/** A box has sides of 1. The others have a radius of 1, and a cylinder or a tube that height. */
export type Solid = 'box' | 'sphere' | 'cylinder' | 'tube' | 'dome';

const SIDES = 32;
/** three makes round shapes along y; robot files mean z. */
const Y_TO_Z = Math.PI / 2;
/** In metres. A matrix with a zero scale has no inverse, which normals need. */
const THINNEST = 1e-7;

const SOLIDS: Record<Solid, (sides: number) => BufferGeometry> = {
  box: () => new BoxGeometry(),
  sphere: (sides) => new SphereGeometry(1, sides, sides / 2),
  cylinder: (sides) => new CylinderGeometry(1, 1, 1, sides).rotateX(Y_TO_Z),
  tube: (sides) => new CylinderGeometry(1, 1, 1, sides, 1, true).rotateX(Y_TO_Z),
  dome: (sides) =>
    new SphereGeometry(1, sides, sides / 4, 0, 2 * Math.PI, 0, Math.PI / 2).rotateX(Y_TO_Z),
};

export function solidGeometry(solid: Solid, sides: number): BufferGeometry {
  const geometry = SOLIDS[solid](sides);
  geometry.computeBoundingBox();
  return geometry;
}

/** A primitive as scaled copies of the unit solids. */
export function solidsOf(shape: Primitive): [Solid, Matrix4][] {
  const scaled = (...[x, y, z]: Vec3): Matrix4 =>
    new Matrix4().makeScale(x || THINNEST, y || THINNEST, z || THINNEST);
  if (shape.type === 'box') return [['box', scaled(...shape.size)]];
  const r = shape.radius;
  if (shape.type === 'sphere') return [['sphere', scaled(r, r, r)]];
  if (shape.type === 'cylinder') return [['cylinder', scaled(r, r, shape.height)]];
  return [
    ['tube', scaled(r, r, shape.height)],
    ['dome', scaled(r, r, r).setPosition(0, 0, shape.height / 2)],
    ['dome', scaled(r, -r, -r).setPosition(0, 0, -shape.height / 2)],
  ];
}

export function primitiveGeometry(shape: Primitive): BufferGeometry {
  switch (shape.type) {
    case 'box':
      return new BoxGeometry(...shape.size);
    case 'sphere':
      return new SphereGeometry(shape.radius, SIDES, SIDES / 2);
    case 'capsule':
      return new CapsuleGeometry(shape.radius, shape.height, SIDES / 4, SIDES).rotateX(Y_TO_Z);
    case 'cylinder':
      return new CylinderGeometry(shape.radius, shape.radius, shape.height, SIDES).rotateX(Y_TO_Z);
  }
}

/** Shares the part's arrays. */
export function partGeometry({
  positions,
  indices,
  normals,
  uvs,
  colors,
}: MeshPart): BufferGeometry {
  const geometry = new BufferGeometry();
  geometry.setIndex(new BufferAttribute(indices, 1));
  geometry.setAttribute('position', new BufferAttribute(positions, 3));
  if (normals) geometry.setAttribute('normal', new BufferAttribute(normals, 3));
  // Even a part that is shaded flat needs them, or it shadows itself in stripes.
  else geometry.computeVertexNormals();
  if (uvs) geometry.setAttribute('uv', new BufferAttribute(uvs, 2));
  if (colors) geometry.setAttribute('color', new BufferAttribute(colors, 3));
  return geometry;
}
