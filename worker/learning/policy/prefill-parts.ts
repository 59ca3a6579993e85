// What the sources of a prefilled manifest share.
import { POLICY_LIMITS } from './limits.ts';
import type { ObservationTerm, PolicyManifest } from './manifest-types.ts';
import { tensorSize, type OnnxInfo } from './onnx-info.ts';
import { observationSize } from './term-sizes.ts';

export interface Prefill {
  manifest: PolicyManifest;
  /** A sentence for each thing that the source could not tell. */
  notes: string[];
  /** False if part of it is a guess or a stand-in, which someone must look at before it runs. */
  complete: boolean;
}

export const USUAL_PERIOD = 0.02;
export const PHYSICS_NOTE =
  "Armature, joint friction and torque limits are not given, so the robot's own are used.";

export const HISTORY_NOTE =
  'The input holds several readings, which are taken to be term by term, oldest first.';

const TRAINING_NAMES: [RegExp, ObservationTerm][] = [
  [/^(base|root)_lin_vel$/, { term: 'linearVelocity' }],
  [/^(base|root)_ang_vel$/, { term: 'angularVelocity' }],
  [/^projected_gravity$/, { term: 'projectedGravity' }],
  [/^(command|twist|(keyboard_)?velocity_commands?)$/, { term: 'command' }],
  [/^joint_pos(_rel)?$/, { term: 'jointPositions' }],
  [/^joint_vel(_rel)?$/, { term: 'jointVelocities' }],
  [/^(last_)?actions?$/, { term: 'lastAction' }],
  [/^base_(height|pos_z)$/, { term: 'baseHeight' }],
];

/** The term that Isaac Lab, mjlab and Unitree's tools mean by a name. */
export function termNamed(name: string): ObservationTerm | undefined {
  const term = TRAINING_NAMES.find(([pattern]) => pattern.test(name))?.[1];
  return term && { ...term };
}

/** Pairs each input after the first with the next unused output of its size, as exporters order them. */
export function recurrentState({ inputs, outputs }: OnnxInfo): Pick<PolicyManifest, 'tensors'> {
  const unused = outputs.slice(1);
  const state = inputs.slice(1).flatMap((input) => {
    const at = unused.findIndex((output) => tensorSize(output) === tensorSize(input));
    return at < 0 ? [] : [{ input: input.name, output: unused.splice(at, 1)[0].name }];
  });
  return state.length > 0 ? { tensors: { state } } : {};
}

/** One number where all are the same, which is easier to read and to edit. */
export function condense(
  numbers: number | readonly number[],
  size: number,
): number | readonly number[] {
  if (typeof numbers === 'number') return numbers;
  const same = numbers.every((number) => number === numbers[0]);
  return same && (numbers.length === size || numbers.length === 1) ? numbers[0] : numbers;
}

/** The manifest with as much history as fills the input, if a whole number of readings does. */
export function withHistory(
  manifest: PolicyManifest,
  { inputs }: OnnxInfo,
): PolicyManifest | undefined {
  const history = ((inputs[0] && tensorSize(inputs[0])) ?? NaN) / observationSize(manifest);
  if (history === 1) return manifest;
  if (!Number.isInteger(history) || history > POLICY_LIMITS.history) return undefined;
  return {
    ...manifest,
    observations: manifest.observations.map((term) => ({ ...term, history })),
    history: { layout: 'byTerm', order: 'oldestFirst' },
  };
}
