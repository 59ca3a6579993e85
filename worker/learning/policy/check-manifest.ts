// Whether data is a manifest, and one that agrees with itself.
import { formatCount } from '../../formats/limits.ts';
import { quote } from '../../formats/problem.ts';
import {
  DataFault,
  flag,
  integer,
  listOf,
  mapping,
  mismatch,
  nonNegative,
  numberWhere,
  oneOf,
  oneOrList,
  optional,
  pairOf,
  positive,
  range,
  real,
  recordOf,
  text,
  tripleOf,
  type Check,
  type Fields,
  type Path,
} from './data-checks.ts';
import { POLICY_LIMITS } from './limits.ts';
import {
  MANIFEST_VERSION,
  type Numbers,
  type ObservationTerm,
  type PolicyAction,
  type PolicyManifest,
  type TensorId,
  type TermName,
  type TermSource,
} from './manifest-types.ts';
import { actionSize, drivesBallbot, observationSize, termSizes } from './term-sizes.ts';

const numbers = optional(oneOrList(real));
const amounts = oneOrList(nonNegative);
const seconds = numberWhere('from 0.0001 to 10 seconds', (value) => value >= 1e-4 && value <= 10);
const tensorId: Check<TensorId> = (value, path) =>
  typeof value === 'number'
    ? integer(0, POLICY_LIMITS.onnxEntries)(value, path)
    : text(value, path);

const TERMS: { [T in TermSource as T['term']]: Fields<Omit<T, 'term'>> } = {
  linearVelocity: { offset: optional(tripleOf(real)) },
  angularVelocity: {},
  projectedGravity: {},
  command: {},
  jointPositions: { absolute: optional(flag) },
  jointVelocities: {},
  lastAction: {},
  gaitClock: {
    period: seconds,
    offsets: optional(listOf(real, 1)),
    order: optional(oneOf('sinCos', 'cosSin', 'sinesFirst', 'cosinesFirst')),
    zeroBelow: optional(nonNegative),
  },
  heightScan: {
    points: pairOf(integer(1, POLICY_LIMITS.scanPoints)),
    spacing: positive,
    center: optional(pairOf(real)),
    fastest: optional(oneOf('x', 'y')),
    offset: optional(real),
  },
  baseHeight: {},
  constant: { values: listOf(real, 1) },
  swingPhase: {},
  leggedError: {},
  ballbotError: {},
};

export const TERM_NAMES = Object.keys(TERMS) as TermName[];

const ACTIONS: {
  [A in PolicyAction as A['kind']]: Fields<Omit<A, 'kind' | 'clip' | 'scale' | 'maxEffort'>>;
} = {
  position: {
    offset: numbers,
    kp: amounts,
    kd: amounts,
    targetRanges: optional((value, path) =>
      Array.isArray(value) ? listOf(range)(value, path) : oneOf('robot')(value, path),
    ),
  },
  torque: { at: optional(oneOf('joints', 'ballbotWheels')) },
  contactForces: {
    feet: listOf(text, 4, 4),
    soles: optional(listOf(recordOf({ center: tripleOf(real), radius: nonNegative }), 4, 4)),
    wholeBody: optional(recordOf({ friction: nonNegative, swingKd: nonNegative })),
    kd: amounts,
    accelerationGain: nonNegative,
    gait: listOf(recordOf({ duration: seconds, swing: listOf(text) }), 1, 100),
  },
};

/** A mapping whose `tag` says which other keys it has. */
function variant<T>(tag: string, variants: Record<string, object>, shared: object): Check<T> {
  const name = oneOf(...Object.keys(variants));
  return (value, path) => {
    const own = variants[name(mapping(value, path)[tag], [...path, tag])];
    return recordOf({ [tag]: name, ...own, ...shared } as Fields<T>)(value, path);
  };
}

const fullTerm = variant<ObservationTerm>('term', TERMS, {
  clip: optional(range),
  scale: numbers,
  history: optional(integer(1, POLICY_LIMITS.history)),
});

const version: Check<typeof MANIFEST_VERSION> = (value, path) => {
  if (value === MANIFEST_VERSION) return value;
  if (typeof value === 'string')
    throw mismatch(value, path, 'the version as a number, with no quotes');
  if (typeof value !== 'number' || !(value > MANIFEST_VERSION))
    throw new DataFault(
      path,
      'does not give the version of a policy manifest',
      `Begin with "sultanaPolicy: ${MANIFEST_VERSION}".`,
    );
  const fault = `is ${value}: a newer Sultana wrote this file, and this one reads up to ${MANIFEST_VERSION}`;
  throw new DataFault(path, fault, 'Update Sultana.');
};

const shape = recordOf<PolicyManifest>({
  sultanaPolicy: version,
  model: text,
  period: seconds,
  timeStep: optional(seconds),
  joints: (value, path) => listOf(text, 0, POLICY_LIMITS.joints)(value ?? [], path),
  defaultPose: numbers,
  startHeight: optional(positive),
  commandRanges: optional(recordOf({ forward: range, left: range, yawRate: range })),
  observations: listOf(
    (value, path) => fullTerm(typeof value === 'string' ? { term: value } : value, path),
    1,
    POLICY_LIMITS.terms,
  ),
  history: optional(
    recordOf({
      layout: oneOf('byTerm', 'byFrame'),
      order: oneOf('oldestFirst', 'newestFirst'),
      fill: optional(oneOf('first', 'zero')),
    }),
  ),
  action: variant<PolicyAction>('kind', ACTIONS, {
    clip: optional(range),
    scale: numbers,
    maxEffort: optional(amounts),
  }),
  target: optional(
    recordOf({
      lead: tripleOf(nonNegative),
      reach: tripleOf(positive),
      offset: optional(tripleOf(real)),
    }),
  ),
  physics: optional(
    recordOf({
      armature: optional(amounts),
      friction: optional(amounts),
      damping: optional(amounts),
      groundFriction: optional(nonNegative),
    }),
  ),
  tensors: optional(
    recordOf({
      observation: optional(tensorId),
      action: optional(tensorId),
      state: optional(listOf(recordOf({ input: tensorId, output: tensorId }))),
    }),
  ),
});

