// A sensor set gives its link sensors, and the mass and shapes of their housing.
import { compose, type Pose } from '../../math/spatial.ts';
import type { ElementReader } from '../element-reader.ts';
import {
  combineInertials,
  hasNegativeMoment,
  principalMoments,
  transformInertial,
} from '../inertia.ts';
import { LIMITS } from '../limits.ts';
import type { Problem } from '../problem.ts';
import type { Reference } from '../references.ts';
import type { Link } from '../robot-model.ts';
import { readLinkParts, type LinkParts } from '../urdf/link.ts';
import { Materials } from '../urdf/material.ts';
import { readOrigin } from '../urdf/origin.ts';
import { readSensor } from './read-sensor.ts';
import type { SensorFiles } from './sensor-files.ts';
import { leaveOut, type SensorList } from './sensor-list.ts';

export interface SetContext {
  files: SensorFiles;
  materials: Materials;
  list: SensorList;
  warnings: Problem[];
}

export class SensorSets {
  /** The files that were not found, each at its first mention. */
  readonly missing = new Map<string, Reference>();
  readonly #context: SetContext;
  #count = 0;

  constructor(context: SetContext) {
    this.#context = context;
  }

  /** The link with the set that its element names, if there is one and it can be read. */
  equip(link: Link, element: ElementReader): Link {
    const uri = element.text('sensor');
    if (!uri) return link;
    const { files, warnings } = this.#context;
    const file = files.get(uri);
    try {
      if (++this.#count > LIMITS.sensors)
        element.refuse(`a robot has at most ${LIMITS.sensors} sensor sets`, 'Remove some.');
      if (file && 'children' in file) return this.#mount(link, element, element.about(file));
      if (file) warnings.push(file);
      else if (!this.missing.has(uri))
        this.missing.set(uri, { uri, kind: 'sensor file', location: link.location });
    } catch (error) {
      warnings.push(leaveOut(error, 'the sensor set'));
    }
    return link;
  }

  #mount(link: Link, element: ElementReader, set: ElementReader): Link {
    const offset = readOrigin(set);
    const housing = set.requiredChild('link');
    const parts = readHousing(housing, new Materials(set, this.#context.materials));
    const place = <T extends { origin: Pose }>(part: T): T => ({
      ...part,
      origin: compose(offset, part.origin),
    });
    for (const child of housing.children('sensor')) {
      this.#context.list.add(child, () => {
        const sensor = place(readSensor(child, link.name));
        const model = element.text('model') || sensor.model;
        return [{ ...sensor, model, serialNumber: element.text('serial_number') }];
      });
    }
    return {
      ...link,
      inertial: combineInertials([link.inertial, transformInertial(offset, parts.inertial)]),
      visuals: link.visuals.concat(parts.visuals.map(place)),
      collisions: link.collisions.concat(parts.collisions.map(place)),
    };
  }
}

function readHousing(housing: ElementReader, materials: Materials): LinkParts {
  if (housing.element.children.length > LIMITS.sensorSetParts)
    housing.refuse(`it has over ${LIMITS.sensorSetParts} shapes and sensors`, 'Remove some.');
  for (const child of housing.children()) {
    const { name } = child.element;
    if (!['inertial', 'visual', 'collision', 'sensor'].includes(name))
      child.warn(`<${name}> is not supported and is ignored`, 'Check the spelling.');
  }
  const parts = readLinkParts(housing, materials);
  if (hasNegativeMoment(principalMoments(parts.inertial.inertia)))
    housing.refuse('its inertia has a negative principal moment', 'Check the signs.');
  return parts;
}
