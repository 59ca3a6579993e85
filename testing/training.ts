// Trainings for tests and benchmarks, and the cost by which a ballbot's policy is judged.
import { DiskFiles } from '../cli/host/disk-files.ts';
import { deriveBallbot } from '../worker/learning/ballbot/ballbot.ts';
import { ballbotError } from '../worker/learning/ballbot/target.ts';
import { BallbotProblem } from '../worker/learning/mpc/ballbot-problem.ts';
import { Dispatcher } from '../worker/learning/mpcnet/dispatcher.ts';
import { evaluate } from '../worker/learning/mpcnet/evaluation.ts';
import type { Evaluation } from '../worker/learning/mpcnet/events.ts';
import type { JobRunner } from '../worker/learning/mpcnet/jobs.ts';
import { Network } from '../worker/learning/mpcnet/network.ts';
import { Random } from '../worker/learning/mpcnet/random.ts';
import { robotAlone } from '../worker/learning/mpcnet/robot-alone.ts';
import { sampleBallbotTask } from '../worker/learning/mpcnet/robots/ballbot.ts';
import { QUADRUPED } from '../worker/learning/mpcnet/robots/quadruped.ts';
import { settingsFor } from '../worker/learning/mpcnet/settings.ts';
import { createStudent } from '../worker/learning/mpcnet/student.ts';
import { PolicyNetwork } from '../worker/learning/policy/network.ts';
import { readOnnxInfo } from '../worker/learning/policy/onnx-info.ts';
import { loadPolicy, type PolicyBundle } from '../worker/learning/policy/policy-bundle.ts';
import { Stage } from '../worker/learning/rollout/stage.ts';
import { MEERKAT } from './ballbots.ts';
import { sceneOf } from './rollouts.ts';
import { SALUKI_FILE, sceneFrom } from './walking.ts';

export function shippedPolicy(robot: 'meerkat' | 'saluki'): Promise<PolicyBundle> {
  return loadPolicy(new DiskFiles(), `public/policies/${robot}/policy.yaml`);
}

/** In onnxruntime-web. */
export function openNetwork(bundle: PolicyBundle): Promise<PolicyNetwork> {
  return PolicyNetwork.open(bundle, readOnnxInfo(bundle.model, bundle.manifest.model));
}

/** The parameters of a file that `networkToOnnx` wrote, in which a tensor's numbers follow its name. */
function parametersIn(model: Uint8Array): Float32Array {
  const text = Buffer.from(model).toString('latin1');
  // In a tensor, field 8 is the name, and field 9 the data with its length as a varint.
  const starts = text.matchAll(/B.(?:expert\d+|gate)\.\d\.(?:weight|bias)J([\x80-\xff]*.)/gs);
  const tensors = Array.from(starts, ({ 0: head, 1: varint, index }) => {
    const length = Buffer.from(varint, 'latin1').reduceRight(
      (sum, byte) => 128 * sum + (byte & 127),
      0,
    );
    const at = index + head.length;
    return [...new Float32Array(new Uint8Array(model.subarray(at, at + length)).buffer)];
  });
  return Float32Array.from(tensors.flat());
}

/** A policy that was trained for Saluki with the default network, back in that network. */
export async function salukiStudent({ model }: PolicyBundle) {
  const scene = robotAlone(await sceneFrom(SALUKI_FILE));
  // No shipped policy was trained with this seed, so its terrain and tasks are fresh.
  const setup = { robot: QUADRUPED.name, scene, settings: settingsFor(QUADRUPED, { seed: 1000 }) };
  const student = await createStudent(QUADRUPED, setup);
  const network = new Network(student.shape);
  network.write('parameters', parametersIn(model));
  const score = (tasks: number, runner: JobRunner): Promise<Evaluation> =>
    new Promise((resolve, reject) => {
      const dispatcher = new Dispatcher(runner, setup, reject);
      evaluate(dispatcher, network.read('parameters'), { iteration: 0, tasks }).then(
        resolve,
        reject,
      );
    });
  return { ...student, setup, network, score };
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
