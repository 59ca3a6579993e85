// Primitive bodies and wires, as scaled copies of a few unit solids.
import { Matrix4, Quaternion, Vector3 } from 'three';
import type { Rgba } from '../../worker/formats/mesh/mesh.ts';
import type { WireModel } from '../../worker/formats/world-model.ts';
import { IDENTITY, type Pose, transformPoint } from '../../worker/math/spatial.ts';
import type { SceneBody } from '../../worker/studio/document.ts';
import { HIDDEN, parseAppearance, UNPAINTED } from './appearance.ts';
import { type Solid, solidsOf } from './geometry.ts';

type PoseOf = (id: number, body: number) => Pose | undefined;

export interface Piece {
  /** Of its object or wire. */
  id: number;
  solid: Solid;
  color: Rgba;
  /** Whether it is drawn only among the collision shapes. */
  ghost?: boolean;
  selectable?: boolean;
  /** Writes where it is now. */
  place(matrix: Matrix4): void;
}

/** The collision shapes' colour. */
const GHOST: Rgba = [0.18, 0.84, 0.76, 0.45];
const WIRE: Rgba = [0.62, 0.66, 0.72, 1];
const WIRE_WIDTH = 0.02;
const ALONG = new Vector3(0, 0, 1);
const [position, turn, size] = [new Vector3(), new Quaternion(), new Vector3()];

export function setPose(matrix: Matrix4, pose: Pose): Matrix4 {
  const [w, x, y, z] = pose.orientation;
  return matrix.compose(position.set(...pose.position), turn.set(x, y, z, w), size.setScalar(1));
}

export function bodyPieces(id: number, body: SceneBody, poseOf: PoseOf): Piece[] {
  const { shape } = body;
  if (shape.type === 'mesh') return [];
  const children =
    shape.type === 'compound' ? shape.children : [{ geometry: shape, pose: IDENTITY }];
  return children.flatMap(({ geometry, pose, ...child }) => {
    const appearance = body.appearance === HIDDEN ? HIDDEN : child.appearance || body.appearance;
    const ghost = appearance === HIDDEN;
    const color = ghost ? GHOST : (parseAppearance(appearance) ?? UNPAINTED);
    return solidsOf(geometry).map(([solid, scaling]): Piece => {
      const local = setPose(new Matrix4(), pose).multiply(scaling);
      const place: Piece['place'] = (matrix) =>
        void setPose(matrix, poseOf(id, 0) ?? body.pose).multiply(local);
      return { id, solid, color, ghost, place };
    });
  });
}

export function wirePieces(
  id: number,
  { ends, color, width = WIRE_WIDTH }: WireModel,
  poseOf: PoseOf,
): Piece[] {
  if (color === HIDDEN || width === 0) return [];
  function place(matrix: Matrix4): void {
    const [from, to] = ends.map(
      ({ object, body, position: local }) =>
        new Vector3(...transformPoint(poseOf(object, body) ?? IDENTITY, local)),
    );
    const span = to.sub(from);
    position.copy(from).addScaledVector(span, 0.5);
    size.set(width / 2, width / 2, Math.max(span.length(), 1e-6));
    matrix.compose(position, turn.setFromUnitVectors(ALONG, span.normalize()), size);
  }
  return [{ id, solid: 'cylinder', color: parseAppearance(color) ?? WIRE, place }];
}
