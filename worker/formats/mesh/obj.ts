import { parseNumbers, splitWords } from '../numbers.ts';
import { quote, SourceError, type SourceLocation } from '../problem.ts';
import type { Reference } from '../references.ts';
import { decodeText } from '../text.ts';
import { srgbToLinear } from './color.ts';
import { MeshBuilder, type RawPart } from './mesh-builder.ts';
import { EXPORT_AGAIN, type MeshFile } from './mesh-file.ts';
import type { Mesh } from './mesh.ts';
import { loadMtlMaterial, readMtl, type MtlEntry } from './mtl.ts';
import { flipVertically, gather, triangulate } from './polygons.ts';
import { readStatements } from './statements.ts';

const [SPACE, MINUS, NINE] = [' ', '-', '9'].map((character) => character.charCodeAt(0));

/** The faces of one material: for each corner, an index into each list of the file, or -1. */
interface Faces {
  sizes: number[];
  positions: number[];
  uvs: number[];
  normals: number[];
}

interface ObjData {
  positions: number[];
  colors: number[];
  uvs: number[];
  normals: number[];
  facesByMaterial: Map<string, Faces>;
  libraries: Reference[];
}

export async function readObj(file: MeshFile): Promise<Mesh> {
  const builder = new MeshBuilder(file.path);
  const data = parseObj(decodeText(file.bytes), builder);
  const entries = new Map<string, MtlEntry>();
  for (const reference of data.libraries) {
    const library = await file.open(reference);
    if (!library) continue;
    for (const [name, entry] of readMtl(library.bytes, library.path)) entries.set(name, entry);
  }
  for (const [name, faces] of data.facesByMaterial) {
    const entry = entries.get(name);
    const material = entry && (await loadMtlMaterial(entry, file));
    builder.add({ ...toPart(data, faces, file.path), material });
  }
  return builder.mesh;
}

export function toPart(data: ObjData, faces: Faces, file: string): RawPart {
  // The builder drops an attribute that some corner lacks, since that gathers as NaN.
  const optional = (
    values: number[],
    indices: number[],
    width: number,
  ): Float32Array | undefined => (values.length > 0 ? gather(values, indices, width) : undefined);
  const colors = data.colors.length === data.positions.length ? data.colors : [];
  const positions = gather(data.positions, faces.positions, 3);
  const uvs = optional(data.uvs, faces.uvs, 2);
  return {
    positions,
    indices: triangulate(positions, faces.sizes, { file }),
    normals: optional(data.normals, faces.normals, 3),
    uvs: uvs && flipVertically(uvs),
    colors: optional(colors, faces.positions, 3)?.map(srgbToLinear),
  };
}

/** Of the faces that are plainly written. It takes a small part of the time that parsing does. */
function leastTriangles(text: string): number {
  let triangles = 0;
  for (let at = 0; (at = text.indexOf('\nf ', at)) >= 0;) {
    let corners = 0;
    // A corner begins after a space, and only digits, signs and slashes are part of one.
    for (at += 2; ; at++) {
      const code = text.charCodeAt(at);
      if (code === SPACE) continue;
      if (!(code >= MINUS && code <= NINE)) break;
      if (text.charCodeAt(at - 1) === SPACE) corners++;
    }
    triangles += Math.max(0, corners - 2);
  }
  return triangles;
}

export function parseObj(text: string, builder: MeshBuilder): ObjData {
  builder.checkRoom({ triangles: leastTriangles(text) });
  const data: ObjData = {
    positions: [],
    colors: [],
    uvs: [],
    normals: [],
    facesByMaterial: new Map(),
    libraries: [],
  };
  const libraryNames = new Set<string>();
  let material = '';
  let triangles = 0;
  for (const { line, keyword, rest } of readStatements(text)) {
    const location = { file: builder.file, line };
    const values = rest.split('#', 1)[0];
    if (keyword === 'v') {
      addVertex(data, values, location);
    } else if (keyword === 'vt') {
      const [u, v = 0] = splitWords(values).map(Number);
      data.uvs.push(u, v);
    } else if (keyword === 'vn') {
      const [x, y, z] = splitWords(values).map(Number);
      data.normals.push(x, y, z);
    } else if (keyword === 'f') {
      const corners = splitWords(values);
      triangles += Math.max(1, corners.length - 2);
      builder.checkRoom({ triangles });
      addFace(data, material, corners, location);
    } else if (keyword === 'usemtl') {
      material = rest;
    } else if (keyword === 'mtllib') {
      // A space may part two libraries or be inside a name.
      for (const uri of rest.replaceAll('"', '').split(/(?<=\.mtl)\s+/i)) {
        if (uri === '' || libraryNames.has(uri)) continue;
        libraryNames.add(uri);
        data.libraries.push({ uri, kind: 'material library', location });
      }
    }
  }
  return data;
}

function addVertex(data: ObjData, text: string, location: SourceLocation): void {
  const values = parseNumbers(text, 'vertex', location);
  if (values.length < 3) {
    throw new SourceError(location, `the vertex ${quote(text)} lacks a coordinate`, EXPORT_AGAIN);
  }
  data.positions.push(values[0], values[1], values[2]);
  if (values.length >= 6) data.colors.push(values[3], values[4], values[5]);
}

function addFace(
  data: ObjData,
  material: string,
  corners: string[],
  location: SourceLocation,
): void {
  let faces = data.facesByMaterial.get(material);
  if (!faces) {
    faces = { sizes: [], positions: [], uvs: [], normals: [] };
    data.facesByMaterial.set(material, faces);
  }
  faces.sizes.push(corners.length);
  for (const corner of corners) {
    const [position, uv, normal] = corner.split('/');
    const index = toIndex(position, data.positions.length / 3);
    if (index < 0) {
      const cause = `the face corner ${quote(corner)} is no vertex that has been defined`;
      throw new SourceError(location, cause, EXPORT_AGAIN);
    }
    faces.positions.push(index);
    faces.uvs.push(toIndex(uv, data.uvs.length / 2));
    faces.normals.push(toIndex(normal, data.normals.length / 3));
  }
}

/** OBJ counts from 1, or back from the latest entry. */
function toIndex(word: string | undefined, count: number): number {
  const number = Number(word);
  const index = number < 0 ? count + number : number - 1;
  return Number.isInteger(index) && index >= 0 && index < count ? index : -1;
}
