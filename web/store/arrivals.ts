// What each kind of file does to the scene.
import { hasCollisionShapes } from '../../worker/formats/footing.ts';
import { fileName } from '../../worker/formats/paths.ts';
import { IDENTITY } from '../../worker/math/spatial.ts';
import {
  createDocument,
  newId,
  type SceneDocument,
  type SceneObject,
  type SceneRobot,
  unusedName,
  withObject,
  without,
} from '../../worker/studio/document.ts';
import type { Refusal } from '../../worker/studio/drop.ts';
import type { ImportedFile } from '../../worker/studio/importer.ts';
import { stood } from './edits.ts';
import { type Edit, edit } from './history.ts';
import { mergeMaterials } from './materials.ts';
import { adjoining, freeSpotFor, resting, withFloor } from './placement.ts';
import { currentRobot, select, useScene } from './scene.ts';
import { withSuppliedSensors } from './sensors.ts';
import { frameScene, revealPanel, showScene } from './view.ts';
import { session } from './workers.ts';

/** Whether a robot takes the current one's place, or joins it. */
export type Intent = 'replace' | 'add';

const ROBOT_TIME_STEP = 0.0025;

export async function takeIn(file: ImportedFile, intent: Intent): Edit {
  const { kind, change, contents } = file;
  const label = `loading ${fileName(file.path)}`;
  const robots = contents.objects.filter((object) => object.kind === 'robot');
  if (change === 'assets') return complete(label, file);
  if (kind === 'materials') {
    revealPanel('world');
    return edit(label, (scene) => ({
      ...scene,
      materials: mergeMaterials(scene.materials, contents.materials),
      warnings: [...scene.warnings, ...contents.warnings],
    }));
  }
  // MJCF is a world, but most often holds one robot that may be wanted by itself.
  if (kind === 'robot' || (intent === 'add' && robots.length === 1))
    return standRobot(label, robots[0], intent, change === 'new');
  return kind === 'world' ? openWorld(label, file) : addObject(label, contents.objects[0]);
}

async function openWorld(label: string, { contents, change }: ImportedFile): Edit {
  const document = createDocument(contents);
  const problem = await edit(label, () => document);
  if (problem) return problem;
  showScene(document, { keepCamera: change === 'description' });
  await session.play();
  return undefined;
}

async function standRobot(label: string, robot: SceneRobot, intent: Intent, isNew: boolean): Edit {
  const id = newId();
  const problem = await edit(label, async (scene) => {
    const oldId = intent === 'replace' ? currentRobot(useScene.getState()) : undefined;
    const rest = oldId === undefined ? scene : withoutRobot(scene, oldId);
    const position = scene.objects.get(oldId ?? 0)?.pose.position ?? (await freeSpotFor(robot));
    const name = unusedName(rest, robot.name);
    const standing = await stood({ ...robot, name, pose: { ...IDENTITY, position } });
    return 'problem' in standing ? standing : withObject(withFloor(rest), id, standing);
  });
  if (problem) return problem;
  useScene.setState({ lastRobot: id, selection: undefined });
  revealPanel('joints');
  if (isNew || intent === 'add') frameScene(intent === 'add' ? undefined : id);
  await session.play();
  return undefined;
}

/** An MJCF model's warnings and time step are its robot's. Its step may be 20 ms, too long for others. */
function withoutRobot(scene: SceneDocument, id: number): SceneDocument {
  const { model } = scene.objects.get(id) as SceneRobot;
  const rest = without(scene, id);
  if (model.location.file !== scene.file) return rest;
  const timeStep = Math.min(scene.settings.timeStep ?? Infinity, ROBOT_TIME_STEP);
  return { ...rest, file: undefined, warnings: [], settings: { ...scene.settings, timeStep } };
}

async function addObject(label: string, object: SceneObject): Edit {
  const id = newId();
  const problem = await edit(label, async (scene) => {
    const named = { ...object, name: unusedName(scene, object.name) };
    if (named.kind === 'heightMap') return withObject(scene, id, adjoining(scene, named));
    return withObject(scene, id, named.kind === 'body' ? await resting(named) : named);
  });
  if (problem) return problem;
  select({ id });
  frameScene(id);
  return undefined;
}

/** Gives the objects that came from this file their new meshes, and keeps every edit made to them. */
async function complete(label: string, { path, contents }: ImportedFile): Edit {
  let grown: number | undefined;
  const problem = await edit(label, async (scene) => {
    let completed: SceneDocument =
      scene.file === path ? { ...scene, warnings: contents.warnings } : scene;
    for (const [id, old] of scene.objects) {
      const fresh = old.source?.path === path ? contents.objects.at(old.source.index) : undefined;
      if (!fresh) continue;
      const object = await withAssets(old, fresh);
      if ('problem' in object) return object;
      // A robot that lacked meshes may have been framed by very little of itself.
      if (old.kind === 'robot' && old.model.meshes.size === 0) grown = id;
      completed = withObject(completed, id, object);
    }
    return completed;
  });
  if (grown !== undefined) frameScene(grown);
  return problem;
}

async function withAssets(old: SceneObject, fresh: SceneObject): Promise<SceneObject | Refusal> {
  const { warnings } = fresh;
  if (old.kind === 'robot' && fresh.kind === 'robot') {
    const robot = {
      ...old,
      model: fresh.model,
      sensors: withSuppliedSensors(old, fresh),
      warnings,
    };
    // Its first collision shapes free a base that was fixed only for want of them.
    const freed =
      !hasCollisionShapes(old.model) && old.fixedBase === true && fresh.fixedBase === undefined;
    return freed ? stood({ ...robot, fixedBase: undefined }) : robot;
  }
  if (old.kind === 'heightMap' && fresh.kind === 'heightMap')
    return old.noise ? old : { ...old, field: fresh.field };
  if (old.kind !== 'body' || fresh.kind !== 'body') return old;
  if (old.shape.type !== 'mesh' || fresh.shape.type !== 'mesh') return old;
  return { ...old, shape: { ...old.shape, mesh: fresh.shape.mesh }, warnings };
}
