import {
  Box3,
  type BufferGeometry,
  Color,
  DoubleSide,
  Group,
  type Material,
  Matrix4,
  Mesh,
  MeshLambertMaterial,
  type MeshStandardMaterial,
  type Object3D,
  Sphere,
  SRGBColorSpace,
} from 'three';
import type { MeshPart, Rgba } from '../../worker/formats/mesh/mesh.ts';
import { BALL, BODY } from '../../worker/learning/ballbot/chain.ts';
import { POSE_SIZE } from '../../worker/studio/protocol.ts';
import { imageOf } from '../files/images.ts';
import { HIGHLIGHT, SEE_THROUGH, UNPAINTED } from './appearance.ts';
import type { Figure, Shape } from './figure.ts';
import { solidsOf } from './geometry.ts';
import { asOverlay, HELPER } from './layers.ts';
import type { Lease } from './mesh-cache.ts';
import { setPose } from './pieces.ts';
import { ReflectiveMaterial } from './reflective-material.ts';
import { RollingBall } from './rolling-ball.ts';
import type { Dress } from './settings.ts';

/** Real black paint reflects about this much, and without it a black part has no shape. */
const PALEST_BLACK = 0.015;
const WHITE = new Color(0xffffff);
const COLLISION_COLOR = 0x2fd6c3;
const SIDES = 32;

interface Surface {
  mesh: Mesh<BufferGeometry, MeshStandardMaterial>;
  own: MeshStandardMaterial;
  /** A copy for a view that highlights it or sees through it. */
  dressed?: MeshStandardMaterial;
  /** From 0 to 1. */
  lit: number;
}

/** A figure's three.js objects, and the GPU resources behind them. */
export class FigureView {
  readonly root = new Group();
  /** The body that a camera follows. */
  readonly trunk: number;
  readonly #ball?: RollingBall;
  readonly #meshes: Figure['meshes'];
  readonly #bodies: Group[];
  /** How far each body's shapes reach, in its own frame. */
  readonly #reach: Sphere[];
  /** The bodies worth keeping in view. */
  readonly #subjects: number[];
  readonly #surfaces: Surface[] = [];
  readonly #collisionShapes: Mesh[] = [];
  readonly #cache: Lease;
  readonly #isRobot: boolean;
  #hidden = false;

