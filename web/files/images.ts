import type { Mesh, Texture } from '../../worker/formats/mesh/mesh.ts';
import { type Problem, warning } from '../../worker/formats/problem.ts';
import type { SceneObject, SceneRobot } from '../../worker/studio/document.ts';

type Meshed = SceneObject | Pick<SceneRobot, 'kind' | 'model'>;

/** An image lasts as long as its encoded bytes do: while the scene or its history has the mesh. */
const decoded = new WeakMap<Uint8Array, ImageBitmap>();
const decoding = new WeakMap<Uint8Array, Promise<ImageBitmap | undefined>>();

export function imageOf(texture: Texture | undefined): ImageBitmap | undefined {
  return texture && decoded.get(texture.bytes);
}

/** By their references as written. */
export function meshesOf(object: Meshed): ReadonlyMap<string, Mesh> {
  if (object.kind === 'robot') return object.model.meshes;
  const shape = object.kind === 'body' ? object.shape : undefined;
  return new Map(shape?.type === 'mesh' ? [[shape.uri, shape.mesh]] : []);
}

/** Each texture once, with the name of a mesh that wears it. */
export function texturesOf(object: Meshed): (Texture & { mesh: string })[] {
  const worn = [...meshesOf(object)].flatMap(([mesh, { parts }]) =>
    parts.flatMap(({ material }) => (material?.texture ? { ...material.texture, mesh } : [])),
  );
  return [...new Map(worn.map((texture) => [texture.bytes, texture])).values()];
}

/** Decodes off the main thread, once. Nothing for an image that will not decode. */
export function decodeImage({ bytes, mimeType }: Texture): Promise<ImageBitmap | undefined> {
  const decode = async (): Promise<ImageBitmap> => {
    const blob = new Blob([bytes as Uint8Array<ArrayBuffer>], { type: mimeType });
    const image = await createImageBitmap(blob, { premultiplyAlpha: 'none' });
    decoded.set(bytes, image);
    return image;
  };
  if (!decoding.has(bytes))
    decoding.set(
      bytes,
      decode().catch(() => undefined),
    );
  return decoding.get(bytes)!;
}

/** Decodes new textures. One that will not decode is left out. */
export async function decodeImages(objects: Iterable<Meshed>): Promise<Problem[]> {
  const problems: Problem[] = [];
  await Promise.all(
    [...objects].flatMap(texturesOf).map(async (texture) => {
      const isNew = !decoding.has(texture.bytes);
      if ((await decodeImage(texture)) || !isNew) return;
      const cause = `this browser cannot decode a texture (${texture.mimeType}) of this mesh`;
      problems.push(
        warning({ file: texture.mesh }, cause, 'Save it as PNG or JPEG and drop it again.'),
      );
    }),
  );
  return problems;
}
