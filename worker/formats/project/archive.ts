// A project as one zip, or as the folder that such a zip unpacks to.
import {
  type Check,
  integer,
  listOf,
  mapping,
  nonNegative,
  optional,
  someOf,
  text,
} from '../../learning/policy/data-checks.ts';
import { withoutTokens } from '../../network/admission.ts';
import { isClutter } from '../files.ts';
import { fileName, fold, segments } from '../paths.ts';
import { SourceError } from '../problem.ts';
import { decodeText } from '../text.ts';
import { extractBlob, listZip, zipBlobs } from '../zip-blob.ts';
import { refuseBomb } from '../zip.ts';
import { anyText, jsonFile, readJson } from './json.ts';
import {
  bytesOf,
  checkProjectFormat,
  checkProjectSize,
  fileAt,
  INDEX_FILE,
  insidePath,
  neededFile,
  type Project,
  PROJECT_FORMAT,
  PROJECT_LIMITS,
  projectName,
} from './project.ts';

/** A file that has not been read yet. */
export interface Member {
  path: string;
  size: number;
  open(): Promise<Blob>;
}

/** Where a name or an address that was typed can end up. */
const TYPED_TEXT = /\.(json|ya?ml|txt|xml|urdf|msg|srv|action)$/i;
const WINDOWS_CLUTTER = /^(thumbs\.db|desktop\.ini)$/i;

const count = integer(0, 1e15);
const contents = someOf({
  name: anyText,
  checkpoints: optional(
    listOf(
      someOf({
        file: text,
        looks: optional(text),
        kind: text,
        robot: anyText,
        iteration: count,
        iterations: count,
        savedAt: nonNegative,
      }),
    ),
  ),
});

function indexOf(file: string): Check<ReturnType<typeof contents>> {
  return (value, path) => {
    checkProjectFormat(
      integer(1, 1e15)(mapping(value, path).sultanaProject, ['sultanaProject']),
      file,
    );
    return contents(value, path);
  };
}

export function isProjectIndex(path: string): boolean {
  return fold(fileName(path)) === INDEX_FILE && !isClutter(path);
}

async function scrubbed(path: string, content: Blob): Promise<Blob> {
  if (!TYPED_TEXT.test(path)) return content;
  const written = decodeText(await bytesOf(content));
  const clean = withoutTokens(written);
  return clean === written ? content : new Blob([clean]);
}

/** Whatever looks like a pairing token is left out, wherever it was typed. */
export async function zipProject({ name, files, checkpoints }: Project): Promise<Blob> {
  const all = new Map(files);
  const listed = checkpoints.map(({ checkpoint, looks, ...about }, i) => {
    const { kind, robot, iteration, iterations, savedAt } = about;
    const [file, beside] = ['checkpoint', 'looks'].map(
      (part) => `checkpoints/${i + 1}/${part}.bin`,
    );
    all.set(file, checkpoint);
    if (looks) all.set(beside, looks);
    return { file, looks: looks && beside, kind, robot, iteration, iterations, savedAt };
  });
  const index = jsonFile(INDEX_FILE, { sultanaProject: PROJECT_FORMAT, name, checkpoints: listed });
  checkProjectSize([index[1], ...all.values()], name);
  const clean = new Map<string, Blob>();
  for (const [path, content] of [index, ...all])
    clean.set(withoutTokens(path), await scrubbed(path, content));
  return zipBlobs(clean);
}

/** Nothing if it is not a project's zip. */
export async function unzipProject(zip: Blob, file: string): Promise<Project | undefined> {
  // One whose directory cannot be read is for the reader of other drops to report.
  const entries = await listZip(zip, file).catch(() => []);
  if (!entries.some(({ name }) => isProjectIndex(name))) return undefined;
  refuseBomb(entries, zip.size, file, PROJECT_LIMITS.bytes);
  const members = entries.map((entry) => ({
    path: entry.name,
    size: entry.size,
    open: () => extractBlob(zip, entry, file),
  }));
  return readProject(members, file);
}

/** The project may lie in a folder of its own, as it does when it has been zipped again. */
export async function readProject(all: readonly Member[], file: string): Promise<Project> {
  const members = all
    .filter(({ path }) => !isClutter(path) && !WINDOWS_CLUTTER.test(fileName(path)))
    .map((member) => ({ ...member, path: insidePath(member.path, file) }));
  const [index, second] = members.filter(({ path }) => isProjectIndex(path));
  if (second)
    throw new SourceError({ file }, 'this holds several projects', 'Import one at a time.');
  const root = segments(index.path).slice(0, -1);
  const own = members.flatMap((member) => {
    const steps = segments(member.path);
    const isInside = root.every((step, i) => fold(step) === fold(steps[i] ?? ''));
    return isInside ? { ...member, path: steps.slice(root.length).join('/') } : [];
  });
  checkProjectSize(own, file);

  // The version comes first, since a newer project may differ in any other way.
  const head = new Map([[INDEX_FILE, await index.open()]]);
  const { name, checkpoints = [] } = (await readJson(head, INDEX_FILE, indexOf(file)))!;
  const files = new Map<string, Blob>();
  for (const member of own)
    if (!isProjectIndex(member.path)) files.set(member.path, await member.open());

  const found = checkpoints.map(({ file: path, looks, ...about }) => ({
    ...about,
    checkpoint: neededFile(files, path, INDEX_FILE),
    looks: looks === undefined ? undefined : fileAt(files, looks),
  }));
  const taken = new Set(found.flatMap(({ checkpoint, looks }) => [checkpoint, looks]));
  // An export numbers the checkpoints afresh, and nothing else may be in their way.
  const rest = [...files].filter(
    ([path, content]) => !taken.has(content) && !/^checkpoints\//i.test(path),
  );
  return { name: projectName(name), files: new Map(rest), checkpoints: found };
}
