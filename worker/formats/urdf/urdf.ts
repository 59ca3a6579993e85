import { assembleRobot } from '../assemble-robot.ts';
import { buildBodyTree } from '../body-tree.ts';
import { ElementReader } from '../element-reader.ts';
import { checkFormatVersion } from '../format-version.ts';
import { stem } from '../paths.ts';
import { formatProblem, quote, SourceError, type Problem } from '../problem.ts';
import { missingFile, robotReferences, type Reference } from '../references.ts';
import type { RobotModel } from '../robot-model.ts';
import { readRobotSensors } from '../sensors/robot-sensors.ts';
import type { SensorFiles } from '../sensors/sensor-files.ts';
import { SensorList } from '../sensors/sensor-list.ts';
import { SensorSets } from '../sensors/sensor-sets.ts';
import { Templates, type Params, type TemplateOptions } from '../template/template.ts';
import { parseXml, type XmlElement } from '../xml.ts';
import { readConstraints } from './constraints.ts';
import { readExtensions } from './extensions.ts';
import { readJoint } from './joint.ts';
import { readLink } from './link.ts';
import { Materials } from './material.ts';
import { checkVocabulary } from './vocabulary.ts';

const OTHER_FORMATS = new Map([
  ['mujoco', 'an MJCF model'],
  ['sdf', 'an SDF file'],
  ['raisim', 'a world file'],
  ['COLLADA', 'a Collada mesh'],
  ['html', 'a web page'],
]);

/** Reads URDF text by itself: every mesh, texture and sensor file that it refers to is listed as missing. */
export function parseUrdf(
  text: string,
  file = 'robot.urdf',
  { params }: TemplateOptions = {},
): RobotModel {
  const model = readUrdf(expandUrdf(parseXml(text, file), params));
  listMissing(model, robotReferences(model));
  return model;
}

function listMissing(model: RobotModel, references: Iterable<Reference>): void {
  for (const reference of references) {
    model.missing.push(reference.uri);
    model.warnings.push(missingFile(reference));
  }
}

/** A URDF document with its templates filled in. */
export function expandUrdf(root: XmlElement, params?: Params): XmlElement {
  if (root.name !== 'robot') {
    const format = OTHER_FORMATS.get(root.name);
    const cause = format
      ? `this is ${format}, not a URDF robot`
      : `the root element is ${quote(root.name)}, not <robot>`;
    throw new SourceError(root.location, cause, 'Open a URDF file.');
  }
  checkFormatVersion(root);
  const templates = new Templates(params);
  const expanded = templates.expand(root);
  templates.refuseUnset();
  return expanded;
}

/** The robot in an expanded document, before its meshes and textures are read. */
export function readUrdf(expanded: XmlElement, files: SensorFiles = new Map()): RobotModel {
  const warnings: Problem[] = checkVocabulary(expanded);
  const robot = new ElementReader(expanded, warnings);
  const materials = new Materials(robot);
  // Kept apart, since some are from other files.
  const ofSensors: Problem[] = [];
  const list = new SensorList(ofSensors);
  const sets = new SensorSets({ files, materials, list, warnings: ofSensors });
  const links = robot
    .children('link')
    .map((link) =>
      sets.equip(readLink(link, materials), new ElementReader(link.element, ofSensors)),
    );
  const joints = robot.children('joint').map(readJoint);
  const extensions = robot.child('sultana');
  const model = assembleRobot({
    name: robot.text('name') || stem(expanded.location.file),
    location: expanded.location,
    links,
    joints,
    ...readConstraints(robot, joints),
    warnings,
  });

  // A bare `world` that holds a floating base is no part of the robot.
  const mounts = new Set(buildBodyTree(model).frames.map(({ linkName }) => linkName));
  readRobotSensors(new ElementReader(expanded, ofSensors), mounts, list);
  const sensors = list.sensors.filter(({ link }) => mounts.has(link));
  const distinct = new Map(ofSensors.map((problem) => [formatProblem(problem), problem]));
  model.warnings = model.warnings.concat([...distinct.values()]);
  listMissing(model, sets.missing.values());
  return { ...model, ...readExtensions(extensions, model), ...(sensors.length > 0 && { sensors }) };
}
