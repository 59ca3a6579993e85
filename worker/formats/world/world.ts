// World XML, from a root element to a model: includes, templates, then objects and their files.
import { Budget } from '../budget.ts';
import { ElementReader } from '../element-reader.ts';
import type { FileSource } from '../files.ts';
import { checkFormatVersion } from '../format-version.ts';
import { LIMITS } from '../limits.ts';
import { fileName } from '../paths.ts';
import { MissingParametersError, quote, SourceError, type Problem } from '../problem.ts';
import type { Reference } from '../references.ts';
import { isUnexpanded, Templates, type Params } from '../template/template.ts';
import { decodeText } from '../text.ts';
import type { ObjectModel, WorldModel } from '../world-model.ts';
import { parseXml, type XmlElement } from '../xml.ts';
import type { ObjectDraft, WorldFiles } from './draft.ts';
import { respell, WORLD_RULE } from './vocabulary.ts';
import { ReferencedFiles } from './world-files.ts';
import { WorldReader } from './world-reader.ts';

/** A world by itself: every file that it refers to is listed as missing. */
export function readWorld(root: XmlElement, params?: Params): WorldModel {
  const reader = new WorldReader(root.location.file);
  const templates = new Templates(params);
  const { world, includes } = prepare(root, templates, reader.model.warnings);
  templates.refuseUnset();
  reader.add(world);
  for (const reference of [...includes, ...reader.drafts.map((draft) => draft.reference)]) {
    if (reference) reader.reportMissing(reference);
  }
  return reader.finish(reader.drafts.map((draft) => draft.build?.()));
}

export async function readWorldWithFiles(
  root: XmlElement,
  source: FileSource,
  params?: Params,
): Promise<WorldModel> {
  const { file } = root.location;
  const reader = new WorldReader(file);
  const files = new ReferencedFiles(file, source, reader.model, params);
  const templates = new Templates(params);
  const inclusions = new Budget(LIMITS.includes, 'includes');
  const documents = new Map([[file, root]]);
  const worlds: XmlElement[] = [];

  async function include(chain: readonly string[]): Promise<void> {
    const { world, includes } = prepare(
      documents.get(chain.at(-1)!)!,
      templates,
      reader.model.warnings,
    );
    for (const reference of includes) {
      inclusions.spend(1, reference.location);
      const found = await files.open(reference);
      if (!found) {
        reader.reportMissing(reference);
        continue;
      }
      const { path, bytes } = found;
      checkNesting(chain, path, reference);
      if (!documents.has(path)) documents.set(path, parseXml(decodeText(bytes), path));
      await include([...chain, path]);
    }
    worlds.push(world);
  }

  await include([file]);
  templates.refuseUnset();
  for (const world of worlds) reader.add(world);
  return reader.finish(await loadObjects(reader.drafts, files));
}

/** One file, expanded and in one spelling, and the files that it includes. */
function prepare(
  root: XmlElement,
  templates: Templates,
  warnings: Problem[],
): { world: XmlElement; includes: Reference[] } {
  if (root.name !== 'raisim') {
    const what =
      root.name === 'robot' ? 'this is a robot' : `the root element is ${quote(root.name)}`;
    throw new SourceError(root.location, `${what}, not a <raisim> world`, 'Name a world file.');
  }
  checkFormatVersion(root);
  const world = respell(templates.expand(root), WORLD_RULE, warnings);
  const includes = new ElementReader(world, warnings)
    .children('include')
    .map((include): Reference => ({
      uri: include.requiredText('value'),
      kind: 'included file',
      location: include.location,
    }))
    .filter(({ uri }) => !isUnexpanded(uri));
  return { world, includes };
}

function checkNesting(chain: readonly string[], path: string, { location }: Reference): void {
  if (chain.includes(path)) {
    const cycle = [...chain.slice(chain.indexOf(path)), path].map(fileName).join(' → ');
    throw new SourceError(location, `the includes form a cycle: ${cycle}`, 'Remove one of them.');
  }
  if (chain.length <= LIMITS.nesting) return;
  const cause = `the includes are over the limit of ${LIMITS.nesting} nested files`;
  throw new SourceError(location, cause, 'Include the files side by side.');
}

/** Goes on past a robot with unset parameters, so that one refusal names those of every robot. */
async function loadObjects(
  drafts: readonly ObjectDraft[],
  files: WorldFiles,
): Promise<(ObjectModel | undefined)[]> {
  const objects: (ObjectModel | undefined)[] = [];
  const refusals = new Set<MissingParametersError>();
  const noteUnset = (error: unknown): undefined => {
    if (!(error instanceof MissingParametersError)) throw error;
    refusals.add(error);
  };
  for (const draft of drafts) await draft.reserve?.(files).catch(noteUnset);
  for (const draft of drafts)
    objects.push(draft.load ? await draft.load(files).catch(noteUnset) : draft.build?.());
  const [first] = refusals;
  if (!first) return objects;
  const unset = new Set([...refusals].flatMap(({ parameters }) => parameters));
  throw new MissingParametersError(first.problem, [...unset]);
}
