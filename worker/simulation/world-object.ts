import { parseAppearance, UNPAINTED } from '../formats/appearance.ts';
import type { Rgba } from '../formats/mesh/mesh.ts';
import type { ObjectModel } from '../formats/world-model.ts';
import type { Pose } from '../math/spatial.ts';
import { checkOptions, checkText } from './arguments.ts';
import { poseOf } from './body-access.ts';
import { checkFilter, type CollisionFilter } from './collision-filter.ts';
import type { Contact } from './contact.ts';
import type { TreeStorage } from './tree-storage.ts';

/** What every object can be given when it is added. */
export interface ObjectOptions extends CollisionFilter {
  name?: string;
  /** The name that the world's table of material pairs knows it by. */
  material?: string;
  /** For viewers: a colour name, `r g b a`, or `hidden`. */
  appearance?: string;
}

/** An object's options, checked and with their defaults. */
export interface Identity {
  name: string;
  material: string;
  group: bigint;
  mask: bigint;
  appearance?: string;
}

export function checkIdentity(
  options: ObjectOptions,
  defaultName: string,
  defaultGroup?: bigint,
): Identity {
  const { name = defaultName, material, appearance } = options;
  return {
    name: checkText('A name', name),
    material: checkText('A material', material || 'default'),
    ...checkFilter(options, defaultGroup),
    ...(appearance ? { appearance: checkText('An appearance', appearance) } : {}),
  };
}

/** The options of a public call, as the fields of a model. */
export function modelFields(
  options: ObjectOptions,
  defaultName: string,
): Omit<Identity, 'group'> & { group?: bigint } {
  const identity = checkIdentity(checkOptions(options), defaultName);
  return { ...identity, group: options.group === undefined ? undefined : identity.group };
}

/** Anything that a world holds. */
export abstract class WorldObject {
  /** @internal */
  protected readonly identity: Identity;
  #storage: TreeStorage | undefined;

  /** @internal */
  constructor(storage: TreeStorage, identity: Identity) {
    this.#storage = storage;
    this.identity = identity;
  }

  /** The object as it is now, as plain data that `world.addObject` takes. */
  abstract describe(): ObjectModel;

  getName(): string {
    return this.identity.name;
  }

  setName(name: string): void {
    this.#checkPresent();
    this.identity.name = checkText('A name', name);
  }

  getAppearance(): string {
    return this.identity.appearance ?? '';
  }

  setAppearance(appearance: string): void {
    this.storage.scene.sensors.willReshape();
    this.identity.appearance = checkText('An appearance', appearance);
  }

  getCollisionGroup(): bigint {
    return this.identity.group;
  }

  getCollisionMask(): bigint {
    return this.identity.mask;
  }

  /** Its place in `world.getObjList()`. Removing another object can change it. */
  getIndexInWorld(): number {
    return this.storage.tree.index;
  }

  /** Of the object's body, or of a robot's base. */
  getPose(): Pose {
    return poseOf(this.storage.posedBodies[0]);
  }

  /** The contacts of the last step. A static object keeps none. */
  getContacts(): Contact[] {
    return this.storage.scene.contacts.of(this.getIndexInWorld());
  }

  /**
   * What the engine's cameras see of one of its shapes.
   * @internal
   */
  colorOf(_body: number, _shape: number): Rgba {
    return parseAppearance(this.identity.appearance) ?? UNPAINTED;
  }

  /** @internal */
  get storage(): TreeStorage {
    return this.#checkPresent();
  }

  /** @internal */
  release(): void {
    this.storage.release();
    this.#storage = undefined;
  }

  #checkPresent(): TreeStorage {
    if (this.#storage) return this.#storage;
    throw new Error(`The object "${this.identity.name}" has been removed from its world.`);
  }
}
