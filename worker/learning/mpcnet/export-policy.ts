// A trained network as ONNX, with the manifest that lets a robot run it.
import { writeOnnx, type OnnxNode, type OnnxTensor } from '../onnx-writer.ts';
import { MANIFEST_VERSION, writeManifest } from '../policy/manifest.ts';
import type { PolicyBundle } from '../policy/policy-bundle.ts';
import type { TrainedRobot } from './definition.ts';
import type { AffineMap, Network } from './network.ts';

type Scales = Pick<TrainedRobot, 'observationScale' | 'actionScale'>;

/** From `observation` to `action`, with both scales in the graph. A mixture also gives `expert_weights`. */
export function networkToOnnx(network: Network, scales: Scales): Uint8Array {
  const { observations, actions, experts } = network.shape;
  const nodes: OnnxNode[] = [];
  const initializers: OnnxTensor[] = [];
  const constant = (name: string, shape: number[], data: OnnxTensor['data']): string => {
    initializers.push({ name, shape, data });
    return name;
  };
  const node = (
    op: string,
    inputs: string[],
    name: string,
    attributes?: OnnxNode['attributes'],
  ): string => {
    nodes.push({ op, inputs, outputs: [name], attributes });
    return name;
  };
  const scaled = (input: string, scale: readonly number[], name: string): string =>
    node('Mul', [input, constant(`${name}.scale`, [scale.length], Float32Array.from(scale))], name);
  const affine = (input: string, { weights, bias }: AffineMap, name: string): string => {
    const W = constant(`${name}.weight`, [bias.length, weights.length / bias.length], weights);
    const b = constant(`${name}.bias`, [bias.length], bias);
    return node('Gemm', [input, W, b], name, { transB: { int: 1 } });
  };

  const input = scaled('observation', scales.observationScale, 'scaled');
  const heads = network.parts().map(([first, second], i) => {
    const name = network.gated && i === experts ? 'gate' : `expert${i}`;
    const output = affine(input, first, `${name}.0`);
    return second ? affine(node('Tanh', [output], `${name}.1`), second, `${name}.2`) : output;
  });
  const outputs = [{ name: 'action', shape: [1, actions] }];
  let [output] = heads;
  if (network.gated) {
    const shares = node('Softmax', [heads.pop()!], 'expert_weights', { axis: { int: 1 } });
    output = node(
      'MatMul',
      [shares, node('Concat', heads, 'experts', { axis: { int: 0 } })],
      'mixed',
    );
    outputs.push({ name: shares, shape: [1, experts] });
  }
  scaled(output, scales.actionScale, 'action');
  const inputs = [{ name: 'observation', shape: [1, observations] }];
  return writeOnnx({ name: 'mpcnet', inputs, outputs, nodes, initializers });
}

export function exportPolicy(network: Network, robot: TrainedRobot, name = 'policy'): PolicyBundle {
  const { period, manifest } = robot;
  return {
    name,
    manifest: { sultanaPolicy: MANIFEST_VERSION, model: `${name}.onnx`, period, ...manifest },
    model: networkToOnnx(network, robot),
    externalData: [],
  };
}

/** The network and its manifest, by file name. */
export function policyFiles({ name, manifest, model }: PolicyBundle): Map<string, Uint8Array> {
  return new Map([
    [manifest.model, model],
    [`${name}.yaml`, new TextEncoder().encode(writeManifest(manifest))],
  ]);
}
