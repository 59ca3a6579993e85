import { type Object3D, Quaternion, Vector3 } from 'three';

/** Turns a ball as if it had rolled along the floor to each place that it is put in. */
export class RollingBall {
  readonly #radius: number;
  readonly #turned = new Quaternion();
  #last?: Vector3;

  constructor(radius: number) {
    this.#radius = radius;
  }

  roll({ position, quaternion }: Object3D): void {
    const last = (this.#last ??= position.clone());
    const axis = new Vector3(last.y - position.y, position.x - last.x, 0);
    const angle = axis.length() / this.#radius;
    if (angle > 0)
      this.#turned.premultiply(quaternion.setFromAxisAngle(axis.normalize(), angle)).normalize();
    quaternion.copy(this.#turned);
    last.copy(position);
  }
}
