// Whether a manifest, a network and a robot agree. It needs neither the engine nor the runtime.
import { formatCount } from '../../formats/limits.ts';
import { quote } from '../../formats/problem.ts';
import { JOINT_DIMENSIONS, type RobotModel } from '../../formats/robot-model.ts';
import { checkManifest } from './check-manifest.ts';
import { DataFault } from './data-checks.ts';
import { POLICY_LIMITS } from './limits.ts';
import type { PolicyManifest, TensorId } from './manifest-types.ts';
import { tensorSize, type OnnxInfo, type TensorInfo } from './onnx-info.ts';
import { actionSize, drivesBallbot, observationSize, termSizes } from './term-sizes.ts';

export interface RobotOutline {
  /** The names of its hinges and slides. */
  joints: readonly string[];
  /** What is not given is not checked. */
  links?: readonly string[];
  floating?: boolean;
}

export function outlineOf({ joints, links }: RobotModel): RobotOutline {
  return {
    joints: joints.filter(({ type }) => JOINT_DIMENSIONS[type].q === 1).map(({ name }) => name),
    links: links.map(({ name }) => name),
  };
}

/** A sentence for each thing that differs, and none if the policy fits. */
export function checkFit(manifest: PolicyManifest, info: OnnxInfo, robot?: RobotOutline): string[] {
  try {
    checkManifest(manifest);
  } catch (error) {
    if (!(error instanceof DataFault)) throw error;
    return [`The manifest's ${error.message}. ${error.remedy}`];
  }
  return [...networkFaults(manifest, info), ...(robot ? robotFaults(manifest, robot) : [])];
}

export function findTensor(
  tensors: readonly TensorInfo[],
  id: TensorId = 0,
): TensorInfo | undefined {
  return typeof id === 'number' ? tensors[id] : tensors.find(({ name }) => name === id);
}

const NAMES_SHOWN = 30;

function listNames(names: readonly string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return names.slice(0, NAMES_SHOWN).map(quote).join(', ') + more || 'none';
}

function networkFaults(manifest: PolicyManifest, info: OnnxInfo): string[] {
  const faults: string[] = [];
  const fed = new Set<TensorInfo>();
  const find = (side: 'input' | 'output', id: TensorId = 0): TensorInfo | undefined => {
    const tensors = info[`${side}s`];
    const tensor = findTensor(tensors, id);
    if (!tensor) {
      const wanted = typeof id === 'number' ? `at position ${id}` : `named ${quote(id)}`;
      faults.push(
        `The network has no ${side} ${wanted}. It has ${listNames(tensors.map(({ name }) => name))}.`,
      );
      return undefined;
    }
    if (tensor.type !== 'float32')
      faults.push(`The ${side} ${quote(tensor.name)} is ${tensor.type}, not float32.`);
    if (side === 'input' && fed.has(tensor))
      faults.push(`The manifest feeds the input ${quote(tensor.name)} twice.`);
    fed.add(tensor);
    return tensor;
  };

  const input = find('input', manifest.tensors?.observation);
  const [observed, acted] = [observationSize(manifest), actionSize(manifest)];
  if (input && (tensorSize(input) ?? observed) !== observed) {
    const sum = termSizes(manifest).map(
      ({ term, size, history }) => `${term} ${size}${history > 1 ? ` × ${history}` : ''}`,
    );
    faults.push(
      `The input ${quote(input.name)} takes ${tensorSize(input)} numbers, and the observations add up to ${observed} (${sum.join(', ')}).`,
    );
  }
  const output = find('output', manifest.tensors?.action);
  if (output && (tensorSize(output) ?? acted) !== acted)
    faults.push(
      `The output ${quote(output.name)} gives ${tensorSize(output)} numbers, and the action needs ${acted}.`,
    );

  for (const state of manifest.tensors?.state ?? []) {
    const [to, from] = [find('input', state.input), find('output', state.output)];
    if (!to || !from) continue;
    const size = tensorSize(to) ?? Infinity;
    if (size > POLICY_LIMITS.tensorSize)
      faults.push(
        `The state ${quote(to.name)} needs a fixed size of at most ${formatCount(POLICY_LIMITS.tensorSize)}.`,
      );
    else if ((tensorSize(from) ?? size) !== size)
      faults.push(
        `The state ${quote(to.name)} takes ${size} numbers, and ${quote(from.name)} gives ${tensorSize(from)}.`,
      );
  }
  const unfed = info.inputs.filter((tensor) => !fed.has(tensor)).map(({ name }) => name);
  if (input && unfed.length > 0)
    faults.push(
      `Nothing feeds the network's ${listNames(unfed)}. List recurrent state under tensors.state.`,
    );
  return faults;
}

function robotFaults(
  manifest: PolicyManifest,
  { joints, links, floating }: RobotOutline,
): string[] {
  const faults: string[] = [];
  const missing = manifest.joints.filter((name) => !joints.includes(name));
  if (missing.length > 0) {
    const others = joints.filter((name) => !manifest.joints.includes(name));
    faults.push(
      `The robot lacks ${missing.length} of the policy's ${manifest.joints.length} joints: ${listNames(missing)}. Its other joints are: ${listNames(others)}.`,
    );
  }
  if (drivesBallbot(manifest) && joints.length !== 5)
    faults.push(
      `The policy is for a ballbot, which has 5 joints, and the robot has ${joints.length}.`,
    );
  if (manifest.action.kind !== 'contactForces') return faults;
  const feet = manifest.action.feet.filter((name) => links && !links.includes(name));
  if (feet.length > 0) faults.push(`The robot has no link for the feet ${listNames(feet)}.`);
  if (floating === false) faults.push("The policy walks, and the robot's base is fixed.");
  return faults;
}
