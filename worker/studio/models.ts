// Between the editor's objects, which all have a pose, and the models of files and the engine.
import { buildBodyTree } from '../formats/body-tree.ts';
import type { ObjectModel, WireModel, WorldModel } from '../formats/world-model.ts';
import { add, IDENTITY, type Pose, subtract, toQuat, toVec3 } from '../math/spatial.ts';
import { initialPose } from '../simulation/articulated/initial-pose.ts';
import {
  renumberEnds,
  type SceneContents,
  type SceneDocument,
  type SceneObject,
} from './document.ts';

const at = (x: number, y: number, z: number): Pose => ({ ...IDENTITY, position: [x, y, z] });

export function fromModel(model: ObjectModel): SceneObject {
  switch (model.kind) {
    case 'body':
      return model;
    case 'ground': {
      const { height, ...ground } = model;
      return { ...ground, pose: at(0, 0, height) };
    }
    case 'heightMap': {
      const { field } = model;
      const pose = at(field.centerX, field.centerY, 0);
      return { ...model, field: { ...field, centerX: 0, centerY: 0 }, pose };
    }
    case 'robot': {
      const { basePose, ...robot } = model;
      const pose =
        robot.q && buildBodyTree(robot.model, robot).floating
          ? { position: toVec3(robot.q), orientation: toQuat(robot.q, 3) }
          : (basePose ?? initialPose(robot.model).base);
      return { ...robot, pose };
    }
  }
}

export function toModel({ source: _file, warnings: _notes, ...object }: SceneObject): ObjectModel {
  const { position, orientation } = object.pose;
  switch (object.kind) {
    case 'body':
      return object;
    case 'ground':
      return { ...object, height: position[2] };
    case 'heightMap': {
      const [centerX, centerY, z] = position;
      const heights = object.field.heights.map((height) => height + z);
      return { ...object, field: { ...object.field, centerX, centerY, heights } };
    }
    case 'robot':
      return object.q && buildBodyTree(object.model, object).floating
        ? { ...object, q: [...position, ...orientation, ...object.q.slice(7)] }
        : { ...object, basePose: object.pose };
  }
}

/** In a model, a wire's end on terrain is in the world's frame. Here it moves with the terrain. */
function shiftEnds(
  wire: WireModel,
  objectOf: (key: number) => SceneObject,
  shift: typeof add,
): WireModel {
  const [a, b] = wire.ends.map((end) => {
    const { kind, pose } = objectOf(end.object);
    return kind === 'heightMap' ? { ...end, position: shift(end.position, pose.position) } : end;
  });
  return { ...wire, ends: [a, b] };
}

export function toWireModel(
  wire: WireModel,
  objectOf: (id: number) => SceneObject,
  indexOf: (id: number) => number,
): WireModel {
  return renumberEnds(shiftEnds(wire, objectOf, add), indexOf);
}

/** Its ends stay indices. */
export function fromWireModel(
  wire: WireModel,
  objectAt: (index: number) => SceneObject,
): WireModel {
  return shiftEnds(wire, objectAt, subtract);
}

export function fromWorldModel({ missing: _listed, ...world }: WorldModel): SceneContents {
  const objects = world.objects.map(fromModel);
  const wires = world.wires.map((wire) => fromWireModel(wire, (index) => objects[index]));
  return { ...world, objects, wires };
}

export function toWorldModel({ id: _id, objects, wires, ...rest }: SceneDocument): WorldModel {
  const indices = new Map([...objects.keys()].map((id, index) => [id, index]));
  return {
    ...rest,
    objects: [...objects.values()].map(toModel),
    wires: [...wires.values()].map((wire) =>
      toWireModel(
        wire,
        (id) => objects.get(id)!,
        (id) => indices.get(id)!,
      ),
    ),
    missing: [],
  };
}
