import type { Vec3 } from '../../math/spatial.ts';
import { PERCEPTION_LIMITS } from '../../perception/limits.ts';
import { causeOf } from '../../perception/message.ts';
import {
  chooseFields,
  isNumberType,
  type NumberType,
  sizeOf,
} from '../../perception/point-fields.ts';
import { formatCount } from '../limits.ts';
import { splitWords } from '../numbers.ts';
import { quote, SourceError, type SourceLocation } from '../problem.ts';

export interface PcdField {
  name: string;
  type: NumberType;
  count: number;
}

export interface PcdHeader {
  fields: PcdField[];
  width: number;
  height: number;
  /** Where the sensor was. The points are not relative to it. */
  viewpoint: Vec3;
  data: (typeof DATA_KINDS)[number];
  /** Of DATA, which is the last. */
  line: number;
}

const DATA_KINDS = ['ascii', 'binary', 'binary_compressed'] as const;
const KEYS = 'VERSION FIELDS SIZE TYPE COUNT WIDTH HEIGHT VIEWPOINT POINTS DATA'.split(' ');

export const SAVE_AGAIN = 'Save the cloud again as a .pcd file.';

export const bytesOf = ({ type, count }: PcdField): number => sizeOf(type) * count;

type Entry = { words: string[]; location: SourceLocation };

function readEntries(lines: Iterable<[number, string]>, file: string): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (const [line, text] of lines) {
    const [first, ...words] = splitWords(text.replace(/#.*/s, ''));
    if (first === undefined) continue;
    const key = first.toUpperCase().replace('COLUMNS', 'FIELDS');
    if (!KEYS.includes(key)) {
      const cause = `${quote(first.slice(0, 40))} is not an entry of a PCD header`;
      throw new SourceError({ file, line }, cause, `Use one of ${KEYS.join(', ')}.`);
    }
    entries.set(key, { words, location: { file, line } });
    if (key === 'DATA') return entries;
  }
  throw new SourceError({ file }, 'the header has no DATA line', SAVE_AGAIN);
}

function toCount(word: string | undefined, key: string, location: SourceLocation): number {
  if (/^\d{1,15}$/.test(word ?? '')) return Number(word);
  throw new SourceError(
    location,
    `${key} ${quote(word ?? '')} is not a count`,
    'Write a whole number.',
  );
}

/** Early versions have no SIZE, TYPE or COUNT: each field is then one float32. */
function readFields(entries: Map<string, Entry>, file: string): PcdField[] {
  const names = entries.get('FIELDS');
  if (!names) throw new SourceError({ file }, 'the header has no FIELDS line', SAVE_AGAIN);
  const [sizes, types, counts] = Object.entries({ SIZE: '4', TYPE: 'F', COUNT: '1' }).map(
    ([key, usual]) => {
      const entry = entries.get(key) ?? { ...names, words: names.words.map(() => usual) };
      if (entry.words.length === names.words.length) return entry;
      const cause = `${key} has ${entry.words.length} values for ${names.words.length} fields`;
      throw new SourceError(entry.location, cause, 'Give one for each field.');
    },
  );
  const fields = names.words.map((name, i) => {
    const type = types.words[i].toUpperCase() + sizes.words[i];
    if (isNumberType(type))
      return { name, type, count: toCount(counts.words[i], 'COUNT', counts.location) };
    const cause = `the field ${quote(name)} has TYPE ${quote(types.words[i])} and SIZE ${quote(sizes.words[i])}`;
    throw new SourceError(types.location, cause, 'Use I or U with 1, 2, 4 or 8, or F with 4 or 8.');
  });
  const present = fields.filter(({ count }) => count > 0);
  try {
    chooseFields(present);
  } catch (error) {
    throw new SourceError(names.location, causeOf(error), 'Save the positions of the points too.');
  }
  return present;
}

/** Reads no line after DATA. */
export function readPcdHeader(lines: Iterable<[number, string]>, file: string): PcdHeader {
  const entries = readEntries(lines, file);
  const fields = readFields(entries, file);
  const [points, width = points, height = 1] = ['POINTS', 'WIDTH', 'HEIGHT'].map((key) => {
    const entry = entries.get(key);
    return entry && toCount(entry.words[0], key, entry.location);
  });
  const counted = (entries.get('POINTS') ?? entries.get('WIDTH'))?.location ?? { file };
  if (width === undefined)
    throw new SourceError(counted, 'the header has no POINTS line', SAVE_AGAIN);
  if (points !== undefined && points !== width * height) {
    const cause = `POINTS is ${points}, but WIDTH × HEIGHT is ${width} × ${height}`;
    throw new SourceError(counted, cause, 'Make them agree.');
  }
  if (width * height > PERCEPTION_LIMITS.cloudPoints) {
    const cause = `the cloud has more than ${formatCount(PERCEPTION_LIMITS.cloudPoints)} points`;
    throw new SourceError(counted, cause, 'Thin it out, as with a voxel filter.');
  }

  const { words, location } = entries.get('DATA')!;
  const data = DATA_KINDS.find((kind) => kind === words[0]?.toLowerCase());
  if (!data) {
    const cause = `DATA ${quote(words[0] ?? '')} is unknown`;
    throw new SourceError(location, cause, `Use one of ${DATA_KINDS.join(', ')}.`);
  }
  const [x, y, z] = [0, 1, 2].map((i) => Number(entries.get('VIEWPOINT')?.words[i]) || 0);
  return { fields, width, height, viewpoint: [x, y, z], data, line: location.line! };
}
