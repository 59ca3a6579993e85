import type { Scene } from '../scene.ts';
import type { Cadence } from './cadence.ts';
import type { AnySensor } from './sensor-set.ts';
import { planScenery, type SnapshotPlan } from './snapshot.ts';

/** The sensors of one world, in the order in which they were mounted. */
export class WorldSensors {
  all: readonly AnySensor[] = [];
  /** Counts the changes that a snapshot cannot undo. */
  revision = 0;
  readonly #scene: Scene;
  /** Theirs, in a list of one class, which a step walks fastest. */
  #cadences: Cadence[] = [];
  #scenery?: SnapshotPlan;

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  get scenery(): SnapshotPlan {
    return (this.#scenery ??= planScenery(this.#scene));
  }

  add(sensors: readonly AnySensor[]): void {
    if (sensors.length > 0) this.#list([...this.all, ...sensors]);
  }

  remove(leaves: (sensor: AnySensor) => boolean): void {
    for (const sensor of this.all) if (leaves(sensor)) sensor.unmount();
    this.#list(this.all.filter((sensor) => !leaves(sensor)));
  }

  /** After each step. */
  tick(): void {
    const cadences = this.#cadences;
    if (cadences.length === 0) return;
    const { timeStep } = this.#scene.settings;
    for (let i = 0; i < cadences.length; i++)
      if (cadences[i].pass(timeStep)) this.all[i].update(Math.max(cadences[i].period, timeStep));
  }

  /** Call it before an object comes or goes, or changes its shape or its colour. */
  willReshape(): void {
    // With no plan, no snapshot of the scenery has been taken since the last change.
    if (!this.#scenery) return;
    for (const sensor of this.all) sensor.preserve();
    this.revision++;
    this.#scenery = undefined;
  }

  #list(sensors: AnySensor[]): void {
    this.all = sensors;
    this.#cadences = sensors.map(({ cadence }) => cadence);
  }
}
