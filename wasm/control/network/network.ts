// A policy: experts of one or two layers each, and for a mixture a gate whose softmax weighs them.
import { allocate, strideOf, Structs } from '../../memory';
import {
  addProduct,
  applySoftmax,
  applyTanh,
  createFloats,
  Floats,
  multiply,
  padded,
  sumOfLanes,
} from './floats';

/** An affine map. Its parameters are a row of `width` for each input, and then one for the bias. @shared */
@unmanaged
export class Layer {
  inputs: i32;
  outputs: i32;
  width: i32;
  /** Of its parameters, among the network's. */
  offset: i32;
  /** A row for each sample: the outputs, and the loss's slope by each. */
  values: Floats;
  slopes: Floats;
}

/** Where each part of a sample begins. After the observation come the slope and the curvature. @shared */
export enum SampleIndex {
  Expert = 0,
  Loss = 1,
  Observation = 2,
}

/** @shared */
@unmanaged
export class Network {
  observations: i32;
  actions: i32;
  experts: i32;
  gated: bool;
  /** Of each expert and of the gate. Zero for a linear one. */
  expertHidden: i32;
  gateHidden: i32;
  /** The most samples at a time, and the size of the blocks along their curvature's diagonal. */
  batch: i32;
  block: i32;

  /** The rest is filled in by `buildNetwork`. The layers are each expert's, then the gate's. */
  layers: Structs<Layer>;
  layerCount: i32;
  parameterCount: i32;
  parameters: Floats;
  gradient: Floats;
  /** Adam's running means of the gradient and of its square. */
  mean: Floats;
  meanSquare: Floats;

  sampleSize: i32;
  samples: Floats;
  /** A row for each sample, as wide as an expert's last layer. */
  output: Floats;
  outputSlopes: Floats;
  /** Means over the last batch. */
  loss: f64;
  gateLoss: f64;

  zeros: Floats;
  transposed: Floats;

  @inline get depth(): i32 {
    return this.expertHidden > 0 ? 2 : 1;
  }

  /** The last layer of an expert. The gate counts as the one after the last. */
  @inline head(part: i32): Layer {
    return this.layers[(part + 1) * this.depth - 1];
  }
}

function addLayer(net: Network, inputs: i32, outputs: i32): void {
  const layer = net.layers[net.layerCount++];
  layer.inputs = inputs;
  layer.outputs = outputs;
  layer.width = padded(outputs);
  layer.offset = net.parameterCount;
  layer.values = createFloats(net.batch * layer.width);
  layer.slopes = createFloats(net.batch * layer.width);
  net.parameterCount += (inputs + 1) * layer.width;
}

function addPart(net: Network, hidden: i32, outputs: i32): void {
  if (hidden > 0) addLayer(net, net.observations, hidden);
  addLayer(net, hidden > 0 ? hidden : net.observations, outputs);
}

export function buildNetwork(net: Network): void {
  const layers = <usize>((net.experts + 1) * net.depth);
  net.layers = changetype<Structs<Layer>>(allocate(layers * strideOf<Layer>()));
  for (let i = 0; i < net.experts; i++) addPart(net, net.expertHidden, net.actions);
  if (net.gated) addPart(net, net.gateHidden, net.experts);
  net.parameters = createFloats(net.parameterCount);
  net.gradient = createFloats(net.parameterCount);
  net.mean = createFloats(net.parameterCount);
  net.meanSquare = createFloats(net.parameterCount);
  net.zeros = createFloats(net.parameterCount);
  net.transposed = createFloats(net.parameterCount);

  net.sampleSize = SampleIndex.Observation + net.observations + net.actions * (1 + net.block);
  net.samples = createFloats(net.batch * net.sampleSize);
  const only = net.head(0);
  net.output = net.gated ? createFloats(net.batch * only.width) : only.values;
  net.outputSlopes = net.gated ? createFloats(net.batch * only.width) : only.slopes;
}

