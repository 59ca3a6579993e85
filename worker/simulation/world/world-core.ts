import { SourceError } from '../../formats/problem.ts';
import type {
  GroundModel,
  HeightMapModel,
  ObjectModel,
  RobotObjectModel,
  SingleBodyModel,
  WireModel,
  WorldModel,
} from '../../formats/world-model.ts';
import type { Vector } from '../arguments.ts';
import { ArticulatedSystem } from '../articulated/articulated-system.ts';
import type { Contact } from '../contact.ts';
import { DivergenceError } from '../divergence.ts';
import { BodyView, TreeView } from '../generated/layout.ts';
import { rayOptions, rayTest, type RayHit, type RaySettings } from '../ray-test.ts';
import { restoreState, saveState, stateHash, type WorldParts } from '../saved-state.ts';
import type { Scene } from '../scene.ts';
import type { AnySensor } from '../sensors/sensor-set.ts';
import { SingleBody } from '../single-body.ts';
import { Ground, HeightMap } from '../terrain.ts';
import { Wire } from '../wire.ts';
import type { WorldObject } from '../world-object.ts';
import { WorldLaws } from './world-laws.ts';

function createObject(scene: Scene, model: ObjectModel): WorldObject {
  switch (model.kind) {
    case 'ground':
      return new Ground(scene, model);
    case 'heightMap':
      return new HeightMap(scene, model);
    case 'body':
      return new SingleBody(scene, model);
    case 'robot':
      return new ArticulatedSystem(scene, model);
    default:
      throw new TypeError("An object's kind must be ground, heightMap, body or robot.");
  }
}

