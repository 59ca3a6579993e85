// Policies that others trained, against what they did in MuJoCo.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { corpusPath, corpusTitle, hasCorpus } from '../../../testing/corpus.ts';
import { difference } from '../../../testing/numbers.ts';
import { corpusPolicy, rollPolicy } from '../../../testing/policies.ts';
import type { Vec3 } from '../../math/spatial.ts';
import type { FeedbackController } from '../controller.ts';
import { columnOf } from '../rollout/trace.ts';
import { PolicyNetwork } from './network.ts';
import { readOnnxInfo } from './onnx-info.ts';
import { createPolicyController } from './policy-controller.ts';
import { fittingPresets } from './prefill.ts';

const vectors = (folder: string) =>
  JSON.parse(readFileSync(corpusPath(`policies/${folder}/vectors.json`), 'utf8'));
const hold = (seconds: number, command: Vec3) => ({ script: [{ seconds, command }] });

describe.skipIf(!hasCorpus)(corpusTitle('published networks'), () => {
  it.each([
    ['go1-joystick', () => vectors('go1-joystick')],
    ['ocs2-ballbot', () => vectors('ocs2').ballbot],
    ['ocs2-anymal', () => vectors('ocs2').legged_robot],
  ] as const)('%s gives its recorded actions', async (preset, recorded) => {
    const bundle = await corpusPolicy(preset);
    const info = readOnnxInfo(bundle.model, preset);
    expect(fittingPresets(info)).toEqual([preset]);
    const network = await PolicyNetwork.open(bundle, info);
    const { cases } = recorded();
    expect(cases.length).toBeGreaterThan(2);
    for (const { observation, action } of cases) {
      network.observation.set(observation);
      expect(difference(await network.run(), action)).toBeLessThan(1e-4);
    }
    await network.close();
  });
});

describe.skipIf(!hasCorpus)(corpusTitle('go1-joystick'), () => {
  const robot = (file: string) => corpusPath(`policies/go1-joystick/${file}`);

  it.each(['go1.xml', 'go1.urdf'])('walks %s within 0.1 of MuJoCo', async (file) => {
    const bundle = await corpusPolicy('go1-joystick');
    const { tracking } = vectors('go1-joystick');
    // The URDF was measured at fewer commands, and is held to the MJCF's figures at the rest.
    const rows = new Map<string, { command: Vec3; achieved: Vec3 }>(
      [...tracking['go1.xml'], ...tracking[file]].map((row) => [row.command.join(), row]),
    );
    const brisk = [...rows.values()].filter(({ command }) => Math.hypot(...command) >= 0.5);
    expect(brisk).toHaveLength(7);
    for (const { command, achieved } of brisk) {
      const { summary } = await rollPolicy(bundle, robot(file), hold(10, command));
      expect(summary.fell).toBe(false);
      expect(difference(summary.meanVelocity, achieved), `at ${command.join()}`).toBeLessThan(0.1);
    }
  });

  it('repeats a run bit for bit, and is at rest only once it has stopped', async () => {
    const bundle = await corpusPolicy('go1-joystick');
    const run = async () => {
      let controller: FeedbackController;
      const atRest: boolean[] = [];
      const { summary } = await rollPolicy(bundle, robot('go1.urdf'), {
        script: [
          { seconds: 2, command: [1, 0, 0.3] },
          { seconds: 2, command: [0, 0, 0] },
        ],
        createController: async (context) =>
          (controller = await createPolicyController(bundle, context)),
        onProgress: () => void atRest.push(controller.atRest),
      });
      return { hash: summary.stateHash, atRest };
    };
    const first = await run();
    expect(await run()).toEqual(first);
    expect(first.atRest.slice(1, 22)).not.toContain(true);
    expect(first.atRest.at(-1)).toBe(true);
  });
});

describe.skipIf(!hasCorpus)(corpusTitle('ocs2-anymal'), () => {
  const robot = () => corpusPath('policies/ocs2/anymal.urdf');

  it('trots to a target 0.3 m ahead, 0.1 m left and turned 0.4 rad, and stands there', async () => {
    const bundle = await corpusPolicy('ocs2-anymal');
    bundle.manifest.target!.offset = [0.3, 0.1, 0.4];
    const { summary, trace } = await rollPolicy(bundle, robot(), hold(6, [0, 0, 0]));
    const [x, y] = trace.position.values.slice(-3);
    const [w, , , z] = trace.poses.values.slice(-trace.poses.width).slice(3);
    expect(summary.fell).toBe(false);
    expect(Math.hypot(x - 0.3, y - 0.1)).toBeLessThan(0.05);
    expect(2 * Math.atan2(z, w)).toBeCloseTo(0.4, 1);
    const swingRate = columnOf(trace.observation, 4);
    expect(Math.max(...swingRate)).toBeCloseTo(1 / 0.35);
    expect(Math.max(...swingRate.slice(-50))).toBe(0);
  });

  it.each<[Vec3, Vec3]>([
    [
      [-0.2, 0.1, -0.3],
      [-0.2, 0.1, -0.3],
    ],
    [
      [2, 0, 0],
      [0.4, 0, 0],
    ],
  ])('follows %j at %j', async (command, achieved) => {
    const { summary } = await rollPolicy(
      await corpusPolicy('ocs2-anymal'),
      robot(),
      hold(5, command),
    );
    expect(summary.fell).toBe(false);
    expect(difference(summary.meanVelocity, achieved)).toBeLessThan(0.08);
  });
});
