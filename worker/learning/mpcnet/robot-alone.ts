import type { Scene } from '../../formats/load-world.ts';
import type { RobotModel } from '../../formats/robot-model.ts';

function withoutVisualMeshes(model: RobotModel): RobotModel {
  const solid = model.links.flatMap(({ collisions }) =>
    collisions.flatMap(({ geometry }) => (geometry.type === 'mesh' ? [geometry.uri] : [])),
  );
  const meshes = [...model.meshes].filter(([uri]) => solid.includes(uri));
  const bare = meshes.map(([uri, { parts }]) => {
    const shapes = parts.map(({ positions, indices }) => ({ positions, indices }));
    return [uri, { parts: shapes }] as const;
  });
  return { ...model, meshes: new Map(bare), sensors: [], warnings: [] };
}

/** Every job carries the scene, so it keeps only its robots, without what is just for drawing. */
export function robotAlone(scene: Scene): Scene {
  if (scene.kind === 'robot') return { kind: 'robot', model: withoutVisualMeshes(scene.model) };
  const objects = scene.model.objects.flatMap((object) =>
    object.kind === 'robot' ? [{ ...object, model: withoutVisualMeshes(object.model) }] : [],
  );
  return { kind: 'world', model: { ...scene.model, objects, wires: [], warnings: [] } };
}

/** Whether two scenes that `robotAlone` gave differ in more than where their files were. */
export function robotsDiffer(a: Scene | undefined, b: Scene | undefined): boolean {
  const essence = (key: string, value: unknown): unknown =>
    key === 'location' || key === 'file'
      ? undefined
      : typeof value === 'bigint'
        ? `${value}`
        : value;
  return JSON.stringify(a, essence) !== JSON.stringify(b, essence);
}
