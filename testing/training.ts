// Trainings for tests and benchmarks, and the cost by which a ballbot's policy is judged.
import { DiskFiles } from '../cli/host/disk-files.ts';
import { deriveBallbot } from '../worker/learning/ballbot/ballbot.ts';
import { ballbotError } from '../worker/learning/ballbot/target.ts';
import { BallbotProblem } from '../worker/learning/mpc/ballbot-problem.ts';
import { Random } from '../worker/learning/mpcnet/random.ts';
import { sampleBallbotTask } from '../worker/learning/mpcnet/robots/ballbot.ts';
import { PolicyNetwork } from '../worker/learning/policy/network.ts';
import { readOnnxInfo } from '../worker/learning/policy/onnx-info.ts';
import { loadPolicy, type PolicyBundle } from '../worker/learning/policy/policy-bundle.ts';
import { Stage } from '../worker/learning/rollout/stage.ts';
import { MEERKAT } from './ballbots.ts';
import { sceneOf } from './rollouts.ts';

export const CART_POLE = 'examples/cart-pole/cart-pole.js';

export function shippedPolicy(robot: 'meerkat' | 'saluki'): Promise<PolicyBundle> {
  return loadPolicy(new DiskFiles(), `public/policies/${robot}.yaml`);
}

/** In onnxruntime-web. */
export function openNetwork(bundle: PolicyBundle): Promise<PolicyNetwork> {
  return PolicyNetwork.open(bundle, readOnnxInfo(bundle.model, bundle.manifest.model));
}

/** An affine policy's law, read from the runtime's answers at zero and along each axis. */
async function affineLaw(bundle: PolicyBundle): Promise<(observation: number[]) => number[]> {
  const network = await openNetwork(bundle);
  const answers: number[][] = [];
  for (let axis = -1; axis < network.observation.length; axis++) {
    network.observation.set(network.observation.map((_, i) => (i === axis ? 1 : 0)));
    answers.push([...(await network.run())]);
  }
  await network.close();
  const [bias, ...units] = answers;
  return (observation) =>
    bias.map((b, j) => units.reduce((sum, unit, i) => sum + (unit[j] - b) * observation[i], b));
}

/** OCS2's weights, for ½ eᵀQe + ½ uᵀRu. */
const Q = [100, 100, 400, 0, 0, 40, 40, 40, 20, 20];
const R = 2;

/** The mean over 20 tasks of 3 s, for a linear policy at 400 Hz on Meerkat, whose model is OCS2's. */
export async function ballbotCost(bundle: PolicyBundle, seed = 1000): Promise<number> {
  const [tasks, steps, h] = [20, 1200, 0.0025];
  const law = await affineLaw(bundle);
  const { system } = await Stage.create(sceneOf(MEERKAT), {});
  const { solver } = new BallbotProblem(deriveBallbot(system), 9.81);
  const random = new Random(seed, 0);
  const rates = new Float64Array(Q.length);
  let cost = 0;
  for (let task = 0; task < tasks; task++) {
    const { state: x, target } = sampleBallbotTask(random);
    for (let step = 0; step < steps; step++) {
      const u = law(ballbotError(x, target));
      const tracking = Q.reduce((sum, q, i) => sum + q * (x[i] - (target.at(i) ?? 0)) ** 2, 0);
      cost += (h * (tracking + R * Math.hypot(...u) ** 2)) / 2;
      solver.flow(0, x, u, rates);
      const middle = x.map((value, i) => value + (h / 2) * rates[i]);
      solver.flow(0, middle, u, rates);
      rates.forEach((rate, i) => (x[i] += h * rate));
    }
  }
  return cost / tasks;
}
