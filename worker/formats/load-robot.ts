import { Assets } from './assets.ts';
import type { FileSource } from './files.ts';
import { extension } from './paths.ts';
import { SourceError, type Problem } from './problem.ts';
import type { Folders } from './resolver.ts';
import type { RobotModel } from './robot-model.ts';
import { loadSensorFiles } from './sensors/sensor-files.ts';
import type { Params, TemplateOptions } from './template/template.ts';
import { decodeText } from './text.ts';
import { addModules } from './urdf/modules.ts';
import { expandUrdf, readUrdf } from './urdf/urdf.ts';
import type { WorldModel } from './world-model.ts';
import { parseXml, rootElementName, type XmlElement } from './xml.ts';

export { findRobots } from './find-scenes.ts';

export interface RobotOptions extends TemplateOptions {
  /** Files of further links and joints, by their names in the robot's `modules` folder. */
  modules?: readonly string[];
  /** A folder, or several, to look for meshes in where their references lead nowhere. */
  resourceFolder?: Folders;
}

/**
 * Reads URDF, xacro or MJCF with its meshes, textures and sensors. Only a fault in the robot file itself is refused:
 * whatever it refers to that is missing or broken becomes a warning.
 */
export async function loadRobot(
  path: string,
  files: FileSource,
  { params, modules = [], resourceFolder }: RobotOptions = {},
): Promise<RobotModel> {
  const file = (await files.locate(path)) ?? path;
  const text = decodeText(await files.read(file));
  if (rootElementName(text) === 'mujoco') return loadMjcfRobot(file, files, resourceFolder);
  const { root, warnings } = await readDescription(text, file, files, params);
  const robot = expandUrdf(await addModules(root, modules, files), params);
  const model = readUrdf(robot, await loadSensorFiles(robot, files));
  model.warnings = warnings.concat(model.warnings);
  await new Assets(model, files, resourceFolder).load();
  return model;
}

/** A world's robot, with the whole file's problems. Nothing unless there is exactly one. */
export function onlyRobot({ objects, missing, warnings }: WorldModel): RobotModel | undefined {
  const robots = objects.filter((object) => object.kind === 'robot');
  return robots.length === 1 ? { ...robots[0].model, missing, warnings } : undefined;
}

async function loadMjcfRobot(
  file: string,
  files: FileSource,
  folders?: Folders,
): Promise<RobotModel> {
  const { loadMjcf } = await import('./mjcf/mjcf.ts');
  const robot = onlyRobot(await loadMjcf(file, files, folders));
  if (robot) return robot;
  throw new SourceError({ file }, 'the MJCF model is not exactly one robot', 'Load it as a world.');
}

async function readDescription(
  text: string,
  file: string,
  files: FileSource,
  params?: Params,
): Promise<{ root: XmlElement; warnings: Problem[] }> {
  const named = extension(file) === 'xacro';
  // The expander is fetched only for a file that may need it.
  if (named || text.includes('xacro')) {
    const { expandXacro, isXacro } = await import('./xacro/xacro.ts');
    if (named || isXacro(text)) return expandXacro(file, files, { params });
  }
  return { root: parseXml(text, file), warnings: [] };
}
