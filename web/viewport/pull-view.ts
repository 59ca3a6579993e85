import {
  ConeGeometry,
  CylinderGeometry,
  Group,
  Mesh,
  MeshBasicMaterial,
  SphereGeometry,
  Vector3,
} from 'three';

const ALONG = new Vector3(0, 1, 0);

/** An arrow with a dot at its tail, drawn over everything. */
export class PullView {
  readonly #ink = new MeshBasicMaterial({ depthTest: false, transparent: true });
  readonly #parts = [
    new SphereGeometry(0.22, 16, 8),
    new CylinderGeometry(0.09, 0.09, 1, 12),
    new ConeGeometry(0.36, 1, 20),
  ].map((geometry) => new Mesh(geometry, this.#ink));
  readonly root = Object.assign(new Group(), { visible: false, renderOrder: 1 }).add(
    ...this.#parts,
  );

  /** `size` is the head's length. */
  show(from: Vector3, to: Vector3, size: number, color: string): void {
    const [dot, shaft, head] = this.#parts;
    const span = to.clone().sub(from);
    const length = Math.max(span.length() - size, size / 10);
    this.#ink.color.set(color);
    this.root.visible = true;
    this.root.position.copy(from);
    this.root.quaternion.setFromUnitVectors(ALONG, span.normalize());
    dot.scale.setScalar(size);
    shaft.scale.set(size, length, size);
    shaft.position.y = length / 2;
    head.scale.setScalar(size);
    head.position.y = length + size / 2;
  }

  hide(): void {
    this.root.visible = false;
  }

  dispose(): void {
    this.#ink.dispose();
    for (const { geometry } of this.#parts) geometry.dispose();
  }
}
