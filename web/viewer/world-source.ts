import type { AnySensor } from '../../worker/simulation/sensors/sensor-set.ts';
import { HeightMap } from '../../worker/simulation/terrain.ts';
import type { Wire } from '../../worker/simulation/wire.ts';
import type { WorldObject } from '../../worker/simulation/world-object.ts';
import type { World } from '../../worker/simulation/world.ts';
import { renumberEnds, type SceneObject } from '../../worker/studio/document.ts';
import { readContacts, readInertials } from '../../worker/studio/inspection.ts';
import { fromModel, fromWireModel } from '../../worker/studio/models.ts';
import { type FrameExtras, type ObjectFrame, POSE_SIZE } from '../../worker/studio/protocol.ts';
import { decodeImages, texturesOf } from '../files/images.ts';
import { type Contents, EMPTY, type Motion, type SceneSource } from './source.ts';

interface Mirrored {
  model: SceneObject;
  /** A height map's, which is replaced when its heights are. */
  field: unknown;
}

const fieldOf = (object: WorldObject): unknown =>
  object instanceof HeightMap ? object.field : undefined;

/** Mirrors a world in the same thread. */
export class WorldSource implements SceneSource {
  /** Settles when the textures of all that has been seen are decoded. */
  decoded: Promise<unknown> = Promise.resolve();
  readonly #world: World;
  readonly #ids = new WeakMap<WorldObject | Wire, number>();
  #lastId = 0;
  #mirrored = new Map<WorldObject, Mirrored>();
  #contents = EMPTY;
  #configuration?: number;

  constructor(world: World) {
    this.#world = world;
  }

  idOf(thing: WorldObject | Wire): number {
    if (!this.#ids.has(thing)) this.#ids.set(thing, ++this.#lastId);
    return this.#ids.get(thing)!;
  }

  has(thing: WorldObject | Wire): boolean {
    return this.#things().includes(thing);
  }

  sensors(): AnySensor[] {
    return this.#world.getSensors();
  }

  /** Nothing if it has been removed. */
  find(id: number): WorldObject | Wire | undefined {
    return this.#things().find((thing) => this.#ids.get(thing) === id);
  }

  contents(): Contents {
    const configuration = this.#world.getConfigurationNumber();
    const objects = this.#world.getObjList();
    if (configuration !== this.#configuration || !objects.every(this.#isCurrent)) this.#mirror();
    this.#configuration = configuration;
    return this.#contents;
  }

  motion({ contacts, inertials }: FrameExtras): Motion {
    const objects = new Map<number, ObjectFrame>();
    for (const [object, { model }] of this.#mirrored) {
      if (model.kind === 'heightMap') continue;
      const bodies = object.storage.posedBodies;
      const poses = new Float64Array(POSE_SIZE * bodies.length);
      bodies.forEach(({ position, orientation }, i) => {
        poses.set(position, POSE_SIZE * i);
        poses.set(orientation, POSE_SIZE * i + 3);
      });
      objects.set(this.idOf(object), {
        poses,
        inertials: inertials ? readInertials(object) : undefined,
      });
    }
    return { objects, contacts: contacts ? readContacts(this.#world) : undefined };
  }

  readonly #isCurrent = (object: WorldObject): boolean => {
    const known = this.#mirrored.get(object);
    if (!known) return false;
    return (
      (known.model.appearance ?? '') === object.getAppearance() && known.field === fieldOf(object)
    );
  };

  #things(): (WorldObject | Wire)[] {
    return [...this.#world.getObjList(), ...this.#world.getWires()];
  }

  #mirror(): void {
    const objects = this.#world.getObjList();
    const fresh: SceneObject[] = [];
    const mirror = (object: WorldObject): Mirrored => {
      if (this.#isCurrent(object)) return this.#mirrored.get(object)!;
      const model = fromModel(object.describe());
      fresh.push(model);
      return { model, field: fieldOf(object) };
    };
    this.#mirrored = new Map(objects.map((object) => [object, mirror(object)]));
    const models = [...this.#mirrored.values()].map(({ model }) => model);
    const idAt = (index: number): number => this.idOf(objects[index]);
    const wires = this.#world.getWires().map((wire) => {
      const model = fromWireModel(wire.describe(), (index) => models[index]);
      return [this.idOf(wire), renumberEnds(model, idAt)] as const;
    });
    this.#contents = {
      objects: new Map(models.map((model, index) => [idAt(index), model])),
      wires: new Map(wires),
    };
    if (!fresh.some((model) => texturesOf(model).length > 0)) return;
    const shown = decodeImages(fresh).then(() => (this.#contents = { ...this.#contents }));
    this.decoded = Promise.all([this.decoded, shown]).then(() => {});
  }
}
