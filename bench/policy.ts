// A policy's call, with its observation and its action, against the bare runtime on the same network.
import { existsSync } from 'node:fs';
import { InferenceSession, Tensor } from 'onnxruntime-web/wasm';
import { DiskFiles } from '../cli/host/disk-files.ts';
import { corpusPath } from '../testing/corpus.ts';
import { affineNetwork, corpusPolicy } from '../testing/policies.ts';
import { loadRobot } from '../worker/formats/load-robot.ts';
import { MotorCommand } from '../worker/learning/controller.ts';
import { writeOnnx } from '../worker/learning/onnx-writer.ts';
import { outlineOf } from '../worker/learning/policy/fit.ts';
import { observationSize } from '../worker/learning/policy/manifest.ts';
import { readOnnxInfo } from '../worker/learning/policy/onnx-info.ts';
import type { PolicyBundle } from '../worker/learning/policy/policy-bundle.ts';
import { createPolicyController } from '../worker/learning/policy/policy-controller.ts';
import { guessManifest } from '../worker/learning/policy/prefill.ts';
import { Stage } from '../worker/learning/rollout/stage.ts';
import { ParameterContainer } from '../worker/parameters/container.ts';
import { median, percent, report, ROUNDS } from './measure.ts';
import { heldMegabytes } from './memory.ts';

const SALUKI = 'public/robots/saluki/saluki.urdf';
const CALLS = 500;
const SOAK_CALLS = 30_000;
/** A leak of one small tensor a call would be several times this. */
const MOST_GROWTH_MB = 2;

async function microseconds(call: () => unknown, calls = CALLS): Promise<number> {
  const start = performance.now();
  for (let i = 0; i < calls; i++) await call();
  return (1000 * (performance.now() - start)) / calls;
}

async function benchOne(name: string, bundle: PolicyBundle, robotFile: string): Promise<void> {
  const model = await loadRobot(robotFile, new DiskFiles());
  const stage = await Stage.create({ kind: 'robot', model }, {});
  const { world, system } = stage;
  const controller = await createPolicyController(bundle, {
    world,
    system,
    parameters: new ParameterContainer(),
  });
  stage.stand(controller);
  controller.start();
  const motors = new MotorCommand(system.getDOF());
  const ours = (): unknown => controller.update([0.3, 0, 0], controller.period, motors);

  const session = await InferenceSession.create(bundle.model);
  const size = observationSize(bundle.manifest);
  const feeds = {
    [session.inputNames[0]]: new Tensor(new Float32Array(size).fill(0.1), [1, size]),
  };
  const rounds: number[][] = [];
  for (let round = 0; round <= ROUNDS; round++)
    rounds.push([await microseconds(ours), await microseconds(() => session.run(feeds))]);
  const [call, bare] = [0, 1].map((i) => median(rounds.slice(1).map((round) => round[i])));
  const share = call / (1e6 * controller.period);
  report(
    `${name} call`,
    `${call.toFixed(0)} µs, ${(call / bare).toFixed(2)}× the bare runtime (${bare.toFixed(0)} µs), ${percent(share)} of its period`,
    'at most 25% of its period',
    share <= 0.25,
  );

  const before = heldMegabytes();
  await microseconds(ours, SOAK_CALLS);
  const growth = heldMegabytes() - before;
  report(
    `${name} memory`,
    `${growth.toFixed(2)} MB more after ${SOAK_CALLS.toLocaleString('en-US')} calls`,
    `under ${MOST_GROWTH_MB} MB`,
    growth < MOST_GROWTH_MB,
  );
  controller.close?.();
  await session.release();
}

export async function benchPolicy(): Promise<void> {
  const model = writeOnnx(
    affineNetwork(
      48,
      Array.from({ length: 12 }, () => 0),
      () => 0.01,
    ),
  );
  const robot = outlineOf(await loadRobot(SALUKI, new DiskFiles()));
  const { manifest } = guessManifest(readOnnxInfo(model, 'linear.onnx'), 'linear.onnx', robot);
  await benchOne('linear policy', { name: 'linear', manifest, model, externalData: [] }, SALUKI);
  if (!existsSync(corpusPath('policies')))
    return console.log('Published policies: skipped. Set SULTANA_CORPUS; see docs/benchmarks.md.');
  await benchOne(
    'go1-joystick',
    await corpusPolicy('go1-joystick'),
    corpusPath('policies/go1-joystick/go1.urdf'),
  );
  await benchOne(
    'ocs2-anymal',
    await corpusPolicy('ocs2-anymal'),
    corpusPath('policies/ocs2/anymal.urdf'),
  );
}
