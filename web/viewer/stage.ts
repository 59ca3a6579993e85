import { Box3, type Camera, Group, type Raycaster, Sphere, Vector3 } from 'three';
import type { Pose } from '../../worker/math/spatial.ts';
import type { SceneDocument } from '../../worker/studio/document.ts';
import type { RobotDescription } from '../../worker/robot/drive-layout.ts';
import type { BodyAddress, Frame } from '../../worker/studio/protocol.ts';
import { livePose } from '../store/frames.ts';
import type { Selection } from '../store/scene.ts';
import { HIDDEN } from './appearance.ts';
import { Batches } from './batches.ts';
import { type Figure, figureInputs, figureOf } from './figure.ts';
import { FigureView } from './figure-view.ts';
import { bodyPieces, wirePieces } from './pieces.ts';

/** Less movement than this (m, or quaternion components) is not worth a redraw. */
const STILL = 5e-5;
/** Of the camera's distance from its focus: about how far to each side it sees. */
const IN_VIEW = 0.75;

interface ShownFigure {
  view: FigureView;
  inputs: unknown[];
  isTerrain: boolean;
}

/** Everything drawn of the scene, for the camera, lights and pointer to ask about. */
export class Stage {
  readonly root = new Group();
  /** What the camera looks at. */
  readonly focus = new Vector3();
  /** Whether the pointer holds something, which the camera must not chase. */
  held = false;
  readonly #figures = new Map<number, ShownFigure>();
  #batches = new Batches([]);
  #shownFrame?: Frame;
  #reach?: Sphere;

  /** Rebuilds only the figures that have changed. */
  show(
    { objects, wires }: SceneDocument,
    robots: ReadonlyMap<number, RobotDescription>,
    collisionShapes: boolean,
  ): void {
    const old = new Map(this.#figures);
    this.#figures.clear();
    for (const [id, object] of objects) {
      const inputs = figureInputs(object, robots.get(id));
      if (!inputs || (object.appearance === HIDDEN && !collisionShapes)) continue;
      const kept = old.get(id);
      const same = kept?.inputs.every((input, i) => input === inputs[i]) && old.delete(id);
      const view = kept && same ? kept.view : new FigureView(figureOf(object, robots.get(id)));
      view.showCollisionShapes(collisionShapes);
      this.#figures.set(id, { view, inputs, isTerrain: object.kind === 'heightMap' });
      this.root.add(view.root);
    }
    for (const { view } of old.values()) view.dispose();

    this.#batches.dispose();
    this.#batches = new Batches([
      ...[...objects].flatMap(([id, object]) =>
        object.kind === 'body' ? bodyPieces(id, object, collisionShapes) : [],
      ),
      ...[...wires].flatMap(([id, wire]) => wirePieces(id, wire)),
    ]);
    this.root.add(this.#batches.root);
    this.#shownFrame = undefined;
  }

  /** Adds a figure that is no part of the scene. */
  showFigure(id: number, figure: Figure, collisionShapes: boolean): void {
    const view = new FigureView(figure);
    view.showCollisionShapes(collisionShapes);
    this.#figures.set(id, { view, inputs: [], isTerrain: false });
    this.root.add(view.root);
    this.#shownFrame = undefined;
  }

  /** Returns whether anything moved enough to see. */
  setFrame(frame: Frame): boolean {
    const shown = this.#shownFrame?.objects;
    const moved = [...frame.objects].some(([id, { poses }]) => {
      const before = shown?.get(id)?.poses;
      return !before || poses.some((value, i) => !(Math.abs(value - before[i]) < STILL));
    });
    if (shown && !moved) return false;
    this.#shownFrame = frame;
    this.#reach = undefined;
    for (const [id, { view }] of this.#figures) {
      const poses = frame.objects.get(id)?.poses;
      if (poses) view.setPoses(poses);
    }
    this.#batches.place();
    return true;
  }

  /** Where the body is that stands for an object as it moves about. */
  readonly trunkPose = (id: number): Pose | undefined =>
    livePose(id, this.#figures.get(id)?.view.trunk);

  highlight(selection: Selection | undefined): void {
    this.#batches.highlight(selection?.id);
    for (const [id, { view, isTerrain }] of this.#figures) {
      const strength = selection?.body !== undefined ? 1 : isTerrain ? 0.2 : 0.5;
      view.highlight(id === selection?.id ? strength : 0, selection?.body);
    }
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
  spotlight(camera: Camera): Sphere {
    if (!this.#reach) {
      const bounds = new Box3();
      this.#batches.expand(bounds);
      for (const { view } of this.#figures.values()) view.expand(bounds);
      this.#reach = bounds.getBoundingSphere(new Sphere());
    }
    const inView = new Sphere(this.focus, IN_VIEW * camera.position.distanceTo(this.focus));
    const { radius, center } = this.#reach;
    const fits = radius > 0 && radius + center.distanceTo(this.focus) / 2 < inView.radius;
    return fits ? this.#reach : inView;
  }

  /** The nearest body or wire on the ray, with the point hit. */
  pick(ray: Raycaster): (BodyAddress & { point: Vector3 }) | undefined {
    const figures = [...this.#figures].flatMap(([object, { view }]) => {
      const hit = view.pick(ray);
      return hit ? { ...hit, object } : [];
    });
    const pieces = this.#batches.pick(ray).map((hit) => ({ ...hit, body: 0 }));
    const hit = [...figures, ...pieces].sort((a, b) => a.distance - b.distance).at(0);
    return hit && { ...hit, point: ray.ray.at(hit.distance, new Vector3()) };
  }

  dispose(): void {
    for (const { view } of this.#figures.values()) view.dispose();
    this.#figures.clear();
    this.#batches.dispose();
  }
}
