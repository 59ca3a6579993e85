// Edits to a robot's sensors. The robot carries on as it was.
import { sensorFault } from '../../worker/formats/sensors/sensor-fault.ts';
import {
  SENSOR_DEFAULTS,
  type SensorModel,
  type SensorType,
} from '../../worker/formats/sensors/sensor-model.ts';
import { SourceError } from '../../worker/formats/problem.ts';
import type { SceneRobot } from '../../worker/studio/document.ts';
import { editObject } from './edits.ts';
import type { Edit } from './history.ts';

type Sensors = readonly SensorModel[];

export const sensorsOf = (robot: SceneRobot): Sensors => robot.sensors ?? robot.model.sensors ?? [];

function editSensors(id: number, label: string, change: (sensors: Sensors) => Sensors): Edit {
  return editObject<SceneRobot>(id, label, (robot) => ({
    ...robot,
    sensors: change(sensorsOf(robot)),
  }));
}

function checked(sensor: SensorModel, others: Sensors): SensorModel {
  const fault = sensorFault(sensor, others);
  if (!fault) return sensor;
  const cause = fault.replace(/^./, (first) => first.toUpperCase());
  throw new SourceError({ file: 'Scene' }, cause, 'Correct that.');
}

/** It goes at the end of the list, and at the link's origin. */
export function mountSensor(id: number, link: string, type: SensorType): Edit {
  return editSensors(id, 'new sensor', (sensors) => {
    const defaults = SENSOR_DEFAULTS[type];
    const taken = new Set(sensors.filter((other) => other.link === link).map(({ name }) => name));
    let { name } = defaults;
    for (let n = 2; taken.has(name); n++) name = `${defaults.name}_${n}`;
    return [...sensors, checked({ ...defaults, name, link }, sensors)];
  });
}

/** `T` is the type that the sensor is known to be. */
export function changeSensor<T extends SensorModel>(
  id: number,
  index: number,
  change: (sensor: T) => Partial<T>,
): Edit {
  return editSensors(id, 'change of sensor', (sensors) =>
    sensors.map((old, i) =>
      i === index ? checked({ ...old, ...change(old as T) }, sensors.toSpliced(i, 1)) : old,
    ),
  );
}

export function removeSensor(id: number, index: number): Edit {
  return editSensors(id, 'removal of a sensor', (sensors) => sensors.toSpliced(index, 1));
}

/** The robot's edited sensors, joined by those of a sensor file that has just been supplied. */
export function withSuppliedSensors(old: SceneRobot, fresh: SceneRobot): Sensors | undefined {
  const known = [...(old.model.sensors ?? []), ...(old.sensors ?? [])];
  const isNew = (sensor: SensorModel): boolean =>
    !known.some(({ link, name }) => link === sensor.link && name === sensor.name);
  return old.sensors && [...old.sensors, ...sensorsOf(fresh).filter(isNew)];
}
