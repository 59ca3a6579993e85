import { type BufferGeometry, DoubleSide, FrontSide, Group, Mesh } from 'three';
import type { MeshPart } from '../../../worker/formats/mesh/mesh.ts';
import type { Vector } from '../../../worker/simulation/arguments.ts';
import { decodeImage, imageOf } from '../../files/images.ts';
import { partGeometry } from '../geometry.ts';
import { checkColor, checkFraction, checkSwitch, WHITE } from './arguments.ts';
import { Detectable } from './item.ts';
import { checkMaterial, MAPS, type VisualMaterial } from './material.ts';
import { type Look, Paint, type Textures } from './paint.ts';
import { type Holds, release, type Shared } from './resources.ts';
import { checkSize, scaleOf, unitGeometry, unitKey, type VisualShape } from './shapes.ts';

/** What the visuals of one scene have in common. */
export interface Workshop {
  changed: () => void;
  geometries: Shared<BufferGeometry>;
  textures: Textures;
}

/** One primitive or mesh. */
export class Visual extends Detectable {
  protected readonly surfaces: Mesh<BufferGeometry, Paint>[];
  /** Empty for a primitive. */
  protected readonly parts: readonly MeshPart[];
  readonly #workshop: Workshop;
  readonly #shape: VisualShape;
  /** Scaled apart from `root`, so that what follows the visual is not scaled too. */
  readonly #body = new Group();
  readonly #holds: Holds = [];
  readonly #look: Look = { color: WHITE, useMeshColor: true };
  #size: number[] = [];

  constructor(
    name: string,
    workshop: Workshop,
    { shape, size, parts = [] }: { shape: VisualShape; size: Vector; parts?: readonly MeshPart[] },
  ) {
    super(name, workshop.changed);
    this.#workshop = workshop;
    this.#shape = shape;
    this.parts = parts;
    // Exported meshes are often open shells, or wound inside out.
    const side = shape === 'MESH' || shape === 'PLANE' ? DoubleSide : FrontSide;
    this.surfaces = Array.from({ length: shape === 'MESH' ? parts.length : 1 }, () => {
      const surface = new Mesh<BufferGeometry, Paint>(undefined, new Paint({ side }));
      this.#body.add(surface);
      return Object.assign(surface, { receiveShadow: true });
    });
    this.root.add(this.#body);
    this.setSize(size);
    this.repaint();
    for (const { material } of parts) {
      const texture = material?.texture;
      if (texture && !imageOf(texture)) void decodeImage(texture).then(() => this.repaint());
    }
  }

  getShape(): VisualShape {
    return this.#shape;
  }

  /** As it was added: [radius], [x, y, z], [radius, height] or [x, y]; for a mesh, its three scales. */
  setSize(size: Vector): void {
    const shape = this.#shape;
    const checked = checkSize(shape, size);
    const { geometries } = this.#workshop;
    const old = this.#holds.splice(0);
    this.surfaces.forEach((surface, i) => {
      const part = this.parts[i];
      surface.geometry =
        shape === 'MESH'
          ? geometries.take(part, () => partGeometry(part), this.#holds)
          : geometries.take(
              unitKey(shape, checked),
              () => unitGeometry(shape, checked),
              this.#holds,
            );
    });
    release(old);
    this.#size = checked;
    this.#body.scale.set(...scaleOf(shape, checked));
    this.changed();
  }

  getSize(): Float64Array {
    return Float64Array.from(this.#size);
  }

  /** It multiplies a mesh's own colours, unless those are off. */
  setColor(color: Vector | string): void {
    this.#look.color = checkColor('color', color);
    this.repaint();
  }

  getColor(): Float64Array {
    return Float64Array.from(this.#look.color);
  }

  /** Below 1, it is translucent and casts no shadow. */
  setAlpha(alpha: number): void {
    this.setColor([...this.#look.color.slice(0, 3), checkFraction('alpha', alpha)]);
  }

  /** Whether a mesh shows its own colours and textures. It does at first. */
  setUseMeshColor(on: boolean): void {
    this.#look.useMeshColor = checkSwitch('on', on);
    this.repaint();
  }

  setFlatShading(on: boolean): void {
    this.#look.flatShading = checkSwitch('on', on);
    this.repaint();
  }

  setMaterial(material: VisualMaterial): void {
    const checked = checkMaterial(material);
    const map = MAPS.find((name) => checked[name]);
    if (map && this.#shape === 'MESH' && this.parts.every(({ uvs }) => !uvs))
      throw new RangeError(`${map} needs texture coordinates, and this mesh has none.`);
    this.#look.material = checked;
    this.setColor(checked.baseColor ?? this.#look.color);
  }

  dispose(): void {
    release(this.#holds);
    for (const { material } of this.surfaces.splice(0)) material.dispose();
  }

  protected repaint(): void {
    this.surfaces.forEach((surface, i) => {
      surface.material.apply(this.#look, this.#workshop.textures, this.parts[i]);
      surface.castShadow = !surface.material.transparent;
      surface.visible = surface.material.opacity > 0;
    });
    this.changed();
  }
}
