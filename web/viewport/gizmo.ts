import {
  type BufferGeometry,
  CircleGeometry,
  ConeGeometry,
  CylinderGeometry,
  DoubleSide,
  Group,
  MathUtils,
  Mesh,
  MeshBasicMaterial,
  Plane,
  type Ray,
  type Raycaster,
  SphereGeometry,
  TorusGeometry,
  Vector3,
} from 'three';
import {
  multiplyQuat,
  normalizeQuat,
  type Pose,
  quatFromAxisAngle,
  toVec3,
} from '../../worker/math/spatial.ts';
import type { SceneObject } from '../../worker/studio/document.ts';
import { readToken } from '../store/theme.ts';
import type { Tool } from '../store/view.ts';

/** An arrow's length and a ring's radius on screen. The handles are built to a length of 1. */
const SIZE_PX = 100;
/** Half the width of a touch target, in those lengths. */
const GRIP = 22 / SIZE_PX;
/** What a drag is rounded to, in metres and radians: finely, and with Shift. */
const STEPS = {
  fine: { length: 0.001, angle: MathUtils.degToRad(1) },
  coarse: { length: 0.1, angle: MathUtils.degToRad(15) },
};
/** A plane seen more nearly edge-on than this cosine is no good to drag in. */
const EDGE_ON = 0.15;

const AXES = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)];
const Z = AXES[2];

/** Gives the pose for each later ray of a drag. */
export type Drag = (ray: Ray, coarse: boolean) => Pose | undefined;

interface Handle {
  /** An arrow slides along its axis, the disc slides level, and a ring turns about its axis. */
  kind: 'arrow' | 'disc' | 'ring';
  axis: number;
  group: Group;
  ink: MeshBasicMaterial;
  /** Unseen, and wide enough for a finger. */
  grip: Mesh;
}

/** Each kind's shapes about the z axis: its grip, then what is seen. */
const SHAPES: Record<Handle['kind'], () => BufferGeometry[]> = {
  arrow: () =>
    [
      new CylinderGeometry(GRIP, GRIP, 0.9, 8).translate(0, 0.7, 0),
      new CylinderGeometry(0.018, 0.018, 0.6, 8).translate(0, 0.5, 0),
      new ConeGeometry(0.075, 0.24, 20).translate(0, 0.9, 0),
    ].map((shape) => shape.rotateX(Math.PI / 2)),
  disc: () => [new SphereGeometry(GRIP, 12, 6), new CircleGeometry(0.15, 28)],
  ring: () => [new TorusGeometry(1, GRIP, 6, 24), new TorusGeometry(1, 0.018, 8, 72)],
};

function createHandle(kind: Handle['kind'], axis: number): Handle {
  const color = readToken(kind === 'disc' ? '--view-push' : `--axis-${'xyz'[axis]}`);
  const ink = new MeshBasicMaterial({ color, depthTest: false, transparent: true });
  ink.side = DoubleSide;
  const [grip, ...seen] = SHAPES[kind]().map((shape) => new Mesh(shape, ink));
  grip.visible = false;
  const group = new Group().add(grip, ...seen);
  group.quaternion.setFromUnitVectors(Z, AXES[axis]);
  group.renderOrder = 2;
  return { kind, axis, group, ink, grip };
}

/** The ground only rises and falls, and terrain never turns. */
function suits({ kind, axis }: Handle, tool: Tool, object: SceneObject['kind']): boolean {
  if (kind === 'ring') return tool === 'turn' && (object === 'body' || object === 'robot');
  return tool === 'move' && (object !== 'ground' || (kind === 'arrow' && axis === 2));
}

