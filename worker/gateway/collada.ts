// Of the formats that Lichtblick draws, only Collada keeps its colours and says which way is up.
import type { Mesh, MeshPart, Rgba, Texture } from '../formats/mesh/mesh.ts';

/** After formatting this many numbers, the robot's other work has a turn. */
const TURN_NUMBERS = 8192;

/** `color` is for the parts that have no material. */
export async function writeCollada(
  { parts }: Mesh,
  color: Rgba,
  texturePath: (texture: Texture) => string,
): Promise<Uint8Array> {
  const library = (name: string, entry: (part: MeshPart, i: number) => string): string =>
    `<library_${name}>${parts.map(entry).join('')}</library_${name}>`;
  const pieces = [
    '<?xml version="1.0" encoding="utf-8"?>\n',
    '<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">',
    '<asset><unit name="meter" meter="1"/><up_axis>Z_UP</up_axis></asset>',
    library('images', (part, i) => {
      const texture = textureOf(part);
      if (!texture) return '';
      return `<image id="image${i}"><init_from>${texturePath(texture)}</init_from></image>`;
    }),
    library('effects', (part, i) => effect(part, i, part.material?.color ?? color)),
    library(
      'materials',
      (_, i) => `<material id="material${i}"><instance_effect url="#effect${i}"/></material>`,
    ),
    '<library_geometries>',
  ].map(encode);
  for (const [i, part] of parts.entries())
    for (const piece of geometry(part, i)) {
      if (typeof piece === 'string') pieces.push(encode(piece));
      else await writeNumbers(piece, pieces);
    }
  const scene = `<visual_scene id="scene">${parts.map(node).join('')}</visual_scene>`;
  pieces.push(
    encode(`</library_geometries><library_visual_scenes>${scene}</library_visual_scenes>`),
    encode('<scene><instance_visual_scene url="#scene"/></scene></COLLADA>\n'),
  );
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

const encode = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);

function textureOf({ material, uvs }: MeshPart): Texture | undefined {
  return uvs && material?.texture;
}

function effect(part: MeshPart, i: number, [red, green, blue, opacity]: Rgba): string {
  const sampler = `<newparam sid="surface"><surface type="2D"><init_from>image${i}</init_from></surface></newparam><newparam sid="sampler"><sampler2D><source>surface</source></sampler2D></newparam>`;
  const [parameters, diffuse] = textureOf(part)
    ? [sampler, '<texture texture="sampler" texcoord="UV"/>']
    : ['', `<color>${red} ${green} ${blue} 1</color>`];
  const transparency =
    opacity < 1
      ? `<transparent opaque="A_ONE"><color>1 1 1 1</color></transparent><transparency><float>${opacity}</float></transparency>`
      : '';
  const shading = `<lambert><diffuse>${diffuse}</diffuse>${transparency}</lambert>`;
  return `<effect id="effect${i}"><profile_COMMON>${parameters}<technique sid="common">${shading}</technique></profile_COMMON></effect>`;
}

function* geometry(part: MeshPart, i: number): Generator<string | Float32Array | Uint32Array> {
  // Collada's images begin at the bottom.
  const uvs = textureOf(part) && part.uvs!.map((value, at) => (at % 2 ? 1 - value : value));
  const sources = [
    { semantic: 'POSITION', values: part.positions, axes: ['X', 'Y', 'Z'] },
    { semantic: 'NORMAL', values: part.normals, axes: ['X', 'Y', 'Z'] },
    { semantic: 'TEXCOORD', values: uvs, axes: ['S', 'T'] },
  ];
  let inputs = `<input semantic="VERTEX" source="#vertices${i}" offset="0"/>`;
  yield `<geometry id="part${i}"><mesh>`;
  for (const { semantic, values, axes } of sources) {
    if (!values) continue;
    const id = `${semantic}${i}`;
    const names = axes.map((axis) => `<param name="${axis}" type="float"/>`).join('');
    yield `<source id="${id}"><float_array id="${id}-array" count="${values.length}">`;
    yield values;
    yield `</float_array><technique_common><accessor source="#${id}-array" count="${values.length / axes.length}" stride="${axes.length}">${names}</accessor></technique_common></source>`;
    if (semantic !== 'POSITION')
      inputs += `<input semantic="${semantic}" source="#${id}" offset="0"/>`;
  }
  yield `<vertices id="vertices${i}"><input semantic="POSITION" source="#POSITION${i}"/></vertices>`;
  yield `<triangles material="skin" count="${part.indices.length / 3}">${inputs}<p>`;
  yield part.indices;
  yield '</p></triangles></mesh></geometry>';
}

function node(_: MeshPart, i: number): string {
  const binding = `<bind_material><technique_common><instance_material symbol="skin" target="#material${i}"/></technique_common></bind_material>`;
  return `<node id="node${i}"><instance_geometry url="#part${i}">${binding}</instance_geometry></node>`;
}

async function writeNumbers(values: Float32Array | Uint32Array, into: Uint8Array[]): Promise<void> {
  const format = values instanceof Float32Array ? (n: number) => Number(n.toPrecision(6)) : Number;
  for (let at = 0; at < values.length; at += TURN_NUMBERS) {
    const text = Array.from(values.subarray(at, at + TURN_NUMBERS), format).join(' ');
    into.push(encode(at === 0 ? text : ` ${text}`));
    await new Promise((resume) => setTimeout(resume));
  }
}
