import {
  type BufferGeometry,
  DoubleSide,
  FrontSide,
  InstancedBufferAttribute,
  Matrix4,
  MeshStandardMaterial,
  Quaternion,
  Vector3,
  Vector4,
  type WebGLProgramParametersWithUniforms,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import type { Mesh } from '../../../worker/formats/mesh/mesh.ts';
import { NO_ROTATION, ZERO } from '../../../worker/math/spatial.ts';
import {
  checkEach,
  checkIndex,
  checkNonNegative,
  checkOrientation,
  checkVec3,
  type Vector,
} from '../../../worker/simulation/arguments.ts';
import { partGeometry } from '../geometry.ts';
import { checkColor, checkFraction, checkObject } from './arguments.ts';
import { roomFor } from './capacity.ts';
import { Instances, MOST_INSTANCES } from './instances.ts';
import { Detectable } from './item.ts';
import { ROUGHNESS } from './paint.ts';
import { checkSize, scaleOf, unitGeometry, type VisualShape } from './shapes.ts';
import { withSrgbColor } from './vertex-color.ts';

export interface Instance<Numbers = Vector> {
  position: Numbers;
  orientation: Numbers;
  /** Of the shared size, along the instance's own axes. */
  scale: Numbers;
  /** 0 is the first colour and 1 is the second. */
  colorWeight: number;
}

// Where each value lies in an instance's record.
const [POSITION, ORIENTATION, SCALE, WEIGHT, RECORD] = [0, 3, 7, 10, 11];
const DEFAULTS = [...ZERO, ...NO_ROTATION, 1, 1, 1, 0];
const [matrix, place, turn, stretch] = [
  new Matrix4(),
  new Vector3(),
  new Quaternion(),
  new Vector3(),
];

/** The GPU blends the two colours by `instanceColor`, here one number, so that changing them costs nothing for each instance. */
class BlendedPaint extends MeshStandardMaterial {
  readonly ends = [new Vector4(), new Vector4()];

  override onBeforeCompile(shader: WebGLProgramParametersWithUniforms): void {
    shader.uniforms.ends = { value: this.ends };
    shader.vertexShader = withSrgbColor(
      `uniform vec4 ends[2];\n${shader.vertexShader}`,
      'mix(ends[0], ends[1], instanceColor.x)',
    );
  }
}

/** One geometry, since each part would be a draw call. */
function joinParts({ parts }: Mesh): BufferGeometry {
  return mergeGeometries(
    parts.map(({ positions, indices, normals }) => partGeometry({ positions, indices, normals })),
  );
}

function checkInstance(instance: Partial<Instance>): Partial<Instance> {
  const { position, orientation, scale, colorWeight } = checkObject(
    'Give an instance as { position, orientation, scale, colorWeight }.',
    instance,
  );
  if (scale) checkEach('scale', scale, 3, checkNonNegative);
  if (colorWeight !== undefined) checkFraction('colorWeight', colorWeight);
  return {
    position: position && checkVec3('position', position),
    orientation: orientation && checkOrientation('orientation', orientation),
    scale,
    colorWeight,
  };
}

/** Many copies of one shape in one draw call. They cast no shadow, which would take a second. */
export class InstancedVisuals extends Detectable {
  readonly #mesh: Instances<BlendedPaint>;
  #records = new Float64Array();

  constructor(name: string, changed: () => void, shape: VisualShape, size: Vector, mesh?: Mesh) {
    super(name, changed);
    const checked = checkSize(shape, size);
    const geometry = shape === 'MESH' ? joinParts(mesh!) : unitGeometry(shape, checked);
    geometry.scale(...scaleOf(shape, checked));
    const paint = new BlendedPaint({
      roughness: ROUGHNESS,
      side: shape === 'MESH' || shape === 'PLANE' ? DoubleSide : FrontSide,
      flatShading: mesh?.parts.every(({ normals }) => !normals) ?? false,
      forceSinglePass: true,
    });
    this.#mesh = Object.assign(new Instances(geometry, paint), { receiveShadow: true });
    this.#mesh.instanceColor = new InstancedBufferAttribute(new Float32Array(), 1);
    this.root.add(this.#mesh);
  }

  count(): number {
    return this.#mesh.count;
  }

  /** Returns its index. */
  addInstance(instance: Partial<Instance> = {}): number {
    const [index, checked] = [this.count(), checkInstance(instance)];
    this.resize(index + 1);
    this.#write(index, checked);
    return index;
  }

  /** Keeps the instances that fit. New ones are at the origin, in the first colour. */
  resize(count: number): void {
    checkIndex('The number of instances', count, MOST_INSTANCES + 1);
    const before = this.count();
    if (RECORD * count > this.#records.length) {
      const larger = new Float64Array(RECORD * roomFor(count));
      larger.set(this.#records);
      this.#records = larger;
    }
    this.#mesh.resize(count);
    for (let index = before; index < count; index++) {
      this.#records.set(DEFAULTS, RECORD * index);
      this.#place(index);
    }
    this.changed();
  }

  clearInstances(): void {
    this.resize(0);
  }

  /** Changes only what is given. */
  setInstance(index: number, instance: Partial<Instance>): void {
    this.#write(this.#checkIndex(index), checkInstance(instance));
  }

  getInstance(index: number): Instance<Float64Array> {
    const record = this.#records.subarray(RECORD * this.#checkIndex(index));
    return {
      position: record.slice(POSITION, ORIENTATION),
      orientation: record.slice(ORIENTATION, SCALE),
      scale: record.slice(SCALE, WEIGHT),
      colorWeight: record[WEIGHT],
    };
  }

  setColors(color1: Vector | string, color2: Vector | string): void {
    const { material } = this.#mesh;
    const colors = [checkColor('color1', color1), checkColor('color2', color2)];
    colors.forEach((color, i) => material.ends[i].set(...color));
    const translucent = colors.some((color) => color[3] < 1);
    material.needsUpdate = material.transparent !== translucent;
    Object.assign(material, { transparent: translucent, depthWrite: !translucent });
    this.changed();
  }

  dispose(): void {
    this.#mesh.disposeAll();
  }

  #checkIndex(index: number): number {
    if (this.count() > 0) return checkIndex('The index', index, this.count());
    throw new RangeError(`"${this.getName()}" has no instances. Call addInstance or resize first.`);
  }

  #write(index: number, { position, orientation, scale, colorWeight }: Partial<Instance>): void {
    const at = RECORD * index;
    if (position) this.#records.set(position, at + POSITION);
    if (orientation) this.#records.set(orientation, at + ORIENTATION);
    if (scale) this.#records.set(scale, at + SCALE);
    if (colorWeight !== undefined) this.#records[at + WEIGHT] = colorWeight;
    this.#place(index);
    this.#mesh.touch();
    this.changed();
  }

  #place(index: number): void {
    const [records, at] = [this.#records, RECORD * index];
    const w = at + ORIENTATION;
    place.fromArray(records, at + POSITION);
    turn.set(records[w + 1], records[w + 2], records[w + 3], records[w]);
    this.#mesh.setMatrixAt(
      index,
      matrix.compose(place, turn, stretch.fromArray(records, at + SCALE)),
    );
    this.#mesh.instanceColor!.setX(index, records[at + WEIGHT]);
  }
}
