// Finds and parses the files that links name in their `sensor` attribute.
import type { FileSource } from '../files.ts';
import { formatBytes, LIMITS } from '../limits.ts';
import { folderOf, joinPath } from '../paths.ts';
import { quote, SourceError, type Problem } from '../problem.ts';
import { Resolver } from '../resolver.ts';
import { decodeText } from '../text.ts';
import { attribute, childrenNamed, parseXml, type XmlElement } from '../xml.ts';
import { leaveOut } from './sensor-list.ts';

const FOLDERS = ['.', 'sensor', 'sensors', '..', '../sensors'];

/** By their names as written: the root of each that was found, or why it cannot be read. */
export type SensorFiles = ReadonlyMap<string, XmlElement | Problem>;

export async function loadSensorFiles(robot: XmlElement, files: FileSource): Promise<SensorFiles> {
  const { file } = robot.location;
  const names = childrenNamed(robot, 'link').flatMap((link) => attribute(link, 'sensor') || []);
  const resolver = new Resolver(files, file);
  const found = new Map<string, XmlElement | Problem>();
  for (const name of new Set(names.slice(0, LIMITS.sensors))) {
    const path = (await search(name, file, files)) ?? (await resolver.resolve(name, file))?.path;
    if (path === undefined) continue;
    try {
      found.set(name, parseSensorFile(await files.read(path), path));
    } catch (error) {
      found.set(name, leaveOut(error, 'the sensor set'));
    }
  }
  return found;
}

async function search(name: string, from: string, files: FileSource): Promise<string | undefined> {
  if (name.length > LIMITS.pathCharacters) return undefined;
  for (const folder of FOLDERS) {
    const path = await files.locate(joinPath(folderOf(from), folder, name));
    if (path !== undefined) return path;
  }
  return undefined;
}

function parseSensorFile(bytes: Uint8Array, file: string): XmlElement {
  if (bytes.length > LIMITS.sensorFileBytes) {
    const cause = `the file is over the limit of ${formatBytes(LIMITS.sensorFileBytes)} for a sensor set`;
    throw new SourceError({ file }, cause, 'Name the right file.');
  }
  const root = parseXml(decodeText(bytes), file);
  if (root.name === 'sensor_set') return root;
  const cause = `the root element is ${quote(root.name)}, not <sensor_set>`;
  throw new SourceError(root.location, cause, 'Name a sensor file.');
}
