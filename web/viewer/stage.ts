import { Box3, Group, type Object3D, Sphere, type Vector3 } from 'three';
import { type Pose, toQuat, toVec3 } from '../../worker/math/spatial.ts';
import type { SceneObject } from '../../worker/studio/document.ts';
import { type BodyAddress, POSE_SIZE } from '../../worker/studio/protocol.ts';
import { HIDDEN } from './appearance.ts';
import { Batches } from './batches.ts';
import { figureInputs, figureOf } from './figure.ts';
import { FigureView } from './figure-view.ts';
import { MeshCache } from './mesh-cache.ts';
import { bodyPieces, type Piece, wirePieces } from './pieces.ts';
import type { Dress } from './settings.ts';
import { type Contents, EMPTY, type Motion } from './source.ts';

/** Less movement than this (m, or quaternion components) is not worth a redraw. */
const STILL = 5e-5;
/** Of the camera's distance from its focus: about how far to each side it sees. */
const IN_VIEW = 0.75;

/** What takes the place of an object's own looks. */
export interface Style {
  appearance?: string;
  selectable?: boolean;
}

interface ShownFigure {
  view: FigureView;
  inputs: unknown[];
  isTerrain: boolean;
}

/** A scene's objects and wires, for the camera, lights and pointer to ask about. */
export class Stage {
  readonly root = new Group();
  /** With their styles. */
  contents = EMPTY;
  /** Whether terrain can be picked, unless its style says. */
  terrainSelectable = false;
  readonly #cache = new MeshCache();
  readonly #figures = new Map<number, ShownFigure>();
  #batches = new Batches([], this.#cache.lease());
  #styles: ReadonlyMap<number, Style> = new Map();
  #selection?: { id: number; body?: number };
  #shown?: Motion;
  #reach?: Sphere;

  /** Rebuilds only the figures that have changed. */
  show({ objects, wires }: Contents, styles: ReadonlyMap<number, Style>): void {
    const styled = <T>(things: ReadonlyMap<number, T>, field: keyof T): Map<number, T> =>
      new Map(
        [...things].map(([id, thing]) => {
          const appearance = styles.get(id)?.appearance;
          return [id, appearance ? { ...thing, [field]: appearance } : thing];
        }),
      );
    this.contents = { objects: styled(objects, 'appearance'), wires: styled(wires, 'color') };
    this.#styles = styles;
    this.#showFigures();

    const old = this.#batches;
    this.#batches = new Batches(this.#pieces(), this.#cache.lease());
    old.dispose();
    this.root.add(this.#batches.root);
    this.#shown = undefined;
    this.highlight(this.#selection);
  }

  /** Returns whether anything moved enough to see. */
  move(motion: Motion): boolean {
    const shown = this.#shown?.objects;
    const moved = [...motion.objects].some(([id, { poses }]) => {
      const before = shown?.get(id)?.poses;
      return !before || poses.some((value, i) => !(Math.abs(value - before[i]) < STILL));
    });
    if (shown && !moved) return false;
    this.#shown = motion;
    this.#reach = undefined;
    for (const [id, { view }] of this.#figures) view.setPoses(this.#posesOf(id));
    this.#batches.place();
    return true;
  }

  /** As it is drawn. Without `body`, of the one that stands for the object as it moves about. */
  readonly poseOf = (
    id: number,
    body = this.#figures.get(id)?.view.trunk ?? 0,
  ): Pose | undefined => {
    const [poses, at] = [this.#posesOf(id), body * POSE_SIZE];
    if (!poses || at >= poses.length) return undefined;
    return { position: toVec3(poses, at), orientation: toQuat(poses, at + 3) };
  };

  highlight(selection: { id: number; body?: number } | undefined): void {
    this.#selection = selection;
    this.#batches.highlight(selection?.id);
    for (const [id, { view, isTerrain }] of this.#figures) {
      const strength = selection?.body !== undefined ? 1 : isTerrain ? 0.2 : 0.5;
      view.highlight(id === selection?.id ? strength : 0, selection?.body);
    }
  }

  /** With nothing, takes the last one off. */
  dress(dress?: Dress): void {
    this.#batches.dress(dress);
    for (const { view } of this.#figures.values()) view.dress(dress);
  }

  /** A tight box around one object, or around all but the terrain that they are on. It visits every shape. */
  measure(only?: number): Box3 {
    const [bounds, terrain] = [new Box3(), new Box3()];
    this.#batches.expand(bounds, only);
    for (const [id, { view, isTerrain }] of this.#figures)
      if (only === undefined || id === only) view.expandTightly(isTerrain ? terrain : bounds);
    return bounds.isEmpty() ? terrain : bounds;
  }

  /** A sphere around everything, or around what is in view if that is less. */
  spotlight(eye: Vector3, focus: Vector3): Sphere {
    if (!this.#reach) {
      const bounds = new Box3();
      this.#batches.expand(bounds);
      for (const { view } of this.#figures.values()) view.expand(bounds);
      this.#reach = bounds.getBoundingSphere(new Sphere());
    }
    const inView = new Sphere(focus, IN_VIEW * eye.distanceTo(focus));
    const { radius, center } = this.#reach;
    const fits = radius > 0 && radius + center.distanceTo(focus) / 2 < inView.radius;
    return fits ? this.#reach : inView;
  }

  /** What draws a robot, a mesh or a terrain. */
  rootOf(id: number): Object3D | undefined {
    return this.#figures.get(id)?.view.root;
  }

  /** The body or wire that a mesh, or that instance of it, draws. */
  addressOf(mesh: Object3D, instance: number): BodyAddress | undefined {
    for (const [object, { view }] of this.#figures)
      if (mesh.parent?.parent === view.root) return { object, body: view.bodyOf(mesh) };
    const object = this.#batches.idOf(mesh, instance);
    return object === undefined ? undefined : { object, body: 0 };
  }

  dispose(): void {
    this.show(EMPTY, new Map());
    this.#batches.dispose();
  }

  #posesOf(id: number): ArrayLike<number> | undefined {
    const poses = this.#shown?.objects.get(id)?.poses;
    const object = this.contents.objects.get(id);
    if (poses || !object || object.kind === 'robot') return poses;
    return [...object.pose.position, ...object.pose.orientation];
  }

  #isSelectable(id: number, object?: SceneObject): boolean {
    const usually = object?.kind !== 'heightMap' || this.terrainSelectable;
    return this.#styles.get(id)?.selectable ?? usually;
  }

  #showFigures(): void {
    const old = new Map(this.#figures);
    this.#figures.clear();
    for (const [id, object] of this.contents.objects) {
      const inputs = figureInputs(object);
      if (!inputs) continue;
      const kept = old.get(id);
      const same = kept?.inputs.every((input, i) => input === inputs[i]) && old.delete(id);
      const view = kept && same ? kept.view : new FigureView(figureOf(object), this.#cache.lease());
      view.setHidden(object.appearance === HIDDEN);
      view.root.userData.selectable = this.#isSelectable(id, object);
      this.#figures.set(id, { view, inputs, isTerrain: object.kind === 'heightMap' });
      this.root.add(view.root);
    }
    for (const { view } of old.values()) view.dispose();
  }

  #pieces(): Piece[] {
    const { objects, wires } = this.contents;
    return [
      ...[...objects].flatMap(([id, object]) =>
        object.kind === 'body' ? bodyPieces(id, object, this.poseOf) : [],
      ),
      ...[...wires].flatMap(([id, wire]) => wirePieces(id, wire, this.poseOf)),
    ].map((piece) => ({ ...piece, selectable: this.#isSelectable(piece.id) }));
  }
}