/** Its keys and their kinds alone: a manifest that is being edited may be at odds with itself. */
export function checkShape(value: unknown): PolicyManifest {
  // A newer file's keys are unknown too, and its version is the better thing to say.
  version(mapping(value, []).sultanaPolicy, ['sultanaPolicy']);
  return shape(value, []);
}

/** A clean copy, with its keys in their usual order. Throws a `DataFault`. */
export function checkManifest(value: unknown): PolicyManifest {
  const manifest = checkShape(value);
  checkJoints(manifest);
  checkAction(manifest);
  checkTerms(manifest);
  return manifest;
}

function checkLength(
  list: Numbers | readonly unknown[] | string | undefined,
  size: number,
  path: Path,
): void {
  if (typeof list !== 'object' || list.length === size) return;
  throw new DataFault(path, `has ${list.length} entries where ${size} are needed`, `Give ${size}.`);
}

function checkDistinct(names: readonly string[], path: Path): void {
  const again = names.findIndex((name, i) => names.indexOf(name) < i);
  if (again >= 0)
    throw new DataFault([...path, again], `repeats ${quote(names[again])}`, 'List each once.');
}

function checkJoints(manifest: PolicyManifest): void {
  const { joints, defaultPose, physics } = manifest;
  if (drivesBallbot(manifest) && joints.length > 0)
    throw new DataFault(
      ['joints'],
      'is given for a ballbot, which is known by its shape',
      'Remove it.',
    );
  if (!drivesBallbot(manifest) && joints.length === 0)
    throw new DataFault(['joints'], 'names no joint', "List them in the policy's order.");
  checkDistinct(joints, ['joints']);
  checkLength(defaultPose, joints.length, ['defaultPose']);
  for (const key of ['armature', 'friction', 'damping'] as const)
    checkLength(physics?.[key], joints.length, ['physics', key]);
}

function checkAction(manifest: PolicyManifest): void {
  const { action, joints } = manifest;
  checkLength(action.scale, actionSize(manifest), ['action', 'scale']);
  checkLength(action.maxEffort, drivesBallbot(manifest) ? 3 : joints.length, [
    'action',
    'maxEffort',
  ]);
  if (action.kind === 'torque') return;
  checkLength(action.kd, joints.length, ['action', 'kd']);
  if (action.kind === 'position') {
    for (const key of ['kp', 'offset', 'targetRanges'] as const)
      checkLength(action[key], joints.length, ['action', key]);
    return;
  }
  checkLength(joints, 3 * action.feet.length, ['joints']);
  checkDistinct(action.feet, ['action', 'feet']);
  action.gait.forEach(({ swing }, i) => {
    const stray = swing.find((foot) => !action.feet.includes(foot));
    if (stray !== undefined)
      throw new DataFault(
        ['action', 'gait', i, 'swing'],
        `names ${quote(stray)}`,
        'Name only links of action.feet.',
      );
  });
  for (const key of ['defaultPose', 'startHeight'] as const) {
    if (manifest[key] === undefined)
      throw new DataFault(
        [key],
        'is missing',
        'Give it: contact forces are computed about that stance.',
      );
  }
}

function checkTerms(manifest: PolicyManifest): void {
  termSizes(manifest).forEach(({ term, size, history }, i) => {
    const path = ['observations', i];
    checkLength(manifest.observations[i].scale, size, [...path, 'scale']);
    if (history > 1 && !manifest.history)
      throw new DataFault(
        [...path, 'history'],
        'has no layout',
        'Add, for example, "history: { layout: byTerm, order: oldestFirst }".',
      );
    if (term === 'heightScan' && size > POLICY_LIMITS.scanPoints)
      throw new DataFault(
        path,
        `scans more than ${formatCount(POLICY_LIMITS.scanPoints)} points`,
        'Scan fewer.',
      );
    if (
      (term === 'swingPhase' || term === 'leggedError') &&
      manifest.action.kind !== 'contactForces'
    )
      throw new DataFault(
        path,
        `is ${term}, which needs feet`,
        'Use an action of kind contactForces.',
      );
    if (term === 'ballbotError' && !drivesBallbot(manifest))
      throw new DataFault(
        path,
        'is ballbotError, which needs a ballbot',
        'Use a torque action at ballbotWheels.',
      );
    if (size === 0) throw new DataFault(path, `is ${term}, and there are no joints`, 'Remove it.');
    if ((term === 'leggedError' || term === 'ballbotError') && !manifest.target)
      throw new DataFault(
        path,
        `is ${term}, which needs a target`,
        'Add "target", with its lead and reach.',
      );
  });
  if (observationSize(manifest) <= POLICY_LIMITS.tensorSize) return;
  const fault = `add up to more than ${formatCount(POLICY_LIMITS.tensorSize)} numbers`;
  throw new DataFault(['observations'], fault, 'Shorten the history.');
}
