// A policy's network in wasm/control/network, which runs it and trains it.
import { Arena, type Heap } from '../../simulation/heap.ts';
import { LayerView, NetworkView, SampleIndex, type Kernel } from '../generated/layout.ts';
import { instantiateControl } from '../kernel.ts';
import type { Random } from './random.ts';

export const FAMILIES = ['linear', 'nonlinear', 'linear_mixture', 'nonlinear_mixture'] as const;
export type Family = (typeof FAMILIES)[number];

export interface NetworkShape {
  family: Family;
  observations: number;
  actions: number;
  /** Of a mixture. */
  experts: number;
  /** Of a nonlinear expert. With 0, it is halfway from the observations to the actions. */
  hiddenWidth: number;
  /** The size of the blocks along the diagonal of a sample's curvature. */
  block: number;
}

/** y = W x + b, where W has a row for each output. */
export interface AffineMap {
  weights: Float32Array;
  bias: Float32Array;
}

/** Each has one number for each parameter: layer by layer, W row by row and then b. */
export type Vector = 'parameters' | 'gradient' | 'mean' | 'meanSquare';

export class Network {
  readonly shape: NetworkShape;
  /** A view of the module's memory, with room for a batch. */
  readonly samples: Float32Array;
  readonly sampleSize: number;
  readonly #heap: Heap<Kernel> = instantiateControl();
  readonly #view: NetworkView;
  readonly #layers: LayerView[];
  /** Where the kernel, which pads its rows, keeps each parameter. */
  readonly #places: number[];
  readonly #output: Float32Array;

  constructor(shape: NetworkShape, batch = 1) {
    const { family, observations, actions, hiddenWidth, block } = shape;
    const [gated, deep] = [family.endsWith('mixture'), family.startsWith('nonlinear')];
    const experts = gated ? shape.experts : 1;
    const view = new Arena(this.#heap).struct(NetworkView);
    Object.assign(view, { observations, actions, experts, gated, batch, block });
    view.expertHidden = deep ? hiddenWidth || (observations + actions) >> 1 : 0;
    view.gateHidden = deep ? (observations + experts) >> 1 : 0;
    this.#heap.kernel.buildNetwork(view.address);
    this.shape = shape;
    this.#view = view;
    this.#layers = Array.from(
      { length: view.layerCount },
      (_, i) => new LayerView(this.#heap, view.layers + i * LayerView.stride),
    );
    this.#places = this.#layers.flatMap(({ inputs, outputs, width, offset }) => [
      ...Array.from(
        { length: outputs * inputs },
        (_, n) => offset + (n % inputs) * width + Math.floor(n / inputs),
      ),
      ...Array.from({ length: outputs }, (_, j) => offset + inputs * width + j),
    ]);
    this.sampleSize = view.sampleSize;
    this.samples = this.#floats(view.samples, batch * view.sampleSize);
    this.#output = this.#floats(view.output, actions);
  }

  get gated(): boolean {
    return this.#view.gated;
  }

  read(vector: Vector): Float32Array {
    const padded = this.#floats(this.#view[vector], this.#view.parameterCount);
    return Float32Array.from(this.#places, (place) => padded[place]);
  }

  write(vector: Vector, values: Float32Array): void {
    if (values.length !== this.#places.length)
      throw new RangeError(
        `The network has ${this.#places.length} parameters, and was given ${values.length}.`,
      );
    const padded = this.#floats(this.#view[vector], this.#view.parameterCount);
    this.#places.forEach((place, i) => (padded[place] = values[i]));
  }

  /** Uniform within 1 / √inputs. */
  initialize(random: Random): void {
    const values = this.#layers.flatMap(({ inputs, outputs }) =>
      Array.from({ length: (inputs + 1) * outputs }, () => random.within(1 / Math.sqrt(inputs))),
    );
    this.write('parameters', Float32Array.from(values));
  }

  /** The layers of each expert, and then of the gate if there is one. */
  parts(): AffineMap[][] {
    const parameters = this.read('parameters');
    let at = 0;
    const take = (count: number): Float32Array => parameters.slice(at, (at += count));
    const maps = this.#layers.map(({ inputs, outputs }) => ({
      weights: take(inputs * outputs),
      bias: take(outputs),
    }));
    const depth = this.#view.expertHidden > 0 ? 2 : 1;
    return Array.from({ length: maps.length / depth }, (_, i) =>
      maps.slice(i * depth, (i + 1) * depth),
    );
  }

  /** The output, good until the next call. Neither it nor the observation is scaled here. */
  run(observation: ArrayLike<number>): Float32Array {
    this.samples.set(observation, SampleIndex.Observation);
    this.#heap.kernel.forward(this.#view.address, 1);
    return this.#output;
  }

  /** The gate's weight of each expert, in the last `run`. */
  shares(): Float32Array {
    const { gated, experts } = this.#view;
    return gated ? this.#floats(this.#layers.at(-1)!.values, experts) : Float32Array.of(1);
  }

  /** Of loss + `gateWeight` · gateLoss, which are means over `samples`. */
  findGradient(gateWeight: number): { loss: number; gateLoss: number } {
    this.#heap.kernel.findGradient(this.#view.address, gateWeight);
    const { loss, gateLoss } = this.#view;
    return { loss, gateLoss };
  }

  /** Adam's step number `step`, from 1. Gives the gradient's length before it was clipped to `limit`. */
  descend(step: number, rate: number, limit = Infinity): number {
    return this.#heap.kernel.stepAdam(this.#view.address, step, rate, limit);
  }

  /** Nothing is allocated after the network is built, so a view stays good. */
  #floats(address: number, count: number): Float32Array {
    return new Float32Array(this.#heap.kernel.memory.buffer, address, count);
  }
}