  constructor({ meshes, bodies, anchored, ballRadius }: Figure, cache: Lease) {
    this.#cache = cache;
    this.#isRobot = anchored !== undefined;
    this.trunk = ballRadius ? BODY : 0;
    if (ballRadius) this.#ball = new RollingBall(ballRadius);
    this.#meshes = meshes;
    this.#bodies = bodies.map(({ surfaces, collisions }) => {
      const group = new Group();
      for (const shape of surfaces) this.#addSurface(group, shape);
      for (const shape of collisions)
        this.#collisionShapes.push(...this.#addMeshes(group, shape, () => this.#teal(true)));
      return group;
    });
    this.#reach = this.#bodies.map((group) =>
      new Box3().setFromObject(group).getBoundingSphere(new Sphere()),
    );
    this.root.add(...this.#bodies);
    for (const shape of this.#collisionShapes) shape.receiveShadow = true;

    // A long rail or a large table is scenery: framing all of it would leave the robot a speck.
    const [base, ...limbs] = this.#reach.map(({ radius }) => Math.max(radius, 0));
    const moving = limbs.reduce((sum, radius) => sum + radius, 0);
    const scenery = anchored && moving > 0 && base > 10 * moving;
    this.#subjects = [...bodies.keys()].slice(scenery ? 1 : 0);
  }

  /** With none, it is not drawn. */
  setPoses(poses: ArrayLike<number> | undefined): void {
    this.root.visible = poses?.length === POSE_SIZE * this.#bodies.length;
    if (!poses || !this.root.visible) return;
    this.#bodies.forEach(({ position, quaternion }, body) => {
      const at = body * POSE_SIZE;
      position.fromArray(poses, at);
      quaternion.set(poses[at + 4], poses[at + 5], poses[at + 6], poses[at + 3]);
    });
    this.#ball?.roll(this.#bodies[BALL]);
    this.root.updateMatrixWorld();
  }

  /** `strength` runs from 0 to 1. Without `body`, every body is lit. */
  highlight(strength: number, body?: number): void {
    for (const surface of this.#surfaces)
      surface.lit = body === undefined || surface.mesh.parent === this.#bodies[body] ? strength : 0;
  }

  /** A hidden figure is drawn only among the collision shapes. */
  setHidden(hidden: boolean): void {
    this.#hidden = hidden;
    this.dress();
  }

  dress(dress?: Dress): void {
    const { shapes = 'visual', transparent = false } = dress ?? {};
    // A mesh body or a terrain is its own collision shape.
    const shown = this.#isRobot
      ? shapes !== 'collision' && !this.#hidden
      : shapes !== 'visual' || !this.#hidden;
    for (const surface of this.#surfaces) {
      const altered = dress && (transparent || surface.lit > 0);
      surface.mesh.visible = shown;
      surface.mesh.material = altered ? dressedMaterial(surface, transparent) : surface.own;
    }
    const xRay = shown || transparent;
    for (const shape of this.#collisionShapes) {
      shape.visible = shapes !== 'visual';
      if (!shape.visible) continue;
      shape.material = this.#teal(xRay);
      shape.castShadow = !xRay;
      shape.layers.set(shown ? HELPER : 0);
    }
  }

  bodyOf(mesh: Object3D): number {
    return this.#bodies.findIndex((group) => group === mesh.parent);
  }

  /** Grows `bounds` to hold the figure as it is now posed. Loose, but cheap enough for every frame. */
  expand(bounds: Box3): void {
    if (this.#hidden || !this.root.visible) return;
    const [sphere, box] = [new Sphere(), new Box3()];
    for (const body of this.#subjects) {
      const { matrixWorld } = this.#bodies[body];
      bounds.union(sphere.copy(this.#reach[body]).applyMatrix4(matrixWorld).getBoundingBox(box));
    }
  }

  /** The same, but tight. It visits every shape. */
  expandTightly(bounds: Box3): void {
    if (this.#hidden || !this.root.visible) return;
    for (const body of this.#subjects) bounds.expandByObject(this.#bodies[body]);
  }

  dispose(): void {
    this.root.removeFromParent();
    for (const { own, dressed } of this.#surfaces)
      for (const material of [own, dressed]) material?.dispose();
    this.#cache.release();
  }

  #teal(xRay: boolean): Material {
    const through = { transparent: true, opacity: 0.45, depthTest: false };
    const create = (): Material =>
      new MeshLambertMaterial({
        color: COLLISION_COLOR,
        ...(xRay ? through : { side: DoubleSide }),
      });
    return this.#cache.take(`collision ${xRay}`, create);
  }

  #addSurface(body: Group, shape: Shape): void {
    for (const mesh of this.#addMeshes(body, shape, (part) => this.#paint(part, shape))) {
      mesh.castShadow = !mesh.material.transparent;
      mesh.receiveShadow = true;
      if (shape.isOverlay) asOverlay(mesh);
      this.#surfaces.push({ mesh, own: mesh.material, lit: 0 });
    }
  }

  #addMeshes<M extends Material>(
    body: Object3D,
    { geometry: shape, pose }: Shape,
    materialFor: (part?: MeshPart) => M,
  ): Mesh<BufferGeometry, M>[] {
    const add = (
      geometry: BufferGeometry,
      local: Matrix4,
      part?: MeshPart,
    ): Mesh<BufferGeometry, M> => {
      const mesh = new Mesh(geometry, materialFor(part));
      Object.assign(mesh, { matrixAutoUpdate: false, matrixWorldNeedsUpdate: true });
      setPose(mesh.matrix, pose).multiply(local);
      body.add(mesh);
      return mesh;
    };
    if (shape.type !== 'mesh')
      return solidsOf(shape).map(([solid, local]) => add(this.#cache.solid(solid, SIDES), local));
    const scaling = new Matrix4().makeScale(...shape.scale);
    const parts = this.#meshes.get(shape.uri)?.parts ?? [];
    return parts.map((part) => add(this.#cache.part(part), scaling, part));
  }

  /** A mesh's own material comes before the robot file's colour, but not before a tint. */
  #paint(part: MeshPart | undefined, { color, tint }: Shape): MeshStandardMaterial {
    const own = part?.material;
    const fallback: Rgba = part?.colors ? [1, 1, 1, 1] : (color ?? UNPAINTED);
    const [red, green, blue, opacity] = tint ?? own?.color ?? fallback;
    const image = part?.uvs && imageOf(own?.texture);
    const material = new ReflectiveMaterial({
      map: image ? this.#cache.texture(image) : null,
      metalness: own?.metalness ?? 0,
      roughness: own?.roughness ?? 0.55,
      vertexColors: Boolean(part?.colors),
      flatShading: Boolean(part && !part.normals),
      opacity,
      transparent: opacity < 1,
      emissiveIntensity: 0.12,
      // Exported meshes are often open shells, or wound inside out.
      ...(part && { side: DoubleSide }),
    });
    material.color.setRGB(red, green, blue, SRGBColorSpace).lerp(WHITE, PALEST_BLACK);
    return material;
  }
}

function dressedMaterial(surface: Surface, seeThrough: boolean): MeshStandardMaterial {
  const { own, lit } = surface;
  const material = (surface.dressed ??= own.clone());
  // The tint shows on light paint, and the glow on dark.
  material.color.lerpColors(own.color, HIGHLIGHT, lit / 2);
  material.emissive.copy(HIGHLIGHT).multiplyScalar(lit);
  material.opacity = own.opacity * (seeThrough ? SEE_THROUGH : 1);
  material.depthWrite = !seeThrough;
  const transparent = material.opacity < 1;
  return Object.assign(material, {
    needsUpdate: material.transparent !== transparent,
    transparent,
  });
}