/** A world's objects and wires, made from plain models, and its steps. */
export abstract class WorldCore extends WorldLaws {
  readonly #objects = this.scene.objects;
  #wires: Wire[] = [];
  #configuration = 0;
  #source: Pick<WorldModel, 'file' | 'camera' | 'missing' | 'warnings'> = {
    missing: [],
    warnings: [],
  };

  addObject(model: GroundModel): Ground;
  addObject(model: HeightMapModel): HeightMap;
  addObject(model: SingleBodyModel): SingleBody;
  addObject(model: RobotObjectModel): ArticulatedSystem;
  addObject(model: ObjectModel): WorldObject;
  addObject(model: ObjectModel): WorldObject {
    const object = createObject(this.scene, model);
    const { kernel } = this.scene.heap;
    this.scene.sensors.willReshape();
    kernel.addTree(object.storage.tree.address);
    for (const pin of object.storage.pins) kernel.addTie(pin.address);
    this.#objects.push(object);
    this.#configuration++;
    return object;
  }

  addWire(model: WireModel): Wire {
    const wire = new Wire(this.scene, model, this.#objects);
    this.scene.heap.kernel.addTie(wire.tie.address);
    this.#wires.push(wire);
    this.#configuration++;
    return wire;
  }

  /** An object takes its wires with it, and the last object takes its index. */
  removeObject(target: WorldObject | Wire): void {
    if (target instanceof Wire) return this.#removeWire(target);
    const index = this.indexOf(target);
    const { kernel } = this.scene.heap;
    this.scene.sensors.remove((sensor) => sensor.getCarrier() === target);
    this.scene.sensors.willReshape();
    for (const wire of this.#wires)
      if (wire.ends.some((end) => end.object === target)) this.#removeWire(wire);
    for (const pin of target.storage.pins) kernel.removeTie(pin.address);
    kernel.removeTree(target.storage.tree.address);
    this.scene.contacts.invalidate();
    this.#objects[index] = this.#objects[this.#objects.length - 1];
    this.#objects.pop();
    this.#configuration++;
    target.release();
  }

  getObjList(): WorldObject[] {
    return [...this.#objects];
  }

  /** By index, or the first with that name. Null if there is none. */
  getObject(key: string | number): WorldObject | null {
    if (typeof key === 'number') return this.#objects[key] ?? null;
    return this.#objects.find((object) => object.getName() === key) ?? null;
  }

  /** Of every robot. */
  getSensors(): AnySensor[] {
    return [...this.scene.sensors.all];
  }

  getWires(): Wire[] {
    return [...this.#wires];
  }

  /** Null if there is none of that name. */
  getWire(name: string): Wire | null {
    return this.#wires.find((wire) => wire.getName() === name) ?? null;
  }

  /** The same as `getWire`. */
  getConstraint(name: string): Wire | null {
    return this.getWire(name);
  }

  /** Changes whenever an object or a wire is added or removed. */
  getConfigurationNumber(): number {
    return this.#configuration;
  }

  /** The file that the world was loaded from; empty if none. */
  getConfigFile(): string {
    return this.#source.file ?? '';
  }

  /** The size of the engine's WebAssembly memory, in bytes. */
  getMemoryUsage(): number {
    return this.scene.heap.kernel.memory.buffer.byteLength;
  }

  /** The first half of a step: finds the contacts. */
  integrate1(): void {
    this.scene.contacts.invalidate();
    this.scene.heap.kernel.detect();
  }

  /**
   * The second half: applies forces, solves the contacts and advances state and time, and updates the sensors.
   * @throws DivergenceError
   */
  integrate2(): void {
    const { heap, contacts, sensors } = this.scene;
    contacts.invalidate();
    const diverged = heap.kernel.advance();
    if (diverged === 0) return sensors.tick();
    const body = new BodyView(heap, diverged);
    const object = this.#objects[new TreeView(heap, body.tree).index];
    const bodyName =
      object instanceof ArticulatedSystem ? object.getBodyNames()[body.index] : object.getName();
    throw new DivergenceError(object.getName(), bodyName, this.getWorldTime());
  }

  /**
   * One time step.
   * @throws DivergenceError
   */
  integrate(): void {
    // The second half begins with the first, unless that has been done for this state.
    this.integrate2();
  }

  /** Every contact of the last step once, as its object A sees it. */
  getContactProblem(): Contact[] {
    return this.scene.contacts.all();
  }

  /** What a ray hits within `length`, nearest first. `direction` need not be unit. */
  rayTest(start: Vector, direction: Vector, length: number, ...settings: RaySettings): RayHit[] {
    return rayTest(this.scene, this.#objects, { start, direction, length }, rayOptions(settings));
  }

  /** Everything that the next steps depend on, but for the objects themselves and the materials. */
  saveState(): Uint8Array {
    return saveState(this.#parts());
  }

  /** Into this world, or one built the same way. It then continues bit for bit. */
  restoreState(state: Uint8Array): void {
    restoreState(this.#parts(), state);
  }

  /** A fingerprint of the time and of every position and velocity. */
  getStateHash(): string {
    return stateHash(this.#parts());
  }

  /** The world as it is now, as plain data that `World.create` takes. */
  describe(): WorldModel {
    return {
      ...this.#source,
      settings: this.getSettings(),
      materials: this.scene.materials.describe(),
      objects: this.#objects.map((object) => object.describe()),
      wires: this.#wires.map((wire) => wire.describe()),
    };
  }

  /** @internal */
  protected populate({ settings, materials, objects, wires, ...source }: WorldModel): void {
    this.#source = source;
    this.configure(settings);
    this.updateMaterialProp(materials);
    for (const object of objects) locateRefusals(object, () => this.addObject(object));
    for (const wire of wires) locateRefusals(wire, () => this.addWire(wire));
  }

  /** @internal */
  protected indexOf(object: WorldObject): number {
    const index = object.getIndexInWorld();
    if (this.#objects[index] === object) return index;
    throw new Error(`"${object.getName()}" belongs to another world.`);
  }

  /** @internal */
  protected invalidateObjects(): void {
    for (const object of this.#objects) object.storage.invalidate();
  }

  #removeWire(wire: Wire): void {
    const { address } = wire.tie;
    if (!this.#wires.includes(wire))
      throw new Error(`"${wire.getName()}" belongs to another world.`);
    this.scene.heap.kernel.removeTie(address);
    this.#wires = this.#wires.filter((other) => other !== wire);
    this.#configuration++;
    wire.release();
  }

  #parts(): WorldParts {
    const trees = this.#objects.map((object) => object.storage);
    const ties = [...trees.flatMap((tree) => tree.pins), ...this.#wires.map((wire) => wire.tie)];
    return { scene: this.scene, trees, ties };
  }
}

/** A value that came from a file is refused with its place in that file. */
function locateRefusals({ name, location }: ObjectModel | WireModel, add: () => unknown): void {
  try {
    add();
  } catch (error) {
    if (!location || !(error instanceof RangeError)) throw error;
    throw new SourceError(
      location,
      `${JSON.stringify(name)}: ${error.message.replace(/\.$/, '')}`,
      'Correct that value.',
    );
  }
}
