import { fileName } from './paths.ts';
import { quote, warning, type Problem, type SourceLocation } from './problem.ts';
import type { RobotModel } from './robot-model.ts';

/** One file's mention of another. */
export interface Reference {
  /** As written. */
  uri: string;
  kind:
    | 'mesh'
    | 'texture'
    | 'material library'
    | 'buffer'
    | 'robot'
    | 'sensor file'
    | 'height map'
    | 'included file';
  location: SourceLocation;
}

/** The meshes and textures that a robot names, each once, at its first mention. */
export function robotReferences({ links }: RobotModel): Reference[] {
  const references = new Map<string, Reference>();
  function mention(uri: string, kind: Reference['kind'], location: SourceLocation): void {
    if (!references.has(uri)) references.set(uri, { uri, kind, location });
  }
  for (const { visuals, collisions } of links) {
    for (const { geometry, location } of [...visuals, ...collisions]) {
      if (geometry.type === 'mesh') mention(geometry.uri, 'mesh', location);
    }
    for (const { texture, location } of visuals) if (texture) mention(texture, 'texture', location);
  }
  return [...references.values()];
}

/** Whether `missingFile` made it. */
export const isMissingFile = ({ cause }: Problem): boolean => cause.endsWith(' was not found');

export function missingFile({ uri, kind, location }: Reference): Problem {
  const remedy = /^https?:/i.test(uri)
    ? `Nothing is downloaded: add ${quote(fileName(uri))} yourself.`
    : `Add ${quote(fileName(uri))}, or the package that holds it.`;
  return warning(location, `the ${kind} ${quote(uri)} was not found`, remedy);
}
