// The engine's plain picture: each shape in one colour, lit by the sun and the sky, with no shadows.
import type { Rgba } from '../../formats/mesh/mesh.ts';
import { matrixFromQuat, normalize, type Mat3, type Pose, type Vec3 } from '../../math/spatial.ts';
import { ShapeType } from '../generated/layout.ts';
import type { RayPatch, RayPattern } from '../ray-grid.ts';
import type { WorldObject } from '../world-object.ts';

const SUN = normalize([0.4, 0.3, 0.85]);
/** The light on a face that is turned from the sun, and what one that faces it gains. */
const [AMBIENT, DIRECT] = [0.45, 0.55];
const HORIZON: Vec3 = [0.8, 0.86, 0.92];
const ZENITH: Vec3 = [0.36, 0.55, 0.84];
/** Level ground is chequered by the metre, so that motion shows. The pattern fades before it aliases. */
const CHEQUER = { contrast: 0.14, fadeMetres: 25 };

export class Shader {
  /** Red, green and blue of the last pixel, from 0 to 1. */
  readonly color = new Float64Array(3);
  readonly #objects: readonly WorldObject[];
  readonly #pattern: RayPattern;
  readonly #eye: Vec3;
  readonly #turn: Mat3;
  /** By object, body and shape, as they are met. */
  readonly #paints: { color: Rgba; isGround: boolean }[][][] = [];

  constructor(objects: readonly WorldObject[], pattern: RayPattern, pose: Pose) {
    this.#objects = objects;
    this.#pattern = pattern;
    this.#eye = pose.position;
    this.#turn = matrixFromQuat(pose.orientation);
  }

  /** Sets `color` for the pixel in a patch's column `i` and row `j`. */
  shade({ left, top, width, ranges, normals, owners }: RayPatch, i: number, j: number): void {
    const { color } = this;
    const turn = this.#turn;
    const across = this.#pattern.columns[2 * (left + i) + 1];
    const up = this.#pattern.rows[2 * (top + j) + 1];
    const x = turn[0] + turn[1] * across + turn[2] * up;
    const y = turn[3] + turn[4] * across + turn[5] * up;
    const z = turn[6] + turn[7] * across + turn[8] * up;
    const range = ranges[j * width + i];
    if (Number.isNaN(range)) {
      const height = Math.max(0, z / Math.sqrt(x * x + y * y + z * z));
      for (let c = 0; c < 3; c++) color[c] = HORIZON[c] + height * (ZENITH[c] - HORIZON[c]);
      return;
    }

    const k = 3 * (j * width + i);
    const paint = this.#paint(owners[k], owners[k + 1], owners[k + 2]);
    // A sheet of triangles can be seen from behind.
    const side = normals[k] * x + normals[k + 1] * y + normals[k + 2] * z > 0 ? -1 : 1;
    const sun = side * (normals[k] * SUN[0] + normals[k + 1] * SUN[1] + normals[k + 2] * SUN[2]);
    let light = AMBIENT + (DIRECT * (1 + sun)) / 2;
    if (paint.isGround) {
      const square = Math.floor(this.#eye[0] + range * x) + Math.floor(this.#eye[1] + range * y);
      const fade = Math.max(0, 1 - range / CHEQUER.fadeMetres);
      light *= 1 - CHEQUER.contrast * (0.5 + fade * ((square & 1) - 0.5));
    }
    for (let c = 0; c < 3; c++) color[c] = light * paint.color[c];
  }

  #paint(index: number, body: number, shape: number): { color: Rgba; isGround: boolean } {
    const object = this.#objects[index];
    return (((this.#paints[index] ??= [])[body] ??= [])[shape] ??= {
      color: object.colorOf(body, shape),
      isGround: object.storage.shapes[0].type === ShapeType.Plane,
    });
  }
}
