import type { BufferAttribute } from 'three';
import { srgbToLinear } from '../../../worker/formats/mesh/color.ts';
import type { MeshPart } from '../../../worker/formats/mesh/mesh.ts';
import { checkIndex, checkVector, type Vector } from '../../../worker/simulation/arguments.ts';
import { partGeometry } from '../geometry.ts';
import { checkFraction, checkGroups, checkObject } from './arguments.ts';
import { Visual, type Workshop } from './visual.ts';

/** Flat arrays, which are copied. */
export interface VertexArrays {
  positions: Vector;
  /** Three vertices a triangle. Without them, each three positions in turn are one. */
  indices?: Vector;
  /** Without them, it is shaded flat until `setFlatShading(false)`. */
  normals?: Vector;
  /** (0, 0) is an image's top left corner. */
  uvs?: Vector;
  /** Red, green and blue in sRGB. */
  colors?: Vector;
}

function toPart(arrays: VertexArrays): MeshPart {
  const { positions, indices, normals, uvs, colors } = checkObject(
    'Give the vertex arrays as { positions, indices }.',
    arrays,
  );
  const count = checkGroups('positions', positions, 3);
  const copy = (what: string, values: Vector, size: number): Float32Array => {
    checkVector(what, values, size * count);
    return new Float32Array(values);
  };
  if (indices) checkGroups('indices', indices, 3);
  else checkGroups('With no indices, positions', positions, 9);
  const corners = new Uint32Array(indices?.length ?? count);
  for (let i = 0; i < corners.length; i++) {
    const index = indices ? indices[i] : i;
    corners[i] = index;
    if (corners[i] !== index || index >= count) checkIndex(`indices[${i}]`, index, count);
  }
  return {
    positions: copy('positions', positions, 3),
    indices: corners,
    normals: normals && copy('normals', normals, 3),
    uvs: uvs && copy('uvs', uvs, 2),
    colors:
      colors && copy('colors', colors, 3).map((c) => srgbToLinear(checkFraction('colors', c))),
  };
}

const layoutOf = ({ positions, indices, normals, uvs, colors }: MeshPart): string =>
  [positions, indices, normals, uvs, colors].map((array) => array?.length).join();

/** A mesh from vertex arrays, which can change. */
export class CustomMesh extends Visual {
  constructor(name: string, workshop: Workshop, arrays: VertexArrays, size: Vector) {
    super(name, workshop, { shape: 'MESH', size, parts: [toPart(arrays)] });
  }

  /** Replaces every array. While their lengths stay the same, so do the GPU's buffers. */
  updateMesh(arrays: VertexArrays): void {
    const [part, next] = [this.parts[0], toPart(arrays)];
    for (const { geometry } of this.surfaces) {
      const fresh = partGeometry(next);
      if (layoutOf(part) === layoutOf(next)) {
        refill(geometry.index!, fresh.index!);
        for (const [name, attribute] of Object.entries(geometry.attributes))
          refill(attribute as BufferAttribute, fresh.attributes[name] as BufferAttribute);
      } else {
        geometry.dispose();
        geometry.setIndex(fresh.index);
        geometry.attributes = fresh.attributes;
      }
      geometry.boundingBox = geometry.boundingSphere = null;
    }
    Object.assign(part, next);
    this.repaint();
  }
}

function refill(attribute: BufferAttribute, { array }: BufferAttribute): void {
  attribute.array = array;
  attribute.needsUpdate = true;
}
