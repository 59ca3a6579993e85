import { type BufferGeometry, RepeatWrapping, SRGBColorSpace, Texture } from 'three';
import type { MeshPart } from '../../worker/formats/mesh/mesh.ts';
import { partGeometry, type Solid, solidGeometry } from './geometry.ts';

interface Resource {
  dispose(): void;
}

/** One user's share of the cache. */
export interface Lease {
  /** What `key` already stands for, or else what `create` makes. */
  take<T extends Resource>(key: unknown, create: () => T): T;
  solid(solid: Solid, sides: number): BufferGeometry;
  part(part: MeshPart): BufferGeometry;
  texture(image: ImageBitmap): Texture;
  release(): void;
}

/** GPU resources that objects share. Each is freed when its last user goes. */
export class MeshCache {
  readonly #entries = new Map<unknown, { resource: Resource; users: number }>();

  lease(): Lease {
    const keys = new Set<unknown>();
    const take = <T extends Resource>(key: unknown, create: () => T): T => {
      const entry = this.#entries.get(key) ?? { resource: create(), users: 0 };
      this.#entries.set(key, entry);
      if (!keys.has(key)) entry.users++;
      keys.add(key);
      return entry.resource as T;
    };
    return {
      take,
      solid: (solid, sides) => take(`${solid} ${sides}`, () => solidGeometry(solid, sides)),
      part: (part) => take(part, () => partGeometry(part)),
      texture: (image) => take(image, () => colorTexture(image)),
      release: () => {
        for (const key of keys) {
          const entry = this.#entries.get(key)!;
          if (--entry.users > 0) continue;
          entry.resource.dispose();
          this.#entries.delete(key);
        }
        keys.clear();
      },
    };
  }
}

export function colorTexture(image: TexImageSource): Texture {
  const texture = new Texture(image);
  texture.colorSpace = SRGBColorSpace;
  texture.wrapS = texture.wrapT = RepeatWrapping;
  texture.flipY = false;
  texture.needsUpdate = true;
  return texture;
}
