// The work of saving that would stall the page: writing large assets, hashing, and zips.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { checkFileSize } from '../formats/files.ts';
import { writeGlb } from '../formats/mesh/gltf/write-glb.ts';
import type { Mesh, Texture } from '../formats/mesh/mesh.ts';
import { fileName, segments } from '../formats/paths.ts';
import {
  isProjectIndex,
  readProject,
  unzipProject,
  zipProject,
} from '../formats/project/archive.ts';
import type { Project } from '../formats/project/project.ts';
import { formatHeightText } from '../formats/terrain/height-text.ts';
import type { HeightField } from '../formats/world-model.ts';
import { type CloudFile, readClouds } from './cloud-drops.ts';
import { type DroppedFile, type Refusal, refusal } from './drop.ts';
import { FileSet } from './file-set.ts';

/** Named by their content, so that an asset is the same file in every save. */
export interface PackedAsset {
  /** From the world file's folder. */
  path: string;
  files: Map<string, Blob>;
}

/** Of a hash, in a path. */
const DIGITS = 12;

async function hashOf(content: Blob): Promise<string> {
  const bytes = new Uint8Array(await content.arrayBuffer());
  // A page on plain http has no Web Crypto.
  const digest = await globalThis.crypto.subtle?.digest('SHA-256', bytes);
  return bytesToHex(digest ? new Uint8Array(digest) : sha256(bytes));
}

async function packed(folder: string, name: string, content: Blob): Promise<PackedAsset> {
  const path = `${folder}/${(await hashOf(content)).slice(0, DIGITS)}/${name}`;
  return { path, files: new Map([[path, content]]) };
}

export class Packer {
  /** SHA-256, in hexadecimal. */
  async hash(contents: readonly Blob[]): Promise<string[]> {
    const hashes: string[] = [];
    for (const content of contents) hashes.push(await hashOf(content));
    return hashes;
  }

  async mesh(mesh: Mesh, name: string): Promise<PackedAsset | Refusal> {
    const textures = new Map<Uint8Array, PackedAsset>();
    for (const { material } of mesh.parts) {
      const { bytes, mimeType = '' } = material?.texture ?? {};
      if (!bytes || textures.has(bytes)) continue;
      const image = new Blob([bytes as Uint8Array<ArrayBuffer>]);
      textures.set(bytes, await packed('textures', `texture.${fileName(mimeType)}`, image));
    }
    const glb = writeGlb(mesh, ({ bytes }: Texture) => `../../${textures.get(bytes)!.path}`);
    return readable(await packed('meshes', `${name}.glb`, glb), [...textures.values()]);
  }

  async terrain(field: HeightField): Promise<PackedAsset | Refusal> {
    return readable(await packed('terrain', 'heights.txt', new Blob([formatHeightText(field)])));
  }

  async clouds(files: readonly DroppedFile[]): Promise<CloudFile[] | Refusal> {
    try {
      const set = await FileSet.unpack(files);
      const clouds = (await readClouds(set)) ?? [];
      return set.skipped.length > 0 ? { problem: set.skipped[0] } : clouds;
    } catch (error) {
      return refusal(error);
    }
  }

  zip(project: Project): Promise<Blob | Refusal> {
    return zipProject(project).catch(refusal);
  }

  /** Nothing if it is some other zip. */
  unzip({ path, content }: DroppedFile): Promise<Project | Refusal | undefined> {
    return unzipProject(content, path).catch(refusal);
  }

  /** Nothing if it is some other folder. */
  async folder(files: readonly DroppedFile[]): Promise<Project | Refusal | undefined> {
    const index = files.find(({ path }) => isProjectIndex(path));
    if (!index) return undefined;
    const members = files.map(({ path, content }) => ({
      path,
      size: content.size,
      open: async () => content,
    }));
    return readProject(members, segments(index.path)[0]).catch(refusal);
  }
}

/** A file that the readers would refuse must not be saved, or the project would not open again. */
function readable(asset: PackedAsset, needs: PackedAsset[] = []): PackedAsset | Refusal {
  try {
    checkFileSize(asset.files.get(asset.path)!.size, fileName(asset.path));
    return { ...asset, files: new Map([asset, ...needs].flatMap(({ files }) => [...files])) };
  } catch (error) {
    return refusal(error);
  }
}
