// Picking by an id buffer: each mesh, and each instance of one, is drawn in a colour that is its number.
import {
  Color,
  DoubleSide,
  type InstancedMesh,
  NoBlending,
  type Object3D,
  type Points,
  type PointsMaterial,
  Raycaster,
  type Scene,
  ShaderMaterial,
  Vector2,
  type Vector3,
  type WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import { HELPER } from './layers.ts';
import type { ViewCamera } from './rig.ts';

const vertexShader = /* glsl */ `
  uniform uint firstId;
  uniform float pointSize;
  flat varying uint id;
  varying float depth;
  void main() {
    #include <begin_vertex>
    #include <project_vertex>
    id = firstId == 0u ? 0u : firstId + uint(gl_InstanceID);
    depth = -mvPosition.z;
    gl_PointSize = pointSize;
  }`;

const PASS = { id: 0, depth: 1, picture: 2 };

const fragmentShader = /* glsl */ `
  uniform int pass;
  flat varying uint id;
  varying float depth;
  void main() {
    // Knuth's hash gives neighbouring numbers colours that differ, and leaves 0 black.
    uint bits = pass == ${PASS.id} ? id
      : pass == ${PASS.depth} ? floatBitsToUint(depth)
      : (id * 2654435761u >> 8) | 0xff000000u;
    gl_FragColor = vec4((uvec4(bits) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0;
  }`;

const BLACK = new Color(0);

export interface PickedMesh {
  mesh: Object3D;
  instance: number;
  point: Vector3;
  /** From the camera, along the ray. */
  distance: number;
}

/** What has `userData.selectable` false, or is inside such a thing, is number 0, as the background is. */
export class Picker {
  readonly #renderer: WebGLRenderer;
  readonly #scene: Scene;
  readonly #pixel = new WebGLRenderTarget(1, 1);
  readonly #firstIds = new Map<Object3D, number>();
  readonly #material = new ShaderMaterial({
    vertexShader,
    fragmentShader,
    uniforms: { firstId: { value: 0 }, pointSize: { value: 1 }, pass: { value: 0 } },
    side: DoubleSide,
    blending: NoBlending,
  });

  constructor(renderer: WebGLRenderer, scene: Scene) {
    this.#renderer = renderer;
    this.#scene = scene;
    const material = this.#material;
    material.onBeforeRender = (_renderer, _scene, _camera, _geometry, mesh) => {
      material.uniforms.firstId.value = this.#firstIds.get(mesh) ?? 0;
      material.uniforms.pointSize.value = ((mesh as Points).material as PointsMaterial).size ?? 1;
      material.uniformsNeedUpdate = true;
    };
  }

  /** At a place in a view of that size, in pixels from its top left corner. */
  pick(view: ViewCamera, at: Vector2, size: Vector2): PickedMesh | undefined {
    const camera = view.clone();
    camera.setViewOffset(size.x, size.y, at.x - 0.5, at.y - 0.5, 1, 1);
    const meshes = this.#number();
    const id = this.#read(camera, PASS.id).getUint32(0, true);
    const [mesh, firstId] = meshes.findLast(([, first]) => first <= id) ?? [];
    const depth = mesh && this.#read(camera, PASS.depth).getFloat32(0, true);
    this.#firstIds.clear();
    if (!mesh) return undefined;

    const raycaster = new Raycaster();
    raycaster.setFromCamera(new Vector2(), camera);
    const { origin, direction } = raycaster.ray;
    const distance = depth! / direction.dot(camera.getWorldDirection(origin.clone()));
    return {
      mesh,
      instance: id - firstId!,
      point: origin.addScaledVector(direction, distance),
      distance,
    };
  }

  /** Draws the whole buffer, in colours that can be told apart. */
  show(view: ViewCamera, target: WebGLRenderTarget | null): void {
    this.#number();
    this.#draw(view.clone(), target, PASS.picture);
    this.#firstIds.clear();
  }

  dispose(): void {
    this.#pixel.dispose();
    this.#material.dispose();
  }

  /** In rising order. */
  #number(): [Object3D, number][] {
    let next = 1;
    const visit = (object: Object3D): void => {
      if (!object.visible || object.userData.selectable === false) return;
      if ('geometry' in object) {
        this.#firstIds.set(object, next);
        next += (object as Partial<InstancedMesh>).count ?? 1;
      }
      object.children.forEach(visit);
    };
    visit(this.#scene);
    return [...this.#firstIds];
  }

  #read(camera: ViewCamera, pass: number): DataView {
    const bytes = new Uint8Array(4);
    this.#draw(camera, this.#pixel, pass);
    this.#renderer.readRenderTargetPixels(this.#pixel, 0, 0, 1, 1, bytes);
    return new DataView(bytes.buffer);
  }

  #draw(camera: ViewCamera, target: WebGLRenderTarget | null, pass: number): void {
    const [renderer, scene] = [this.#renderer, this.#scene];
    const { background } = scene;
    camera.layers.disable(HELPER);
    this.#material.uniforms.pass.value = pass;
    Object.assign(scene, { background: null, overrideMaterial: this.#material });
    renderer.shadowMap.autoUpdate = false;
    renderer.setRenderTarget(target);
    renderer.setClearColor(BLACK, pass === PASS.picture ? 1 : 0);
    renderer.render(scene, camera);
    renderer.setRenderTarget(null);
    renderer.shadowMap.autoUpdate = true;
    Object.assign(scene, { background, overrideMaterial: null });
  }
}
