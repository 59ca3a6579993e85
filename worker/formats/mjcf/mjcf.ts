import type { Report } from '../asset-reader.ts';
import { ElementReader } from '../element-reader.ts';
import type { FileSource } from '../files.ts';
import { quote, SourceError } from '../problem.ts';
import { robotReferences } from '../references.ts';
import { type Folders, Resolver } from '../resolver.ts';
import type { WorldModel } from '../world-model.ts';
import { parseXml, type XmlElement } from '../xml.ts';
import { readActuators } from './actuators.ts';
import { loadAssetFiles, reportAssetsMissing, type AssetFiles } from './asset-files.ts';
import { Assets, mayPassTriangleLimit } from './assets.ts';
import { descendants, readWorldBody } from './bodies.ts';
import { readCompiler, readOptions } from './compiler.ts';
import { readExcludes, readPairs } from './contact.ts';
import type { Context } from './context.ts';
import { Defaults } from './defaults.ts';
import { readEqualities } from './equality.ts';
import { maskScenery } from './filters.ts';
import { assignMaterials } from './friction.ts';
import { collides } from './geom.ts';
import { readWithIncludes } from './includes.ts';
import { readKeyframes } from './keyframes.ts';
import { layOut } from './layout.ts';
import { Names } from './names.ts';
import { Omissions } from './omissions.ts';
import { expandReplicas } from './replicate.ts';
import { readScenery } from './scenery.ts';
import { checkVocabulary } from './vocabulary.ts';

/** Reads a MuJoCo model with its includes, meshes and textures. A missing asset is only a warning. */
export async function loadMjcf(
  path: string,
  files: FileSource,
  resourceFolder?: Folders,
): Promise<WorldModel> {
  const file = (await files.locate(path)) ?? path;
  const resolver = new Resolver(files, file, resourceFolder);
  const { model, report } = open(await readWithIncludes(file, files, resolver));
  const assetFiles = await loadAssetFiles(model, files, resolver, report);
  // Millions of triangles take many seconds to weigh, so a reading that only counts them comes first.
  const quiet = new ElementReader(model.element, []);
  if (mayPassTriangleLimit(quiet, assetFiles))
    readWorld(quiet, assetFiles, { missing: [], warnings: [] }, { onlyCounts: true });
  return readWorld(model, assetFiles, report);
}

/** Reads MJCF text by itself: every asset file is listed as missing, and an include is refused. */
export function parseMjcf(text: string, file = 'model.xml'): WorldModel {
  const { model, report } = open(parseXml(text, file));
  return readWorld(model, reportAssetsMissing(model, report), report);
}

function open(root: XmlElement): { model: ElementReader; report: Report } {
  if (root.name !== 'mujoco') {
    const remedy =
      root.name === 'mujocoinclude'
        ? 'Open the model that includes this file.'
        : 'Open an MJCF file.';
    throw new SourceError(
      root.location,
      `the root element is ${quote(root.name)}, not <mujoco>`,
      remedy,
    );
  }
  expandReplicas(root);
  const warnings = checkVocabulary(root);
  return { model: new ElementReader(root, warnings), report: { missing: [], warnings } };
}

function readWorld(
  model: ElementReader,
  files: AssetFiles,
  { missing, warnings }: Report,
  { onlyCounts = false } = {},
): WorldModel {
  const compiler = readCompiler(model);
  const { settings, disabled } = readOptions(model);
  const defaults = new Defaults(model, warnings);
  const assets = new Assets(model, compiler, defaults, files, onlyCounts);
  const context: Context = {
    model,
    compiler,
    disabled,
    defaults,
    assets,
    omissions: new Omissions(warnings),
  };

  const world = readWorldBody(context);
  const geoms = descendants(world).flatMap((body) => body.geoms);
  const pairs = readPairs(geoms, context);
  if (disabled.has('contact')) for (const geom of geoms) geom.contact = { type: 0, affinity: 0 };
  const materials = assignMaterials(geoms.filter(collides), pairs, context);

  const layout = layOut(world, compiler.discardVisual);
  const { systems } = layout;
  readExcludes(layout, context);
  if (!disabled.has('equality')) readEqualities(layout, context);
  readKeyframes(systems, readActuators(layout, context), context);

  const soleName = (systems.length === 1 && model.text('model')) || undefined;
  const robots = systems.map((system) => system.toObject(soleName));
  const scenery = readScenery(world, context);
  maskScenery(scenery, robots, context);

  const absent = new Set(missing);
  for (const robot of robots) {
    if (disabled.has('filterparent')) robot.collideWithParent = true;
    robot.model.missing = robotReferences(robot.model)
      .map(({ uri }) => uri)
      .filter((uri) => absent.has(uri));
  }
  const props = scenery.map(({ object }) => object);
  const names = new Names();
  for (const object of [...robots, ...props]) object.name = names.claim(object.name);
  return {
    file: model.location.file,
    settings,
    materials,
    objects: [...props, ...robots],
    wires: [],
    missing,
    warnings: [...warnings, ...robots.flatMap((robot) => robot.model.warnings)],
  };
}
