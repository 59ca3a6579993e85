// The edited scene as a project's files: a world file with its assets, and what that has no place for.
import type { Mesh } from '../formats/mesh/mesh.ts';
import { fold, stem } from '../formats/paths.ts';
import { entriesOf, anyText } from '../formats/project/json.ts';
import type { RobotModel } from '../formats/robot-model.ts';
import { writeUrdf } from '../formats/urdf/write-urdf.ts';
import type { HeightField, ObjectModel } from '../formats/world-model.ts';
import { type AssetPaths, safeName } from '../formats/world/export-files.ts';
import { writeWorld } from '../formats/world/export.ts';
import {
  flag,
  integer,
  listOf,
  optional,
  real,
  someOf,
  text,
} from '../learning/policy/data-checks.ts';
import type { Noise, SceneContents, SceneDocument, SceneObject } from './document.ts';
import { toWorldModel } from './models.ts';
import type { PackedAsset } from './packer.ts';

/** What the studio knows of an object, beyond the world file. */
export interface ObjectNotes {
  name: string;
  /** Which of the objects of that name, from 0. */
  occurrence?: number;
  /** Of a terrain, whose file has its heights about its own origin. */
  elevation?: number;
  noise?: Noise;
  /** Whether the scene's time step came with this robot, from one MJCF file. */
  ownsWorld?: boolean;
  /** By joint, and by axis where it has several. */
  targets?: [string, number][];
  /** The path of a parameter file. */
  parameters?: string;
}

const noise = someOf<Noise>({
  xSamples: real,
  ySamples: real,
  xSize: real,
  ySize: real,
  frequency: real,
  zScale: real,
  fractalOctaves: real,
  fractalLacunarity: real,
  fractalGain: real,
  stepSize: real,
  seed: real,
});

export const worldNotes = someOf<{ file: string; objects?: ObjectNotes[] }>({
  file: text,
  objects: optional(
    listOf(
      someOf<ObjectNotes>({
        name: anyText,
        occurrence: optional(integer(0, 1e15)),
        elevation: optional(real),
        noise: optional(noise),
        ownsWorld: optional(flag),
        targets: optional(entriesOf(real)),
        parameters: optional(text),
      }),
    ),
  ),
});

/** Each is asked once for an asset, however often the scene is saved. */
export interface AssetWriters {
  mesh(mesh: Mesh, name: string): Promise<PackedAsset>;
  terrain(field: HeightField): Promise<PackedAsset>;
}

/** For each object, how many before it have its name. */
export function occurrences(objects: Iterable<SceneObject>): number[] {
  const counts = new Map<string, number>();
  return Array.from(objects, ({ name }) => {
    const earlier = counts.get(name) ?? 0;
    counts.set(name, earlier + 1);
    return earlier;
  });
}

export function notesOf(object: SceneObject, { file }: SceneDocument): Partial<ObjectNotes> {
  if (object.kind === 'heightMap')
    return {
      elevation: object.pose.position[2] || undefined,
      noise: object.noise && noise(object.noise, []),
    };
  const ownsWorld = object.kind === 'robot' && object.model.location.file === file;
  return { ownsWorld: ownsWorld || undefined };
}

export function withNotes(
  object: SceneObject,
  notes: ObjectNotes | undefined,
  { file = '' }: SceneContents,
): SceneObject {
  if (object.kind === 'robot' && notes?.ownsWorld)
    return { ...object, model: { ...object.model, location: { file } } };
  if (object.kind !== 'heightMap' || !notes) return object;
  const [x, y] = object.pose.position;
  const pose = { ...object.pose, position: [x, y, notes.elevation ?? 0] as const };
  return { ...object, pose, ...(notes.noise && { noise: notes.noise }) };
}

function meshesIn(object: SceneObject): Iterable<[string, Mesh]> {
  if (object.kind === 'robot') return object.model.meshes;
  return object.kind === 'body' && object.shape.type === 'mesh'
    ? [[object.shape.uri, object.shape.mesh]]
    : [];
}

/** A terrain goes without its heights, so that they are neither copied nor changed by a move. */
function lightened(object: SceneObject): SceneObject {
  if (object.kind !== 'heightMap') return object;
  const [x, y] = object.pose.position;
  const field = { ...object.field, heights: new Float64Array() };
  return { ...object, field, pose: { ...object.pose, position: [x, y, 0] } };
}

export class WorldWriter {
  readonly #writers: AssetWriters;
  readonly #packed = new WeakMap<Mesh | HeightField, PackedAsset>();

  constructor(writers: AssetWriters) {
    this.#writers = writers;
  }

  /** The world file comes first. Paths are from its folder. */
  async write(scene: SceneDocument): Promise<Map<string, Blob>> {
    const objects = [...scene.objects.values()];
    const assets = new Map<string, Blob>();
    const pack = async (
      asset: Mesh | HeightField,
      write: () => Promise<PackedAsset>,
    ): Promise<void> => {
      const packed = this.#packed.get(asset) ?? (await write());
      this.#packed.set(asset, packed);
      for (const [path, content] of packed.files) assets.set(path, content);
    };
    for (const object of objects) {
      if (object.kind === 'heightMap')
        await pack(object.field, () => this.#writers.terrain(object.field));
      for (const [uri, mesh] of meshesIn(object)) {
        const name = safeName(stem(uri.split('#')[0]), 'mesh');
        // Without the hulls that the engine keeps on it.
        if (mesh.parts.length > 0)
          await pack(mesh, () => this.#writers.mesh({ parts: mesh.parts }, name));
      }
    }

    const light = new Map([...scene.objects].map(([id, object]) => [id, lightened(object)]));
    const model = toWorldModel({ ...scene, objects: light });
    const xml = writeWorld(model, this.#paths(objects, model.objects, assets));
    const file = `${safeName(stem(scene.file ?? ''), 'world')}.xml`;
    return new Map([[file, new Blob([xml])], ...assets]);
  }

  #paths(objects: SceneObject[], models: ObjectModel[], assets: Map<string, Blob>): AssetPaths {
    const pathOf = (asset: Mesh | HeightField): string => this.#packed.get(asset)!.path;
    const fields = new Map<HeightField, HeightField>();
    objects.forEach((object, i) => {
      const model = models[i];
      if (object.kind === 'heightMap' && model.kind === 'heightMap')
        fields.set(model.field, object.field);
    });
    const robots = new Map<string, string>();
    const taken = new Set<string>();

    function robot(model: RobotModel, sensors = model.sensors): string {
      const urdf = writeUrdf({ ...model, sensors }, (uri) => {
        const mesh = model.meshes.get(uri);
        return mesh?.parts.length ? `../${pathOf(mesh)}` : uri;
      });
      if (robots.has(urdf)) return robots.get(urdf)!;
      const name = safeName(model.name, 'robot');
      let path = `robots/${name}.urdf`;
      for (let n = 2; taken.has(fold(path)); n++) path = `robots/${name}.${n}.urdf`;
      taken.add(fold(path));
      robots.set(urdf, path);
      assets.set(path, new Blob([urdf]));
      return path;
    }

    return { robot, mesh: pathOf, heightMap: (field) => pathOf(fields.get(field)!) };
  }
}
