// Robot profiles and training settings, which are kept as the text that their editors read.
import { checkParameterFileSize } from '../../../worker/parameters/limits.ts';
import { extension, stem } from '../../../worker/formats/paths.ts';
import { jsonFile, readJson } from '../../../worker/formats/project/json.ts';
import { bytesOf, isIn, neededFile } from '../../../worker/formats/project/project.ts';
import { decodeText } from '../../../worker/formats/text.ts';
import { safeName } from '../../../worker/formats/world/export-files.ts';
import { listOf, someOf, text } from '../../../worker/learning/policy/data-checks.ts';
import { profileAddress, useShelf } from '../shelf.ts';
import type { Part } from './part.ts';

const PROFILES = 'profiles/profiles.json';
const profileList = listOf(someOf({ address: text, file: text }));

async function textOf(content: Blob, path: string): Promise<string> {
  checkParameterFileSize(content.size, path);
  return decodeText(await bytesOf(content));
}

export const profiles: Part = {
  async capture() {
    const kept = [...useShelf.getState().profiles].map(([address, profile], i) => ({
      address,
      file: `profiles/${safeName(address.replace(/^\w+:\/\//, ''), 'robot')}.${i + 1}.yaml`,
      content: new Blob([profile]),
    }));
    if (kept.length === 0) return [];
    const list = jsonFile(
      PROFILES,
      kept.map(({ address, file }) => ({ address, file })),
    );
    return new Map([list, ...kept.map(({ file, content }) => [file, content] as const)]);
  },

  async read(files) {
    const read = new Map<string, string>();
    for (const { address, file } of (await readJson(files, PROFILES, profileList)) ?? [])
      read.set(profileAddress(address), await textOf(neededFile(files, file, PROFILES), file));
    return () => useShelf.setState({ profiles: read });
  },
};

export const training: Part = {
  async capture() {
    return [...useShelf.getState().training].map(([kind, settings]) => [
      `training/${kind}.yaml`,
      new Blob([settings]),
    ]);
  },

  async read(files) {
    const read = new Map<string, string>();
    for (const [path, content] of files)
      if (isIn('training', path) && extension(path) === 'yaml')
        read.set(stem(path).toLowerCase(), await textOf(content, path));
    return () => useShelf.setState({ training: read });
  },
};
