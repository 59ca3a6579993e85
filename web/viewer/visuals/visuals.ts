import { Group } from 'three';
import { Signal } from '../../../worker/network/signal.ts';
import { checkText } from '../../../worker/simulation/arguments.ts';
import type { Item } from './item.ts';
import { PointCloud } from './point-cloud.ts';

/** Things that are drawn and have no physics. They share one set of names. */
export class Visuals {
  readonly root = new Group();
  /** The part of `root` that holds point clouds, for a camera that leaves them out. */
  readonly clouds = new Group();
  /** The part of `root` that holds coordinate frames and frustums. */
  readonly frames = new Group();
  readonly #items = new Map<string, Item>();
  readonly #change = new Signal();
  readonly #changed = (): void => this.#change.emit();

  constructor() {
    this.root.add(this.clouds, this.frames);
  }

  /** Calls back whenever the picture would differ. Returns a function that ends this. */
  onChange(listener: () => void): () => void {
    return this.#change.add(listener);
  }

  addPointCloud(name: string): PointCloud {
    return this.#add(this.clouds, new PointCloud(this.#unused(name), this.#changed));
  }

  /** Returns whether anything had that name. */
  remove(name: string): boolean {
    const item = this.#items.get(name);
    if (!item) return false;
    this.#items.delete(name);
    item.root.removeFromParent();
    item.dispose();
    this.#changed();
    return true;
  }

  /** Removes everything. */
  clear(): void {
    for (const name of this.#items.keys()) this.remove(name);
  }

  #unused(name: string): string {
    if (!this.#items.has(checkText('The name', name))) return name;
    throw new RangeError(`There is already a visual named ${JSON.stringify(name)}.`);
  }

  #add<Kind extends Item>(parent: Group, item: Kind): Kind {
    this.#items.set(item.getName(), item);
    parent.add(item.root);
    this.#changed();
    return item;
  }
}
