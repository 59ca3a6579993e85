// Each policy's network, weights and manifest, as far as its editing has got. Opening one does not run it.
import { checkFileSize, MemoryFiles } from '../../../worker/formats/files.ts';
import { fileName, folderOf, joinPath, stem } from '../../../worker/formats/paths.ts';
import { formatProblem } from '../../../worker/formats/problem.ts';
import { anyText, jsonFile, readJson } from '../../../worker/formats/project/json.ts';
import { bytesOf, neededFile, type ProjectFiles } from '../../../worker/formats/project/project.ts';
import { decodeText } from '../../../worker/formats/text.ts';
import { safeName } from '../../../worker/formats/world/export-files.ts';
import { checkShape } from '../../../worker/learning/policy/check-manifest.ts';
import {
  flag,
  listOf,
  optional,
  readChecked,
  someOf,
  text,
} from '../../../worker/learning/policy/data-checks.ts';
import { readManifest, writeManifest } from '../../../worker/learning/policy/manifest.ts';
import { readOnnxInfo } from '../../../worker/learning/policy/onnx-info.ts';
import { loadExternalData } from '../../../worker/learning/policy/policy-bundle.ts';
import { guessManifest } from '../../../worker/learning/policy/prefill.ts';
import { refusal } from '../../../worker/studio/drop.ts';
import { setDrafts, useDrafts } from '../../policies/drafts.ts';
import type { Draft } from '../../policies/read-drafts.ts';
import { usePolicies } from '../../store/policies.ts';
import { blobOf, type Part } from './part.ts';

const LIST = 'policies/policies.json';

const entry = someOf({
  name: anyText,
  model: text,
  manifest: text,
  complete: optional(flag),
  notes: optional(listOf(anyText)),
  /** The manifest's text as it is being typed, while that cannot be read. */
  typed: optional(anyText),
});
const wording = (error: unknown): string => formatProblem(refusal(error).problem);

async function readDraft(
  files: ProjectFiles,
  listed: ReturnType<typeof entry>,
): Promise<{ draft: Draft; typed?: string }> {
  const { name, complete = true, notes = [], typed } = listed;
  async function open(path: string): Promise<Uint8Array> {
    const content = neededFile(files, path, LIST);
    checkFileSize(content.size, path);
    const bytes = await bytesOf(content);
    blobOf(bytes, content);
    return bytes;
  }

  const [model, written] = [await open(listed.model), await open(listed.manifest)];
  const info = readOnnxInfo(model, listed.model);
  const beside = new MemoryFiles();
  for (const path of info.externalData.map((weights) => joinPath(folderOf(listed.model), weights)))
    await open(path).then((bytes) => beside.add(path, bytes), refusal);
  const weights = await loadExternalData(beside, listed.model, info).then(
    (externalData) => ({ externalData }),
    (error: unknown) => ({ externalData: [], lack: wording(error) }),
  );
  const draft = { name, model, info, ...weights };
  try {
    const manifest = readChecked(written, listed.manifest, checkShape);
    return { draft: { ...draft, manifest, complete, notes }, typed };
  } catch (error) {
    // A fault in the manifest loses neither the network nor the text.
    const { manifest } = guessManifest(info, fileName(listed.model));
    return {
      draft: { ...draft, manifest, complete: false, notes: [wording(error)] },
      typed: decodeText(written),
    };
  }
}

function faultIn(typed: string): string | undefined {
  try {
    readManifest(typed, 'Text');
    return undefined;
  } catch (error) {
    return wording(error);
  }
}

export const policies: Part = {
  async capture() {
    const { drafts, shown, unread } = useDrafts.getState();
    const files = new Map<string, Blob>();
    const list = drafts.map((draft, i) => {
      const { name, complete, notes, manifest } = draft;
      const folder = `policies/${safeName(name, 'policy')}.${i + 1}`;
      const base = safeName(stem(manifest.model), 'policy');
      const [model, written] = [`${folder}/${base}.onnx`, `${folder}/${base}.yaml`];
      for (const { path, bytes } of draft.externalData)
        files.set(joinPath(folder, path), blobOf(bytes));
      files.set(model, blobOf(draft.model)).set(written, new Blob([writeManifest(manifest)]));
      return {
        name,
        model,
        manifest: written,
        complete,
        notes,
        typed: name === shown ? unread?.text : undefined,
      };
    });
    return list.length > 0 ? files.set(...jsonFile(LIST, list)) : [];
  },

  async read(files) {
    const read: Awaited<ReturnType<typeof readDraft>>[] = [];
    for (const listed of (await readJson(files, LIST, listOf(entry))) ?? [])
      read.push(await readDraft(files, listed));
    const shown = read.find(({ typed }) => typed !== undefined) ?? read.at(0);
    const fault = shown?.typed === undefined ? undefined : faultIn(shown.typed);
    return () => {
      usePolicies.setState({ dropped: undefined, editing: false });
      setDrafts(
        read.map(({ draft }) => draft),
        shown?.draft.name,
      );
      if (fault) useDrafts.setState({ unread: { text: shown!.typed!, fault } });
    };
  },
};
