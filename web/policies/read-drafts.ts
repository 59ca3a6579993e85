// From dropped files to policies that can be edited. A fault in the settings never loses the network.
import { MemoryFiles } from '../../worker/formats/files.ts';
import { extension, fileName, fold, stem } from '../../worker/formats/paths.ts';
import { formatProblem, type Problem, quote, warning } from '../../worker/formats/problem.ts';
import type { RobotOutline } from '../../worker/learning/policy/fit.ts';
import { isManifest, readManifest } from '../../worker/learning/policy/manifest.ts';
import { type OnnxInfo, readOnnxInfo } from '../../worker/learning/policy/onnx-info.ts';
import {
  findManifest,
  loadExternalData,
  type PolicyBundle,
  SETTINGS_EXTENSIONS,
} from '../../worker/learning/policy/policy-bundle.ts';
import {
  fittingPresets,
  guessManifest,
  type Prefill,
  prefillFromDeploy,
  prefillFromPreset,
} from '../../worker/learning/policy/prefill.ts';
import { PRESETS } from '../../worker/learning/policy/presets.ts';
import { refusal } from '../../worker/studio/drop.ts';
import type { PolicyFile } from '../../worker/studio/policy-drops.ts';

/** A training's folder may hold a model for every checkpoint. */
const MOST_MODELS = 20;
const GUESSED =
  'These settings are a guess. If the network has a manifest, such as policy.yaml or deploy.yaml, drop or open that too.';

export interface Draft extends PolicyBundle, Prefill {
  notes: string[];
  info: OnnxInfo;
  /** Why it lacks its weights. */
  lack?: string;
}

function presetOrGuess(info: OnnxInfo, model: string, robot?: RobotOutline): Prefill {
  const [onRobot] = robot ? fittingPresets(info, robot) : [];
  // Many policies have a preset's sizes, so one for another robot is taken only by its file's name too.
  const preset = onRobot ?? fittingPresets(info).find((name) => PRESETS[name].model === model);
  if (!preset) {
    const guess = guessManifest(info, model, robot);
    return { ...guess, notes: [GUESSED, ...guess.notes] };
  }
  const note = `The preset ${preset} is taken, since it has this network's sizes. Check that it is the same policy.`;
  return {
    ...prefillFromPreset(preset, model),
    notes: [note],
    complete: PRESETS[preset].model === model,
  };
}

/** A network that comes with no settings keeps those of the `earlier` one with its name and tensors. */
export async function readDrafts(
  dropped: readonly PolicyFile[],
  earlier: readonly Draft[],
  robot?: RobotOutline,
): Promise<{ drafts: Draft[]; problems: Problem[] }> {
  const files = new MemoryFiles();
  for (const { path, bytes } of dropped) files.add(path, bytes);
  const paths = files.paths().filter((path) => extension(path) === 'onnx');
  const drafts: Draft[] = [];
  const problems: Problem[] = [];
  if (paths.length === 0)
    problems.push(
      warning(
        { file: dropped[0].path },
        'this belongs to a policy whose network is missing',
        'Drop its .onnx file too.',
      ),
    );
  if (paths.length > MOST_MODELS)
    problems.push(
      warning(
        { file: paths[MOST_MODELS] },
        `only the first ${MOST_MODELS} networks of a drop are opened`,
        'Drop the others by themselves.',
      ),
    );

  for (const path of paths.slice(0, MOST_MODELS)) {
    const name = paths.some((other) => other !== path && stem(other) === stem(path))
      ? path
      : stem(path);
    try {
      drafts.push(
        await readDraft(
          files,
          path,
          name,
          earlier.find((old) => old.name === name),
          robot,
        ),
      );
    } catch (error) {
      problems.push(refusal(error).problem);
    }
  }
  return { drafts, problems };
}

/** One network and one file of settings belong together, whatever their names and folders. */
async function findSettings(
  files: MemoryFiles,
  path: string,
  info: OnnxInfo,
  robot?: RobotOutline,
): Promise<Prefill | undefined> {
  const model = fileName(path);
  const others = files.paths().filter((other) => other !== path);
  const settings = others.filter((other) => SETTINGS_EXTENSIONS.includes(extension(other)));
  if (settings.length !== 1 || others.some((other) => extension(other) === 'onnx'))
    return findManifest(files, path, info, robot);
  const [file] = settings;
  const content = await files.read(file);
  if (!isManifest(content)) return prefillFromDeploy(content, file, { model, info, robot });
  const manifest = readManifest(content, file);
  const complete = fold(fileName(manifest.model)) === fold(model);
  const notes = complete ? [] : [`${fileName(file)} was written for ${quote(manifest.model)}.`];
  return { manifest: { ...manifest, model }, notes, complete };
}

async function readDraft(
  files: MemoryFiles,
  path: string,
  name: string,
  old?: Draft,
  robot?: RobotOutline,
): Promise<Draft> {
  const model = await files.read(path);
  const info = readOnnxInfo(model, path);
  const wording = (error: unknown): string => formatProblem(refusal(error).problem);
  const tensors = ({ inputs, outputs }: OnnxInfo): string => JSON.stringify([inputs, outputs]);
  const fallBack = (): Prefill =>
    old && tensors(old.info) === tensors(info)
      ? {
          manifest: old.manifest,
          complete: old.complete,
          notes: [`The settings of the last ${name} are kept.`],
        }
      : presetOrGuess(info, fileName(path), robot);
  const prefill = await findSettings(files, path, info, robot).then(
    (found) => found ?? fallBack(),
    (error: unknown): Prefill => {
      const { manifest, notes } = fallBack();
      return { manifest, notes: [wording(error), ...notes], complete: false };
    },
  );
  const weights = await loadExternalData(files, path, info).then(
    (externalData) => ({ externalData }),
    (error: unknown) => ({ externalData: [], lack: wording(error) }),
  );
  return { name, model, info, ...prefill, ...weights };
}
