import { type BufferGeometry, Group } from 'three';
import type { FileSource } from '../../../worker/formats/files.ts';
import type { Mesh } from '../../../worker/formats/mesh/mesh.ts';
import { Signal } from '../../../worker/network/signal.ts';
import { checkChoice, checkText, type Vector } from '../../../worker/simulation/arguments.ts';
import { decodeImage } from '../../files/images.ts';
import { asOverlay } from '../layers.ts';
import { WHITE } from './arguments.ts';
import { CameraFrustum } from './camera-frustum.ts';
import { CoordinateFrame } from './coordinate-frame.ts';
import { CustomMesh, type VertexArrays } from './custom-mesh.ts';
import { InstancedVisuals } from './instanced-visuals.ts';
import { Detectable, type Item } from './item.ts';
import { applyOptions, type MeshOptions, scaleOption, type VisualOptions } from './options.ts';
import { Textures } from './paint.ts';
import { PointCloud } from './point-cloud.ts';
import { Shared } from './resources.ts';
import { VisualShape } from './shapes.ts';
import { Visual, type Workshop } from './visual.ts';

function checkMesh(mesh: Mesh | undefined): Mesh {
  if (mesh?.parts?.length) return mesh;
  throw new TypeError('mesh must be what loadMesh(path, files) gives.');
}

/** Things that are drawn and have no physics. They share one set of names. */
export class Visuals {
  readonly root = new Group();
  /** The part of `root` that holds point clouds, for a camera that leaves them out. */
  readonly clouds = new Group();
  /** The part of `root` that holds coordinate frames and frustums. */
  readonly frames = new Group();
  readonly #items = new Map<string, Item>();
  readonly #change = new Signal();
  readonly #changed = (): void => this.#change.emit();
  readonly #workshop: Workshop = {
    changed: this.#changed,
    geometries: new Shared<BufferGeometry>(),
    textures: new Textures(),
  };

  constructor() {
    this.root.add(this.clouds, this.frames);
  }

  /** Calls back whenever the picture would differ. Returns a function that ends this. */
  onChange(listener: () => void): () => void {
    return this.#change.add(listener);
  }

  addVisualSphere(name: string, radius: number, options?: VisualOptions): Visual {
    return this.#addPrimitive(name, 'SPHERE', [radius], options);
  }

  /** The sides are full lengths. */
  addVisualBox(name: string, x: number, y: number, z: number, options?: VisualOptions): Visual {
    return this.#addPrimitive(name, 'BOX', [x, y, z], options);
  }

  /** Along z. */
  addVisualCylinder(name: string, radius: number, height: number, options?: VisualOptions): Visual {
    return this.#addPrimitive(name, 'CYLINDER', [radius, height], options);
  }

  /** Along z. The height excludes the caps. */
  addVisualCapsule(name: string, radius: number, height: number, options?: VisualOptions): Visual {
    return this.#addPrimitive(name, 'CAPSULE', [radius, height], options);
  }

  /** A rectangle that faces z, seen from both sides. */
  addVisualPlane(name: string, x: number, y: number, options?: VisualOptions): Visual {
    return this.#addPrimitive(name, 'PLANE', [x, y], options);
  }

  /** Visuals of the same `mesh` share its buffers and textures. */
  addVisualMesh(name: string, mesh: Mesh, options?: MeshOptions): Visual {
    const [size, rest] = scaleOption(options);
    const form = { shape: VisualShape.MESH, size, parts: checkMesh(mesh).parts };
    return this.#addVisual(new Visual(this.#unused(name), this.#workshop, form), rest);
  }

  /** Reads an STL, OBJ, Collada or glTF file, and waits for its textures. */
  async loadVisualMesh(
    name: string,
    path: string,
    files: FileSource,
    options?: MeshOptions,
  ): Promise<Visual> {
    if (typeof files?.locate !== 'function')
      throw new TypeError('files must be a file source, such as MemoryFiles.');
    const { loadMesh } = await import('../../../worker/formats/mesh/load-mesh.ts');
    const mesh = await loadMesh(checkText('path', path), files);
    const textures = mesh.parts.flatMap(({ material }) => material?.texture ?? []);
    await Promise.all(textures.map(decodeImage));
    return this.addVisualMesh(name, mesh, options);
  }

  addVisualCustomMesh(name: string, arrays: VertexArrays, options?: MeshOptions): CustomMesh {
    const [size, rest] = scaleOption(options);
    return this.#addVisual(new CustomMesh(this.#unused(name), this.#workshop, arrays, size), rest);
  }

  /** `size` is as for `Visual.setSize`. The shape MESH needs a `mesh`. */
  addInstancedVisuals(
    name: string,
    shape: VisualShape,
    size: Vector,
    color1: Vector | string = WHITE,
    color2 = color1,
    mesh?: Mesh,
  ): InstancedVisuals {
    const source =
      checkChoice('shape', shape, VisualShape) === 'MESH' ? checkMesh(mesh) : undefined;
    const instances = new InstancedVisuals(this.#unused(name), this.#changed, shape, size, source);
    instances.setColors(color1, color2);
    return this.#add(this.root, instances);
  }

  addPointCloud(name: string): PointCloud {
    return this.#add(this.clouds, new PointCloud(this.#unused(name), this.#changed));
  }

  addCoordinateFrame(name: string): CoordinateFrame {
    return this.#add(this.frames, new CoordinateFrame(this.#unused(name), this.#changed));
  }

  addCameraFrustum(name: string): CameraFrustum {
    return this.#add(this.frames, new CameraFrustum(this.#unused(name), this.#changed));
  }

  get(name: string): Item | undefined {
    return this.#items.get(name);
  }

  /** Everything, or what is of one category, in the order of adding. */
  list(category?: number): Item[] {
    return [...this.#items.values()].filter(
      (item) =>
        category === undefined || (item instanceof Detectable && item.getCategory() === category),
    );
  }

  /** Returns whether anything had that name. */
  remove(name: string): boolean {
    const item = this.#items.get(name);
    if (!item) return false;
    this.#items.delete(name);
    item.root.removeFromParent();
    item.dispose();
    this.#changed();
    return true;
  }

  /** Removes everything. */
  clear(): void {
    for (const name of this.#items.keys()) this.remove(name);
  }

  #unused(name: string): string {
    if (!this.#items.has(checkText('The name', name))) return name;
    throw new RangeError(`There is already a visual named ${JSON.stringify(name)}.`);
  }

  #addPrimitive(name: string, shape: VisualShape, size: Vector, options?: VisualOptions): Visual {
    const visual = new Visual(this.#unused(name), this.#workshop, { shape, size });
    return this.#addVisual(visual, options);
  }

  #addVisual<Kind extends Visual>(visual: Kind, options?: VisualOptions): Kind {
    this.#add(this.root, visual);
    try {
      applyOptions(visual, options);
    } catch (error) {
      this.remove(visual.getName());
      throw error;
    }
    return visual;
  }

  #add<Kind extends Item>(parent: Group, item: Kind): Kind {
    this.#items.set(item.getName(), item);
    parent.add(asOverlay(item.root));
    this.#changed();
    return item;
  }
}
