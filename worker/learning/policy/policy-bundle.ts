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

const PRESET_LIST = PRESET_NAMES.join(', ');

/**
 * From a manifest or an `.onnx` file. `robot` helps to name the joints of a deploy.yaml. Throws a
 * `SourceError`.
 */
export async function loadPolicy(
  files: FileSource,
  path: string,
  { preset, robot }: { preset?: string; robot?: RobotOutline } = {},
): Promise<PolicyBundle> {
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
  for (const [file, content] of await settingsNear(files, path)) {
    if (!isManifest(content)) continue;
    const named = stem(file).replace(/\.(policy|manifest|onnx)$/i, '') === stem(path);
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
async function settingsNear(files: FileSource, path: string): Promise<[string, Uint8Array][]> {
  const folder = folderOf((await files.locate(path)) ?? path);
  const folders = [folder, joinPath(folder, '../params')];
  const near = (await files.neighbours(path))
    .filter((file) => /^(ya?ml|json)$/.test(extension(file)) && folders.includes(folderOf(file)))
    .sort((a, b) => Number(stem(b) === stem(path)) - Number(stem(a) === stem(path)));
  const read: [string, Uint8Array][] = [];
  for (const file of near) read.push([file, await files.read(file).catch(() => new Uint8Array())]);
  return read;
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
