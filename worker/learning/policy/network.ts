// A policy's network in onnxruntime-web, which is loaded when the first one is opened.
import type { InferenceSession, Tensor } from 'onnxruntime-web/wasm';
import { findTensor } from './fit.ts';
import type { OnnxInfo, TensorInfo } from './onnx-info.ts';
import type { PolicyBundle } from './policy-bundle.ts';
import { observationSize } from './term-sizes.ts';

export class PolicyNetwork {
  /** Written in place before each `run`. */
  readonly observation: Float32Array;
  readonly #session: InferenceSession;
  readonly #feeds: Record<string, Tensor> = Object.create(null);
  readonly #states: { output: string; values: Float32Array }[];
  /** The action, then each state. */
  readonly #fetches: string[];
  #resets = 0;
  #running: Promise<unknown> = Promise.resolve();

  /** The manifest must fit `info`. */
  static async open(bundle: PolicyBundle, info: OnnxInfo): Promise<PolicyNetwork> {
    const runtime = await import('onnxruntime-web/wasm');
    // More threads need SharedArrayBuffer, and could sum in another order.
    runtime.env.wasm.numThreads = 1;
    const session = await runtime.InferenceSession.create(bundle.model, {
      externalData: bundle.externalData.map(({ path, bytes }) => ({ path, data: bytes })),
      // Its failures are thrown, and need not be printed as well.
      logSeverityLevel: 4,
    });
    return new PolicyNetwork(session, runtime.Tensor, bundle, info);
  }

  private constructor(
    session: InferenceSession,
    TensorOf: typeof Tensor,
    { manifest }: PolicyBundle,
    { inputs, outputs }: OnnxInfo,
  ) {
    const feed = (input: TensorInfo, size?: number): Float32Array => {
      const shape = shapeOf(input, size);
      const values = new Float32Array(shape.reduce((a, b) => a * b, 1));
      this.#feeds[input.name] = new TensorOf('float32', values, shape);
      return values;
    };
    const { observation, action, state = [] } = manifest.tensors ?? {};
    this.#session = session;
    this.observation = feed(findTensor(inputs, observation)!, observationSize(manifest));
    this.#states = state.map(({ input, output }) => ({
      output: findTensor(outputs, output)!.name,
      values: feed(findTensor(inputs, input)!),
    }));
    this.#fetches = [
      ...new Set([findTensor(outputs, action)!.name, ...this.#states.map(({ output }) => output)]),
    ];
  }

  /** Zeroes the recurrent state. A call that is under way leaves it zero. */
  reset(): void {
    this.#resets++;
    for (const { values } of this.#states) values.fill(0);
  }

  /** The action for `observation`. */
  async run(): Promise<Float32Array> {
    const resets = this.#resets;
    const call = this.#session.run(this.#feeds, this.#fetches, { logSeverityLevel: 4 });
    this.#running = call;
    const results = await call;
    if (resets === this.#resets)
      for (const { output, values } of this.#states)
        values.set(results[output].data as Float32Array);
    return results[this.#fetches[0]].data as Float32Array;
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.#running]);
    await this.#session.release();
  }
}

/** Open sizes are 1, but for the last, which takes what is left of `size`. */
function shapeOf({ shape = [1, null] }: TensorInfo, size = 1): number[] {
  const fixed = shape.reduce<number>((product, length) => product * (length ?? 1), 1);
  return shape.map((length, i) => length ?? (i === shape.length - 1 ? Math.ceil(size / fixed) : 1));
}
