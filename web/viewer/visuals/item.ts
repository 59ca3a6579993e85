import { Group } from 'three';
import {
  checkIndex,
  checkOrientation,
  checkVec3,
  type Vector,
} from '../../../worker/simulation/arguments.ts';
import { OVERLAY } from '../layers.ts';
import { checkSwitch } from './arguments.ts';

/** What everything in `Visuals` has: a name, a pose and an on/off switch. */
export abstract class Item {
  readonly root = new Group();
  /** Asks for a redraw. */
  protected readonly changed: () => void;

  constructor(name: string, changed: () => void) {
    this.root.name = name;
    this.changed = changed;
  }

  getName(): string {
    return this.root.name;
  }

  setPosition(position: Vector): void {
    this.root.position.set(...checkVec3('position', position));
    this.changed();
  }

  getPosition(): Float64Array {
    return Float64Array.from(this.root.position);
  }

  /** A quaternion (w x y z) or a row-major rotation matrix. */
  setOrientation(orientation: Vector): void {
    const [w, x, y, z] = checkOrientation('orientation', orientation);
    this.root.quaternion.set(x, y, z, w);
    this.changed();
  }

  getOrientation(): Float64Array {
    const { w, x, y, z } = this.root.quaternion;
    return Float64Array.of(w, x, y, z);
  }

  enable(on = true): void {
    if (this.root.visible === checkSwitch('on', on)) return;
    this.root.visible = on;
    this.changed();
  }

  isEnabled(): boolean {
    return this.root.visible;
  }

  /** Frees what the GPU holds. `Visuals` calls it on removal. */
  abstract dispose(): void;
}

/** An item that can stand for something in the world, unlike a frame or a frustum. */
export abstract class Detectable extends Item {
  #category = 0;
  #detectable = false;

  /** A label of the caller's own, by which `Visuals` finds a group of items. */
  setCategory(category: number): void {
    this.#category = checkIndex('category', category, 2 ** 31);
  }

  getCategory(): number {
    return this.#category;
  }

  /** Whether sensors see it. They do not until this is set. */
  setDetectable(detectable: boolean): void {
    this.#detectable = checkSwitch('detectable', detectable);
    this.root.traverse(({ layers }) => layers.set(detectable ? 0 : OVERLAY));
  }

  isDetectable(): boolean {
    return this.#detectable;
  }
}
