// Gradient descent on batches from the replay memory.
import { Stream } from '../rollout/chance.ts';
import type { LearnerState } from './checkpoint.ts';
import { Network, type NetworkShape } from './network.ts';
import { Random } from './random.ts';
import { ReplayMemory } from './replay-memory.ts';
import type { TrainingSettings } from './settings.ts';

const KEPT = ['parameters', 'mean', 'meanSquare'] as const;

class NonFiniteLoss extends Error {
  override readonly name = 'NonFiniteLoss';
}

export class Learner {
  readonly network: Network;
  readonly memory: ReplayMemory;
  /** The steps taken. */
  iteration = 0;
  readonly #settings: TrainingSettings;
  #sums = { steps: 0, loss: 0, gateLoss: 0, length: 0 };

  constructor(shape: NetworkShape, settings: TrainingSettings, state?: LearnerState) {
    this.#settings = settings;
    this.network = new Network(shape, settings.batchSize);
    this.memory = new ReplayMemory(settings.memory, this.network.sampleSize);
    this.network.initialize(new Random(settings.seed, Stream.weights));
    if (!state) return;
    this.iteration = state.iteration;
    for (const vector of KEPT) this.network.write(vector, state[vector]);
    for (const part of state.samples) this.memory.add(part);
  }

  /** The MPC's share of the input, in tasks that are handed out now. */
  get blend(): number {
    return 1 - this.iteration / this.#settings.iterations;
  }

  get #rate(): number {
    const { learningRate, finalRateShare } = this.#settings;
    const left = (1 - Math.cos(Math.PI * this.blend)) / 2;
    return learningRate * (finalRateShare + (1 - finalRateShare) * left);
  }

  step(): void {
    const { seed, gateWeight, gradientClip } = this.#settings;
    const { network, iteration } = this;
    this.memory.draw(network.samples, new Random(seed, Stream.batches, iteration));
    const { loss, gateLoss } = network.findGradient(gateWeight);
    const length = Number.isFinite(loss + gateLoss)
      ? network.descend(iteration + 1, this.#rate, gradientClip || Infinity)
      : NaN;
    if (!Number.isFinite(length)) {
      const clip = gradientClip ? `a gradient_clip below ${gradientClip}` : 'gradient_clip: 1';
      throw new NonFiniteLoss(
        `The loss or its gradient is not finite at iteration ${iteration + 1}. The last good checkpoint is kept. Try gradient clipping, with ${clip}, or a lower learning_rate.`,
      );
    }
    this.iteration++;
    this.#sums.steps++;
    this.#sums.loss += loss;
    this.#sums.gateLoss += gateLoss;
    this.#sums.length += length;
  }

  /** Means over the steps since the last call. */
  takeScalars(): Record<string, number> {
    const { steps, loss, gateLoss, length } = this.#sums;
    this.#sums = { steps: 0, loss: 0, gateLoss: 0, length: 0 };
    return {
      [`loss/${this.#settings.loss}`]: loss / steps,
      ...(this.network.gated && { 'loss/gate': gateLoss / steps }),
      'learner/gradient_length': length / steps,
      'learner/rate': this.#rate,
      'data/blend': this.blend,
      'data/memory': this.memory.count,
    };
  }

  state(): LearnerState {
    const [parameters, mean, meanSquare] = KEPT.map((vector) => this.network.read(vector));
    const samples = this.iteration < this.#settings.iterations ? this.memory.contents() : [];
    return { iteration: this.iteration, parameters, mean, meanSquare, samples };
  }
}
