import {
  type BufferGeometry,
  DynamicDrawUsage,
  InstancedBufferAttribute,
  InstancedMesh,
  type Material,
} from 'three';
import { roomFor, upload } from './capacity.ts';

export const MOST_INSTANCES = 2 ** 20;

/** An instanced mesh that grows. */
export class Instances<Paint extends Material> extends InstancedMesh<BufferGeometry, Paint> {
  constructor(geometry: BufferGeometry, material: Paint) {
    super(geometry, material, 0);
    this.frustumCulled = this.visible = false;
  }

  /** Keeps the instances that fit. */
  resize(count: number): void {
    if (count > this.instanceMatrix.count) {
      // The GPU's old buffers are freed only while the mesh still has them.
      this.dispose();
      this.instanceMatrix = grown(this.instanceMatrix, roomFor(count));
      this.instanceColor &&= grown(this.instanceColor, roomFor(count));
    }
    this.count = count;
    this.visible = count > 0;
    this.touch();
  }

  /** After any change to an instance. */
  touch(): void {
    upload(this.instanceMatrix, this.count);
    if (this.instanceColor) upload(this.instanceColor, this.count);
    this.boundingBox = this.boundingSphere = null;
  }

  disposeAll(): void {
    this.geometry.dispose();
    this.material.dispose();
    this.dispose();
  }
}

function grown(
  { array, itemSize }: InstancedBufferAttribute,
  room: number,
): InstancedBufferAttribute {
  const larger = new Float32Array(room * itemSize);
  larger.set(array);
  return new InstancedBufferAttribute(larger, itemSize).setUsage(DynamicDrawUsage);
}
