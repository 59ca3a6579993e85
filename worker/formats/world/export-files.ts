import { checkFileSize } from '../files.ts';
import type { Mesh, Texture } from '../mesh/mesh.ts';
import { writeMtl, writeObj } from '../mesh/write-obj.ts';
import { fileName, fold, stem } from '../paths.ts';
import type { RobotModel } from '../robot-model.ts';
import { formatHeightText } from '../terrain/height-text.ts';
import { writeUrdf } from '../urdf/write-urdf.ts';
import type { HeightField } from '../world-model.ts';

const NAME_LENGTH = 60;
/** Devices on Windows, whatever the extension. */
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d)$/i;

/** A name that is one harmless path segment on every system. */
export function safeName(name: string, fallback: string): string {
  const safe =
    name
      .replace(/[^\w-]+/g, '_')
      .slice(0, NAME_LENGTH)
      .replace(/^[_-]+|_+$/g, '') || fallback;
  return RESERVED.test(safe) ? `${safe}_` : safe;
}

/** Where each asset is written, from the world file's folder. */
export type AssetPaths = Pick<ExportFiles, 'robot' | 'mesh' | 'heightMap'>;

/** The assets of one export, in one flat folder. What objects share is written once. */
export class ExportFiles {
  readonly files = new Map<string, Uint8Array>();
  readonly #folder: string;
  readonly #paths = new Map<object, string>();
  /** Each model with each list of sensors that its robots have. */
  readonly #variants = new Map<RobotModel, Map<string, RobotModel>>();
  /** How often each name is taken, in any letter case. */
  readonly #uses = new Map<string, number>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  robot(model: RobotModel, sensors = model.sensors): string {
    const meshPath = (uri: string): string => {
      const mesh = model.meshes.get(uri);
      return mesh?.parts.length ? fileName(this.mesh(mesh, uri)) : uri;
    };
    const variants = this.#variants.get(model) ?? new Map<string, RobotModel>();
    const key = JSON.stringify(sensors ?? []);
    const variant = variants.get(key) ?? { ...model, sensors };
    this.#variants.set(model, variants.set(key, variant));
    return this.#once(variant, () =>
      this.#add(safeName(model.name, 'robot'), 'urdf', writeUrdf(variant, meshPath)),
    );
  }

  mesh(mesh: Mesh, uri: string): string {
    return this.#once(mesh, () => {
      const name = safeName(stem(uri.split('#')[0]), 'mesh');
      const materials = writeMtl(mesh, (texture) => fileName(this.#texture(texture, name)));
      const library = materials && fileName(this.#add(name, 'mtl', materials));
      return this.#add(name, 'obj', writeObj(mesh, library));
    });
  }

  heightMap(field: HeightField, name: string): string {
    return this.#once(field, () =>
      this.#add(safeName(name, 'terrain'), 'txt', formatHeightText(field)),
    );
  }

  #texture({ bytes, mimeType }: Texture, name: string): string {
    return this.#once(bytes, () =>
      this.#add(name, safeName(fileName(mimeType), 'img'), bytes.slice()),
    );
  }

  #once(asset: object, write: () => string): string {
    if (!this.#paths.has(asset)) this.#paths.set(asset, write());
    return this.#paths.get(asset)!;
  }

  #add(name: string, suffix: string, content: string | Uint8Array): string {
    const key = fold(`${name}.${suffix}`);
    const use = (this.#uses.get(key) ?? 0) + 1;
    this.#uses.set(key, use);
    // No safe name has a dot, so a numbered one meets no other.
    const path = `${this.#folder}/${name}${use > 1 ? `.${use}` : ''}.${suffix}`;
    const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
    checkFileSize(bytes.length, path);
    this.files.set(path, bytes);
    return path;
  }
}