/** Handles on the world's axes that move or turn an object, drawn over everything at one size. */
export class Gizmo {
  readonly root = new Group();
  readonly #handles = [
    ...[0, 1, 2].flatMap((axis) => [createHandle('arrow', axis), createHandle('ring', axis)]),
    createHandle('disc', 2),
  ];
  #hovered?: Handle;

  constructor() {
    this.root.add(...this.#handles.map(({ group }) => group));
    this.hide();
  }

  hide(): void {
    this.root.visible = false;
  }

  show(tool: Tool, object: SceneObject['kind'], at: Vector3, metresPerPixel: number): void {
    this.root.visible = metresPerPixel > 0;
    this.root.position.copy(at);
    this.root.scale.setScalar(metresPerPixel * SIZE_PX);
    for (const handle of this.#handles) handle.group.visible = suits(handle, tool, object);
    this.root.updateMatrixWorld();
  }

  /** Dims all but the handle on the ray. Returns whether that changed anything. */
  hover(raycaster: Raycaster): boolean {
    const hovered = this.#pick(raycaster);
    if (hovered === this.#hovered) return false;
    this.#hovered = hovered;
    for (const handle of this.#handles)
      handle.ink.opacity = !hovered || handle === hovered ? 1 : 0.45;
    return true;
  }

  /** Starts a drag from `start`, if the ray is on a handle. */
  grab(raycaster: Raycaster, start: Pose): Drag | undefined {
    const handle = this.#pick(raycaster);
    if (!handle) return undefined;
    const centre = this.root.position.clone();
    return handle.kind === 'ring'
      ? turning(AXES[handle.axis], centre, this.root.scale.x, raycaster.ray.clone(), start)
      : sliding(handle, centre, raycaster.ray.clone(), start);
  }

  dispose(): void {
    for (const { group, ink } of this.#handles) {
      ink.dispose();
      for (const mesh of group.children) (mesh as Mesh).geometry.dispose();
    }
  }

  /** Grips overlap, so of those on the ray, the one whose line it passes nearest. */
  #pick(raycaster: Raycaster): Handle | undefined {
    if (!this.root.visible) return undefined;
    const miss = ({ kind, group }: Handle): number => {
      const along = (t: number): Vector3 =>
        kind === 'ring'
          ? new Vector3(Math.cos(2 * Math.PI * t), Math.sin(2 * Math.PI * t), 0)
          : new Vector3(0, 0, kind === 'arrow' ? 0.3 + 0.7 * t : 0);
      const points = Array.from({ length: 48 }, (_, i) => group.localToWorld(along(i / 48)));
      return Math.min(...points.map((point) => raycaster.ray.distanceToPoint(point)));
    };
    return this.#handles
      .filter(({ group, grip }) => group.visible && raycaster.intersectObject(grip).length > 0)
      .sort((a, b) => miss(a) - miss(b))
      .at(0);
  }
}

function sliding({ kind, axis }: Handle, centre: Vector3, first: Ray, start: Pose): Drag {
  // An arrow is dragged in the plane through it that faces the camera best.
  const normal =
    kind === 'disc' ? Z : first.direction.clone().projectOnPlane(AXES[axis]).normalize();
  const plane = new Plane().setFromNormalAndCoplanarPoint(normal, centre);
  const from = first.intersectPlane(plane, new Vector3());
  return (ray, coarse) => {
    const to = ray.intersectPlane(plane, new Vector3());
    if (!from || !to) return undefined;
    const perMetre = Math.round(1 / STEPS[coarse ? 'coarse' : 'fine'].length);
    const shift = to.sub(from).toArray();
    const position = start.position.map((value, i) =>
      (i === axis) === (kind === 'arrow')
        ? Math.round((value + shift[i]) * perMetre) / perMetre
        : value,
    );
    return { ...start, position: toVec3(position) };
  };
}

function turning(axis: Vector3, centre: Vector3, radius: number, first: Ray, start: Pose): Drag {
  const edgeOn = Math.abs(first.direction.dot(axis)) < EDGE_ON;
  const plane = new Plane().setFromNormalAndCoplanarPoint(edgeOn ? first.direction : axis, centre);
  const from = first.intersectPlane(plane, new Vector3())?.sub(centre);
  return (ray, coarse) => {
    const to = ray.intersectPlane(plane, new Vector3())?.sub(centre);
    if (!from || !to) return undefined;
    // Edge-on, the ring is rolled like a wheel by its near side.
    const angle = edgeOn
      ? to.sub(from).dot(first.direction.clone().cross(axis)) / radius
      : Math.atan2(from.clone().cross(to).dot(axis), from.dot(to));
    const step = STEPS[coarse ? 'coarse' : 'fine'].angle;
    const turn = quatFromAxisAngle(axis.toArray(), Math.round(angle / step) * step);
    return { ...start, orientation: normalizeQuat(multiplyQuat(turn, start.orientation)) };
  };
}
