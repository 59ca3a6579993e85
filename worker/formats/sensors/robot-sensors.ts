// The sensors that a URDF describes itself, outside its links.
import type { ElementReader } from '../element-reader.ts';
import { quote } from '../problem.ts';
import { EARLY_SENSORS, readEarlySensor } from './early-gazebo.ts';
import { readGazeboSensor } from './gazebo.ts';
import { readSensor } from './read-sensor.ts';
import type { SensorList } from './sensor-list.ts';

export function readRobotSensors(
  robot: ElementReader,
  links: ReadonlySet<string>,
  list: SensorList,
): void {
  function linkOf(element: ElementReader, key: string): string {
    const name = element.requiredText(key);
    if (links.has(name)) return name;
    return element.refuse(`no link is named ${quote(name)}`, 'Check the spelling.', key);
  }

  for (const block of robot.children('gazebo')) {
    const findLink = (frame = ''): string =>
      links.has(frame) ? frame : linkOf(block, 'reference');
    for (const sensor of block.children('sensor'))
      list.add(sensor, () => readGazeboSensor(sensor, findLink));
    for (const sensor of EARLY_SENSORS.flatMap((name) => block.children(name)))
      list.add(sensor, () => [readEarlySensor(sensor, findLink())]);
  }
  for (const sensor of robot.children('sultana')[0]?.children('sensor') ?? [])
    list.add(sensor, () => [readSensor(sensor, linkOf(sensor, 'link'))]);
}
