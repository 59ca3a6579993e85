// What our own definitions learn, and the policies that were shipped from them.
import { describe, expect, it } from 'vitest';
import { MEERKAT } from '../../../../testing/ballbots.ts';
import { corpusTitle, hasCorpus } from '../../../../testing/corpus.ts';
import { largest, randomVector, relativeError, seededRandom } from '../../../../testing/numbers.ts';
import { corpusPolicy } from '../../../../testing/policies.ts';
import { sceneOf } from '../../../../testing/rollouts.ts';
import {
  ballbotCost,
  openNetwork,
  salukiStudent,
  shippedPolicy,
} from '../../../../testing/training.ts';
import { SALUKI_FILE, sceneFrom } from '../../../../testing/walking.ts';
import { readOnnxInfo } from '../../policy/onnx-info.ts';
import { runController } from '../../rollout/run-controller.ts';
import { exportPolicy } from '../export-policy.ts';
import { inProcessRunner } from '../runners.ts';
import { Trainer } from '../trainer.ts';
import { BALLBOT } from './ballbot.ts';
import { DEFINITIONS } from './index.ts';
import { QUADRUPED } from './quadruped.ts';

async function train(definition, scene, settings) {
  const trainer = await Trainer.create({
    definition,
    scene,
    settings: { synchronous: true, evaluations: 1, evaluationTasks: 1, ...settings },
    runner: inProcessRunner(DEFINITIONS),
  });
  await trainer.run();
  return trainer;
}

describe('a ballbot', () => {
  it("learns from a tenth of the usual tasks to within 2% of the shipped policy's cost", async () => {
    const policy = (
      await train(BALLBOT, sceneOf(MEERKAT), { seed: 7, rounds: 6, tasks: 5 })
    ).policy();
    const { inputs, outputs } = readOnnxInfo(policy.model, 'policy.onnx');
    expect([...inputs, ...outputs].map(({ name, shape }) => [name, shape])).toEqual([
      ['observation', [1, 10]],
      ['action', [1, 3]],
    ]);
    expect(await ballbotCost(policy)).toBeLessThan(
      1.02 * (await ballbotCost(await shippedPolicy('meerkat'))),
    );
  });

  it.skipIf(!hasCorpus)(
    corpusTitle("has a shipped policy that costs at most 1.02 times OCS2's"),
    async () => {
      const theirs = await ballbotCost(await corpusPolicy('ocs2-ballbot'));
      expect(await ballbotCost(await shippedPolicy('meerkat'))).toBeLessThan(1.02 * theirs);
    },
  );
});

describe('a quadruped', () => {
  it.each(['engine', 'model'])(
    'has losses that fall in a short run on the %s',
    async (simulator) => {
      const settings = {
        simulator,
        iterations: 400,
        batchSize: 32,
        rounds: 1,
        tasks: 3,
        duration: 0.5,
      };
      const { history } = await train(QUADRUPED, await sceneFrom(SALUKI_FILE), settings);
      for (const name of ['loss/hamiltonian', 'loss/gate']) {
        const losses = history.flatMap(({ values }) => values[name] ?? []);
        expect(Math.max(...losses.slice(-10)), name).toBeLessThan(0.5 * losses[0]);
      }
    },
  );

  it('must have four legs', async () => {
    await expect(train(QUADRUPED, sceneOf(MEERKAT), {})).rejects.toThrow(/base/);
  });
});

describe("Saluki's shipped policy", async () => {
  const bundle = await shippedPolicy('saluki');

  it("is what today's definition exports, and onnxruntime-web agrees with our forward pass", async () => {
    const { network, robot } = await salukiStudent(bundle);
    const { manifest, model } = exportPolicy(network, robot);
    expect([manifest, Buffer.compare(model, bundle.model)]).toEqual([bundle.manifest, 0]);
    const runtime = await openNetwork(bundle);
    const scaled = Float32Array.from(randomVector(seededRandom(1), 36));
    runtime.observation.set(scaled.map((value, i) => value / robot.observationScale[i]));
    const ours = network.run(scaled).map((value, i) => value * robot.actionScale[i]);
    expect(relativeError(await runtime.run(), ours)).toBeLessThan(1e-5);
    await runtime.close();
  });

  it('survives fresh tasks on rough ground, with an expert for each mode', async () => {
    const { score } = await salukiStudent(bundle);
    const { survived, expertUse } = await score(2, inProcessRunner(DEFINITIONS));
    expect(survived).toBe(2);
    expect(Math.min(...expertUse)).toBeGreaterThan(0.1);
  });

  it('follows 0.3 m/s for 20 s', async () => {
    const script = [{ seconds: 20, command: [0.3, 0, 0] }];
    const { summary } = await runController(bundle, {
      scene: await sceneFrom(SALUKI_FILE),
      script,
    });
    expect(summary.fell).toBe(false);
    expect(largest(summary.meanAbsoluteError)).toBeLessThan(0.05);
  });
});
