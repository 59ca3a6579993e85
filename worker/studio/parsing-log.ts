// What reading a file came to, for the studio's verbose parsing.
import { formatBytes, formatCount } from '../formats/limits.ts';
import type { Mesh } from '../formats/mesh/mesh.ts';
import type { SceneObject } from './document.ts';
import type { FileSet } from './file-set.ts';
import type { LoadedFile } from './read-file.ts';

const MOST_LINES = 1000;

const count = (number: number, noun: string): string =>
  `${formatCount(number)} ${noun}${number === 1 ? '' : 's'}`;

function meshLine(uri: string, { parts }: Mesh): string {
  const corners = parts.reduce(
    (sum, { indices, positions }) => sum + (indices?.length ?? positions.length / 3),
    0,
  );
  return `Mesh ${uri}: ${count(corners / 3, 'triangle')} in ${count(parts.length, 'part')}`;
}

function objectLines(object: SceneObject): string[] {
  if (object.kind === 'body' && object.shape.type === 'mesh')
    return [`Object ${object.name}`, meshLine(object.shape.uri, object.shape.mesh)];
  if (object.kind !== 'robot') return [`Object ${object.name}`];
  const { links, joints, sensors = [], meshes } = object.model;
  return [
    `Robot ${object.name}: ${count(links.length, 'link')}, ${count(joints.length, 'joint')}`,
    ...sensors.map(({ link, name, type }) => `Sensor ${link}/${name}: ${type}`),
    ...Array.from(meshes, ([uri, mesh]) => meshLine(uri, mesh)),
  ];
}

/** Each file that was read, each reference that led nowhere, and what was made of them. */
export function parsingLog(files: FileSet, { contents, missing }: LoadedFile): string[] {
  const lines = [
    ...Array.from(
      files.used,
      (path) => `Read ${path}: ${formatBytes(files.get(path)?.length ?? 0)}`,
    ),
    ...missing.map((uri) => `Not found: ${uri}`),
    ...contents.objects.flatMap(objectLines),
  ];
  const more = lines.splice(MOST_LINES).length;
  return more > 0 ? [...lines, `And ${count(more, 'more line')}`] : lines;
}
