// What the numbers in a controller's observation and action are.
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import type { ObservationTerm, PolicyManifest } from '../policy/manifest-types.ts';
import { actionSize, drivesBallbot, readingOrder, termSizes } from '../policy/term-sizes.ts';

export interface Label {
  /** Entries of one group belong on one chart. */
  group: string;
  name: string;
  /** Empty for a network's numbers, which are scaled. */
  unit: string;
}

/** One for each column of those channels. */
export interface Labels {
  observation: Label[];
  action: Label[];
}

const XYZ = ['x', 'y', 'z'];
const XY = ['x', 'y'];
const ANGLES = ['yaw', 'pitch', 'roll'];
const WHEELS = ['1', '2', '3'];
const FEET = ['left front', 'right front', 'left hind', 'right hind'];

const inGroup = (group: string, names: readonly string[], unit = ''): Label[] =>
  names.map((name) => ({ group, name, unit }));

const onEachAxis = (things: readonly string[]): string[] =>
  things.flatMap((thing) => XYZ.map((axis) => `${thing} ${axis}`));

/** `named` if that has `size` entries, and otherwise numbers from 0. */
export function labelsOr(group: string, size: number, named: Label[] = []): Label[] {
  if (named.length === size) return named;
  return Array.from({ length: size }, (_, i) => ({ group, name: `${i}`, unit: '' }));
}

function actionLabels(manifest: PolicyManifest): Label[] {
  const { action, joints } = manifest;
  if (drivesBallbot(manifest)) return inGroup('wheel torque', WHEELS);
  if (action.kind !== 'contactForces') return inGroup(action.kind, joints);
  return [
    ...inGroup('contact force', onEachAxis(action.feet)),
    ...inGroup('joint velocity', joints),
  ];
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
      return ['', ' rate'].flatMap((rate) => [...XY, ...ANGLES].map((name) => name + rate));
    case 'leggedError':
      return [
        ...onEachAxis(['velocity', 'angular momentum', 'position']),
        ...ANGLES,
        ...manifest.joints,
      ];
    default:
      return [];
  }
}

/** A term's earlier readings are groups of their own: `command (t−1)`. */
export function policyLabels(manifest: PolicyManifest): Labels {
  const terms = termSizes(manifest);
  const observation = readingOrder(manifest).flatMap(({ index, age }) => {
    const { term, size } = terms[index];
    const namesakes = terms.slice(0, index).filter((other) => other.term === term).length;
    const title = namesakes > 0 ? `${term} ${namesakes + 1}` : term;
    const group = age > 0 ? `${title} (t−${age})` : title;
    return labelsOr(group, size, inGroup(group, entryNames(term, manifest)));
  });
  return {
    observation,
    action: labelsOr('action', actionSize(manifest), actionLabels(manifest)),
  };
}

/** The solver's state and input, for a quadruped whose joints are `axes` or else for a ballbot. */
export function mpcLabels(system: ArticulatedSystem, axes: readonly number[]): Labels {
  if (!system.tree.floating) {
    return {
      observation: [
        ...inGroup('position', XY, 'm'),
        ...inGroup('orientation', ANGLES, 'rad'),
        ...inGroup('velocity', XY, 'm/s'),
        ...inGroup('angle rate', ANGLES, 'rad/s'),
      ],
      action: inGroup('wheel torque', WHEELS, 'N·m'),
    };
  }
  const all = system.getJoints();
  const joints = axes.map((axis) => all.find(({ velocityIndex }) => velocityIndex === axis)!.name);
  return {
    observation: [
      ...inGroup('centre of mass velocity', XYZ, 'm/s'),
      ...inGroup('angular momentum over mass', XYZ, 'm²/s'),
      ...inGroup('position', XYZ, 'm'),
      ...inGroup('orientation', ANGLES, 'rad'),
      ...inGroup('joint angle', joints, 'rad'),
    ],
    action: [
      ...inGroup('contact force', onEachAxis(FEET), 'N'),
      ...inGroup('joint velocity', joints, 'rad/s'),
    ],
  };
}
