import { buildBodyTree, treeDimensions } from './body-tree.ts';
import { formatProblem } from './problem.ts';
import type { SensorModel } from './sensors/sensor-model.ts';
import type {
  BodyShape,
  BodyType,
  MaterialsModel,
  ObjectModel,
  WireModel,
  WorldModel,
  WorldSettings,
} from './world-model.ts';

export interface ObjectSummary {
  name: string;
  type: BodyShape['type'] | 'ground' | 'heightMap' | 'robot';
  /** Of single bodies. */
  bodyType?: BodyType;
  /** Of single bodies and robots. */
  mass?: number;
  /** Of robots. */
  dof?: number;
  /** Of robots that have any. */
  sensors?: readonly SensorModel[];
  /** Of height maps: along x and y, and the lowest and highest point. */
  samples?: [number, number];
  size?: [number, number];
  heights?: [number, number];
}

export interface WireSummary extends Pick<WireModel, 'name' | 'type' | 'length'> {
  /** The names of the objects at its ends. */
  objects: string[];
}

/** What `sultana inspect` reports. */
export interface WorldSummary {
  kind: 'world';
  /** Only those that the file sets. */
  settings: WorldSettings;
  materials: MaterialsModel;
  objects: ObjectSummary[];
  wires: WireSummary[];
  missing: string[];
  warnings: string[];
}

export function summarizeWorld({
  settings,
  materials,
  objects,
  wires,
  missing,
  warnings,
}: WorldModel): WorldSummary {
  return {
    kind: 'world',
    settings,
    materials,
    objects: objects.map((object) => ({ name: object.name, ...describe(object) })),
    wires: wires.map(({ name, type, length, ends }) => ({
      name,
      type,
      length,
      objects: ends.map(({ object }) => objects[object].name),
    })),
    missing,
    warnings: warnings.map(formatProblem),
  };
}

function describe(object: ObjectModel): Omit<ObjectSummary, 'name'> {
  switch (object.kind) {
    case 'ground':
      return { type: 'ground' };
    case 'heightMap': {
      const { xSamples, ySamples, xSize, ySize, heights } = object.field;
      return {
        type: 'heightMap',
        samples: [xSamples, ySamples],
        size: [xSize, ySize],
        heights: [
          heights.reduce((a, b) => Math.min(a, b)),
          heights.reduce((a, b) => Math.max(a, b)),
        ],
      };
    }
    case 'body':
      return { type: object.shape.type, bodyType: object.bodyType ?? 'DYNAMIC', mass: object.mass };
    case 'robot': {
      const tree = buildBodyTree(object.model, object);
      const masses = object.settings?.masses ?? tree.bodies.map(({ inertial }) => inertial.mass);
      return {
        type: 'robot',
        mass: masses.reduce((sum, mass) => sum + mass),
        dof: treeDimensions(tree).u,
        sensors: object.sensors ?? object.model.sensors,
      };
    }
  }
}
