import type { ObservationTerm, PolicyManifest, TermName } from './manifest-types.ts';

export interface TermSize {
  term: TermName;
  /** Of one reading. */
  size: number;
  history: number;
  /** size × history */
  total: number;
}

/** One row for each of `manifest.observations`. */
export function termSizes(manifest: PolicyManifest): TermSize[] {
  return manifest.observations.map((term) => {
    const [size, history] = [readingSize(term, manifest), term.history ?? 1];
    return { term: term.term, size, history, total: size * history };
  });
}

/** Every reading, in the order of the network's input: which observation it is of, and how many calls old. */
export function readingOrder({
  observations,
  history,
}: PolicyManifest): { index: number; age: number }[] {
  const direction = history?.order === 'newestFirst' ? 1 : -1;
  return observations
    .flatMap((term, index) =>
      Array.from({ length: term.history ?? 1 }, (_, age) => ({ index, age })),
    )
    .sort((a, b) => {
      const [byTerm, byAge] = [a.index - b.index, direction * (a.age - b.age)];
      return history?.layout === 'byFrame' ? byAge || byTerm : byTerm || byAge;
    });
}

export function observationSize(manifest: PolicyManifest): number {
  return termSizes(manifest).reduce((sum, { total }) => sum + total, 0);
}

export function actionSize({ action, joints }: PolicyManifest): number {
  if (action.kind === 'contactForces') return 3 * action.feet.length + joints.length;
  return drivesBallbot({ action }) ? 3 : joints.length;
}

export function drivesBallbot({ action }: Pick<PolicyManifest, 'action'>): boolean {
  return action.kind === 'torque' && action.at === 'ballbotWheels';
}

function readingSize(term: ObservationTerm, manifest: PolicyManifest): number {
  const { joints, action } = manifest;
  switch (term.term) {
    case 'linearVelocity':
    case 'angularVelocity':
    case 'projectedGravity':
    case 'command':
      return 3;
    case 'jointPositions':
    case 'jointVelocities':
      return joints.length;
    case 'lastAction':
      return actionSize(manifest);
    case 'gaitClock':
      return 2 * (term.offsets?.length ?? 1);
    case 'heightScan':
      return term.points[0] * term.points[1];
    case 'baseHeight':
      return 1;
    case 'constant':
      return term.values.length;
    case 'swingPhase':
      return action.kind === 'contactForces' ? 3 * action.feet.length : 0;
    case 'leggedError':
      return 12 + joints.length;
    case 'ballbotError':
      return 10;
  }
}
