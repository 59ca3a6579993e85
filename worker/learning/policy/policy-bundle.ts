// A policy's files, gathered.
import type { FileSource } from '../../formats/files.ts';
import {
  extension,
  fileName,
  fold,
  folderOf,
  joinPath,
  segments,
  stem,
} from '../../formats/paths.ts';
import { quote, SourceError } from '../../formats/problem.ts';
import { decodeText } from '../../formats/text.ts';
import type { RobotOutline } from './fit.ts';
import { isManifest, readManifest, type PolicyManifest } from './manifest.ts';
import { readOnnxInfo, type OnnxInfo } from './onnx-info.ts';
import {
  isDeployYaml,
  prefillFromDeploy,
  prefillFromMetadata,
  prefillFromPreset,
  type Prefill,
} from './prefill.ts';
import { isPresetName, PRESET_NAMES } from './presets.ts';

/** It survives structured cloning. */
export interface PolicyBundle {
  name: string;
  manifest: PolicyManifest;
  model: Uint8Array;
  /** Weight files, under the paths that the model gives them. */
  externalData: { path: string; bytes: Uint8Array }[];
  /** What had to be assumed, if the manifest was prefilled. */
  notes?: string[];
}

export const SETTINGS_EXTENSIONS = ['yaml', 'yml', 'json'];
const PRESET_LIST = PRESET_NAMES.join(', ');

/**
 * From a manifest or an `.onnx` file. `robot` helps to name the joints of a deploy.yaml. Throws a
 * `SourceError`.
 */
export async function loadPolicy(
  files: FileSource,
  given: string,
  { preset, robot }: { preset?: string; robot?: RobotOutline } = {},
): Promise<PolicyBundle> {
  const path = (await files.locate(given)) ?? given;
  const refusal = (cause: string, remedy: string): SourceError =>
    new SourceError({ file: path }, cause, remedy);
  if (preset !== undefined && !isPresetName(preset))
    throw refusal(`there is no preset named ${quote(preset)}`, `Choose from ${PRESET_LIST}.`);
  const content = await files.read(path);
  if (extension(path) !== 'onnx') {
    if (isDeployYaml(content))
      throw refusal('a deploy.yaml does not name its network', 'Give the .onnx file instead.');
    if (!isManifest(content))
      throw refusal(
        'this is neither an .onnx file nor a policy manifest',
        'Export the policy as ONNX, or begin its manifest with "sultanaPolicy: 1".',
      );
    if (preset !== undefined)
      throw refusal('a manifest takes no preset', 'Give the preset with an .onnx file.');
    const manifest = readManifest(content, path);
    const modelPath = await locateBeside(files, path, manifest.model);
    if (!modelPath)
      throw refusal(
        `the model ${quote(manifest.model)} was not found`,
        'Put it beside the manifest.',
      );
    const model = await files.read(modelPath);
    const externalData = await loadExternalData(files, modelPath, readOnnxInfo(model, modelPath));
    return { name: stem(modelPath), manifest, model, externalData };
  }
  const info = readOnnxInfo(content, path);
  const found = preset
    ? prefillFromPreset(preset, fileName(path))
    : await findManifest(files, path, info, robot);
  if (!found)
    throw refusal(
      'nothing says what this network observes and drives',
      `Put a manifest or a deploy.yaml beside it, or choose a preset: ${PRESET_LIST}.`,
    );
  const { manifest, notes, complete } = found;
  if (!complete)
    throw refusal('its settings cannot be read in full', `${notes.join(' ')} Write a manifest.`);
  const externalData = await loadExternalData(files, path, info);
  return { name: stem(path), manifest, model: content, externalData, notes };
}

/** The weight files that the model at `path` names. Throws a `SourceError` if one is missing. */
export async function loadExternalData(
  files: FileSource,
  path: string,
  info: OnnxInfo,
): Promise<PolicyBundle['externalData']> {
  const loaded: PolicyBundle['externalData'] = [];
  for (const name of info.externalData) {
    if (/^([\\/]|\w:)/.test(name) || segments(name).includes('..'))
      throw new SourceError(
        { file: path },
        `its weights are in ${quote(name)}, outside its folder`,
        'Export it again with its weights beside it.',
      );
    const found = await locateBeside(files, path, name);
    if (!found)
      throw new SourceError(
        { file: path },
        `its weights are in ${quote(name)}, which was not found`,
        'Add that file beside it.',
      );
    loaded.push({ path: name, bytes: await files.read(found) });
  }
  return loaded;
}

/** For the model at `path`: a manifest that names it, else a deploy.yaml, else its own metadata. */
export async function findManifest(
  files: FileSource,
  path: string,
  info: OnnxInfo,
  robot?: RobotOutline,
): Promise<Prefill | undefined> {
  const model = fileName(path);
  for await (const [file, content] of settingsNear(files, path)) {
    if (!isManifest(content)) continue;
    const named = fold(stem(file)).replace(/\.(policy|manifest|onnx)$/, '') === fold(stem(path));
    // A fault in another policy's manifest is not this one's.
    if (!named && !mentions(content, model)) continue;
    const manifest = readManifest(content, file);
    if (named || fold(fileName(manifest.model)) === fold(model))
      return { manifest: { ...manifest, model }, notes: [], complete: true };
  }
  for (const place of ['deploy.yaml', 'params/deploy.yaml', '../params/deploy.yaml']) {
    const file = await files.locate(joinPath(folderOf(path), place));
    if (file) return prefillFromDeploy(await files.read(file), file, { model, info, robot });
  }
  return prefillFromMetadata(info, model);
}

function mentions(content: Uint8Array, name: string): boolean {
  return fold(decodeText(content)).includes(fold(name));
}

/** YAML and JSON files in the model's folder or in `../params`, those named after it first. */
async function* settingsNear(
  files: FileSource,
  path: string,
): AsyncGenerator<[string, Uint8Array]> {
  const folders = [folderOf(path), joinPath(folderOf(path), '../params')];
  const likely = [stem(path), 'manifest', 'policy'].flatMap((name) =>
    folders.flatMap((folder) =>
      SETTINGS_EXTENSIONS.map((ending) => joinPath(folder, `${name}.${ending}`)),
    ),
  );
  for (const candidate of likely) {
    const file = await files.locate(candidate);
    if (file) yield [file, await files.read(file)];
  }
  for (const file of await files.neighbours(path)) {
    if (!SETTINGS_EXTENSIONS.includes(extension(file)) || !folders.includes(folderOf(file)))
      continue;
    // A file that cannot be read is someone else's data.
    yield [file, await files.read(file).catch(() => new Uint8Array())];
  }
}

/** A drop of loose files has lost its folders, so the bare name is tried too. */
async function locateBeside(
  files: FileSource,
  path: string,
  relative: string,
): Promise<string | undefined> {
  const folder = folderOf(path);
  return (
    (await files.locate(joinPath(folder, relative))) ??
    files.locate(joinPath(folder, fileName(relative)))
  );
}
