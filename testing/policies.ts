// Small networks for tests, and the published policies of the corpus.
import { DiskFiles } from '../cli/host/disk-files.ts';
import { loadRobot } from '../worker/formats/load-robot.ts';
import { tensorBytes, type OnnxModel } from '../worker/learning/onnx-writer.ts';
import { loadPolicy, type PolicyBundle } from '../worker/learning/policy/policy-bundle.ts';
import { createPolicyController } from '../worker/learning/policy/policy-controller.ts';
import { PRESETS, type PresetName } from '../worker/learning/policy/presets.ts';
import type { Rollout } from '../worker/learning/rollout/result.ts';
import { runRollout, type RolloutRequest } from '../worker/learning/rollout/run-rollout.ts';
import { corpusPath } from './corpus.ts';

/** action = W obs + bias, where W is zero unless `weight` gives its entries. */
export function affineNetwork(
  inputs: number,
  bias: readonly number[],
  weight: (row: number, column: number) => number = () => 0,
): OnnxModel {
  const outputs = bias.length;
  const weights = Float32Array.from({ length: outputs * inputs }, (_, i) =>
    weight(Math.floor(i / inputs), i % inputs),
  );
  return {
    inputs: [{ name: 'obs', shape: [1, inputs] }],
    outputs: [{ name: 'action', shape: [1, outputs] }],
    nodes: [
      {
        op: 'Gemm',
        inputs: ['obs', 'W', 'b'],
        outputs: ['action'],
        attributes: { transB: { int: 1 } },
      },
    ],
    initializers: [
      { name: 'W', shape: [outputs, inputs], data: weights },
      { name: 'b', shape: [outputs], data: Float32Array.from(bias) },
    ],
  };
}

/** The same network, with its first weights in the file at `location`. */
export function withWeightFile(
  model: OnnxModel,
  location: string,
): { network: OnnxModel; weights: Uint8Array } {
  const [first, ...rest] = model.initializers!;
  const initializers = [{ ...first, external: { location, offset: 0 } }, ...rest];
  return { network: { ...model, initializers }, weights: tensorBytes(first) };
}

export function corpusPolicy(preset: PresetName): Promise<PolicyBundle> {
  const folder = preset === 'go1-joystick' ? preset : 'ocs2';
  return loadPolicy(new DiskFiles(), corpusPath(`policies/${folder}/${PRESETS[preset].model}`), {
    preset,
  });
}

/** Runs a policy on a robot file, with the time step and the ground of its training. */
export async function rollPolicy(
  bundle: PolicyBundle,
  robotFile: string,
  more: Partial<RolloutRequest>,
): Promise<Rollout> {
  const { timeStep, startHeight, physics } = bundle.manifest;
  return runRollout({
    scene: { kind: 'robot', model: await loadRobot(robotFile, new DiskFiles()) },
    createController: (context) => createPolicyController(bundle, context),
    timeStep,
    startHeight,
    friction: physics?.groundFriction,
    ...more,
  });
}