/** From the observations of the first `rows` samples to `output`. */
export function forward(net: Network, rows: i32): void {
  for (let i = 0; i < net.layerCount; i++) {
    const layer = net.layers[i];
    const first = i % net.depth == 0;
    const input = first ? net.samples.from(SampleIndex.Observation) : net.layers[i - 1].values;
    const stride = first ? net.sampleSize : net.layers[i - 1].width;
    const weights = net.parameters.from(layer.offset);
    const bias = weights.from(layer.inputs * layer.width);
    multiply(layer.values, bias, input, stride, 1, weights, rows, layer.inputs, layer.width);
    if (first && net.depth == 2) applyTanh(layer.values, rows * layer.width);
  }
  if (net.gated) mix(net, rows);
}

/** y = Σ wᵢ yᵢ */
function mix(net: Network, rows: i32): void {
  const gate = net.head(net.experts);
  const width = net.head(0).width;
  for (let row = 0; row < rows; row++) {
    const shares = gate.values.from(row * gate.width);
    applySoftmax(shares, net.experts);
    for (let j = row * width, end = j + width; j < end; j += 4) {
      let sum = f32x4.splat(0);
      for (let i = 0; i < net.experts; i++)
        sum = addProduct(sum, shares.splat(i), net.head(i).values.quad(j));
      net.output.setQuad(j, sum);
    }
  }
}

/** For the output's slope g, an expert's is wᵢ g, and its logit's gains wᵢ gᵀ(yᵢ − y). */
function unmix(net: Network, rows: i32): void {
  const gate = net.head(net.experts);
  for (let i = 0; i < net.experts; i++) {
    const expert = net.head(i);
    for (let row = 0; row < rows; row++) {
      const at = row * gate.width + i;
      const share = gate.values.splat(at);
      let sum = f32x4.splat(0);
      for (let j = row * expert.width, end = j + expert.width; j < end; j += 4) {
        const slope = f32x4.mul(share, net.outputSlopes.quad(j));
        expert.slopes.setQuad(j, slope);
        sum = addProduct(sum, slope, f32x4.sub(expert.values.quad(j), net.output.quad(j)));
      }
      gate.slopes[at] += sumOfLanes(sum);
    }
  }
}

/** From the slopes of the output and of the gate's logits to `gradient`. */
export function backward(net: Network, rows: i32): void {
  if (net.gated) unmix(net, rows);
  for (let i = net.layerCount - 1; i >= 0; i--) {
    const layer = net.layers[i];
    const width = layer.width;
    const first = i % net.depth == 0;
    const input = first ? net.samples.from(SampleIndex.Observation) : net.layers[i - 1].values;
    const stride = first ? net.sampleSize : net.layers[i - 1].width;
    const gradient = net.gradient.from(layer.offset);
    multiply(gradient, net.zeros, input, 1, stride, layer.slopes, layer.inputs, rows, width);
    for (let j = 0; j < width; j += 4) {
      let sum = f32x4.splat(0);
      for (let row = 0; row < rows; row++) sum = f32x4.add(sum, layer.slopes.quad(row * width + j));
      gradient.setQuad(layer.inputs * width + j, sum);
    }
    if (!first) passBack(net, layer, net.layers[i - 1], rows);
  }
}

/** Through the weights, and through tanh′ = 1 − tanh². */
function passBack(net: Network, layer: Layer, hidden: Layer, rows: i32): void {
  const weights = net.parameters.from(layer.offset);
  const turned = net.transposed;
  for (let j = 0; j < layer.outputs; j++)
    for (let i = 0; i < hidden.width; i++)
      turned[j * hidden.width + i] = i < layer.inputs ? weights[i * layer.width + j] : 0;
  const slopes = hidden.slopes;
  multiply(
    slopes,
    net.zeros,
    layer.slopes,
    layer.width,
    1,
    turned,
    rows,
    layer.outputs,
    hidden.width,
  );
  for (let i = 0; i < rows * hidden.width; i += 4) {
    const value = hidden.values.quad(i);
    slopes.setQuad(
      i,
      f32x4.mul(slopes.quad(i), f32x4.sub(f32x4.splat(1), f32x4.mul(value, value))),
    );
  }
}
