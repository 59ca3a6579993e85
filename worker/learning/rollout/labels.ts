// What the numbers in a controller's observation and action are.
import type { ObservationTerm, PolicyManifest } from '../policy/manifest-types.ts';
import { actionSize, drivesBallbot, termSizes } from '../policy/term-sizes.ts';

export interface Label {
  /** Entries of one group belong on one chart. */
  group: string;
  name: string;
}

/** One for each column of those channels. */
export interface Labels {
  observation: Label[];
  action: Label[];
}

const XYZ = ['x', 'y', 'z'];
const BALLBOT = ['x', 'y', 'yaw', 'pitch', 'roll'];

const inGroup = (group: string, names: readonly string[]): Label[] =>
  names.map((name) => ({ group, name }));

/** `named` if that has `size` entries, and otherwise numbers from 0. */
export function labelsOr(group: string, size: number, named: Label[] = []): Label[] {
  if (named.length === size) return named;
  return Array.from({ length: size }, (_, i) => ({ group, name: `${i}` }));
}

function actionLabels(manifest: PolicyManifest): Label[] {
  const { action, joints } = manifest;
  if (drivesBallbot(manifest)) return inGroup('wheel torque', ['1', '2', '3']);
  if (action.kind !== 'contactForces') return inGroup(action.kind, joints);
  const forces = action.feet.flatMap((foot) => XYZ.map((axis) => `${foot} ${axis}`));
  return [...inGroup('contact force', forces), ...inGroup('joint velocity', joints)];
}

function entryNames(term: ObservationTerm['term'], manifest: PolicyManifest): readonly string[] {
  switch (term) {
    case 'linearVelocity':
    case 'angularVelocity':
    case 'projectedGravity':
      return XYZ;
    case 'command':
      return ['forward', 'left', 'yaw rate'];
    case 'jointPositions':
    case 'jointVelocities':
      return manifest.joints;
    case 'lastAction':
      return actionLabels(manifest).map(({ name }) => name);
    case 'ballbotError':
      return [...BALLBOT, ...BALLBOT.map((name) => `${name} rate`)];
    default:
      return [];
  }
}

/** A term's earlier readings are groups of their own: `command (t−1)`. */
export function policyLabels(manifest: PolicyManifest): Labels {
  const terms = termSizes(manifest);
  const readings = terms.flatMap(({ term, size, history }, index) => {
    const namesakes = terms.slice(0, index).filter((other) => other.term === term).length;
    const title = namesakes > 0 ? `${term} ${namesakes + 1}` : term;
    return Array.from({ length: history }, (_, age) => {
      const group = age > 0 ? `${title} (t−${age})` : title;
      return {
        index,
        age,
        labels: labelsOr(group, size, inGroup(group, entryNames(term, manifest))),
      };
    });
  });
  const { layout, order } = manifest.history ?? {};
  readings.sort((a, b) => {
    const [byTerm, byAge] = [
      a.index - b.index,
      order === 'newestFirst' ? a.age - b.age : b.age - a.age,
    ];
    return layout === 'byFrame' ? byAge || byTerm : byTerm || byAge;
  });
  return {
    observation: readings.flatMap(({ labels }) => labels),
    action: labelsOr('action', actionSize(manifest), actionLabels(manifest)),
  };
}
