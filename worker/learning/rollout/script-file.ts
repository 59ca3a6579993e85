// A rollout's commands, pushes and ground as a YAML file.
import { Document, isScalar, visit } from 'yaml';
import {
  DataFault,
  flag,
  integer,
  listOf,
  mapping,
  numberWhere,
  optional,
  readChecked,
  recordOf,
  tripleOf,
  type Check,
} from '../policy/data-checks.ts';
import { scriptSeconds, type CommandScript, type CommandSegment } from './command-script.ts';
import {
  isWithin,
  MOST_ENTRIES,
  RANGES,
  type Push,
  type RandomPushes,
  type Range,
  type RolloutSettings,
} from './settings.ts';

/** Raise it when an older reader would misread a file. */
const VERSION = 1;

export type ScriptFile = { script: CommandScript } & Pick<
  RolloutSettings,
  'seed' | 'pushes' | 'randomPushes' | 'terrain' | 'friction' | 'restart'
>;

function within(range: Range): Check<number> {
  return numberWhere(`a number from ${range[0]} to ${range[1]}`, (value) => isWithin(value, range));
}

const velocity = tripleOf(within(RANGES.velocity));

const segment: Check<CommandSegment> = (value, path) => {
  const read = recordOf<CommandSegment>({
    seconds: within(RANGES.seconds),
    command: velocity,
    ramp: optional(within(RANGES.time)),
  })(value, path);
  if ((read.ramp ?? 0) <= read.seconds) return read;
  throw new DataFault(
    [...path, 'ramp'],
    'is longer than its segment',
    `Give at most ${read.seconds}.`,
  );
};

const script: Check<CommandScript> = (value, path) => {
  const read = listOf(segment, 1, MOST_ENTRIES)(value, path);
  if (scriptSeconds(read) <= RANGES.seconds[1]) return read;
  throw new DataFault(path, `lasts more than ${RANGES.seconds[1]} s`, 'Shorten it.');
};

const fields = recordOf<ScriptFile & { sultanaRollout: number }>({
  sultanaRollout: integer(1, VERSION),
  script,
  pushes: optional(
    listOf(recordOf<Push>({ time: within(RANGES.time), velocity }), 0, MOST_ENTRIES),
  ),
  randomPushes: optional(
    recordOf<RandomPushes>({ speed: within(RANGES.pushSpeed), every: within(RANGES.pushInterval) }),
  ),
  terrain: optional(within(RANGES.terrain)),
  friction: optional(within(RANGES.friction)),
  seed: optional(integer(...RANGES.seed)),
  restart: optional(flag),
});

/** The version comes first, since a file of another kind or a newer one has other keys. */
const checkFile: Check<ScriptFile> = (value, path) => {
  const { sultanaRollout: version } = mapping(value, path);
  if (version === undefined)
    throw new DataFault(
      path,
      'is not a rollout script',
      `Begin one with "sultanaRollout: ${VERSION}".`,
    );
  if (typeof version === 'number' && version > VERSION) {
    const fault = `is ${version}, and this Sultana reads up to ${VERSION}`;
    throw new DataFault(['sultanaRollout'], fault, 'Update Sultana.');
  }
  const { sultanaRollout: _checked, ...file } = fields(value, path);
  return file;
};

/** Throws a `SourceError`. */
export function readScriptFile(content: string | Uint8Array, file: string): ScriptFile {
  return readChecked(content, file, checkFile);
}

export function writeScriptFile(file: ScriptFile): string {
  const document = new Document(
    { sultanaRollout: VERSION, ...file },
    { aliasDuplicateObjects: false },
  );
  visit(document, {
    Seq: (_, list) => void (list.flow = list.items.every(isScalar)),
    Map: (key, map) => void (map.flow = typeof key === 'number'),
  });
  return document.toString();
}
