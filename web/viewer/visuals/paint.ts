import {
  DataTexture,
  LinearFilter,
  LinearMipmapLinearFilter,
  NoColorSpace,
  RepeatWrapping,
  SRGBColorSpace,
  Texture,
  type WebGLProgramParametersWithUniforms,
} from 'three';
import type { MeshPart, Rgba } from '../../../worker/formats/mesh/mesh.ts';
import { imageOf } from '../../files/images.ts';
import { toColor } from '../appearance.ts';
import { ReflectiveMaterial } from '../reflective-material.ts';
import { WHITE } from './arguments.ts';
import type { MapImage, VisualMaterial } from './material.ts';
import { type Holds, release, Shared } from './resources.ts';

export const ROUGHNESS = 0.8;

/** One image makes two textures if it serves both as colours and as numbers. */
export class Textures {
  readonly #colors = new Shared<Texture>();
  readonly #numbers = new Shared<Texture>();

  take(image: MapImage | undefined, isColor: boolean, holds: Holds): Texture | null {
    if (!image) return null;
    const create = (): Texture => {
      const texture =
        'data' in image
          ? new DataTexture(image.data, image.width, image.height)
          : new Texture(image);
      texture.colorSpace = isColor ? SRGBColorSpace : NoColorSpace;
      texture.wrapS = texture.wrapT = RepeatWrapping;
      texture.magFilter = LinearFilter;
      texture.minFilter = LinearMipmapLinearFilter;
      return Object.assign(texture, { flipY: false, generateMipmaps: true, needsUpdate: true });
    };
    return (isColor ? this.#colors : this.#numbers).take(image, create, holds);
  }
}

export interface Look {
  color: Rgba;
  material?: VisualMaterial;
  useMeshColor: boolean;
  /** Without it, a part is flat if it has no normals. */
  flatShading?: boolean;
}

/** How one part of a visual is drawn. */
export class Paint extends ReflectiveMaterial {
  readonly #occlusion = { value: 1 };
  readonly #holds: Holds = [];
  /** What the shader was chosen for. */
  #features = '';

  apply(
    { color, material, useMeshColor, flatShading }: Look,
    textures: Textures,
    part?: MeshPart,
  ): void {
    const own = useMeshColor ? part?.material : undefined;
    const ownColor = own?.color ?? WHITE;
    this.color.copy(toColor(color)).multiply(toColor(ownColor));
    this.opacity = color[3] * ownColor[3];
    this.transparent = this.opacity < 1;
    this.depthWrite = !this.transparent;
    this.vertexColors = useMeshColor && Boolean(part?.colors);
    this.flatShading = flatShading ?? Boolean(part && !part.normals);

    const finish = material ? undefined : part?.material;
    this.metalness = material?.metallic ?? finish?.metalness ?? (material?.metallicMap ? 1 : 0);
    this.roughness =
      material?.roughness ?? finish?.roughness ?? (material?.roughnessMap ? 1 : ROUGHNESS);
    this.#occlusion.value = material?.occlusion ?? 1;

    // The new are taken before the old are let go, so that what stays is not uploaded again.
    const old = this.#holds.splice(0);
    const take = (image: MapImage | undefined, isColor = false): Texture | null =>
      part && !part.uvs ? null : textures.take(image, isColor, this.#holds);
    this.map = take(material?.baseColorMap ?? imageOf(own?.texture), true);
    this.metalnessMap = take(material?.metallicMap);
    this.roughnessMap = take(material?.roughnessMap);
    this.aoMap = take(material?.occlusionMap);
    this.normalMap = take(material?.normalMap);
    // v runs down the image.
    this.normalScale.set(1, -1);
    release(old);

    const maps = [this.map, this.metalnessMap, this.roughnessMap, this.aoMap, this.normalMap];
    const features = [this.transparent, this.vertexColors, this.flatShading, ...maps]
      .map(Boolean)
      .join();
    this.needsUpdate = features !== this.#features;
    this.#features = features;
  }

  override onBeforeCompile(shader: WebGLProgramParametersWithUniforms): void {
    super.onBeforeCompile(shader);
    shader.uniforms.occlusion = this.#occlusion;
    shader.fragmentShader = `uniform float occlusion;\n${shader.fragmentShader}`.replace(
      '#include <aomap_fragment>',
      `$&
      reflectedLight.indirectDiffuse *= occlusion;
      reflectedLight.indirectSpecular *= occlusion;`,
    );
  }

  override dispose(): void {
    release(this.#holds);
    super.dispose();
  }
}
