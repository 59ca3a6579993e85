import type { ElementReader } from '../element-reader.ts';
import { quote, SourceError, type Problem } from '../problem.ts';
import { sensorFault } from './sensor-fault.ts';
import type { SensorModel } from './sensor-model.ts';

/** Turns the refusal of one part of a robot into a warning that `what` is left out. */
export function leaveOut(error: unknown, what: string): Problem {
  if (!(error instanceof SourceError)) throw error;
  const { problem } = error;
  return { ...problem, severity: 'warning', cause: `${problem.cause}, so ${what} is left out` };
}

/** A robot's sensors as they are read. A faulty one is reported, and the rest carry on. */
export class SensorList {
  readonly sensors: SensorModel[] = [];
  readonly #warnings: Problem[];

  constructor(warnings: Problem[]) {
    this.#warnings = warnings;
  }

  /** One element may stand for several sensors. */
  add(element: ElementReader, read: () => SensorModel[]): void {
    try {
      for (const sensor of read()) {
        const fault = sensorFault(sensor, this.sensors);
        if (fault) element.refuse(`sensor ${quote(sensor.name)}: ${fault}`, 'Correct that.');
        const given = Object.entries(sensor).filter(([, value]) => value !== undefined);
        this.sensors.push(Object.fromEntries(given) as SensorModel);
      }
    } catch (error) {
      this.#warnings.push(leaveOut(error, 'the sensor'));
    }
  }
}
