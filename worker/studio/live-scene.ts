import { quote, SourceError, type SourceLocation } from '../formats/problem.ts';
import type { WireModel, WorldSettings } from '../formats/world-model.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import type { Wire } from '../simulation/wire.ts';
import type { WorldCore } from '../simulation/world/world-core.ts';
import { Actor } from './actor.ts';
import type { SceneChange } from './change.ts';
import type { SceneObject, SceneRobot } from './document.ts';
import { toWireModel } from './models.ts';
import type { SceneReport } from './protocol.ts';

/** Fields that the physics does not depend on. */
const LABELS = ['name', 'appearance', 'source', 'warnings', 'sensors'];
/** Fields that say how an object starts, so that a change of one restarts it. */
const STARTS = ['q', 'u', 'fixedBase', 'pose', 'linearVelocity', 'angularVelocity'];

interface LiveWire {
  model: WireModel;
  handle: Wire;
}

/** Keeps a running world in step with the document that it started from. */
export class LiveScene {
  readonly actors = new Map<number, Actor>();
  readonly #wires = new Map<number, LiveWire>();
  readonly #world: WorldCore;
  readonly #defaults: Required<WorldSettings>;
  #startTime = 0;

  constructor(world: WorldCore) {
    this.#world = world;
    this.#defaults = world.getSettings();
  }

  /** All or nothing: whatever is new is built beside the old, which goes only if none is refused. */
  apply(change: SceneChange): SceneReport {
    const actors = new Map<number, Actor>();
    const wires = new Map<number, LiveWire>();
    const mountings: (() => void)[] = [];
    const settings = this.#world.getSettings();
    try {
      for (const [id, patch] of change.objects) {
        const actor = this.#rebuild(this.actors.get(id), patch);
        if (actor) actors.set(id, actor);
        else if ('sensors' in patch) mountings.push(this.#prepareSensors(id, patch.sensors));
      }
      for (const [id, model] of this.#wiresToTie(change, actors))
        wires.set(id, this.#tie(model, actors));
      this.#setLaws(change);
    } catch (error) {
      for (const { handle } of [...wires.values(), ...actors.values()])
        this.#world.removeObject(handle);
      this.#world.configure(settings);
      throw error;
    }

    this.#replace(change.removed, actors, wires);
    for (const [id, patch] of change.objects) if (!actors.has(id)) this.#touchUp(id, patch);
    for (const mount of mountings) mount();
    if (change.opens) this.#world.setWorldTime((this.#startTime = change.settings?.time ?? 0));
    return {
      settings: this.#world.getSettings(),
      defaultMaterial: this.#world.getMaterialPairProperties('', ''),
      robots: new Map(
        [...actors].flatMap(([id, { drives }]) => (drives ? [[id, drives.describe()]] : [])),
      ),
    };
  }

  /** Builds everything anew in the document's order, so that nothing of the last run is left. */
  restart(): void {
    for (const { handle } of this.actors.values()) this.#world.removeObject(handle);
    for (const [id, { object }] of this.actors) this.actors.set(id, new Actor(this.#world, object));
    for (const [id, { model }] of this.#wires) this.#wires.set(id, this.#tie(model, this.actors));
    this.#world.setWorldTime(this.#startTime);
  }

  /** Nothing if the old actor can simply be renamed or moved. */
  #rebuild(old: Actor | undefined, patch: Partial<SceneObject>): Actor | undefined {
    const object = { ...old?.object, ...patch } as SceneObject;
    const fields = Object.keys(patch).filter((field) => !LABELS.includes(field));
    const movable = object.kind === 'body' || object.kind === 'robot';
    if (old && fields.every((field) => field === 'pose' && movable)) return undefined;
    const previous = fields.some((field) => STARTS.includes(field)) ? undefined : old;
    return locateRefusal(object, () => new Actor(this.#world, object, previous));
  }

  #prepareSensors(id: number, sensors: SceneRobot['sensors']): () => void {
    const { object, handle } = this.actors.get(id)!;
    return locateRefusal(object, () => (handle as ArticulatedSystem).prepareSensors(sensors));
  }

  #touchUp(id: number, patch: Partial<SceneObject>): void {
    const actor = this.actors.get(id)!;
    actor.object = { ...actor.object, ...patch } as SceneObject;
    actor.handle.setName(actor.object.name);
    if (patch.pose) actor.place(patch.pose);
  }

  /** Those that changed, and those whose objects were rebuilt. */
  #wiresToTie(change: SceneChange, rebuilt: ReadonlyMap<number, Actor>): Map<number, WireModel> {
    const loosened = [...this.#wires]
      .filter(([id]) => !change.removed.includes(id))
      .filter(([, { model }]) => model.ends.some(({ object }) => rebuilt.has(object)))
      .map(([id, { model }]) => [id, model] as const);
    return new Map([...loosened, ...change.wires]);
  }

  #tie(model: WireModel, rebuilt: ReadonlyMap<number, Actor>): LiveWire {
    const actorOf = (id: number): Actor => rebuilt.get(id) ?? this.actors.get(id)!;
    const indexed = toWireModel(
      model,
      (id) => actorOf(id).object,
      (id) => actorOf(id).handle.getIndexInWorld(),
    );
    return { model, handle: locateRefusal(model, () => this.#world.addWire(indexed)) };
  }

  #setLaws({ settings, materials }: SceneChange): void {
    locateRefusal({ name: 'world' }, () => {
      const time = this.#world.getWorldTime();
      const given = Object.entries(settings ?? {}).filter(([, value]) => value !== undefined);
      if (settings)
        this.#world.configure({ ...this.#defaults, ...Object.fromEntries(given), time });
      if (materials) this.#world.updateMaterialProp(materials);
    });
  }

  #replace(removed: number[], actors: Map<number, Actor>, wires: Map<number, LiveWire>): void {
    // Wires first, since an object would take its own along.
    for (const id of [...wires.keys(), ...removed, ...actors.keys()]) {
      const old = this.#wires.get(id) ?? this.actors.get(id);
      if (old) this.#world.removeObject(old.handle);
    }
    for (const id of removed) if (!this.#wires.delete(id)) this.actors.delete(id);
    for (const [id, actor] of actors) this.actors.set(id, actor);
    for (const [id, wire] of wires) this.#wires.set(id, wire);
  }
}

/** Turns the engine's refusal of a value into a problem that says whose it was. */
export function locateRefusal<T>(
  { name, location = { file: 'Scene' } }: { name: string; location?: SourceLocation },
  action: () => T,
): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const cause = `${quote(name)}: ${error.message.replace(/\.$/, '')}`;
    throw new SourceError(location, cause, 'Correct that value.');
  }
}
