// Changes to a manifest, each of which gives a new one.
import { isRecord, type Path } from '../../worker/learning/policy/data-checks.ts';
import {
  entryOf,
  type Numbers,
  type ObservationTerm,
  type PolicyAction,
  type PolicyManifest,
  type TermName,
} from '../../worker/learning/policy/manifest-types.ts';
import { condense } from '../../worker/learning/policy/prefill-parts.ts';
import { parseTyped } from '../controls/format.ts';

export function valueAt(data: unknown, [step, ...rest]: Path): unknown {
  return step === undefined
    ? data
    : valueAt((data as Record<string, unknown> | undefined)?.[step], rest);
}

/** `undefined` removes the entry, and any mapping that this leaves empty. */
export function withValue<T>(data: T, [step, ...rest]: Path, value: unknown): T {
  if (step === undefined) return value as T;
  const inner = withValue(valueAt(data, [step]), rest, value);
  if (Array.isArray(data))
    return (
      inner === undefined ? data.toSpliced(Number(step), 1) : data.with(Number(step), inner)
    ) as T;
  const entries = Object.entries({ ...(isRecord(data) && data), [step]: inner }).filter(
    ([, entry]) => entry !== undefined,
  );
  return (entries.length > 0 ? Object.fromEntries(entries) : undefined) as T;
}

export function moved<T>(list: readonly T[], from: number, to: number): T[] {
  return list.toSpliced(from, 1).toSpliced(to, 0, list[from]);
}

/** As they are typed, or pasted from a training's code. */
export function parseWords(text: string): string[] {
  return text.split(/[\s,;"'[\]]+/).filter(Boolean);
}

/** A comma parts numbers, but for a lone one between digits where `0,5` can only be meant as a half. */
export function parseNumbers(text: string): number[] {
  const plain = text.replace(/[()[\]]/g, ' ').trim();
  const numbers = (/^[-−+]?\d+,\d+$/.test(plain) ? [plain] : parseWords(plain)).map(parseTyped);
  if (numbers.every(Number.isFinite)) return numbers;
  throw new RangeError('Type numbers, with spaces between them.');
}

const NEW_TERMS: Partial<Record<TermName, object>> = {
  gaitClock: { period: 0.8 },
  heightScan: { points: [17, 11], spacing: 0.1 },
  constant: { values: [0] },
};

export function withTerm(manifest: PolicyManifest, term: TermName): PolicyManifest {
  const added = { term, ...NEW_TERMS[term] } as ObservationTerm;
  return { ...manifest, observations: [...manifest.observations, added] };
}

/** A history needs a layout, and there is none without one. */
export function withLayout(manifest: PolicyManifest): PolicyManifest {
  const needed = manifest.observations.some(({ history = 1 }) => history > 1);
  const layout = manifest.history ?? { layout: 'byTerm', order: 'oldestFirst' };
  return withValue(manifest, ['history'], needed ? layout : undefined);
}

const NEW_ACTIONS: Record<PolicyAction['kind'], PolicyAction> = {
  position: { kind: 'position', kp: 25, kd: 0.5 },
  torque: { kind: 'torque' },
  contactForces: {
    kind: 'contactForces',
    feet: [],
    kd: 5,
    accelerationGain: 50,
    gait: [{ duration: 0.35, swing: [] }],
  },
};

export function withActionKind(
  manifest: PolicyManifest,
  kind: PolicyAction['kind'],
): PolicyManifest {
  const { clip, scale, maxEffort } = manifest.action;
  return { ...manifest, action: { ...NEW_ACTIONS[kind], clip, scale, maxEffort } };
}

const PER_JOINT: Path[] = [
  ['joints'],
  ['defaultPose'],
  ...['offset', 'kp', 'kd', 'scale', 'maxEffort', 'targetRanges'].map((key) => ['action', key]),
  ...['armature', 'friction', 'damping'].map((key) => ['physics', key]),
];

/** Rearranges the joints, and with them every list that has an entry for each. */
export function withJoints(
  manifest: PolicyManifest,
  rearrange: (list: unknown[]) => unknown[],
): PolicyManifest {
  const ofTerms = manifest.observations.flatMap(({ term }, i) =>
    ['jointPositions', 'jointVelocities', 'lastAction'].includes(term)
      ? [['observations', i, 'scale']]
      : [],
  );
  return [...PER_JOINT, ...ofTerms].reduce((changed, path) => {
    const list = valueAt(manifest, path);
    return Array.isArray(list) && list.length === manifest.joints.length
      ? withValue(changed, path, rearrange(list))
      : changed;
  }, manifest);
}

/** Sets one joint's entry, where the others may so far have shared a number, or had `usual`. */
export function withEntry(
  manifest: PolicyManifest,
  path: Path,
  joint: number,
  value: number,
  usual: number,
): PolicyManifest {
  const old = (valueAt(manifest, path) ?? usual) as Numbers;
  const list = manifest.joints.map((_, i) => (i === joint ? value : (entryOf(old, i) ?? usual)));
  return withValue(manifest, path, condense(list, list.length));
}
