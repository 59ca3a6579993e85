import { AssetReader } from './asset-reader.ts';
import type { FileSource } from './files.ts';
import type { Texture } from './mesh/mesh.ts';
import { quote, warning } from './problem.ts';
import { robotReferences } from './references.ts';
import { type Folders, Resolver } from './resolver.ts';
import type { RobotModel, Visual } from './robot-model.ts';

/** Fills a robot model with the meshes and textures that it refers to. */
export class Assets {
  readonly #model: RobotModel;
  readonly #resolver: Resolver;
  readonly #reader: AssetReader;

  constructor(model: RobotModel, files: FileSource, resourceFolder?: Folders) {
    this.#model = model;
    this.#resolver = new Resolver(files, model.location.file, resourceFolder);
    this.#reader = new AssetReader(files, this.#resolver, model);
  }

  async load(): Promise<void> {
    const model = this.#model;
    const references = robotReferences(model);
    const matches = await this.#resolver.resolveAll(references.map(({ uri }) => uri));
    const textures = new Map<string | undefined, Texture | undefined>();
    for (const reference of references) {
      const path = this.#reader.accept(reference, matches.get(reference.uri));
      if (path === undefined) continue;
      if (reference.kind === 'texture') {
        textures.set(reference.uri, await this.#reader.texture(path));
      } else {
        const mesh = await this.#reader.mesh(path);
        if (mesh) model.meshes.set(reference.uri, mesh);
      }
    }
    for (const visual of model.links.flatMap(({ visuals }) => visuals)) {
      const texture = textures.get(visual.texture);
      if (texture) this.#applyTexture(visual, texture);
    }
  }

  /** Gives the visual a textured twin of its mesh, which shares the vertices. */
  #applyTexture(visual: Visual, texture: Texture): void {
    const { geometry, location, color = [1, 1, 1, 1] } = visual;
    const mesh = geometry.type === 'mesh' ? this.#model.meshes.get(geometry.uri) : undefined;
    if (geometry.type !== 'mesh' || mesh?.parts.every(({ uvs }) => !uvs)) {
      const cause = `the texture ${quote(visual.texture!)} is not drawn on this ${geometry.type}`;
      this.#reader.warn(warning(location, cause, 'Use a mesh that has texture coordinates.'));
    } else if (mesh) {
      const parts = mesh.parts.map((part) =>
        part.uvs && !part.material?.texture ? { ...part, material: { color, texture } } : part,
      );
      visual.geometry = { ...geometry, uri: `${geometry.uri}#${visual.texture}` };
      this.#model.meshes.set(visual.geometry.uri, { parts });
    }
  }
}
