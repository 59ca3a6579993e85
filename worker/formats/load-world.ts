import type { FileSource } from './files.ts';
import { loadRobot, type RobotOptions } from './load-robot.ts';
import type { RobotModel } from './robot-model.ts';
import type { TemplateOptions } from './template/template.ts';
import { isHeightMapPath, readTerrainWorld } from './terrain/terrain-world.ts';
import { decodeText } from './text.ts';
import type { WorldModel } from './world-model.ts';
import { readWorldWithFiles } from './world/world.ts';
import { parseXml, rootElementName } from './xml.ts';

export { findScenes } from './find-scenes.ts';

export type WorldFormat = 'raisim' | 'mjcf' | 'heightMap';

export type Scene =
  { kind: 'robot'; model: RobotModel } | { kind: 'world'; model: WorldModel; format?: WorldFormat };

/**
 * Reads a world, an MJCF model or a height map, with the files that it refers to. One that is not
 * found is a warning, and the world loads without it.
 */
export async function loadWorld(
  path: string,
  files: FileSource,
  { params }: TemplateOptions = {},
): Promise<WorldModel> {
  const file = (await files.locate(path)) ?? path;
  const bytes = await files.read(file);
  switch (formatOf(file, bytes)) {
    case 'heightMap':
      return readTerrainWorld(bytes, file, params);
    case 'mjcf':
      return (await import('./mjcf/mjcf.ts')).loadMjcf(file, files);
    default:
      return readWorldWithFiles(parseXml(decodeText(bytes), file), files, params);
  }
}

/** Reads a file as what it turns out to be. MJCF is a world, with its own floor, gravity and step. */
export async function loadScene(
  path: string,
  files: FileSource,
  options: RobotOptions = {},
): Promise<Scene> {
  const file = (await files.locate(path)) ?? path;
  const format = formatOf(file, await files.read(file));
  return format
    ? { kind: 'world', format, model: await loadWorld(file, files, options) }
    : { kind: 'robot', model: await loadRobot(file, files, options) };
}

function formatOf(file: string, bytes: Uint8Array): WorldFormat | undefined {
  // Some editors add `.txt` to whatever they save.
  if (isHeightMapPath(file) && !/^\s*</.test(decodeText(bytes.subarray(0, 256))))
    return 'heightMap';
  return formatOfXml(decodeText(bytes));
}

export function formatOfXml(text: string): WorldFormat | undefined {
  const root = rootElementName(text);
  if (root === 'raisim') return root;
  return root?.startsWith('mujoco') ? 'mjcf' : undefined;
}
