// Writes RaiSim's syntax where it has one. Everything else has a name that starts with `sultana`.
import { stem } from '../paths.ts';
import type {
  MaterialProperties,
  MaterialsModel,
  ObjectModel,
  WireEnd,
  WireModel,
  WorldModel,
  WorldSettings,
} from '../world-model.ts';
import { formatDocument, optionalTag, tag, type Attributes, type Tag } from '../xml-writer.ts';
import { type AssetPaths, ExportFiles, safeName } from './export-files.ts';
import { objectTag } from './export-objects.ts';
import { STRETCH_TYPES, wordFor } from './words.ts';

export { zipFiles } from '../zip.ts';

/**
 * The world file, then every file that it needs, by their relative paths. `course.xml` keeps its
 * assets in `course_files/`, so that several exports can share a folder.
 */
export function exportWorld(model: WorldModel, name = 'world.xml'): Map<string, Uint8Array> {
  const title = safeName(stem(name), 'world');
  const assets = new ExportFiles(`${title}_files`);
  const world = new TextEncoder().encode(writeWorld(model, assets));
  return new Map([[`${title}.xml`, world], ...assets.files]);
}

export function writeWorld(model: WorldModel, assets: AssetPaths): string {
  const { settings, materials, objects, wires, camera } = model;
  const ends = endNames(objects);
  const root = tag('raisim', { version: '2.0.0' }, [
    ...settingsTags(settings),
    materialsTag(materials),
    tag(
      'objects',
      {},
      objects.map((object) => objectTag(object, assets)),
    ),
    ...wires.map((wire) => wireTag(wire, ends)),
    camera && cameraTag(camera),
  ]);
  return formatDocument(root);
}

function settingsTags(settings: WorldSettings): (Tag | undefined)[] {
  const { solverOrder } = settings;
  const alternating = solverOrder === 'alternating';
  return [
    optionalTag('gravity', { value: settings.gravity }),
    optionalTag('timeStep', { value: settings.timeStep }),
    optionalTag('erp', { erp: settings.erp, erp2: settings.erp2 }),
    optionalTag('simulation', {
      world_time: settings.time,
      solver_order: alternating ? undefined : solverOrder && solverOrder === 'forward',
      solver_iterations: settings.solverIterations,
      solver_threshold: settings.solverThreshold,
      sleeping: settings.sleeping,
      sleep_linear: settings.sleepLinear,
      sleep_angular: settings.sleepAngular,
      sultana_sleep_time: settings.sleepTime,
      sultana_solver_order: alternating ? solverOrder : undefined,
    }),
  ];
}

function materialsTag(materials: MaterialsModel): Tag | undefined {
  return optionalTag('material', {}, [
    materials.default && tag('default', pairAttributes(materials.default)),
    ...materials.pairs.map(({ names: [name1, name2], properties }) =>
      tag('pair_prop', { name1, name2, ...pairAttributes(properties) }),
    ),
  ]);
}

function pairAttributes(properties: MaterialProperties): Attributes {
  return {
    friction: properties.friction,
    restitution: properties.restitution,
    restitution_threshold: properties.restitutionThreshold,
    static_friction: properties.staticFriction,
    static_friction_velocity_threshold: properties.staticFrictionVelocity,
  };
}

/** How a wire names each object: where names repeat, it adds which of them is meant. */
function endNames(objects: readonly ObjectModel[]): Attributes[] {
  const counts = new Map<string, number>();
  const occurrences = objects.map(({ name }) => {
    const earlier = counts.get(name) ?? 0;
    counts.set(name, earlier + 1);
    return earlier;
  });
  return objects.map(({ name }, i) => ({
    name,
    sultana_occurrence: counts.get(name)! > 1 ? occurrences[i] : undefined,
  }));
}

function wireTag(wire: WireModel, ends: readonly Attributes[]): Tag {
  const { name, type, length, stiffness, tension, width, color } = wire;
  // A file's default for a custom wire is not the engine's.
  const stretch = wire.stretchType ?? (type === 'custom' ? STRETCH_TYPES.stretch_only : undefined);
  const endTag = ({ object, body, position }: WireEnd, i: number): Tag =>
    tag(`object${i + 1}`, { ...ends[object], local_index: body, pos: position });
  return tag(
    'wire',
    {
      name,
      type,
      length,
      stretch_type: wordFor(STRETCH_TYPES, stretch),
      stiffness,
      tension,
      width,
      color,
      sultana_impulse: wire.impulse,
    },
    wire.ends.map(endTag),
  );
}

function cameraTag({ follow, position: [x, y, z] }: NonNullable<WorldModel['camera']>): Tag {
  return tag('camera', { follow, x, y, z });
}
