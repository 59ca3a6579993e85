import {
  Box3,
  type BufferGeometry,
  Color,
  DoubleSide,
  Group,
  type Material,
  Mesh,
  MeshLambertMaterial,
  MeshStandardMaterial,
  type Object3D,
  type Raycaster,
  RepeatWrapping,
  Sphere,
  SRGBColorSpace,
  Texture,
} from 'three';
import type { MeshPart, Rgba } from '../../worker/formats/mesh/mesh.ts';
import type { Geometry } from '../../worker/formats/robot-model.ts';
import { BALL, BODY } from '../../worker/learning/ballbot/chain.ts';
import { POSE_SIZE } from '../../worker/studio/protocol.ts';
import { imageOf } from '../files/images.ts';
import { HIGHLIGHT, UNPAINTED } from './appearance.ts';
import type { Figure, Shape } from './figure.ts';
import { partGeometry, primitiveGeometry } from './geometry.ts';
import { RollingBall } from './rolling-ball.ts';

/** With no surroundings to reflect, a pure metal would be black. */
const MAX_METALNESS = 0.5;
/** Real black paint reflects about this much, and without it a black part has no shape. */
const PALEST_BLACK = 0.015;
const WHITE = new Color(0xffffff);
const COLLISION_COLOR = 0x2fd6c3;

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
  readonly #surfaces: Mesh<BufferGeometry, MeshStandardMaterial>[] = [];
  /** The colours to go back to when a highlight is taken off. */
  readonly #colors = new Map<Material, Color>();
  readonly #collisionShapes: Mesh[] = [];
  readonly #geometries = new Map<MeshPart | Geometry, BufferGeometry>();
  readonly #textures = new Map<ImageBitmap, Texture>();
  readonly #xRay = new MeshLambertMaterial({
    color: COLLISION_COLOR,
    transparent: true,
    opacity: 0.45,
    depthTest: false,
  });

  constructor({ meshes, bodies, anchored, ballRadius }: Figure) {
    this.trunk = ballRadius ? BODY : 0;
    if (ballRadius) this.#ball = new RollingBall(ballRadius);
    this.#meshes = meshes;
    this.#bodies = bodies.map(({ surfaces, collisions }) => {
      const group = new Group();
      for (const shape of surfaces) this.#addSurface(group, shape);
      for (const shape of collisions)
        this.#collisionShapes.push(...this.#addMeshes(group, shape, () => this.#xRay));
      return group;
    });
    this.#reach = this.#bodies.map((group) =>
      new Box3().setFromObject(group).getBoundingSphere(new Sphere()),
    );
    this.root.add(...this.#bodies);

    // A long rail or a large table is scenery: framing all of it would leave the robot a speck.
    const [base, ...limbs] = this.#reach.map(({ radius }) => Math.max(radius, 0));
    const moving = limbs.reduce((sum, radius) => sum + radius, 0);
    const scenery = anchored && moving > 0 && base > 10 * moving;
    this.#subjects = [...bodies.keys()].slice(scenery ? 1 : 0);
  }

  setPoses(poses: Float64Array): void {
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
    for (const { material, parent } of this.#surfaces) {
      const lit = body === undefined || parent === this.#bodies[body] ? strength : 0;
      const color = shared(this.#colors, material, () => material.color.clone());
      // The tint shows on light paint, and the glow on dark.
      material.color.lerpColors(color, HIGHLIGHT, lit / 2);
      material.emissive.copy(HIGHLIGHT).multiplyScalar(lit);
    }
  }

  showCollisionShapes(visible: boolean): void {
    for (const shape of this.#collisionShapes) shape.visible = visible;
  }

  /** The nearest body on the ray. */
  pick(ray: Raycaster): { body: number; distance: number } | undefined {
    const hit = ray.intersectObjects(this.#surfaces, false).at(0);
    if (!hit) return undefined;
    const body = this.#bodies.findIndex((group) => group === hit.object.parent);
    return { body, distance: hit.distance };
  }

  /** Grows `bounds` to hold the figure as it is now posed. Loose, but cheap enough for every frame. */
  expand(bounds: Box3): void {
    const [sphere, box] = [new Sphere(), new Box3()];
    for (const body of this.#subjects) {
      const { matrixWorld } = this.#bodies[body];
      bounds.union(sphere.copy(this.#reach[body]).applyMatrix4(matrixWorld).getBoundingBox(box));
    }
  }

  /** The same, but tight. It visits every shape. */
  expandTightly(bounds: Box3): void {
    for (const body of this.#subjects) bounds.expandByObject(this.#bodies[body]);
  }

  dispose(): void {
    this.root.removeFromParent();
    const materials = [this.#xRay, ...this.#surfaces.map((surface) => surface.material)];
    for (const resource of [
      ...materials,
      ...this.#geometries.values(),
      ...this.#textures.values(),
    ]) {
      resource.dispose();
    }
  }

  #addSurface(body: Group, shape: Shape): void {
    for (const surface of this.#addMeshes(body, shape, (part) => this.#paint(part, shape))) {
      surface.castShadow = !surface.material.transparent;
      surface.receiveShadow = true;
      this.#surfaces.push(surface);
    }
  }

  #addMeshes<M extends Material>(
    body: Object3D,
    { geometry: shape, pose }: Shape,
    materialFor: (part?: MeshPart) => M,
  ): Mesh<BufferGeometry, M>[] {
    const [w, x, y, z] = pose.orientation;
    const meshes =
      shape.type === 'mesh'
        ? (this.#meshes.get(shape.uri)?.parts ?? []).map(
            (part) => new Mesh(shared(this.#geometries, part, partGeometry), materialFor(part)),
          )
        : [new Mesh(shared(this.#geometries, shape, primitiveGeometry), materialFor())];
    for (const mesh of meshes) {
      mesh.position.set(...pose.position);
      mesh.quaternion.set(x, y, z, w);
      if (shape.type === 'mesh') mesh.scale.set(...shape.scale);
      body.add(mesh);
    }
    return meshes;
  }

  /** A mesh's own material comes before the robot file's colour, but not before a tint. */
  #paint(part: MeshPart | undefined, { color, tint }: Shape): MeshStandardMaterial {
    const own = part?.material;
    const fallback: Rgba = part?.colors ? [1, 1, 1, 1] : (color ?? UNPAINTED);
    const [red, green, blue, opacity] = tint ?? own?.color ?? fallback;
    const image = part?.uvs && imageOf(own?.texture);
    const material = new MeshStandardMaterial({
      map: image ? shared(this.#textures, image, colorTexture) : null,
      metalness: Math.min(own?.metalness ?? 0, MAX_METALNESS),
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

function shared<Base, Key extends Base, Value>(
  cache: Map<Base, Value>,
  key: Key,
  create: (key: Key) => Value,
): Value {
  const value = cache.get(key) ?? create(key);
  cache.set(key, value);
  return value;
}

function colorTexture(image: ImageBitmap): Texture {
  const texture = new Texture(image);
  texture.colorSpace = SRGBColorSpace;
  texture.wrapS = texture.wrapT = RepeatWrapping;
  texture.flipY = false;
  texture.needsUpdate = true;
  return texture;
}
