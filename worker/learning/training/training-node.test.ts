import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { MEERKAT } from '../../../testing/ballbots.ts';
import { sceneOf } from '../../../testing/rollouts.ts';
import { Network } from '../../network/network.ts';
import { describeRobot } from '../../studio/described-robot.ts';
import { readCheckpoint, writeCheckpoint } from '../mpcnet/checkpoint.ts';
import { DEFINITIONS } from '../mpcnet/robots/index.ts';
import { inProcessRunner } from '../mpcnet/runners.ts';
import { readManifest } from '../policy/manifest.ts';
import { PageTraining } from './page-training.ts';
import { curvesOf } from './training-node.ts';

const SHORT = { iterations: 400, rounds: 2, tasks: 2, duration: 0.2, evaluations: 2 };
const soon = (check) => vi.waitFor(check, { timeout: 60_000, interval: 5 });
const page = () => new PageTraining(() => inProcessRunner(DEFINITIONS));

async function prepared(request = { kind: 'ballbot', robot: sceneOf(MEERKAT), settings: SHORT }) {
  const [training, kept] = [page(), []];
  await training.prepare(request, async (snapshot) => void kept.push(snapshot));
  return { training, kept };
}

/** A peer that has none of our code but the network. */
async function join(training) {
  const { port1, port2 } = new MessageChannel();
  const network = new Network();
  onTestFinished(() => network.close());
  const [connection] = await Promise.all([network.connect(port1), training.accept(port2)]);
  const [node, heard] = [network.createNode('watcher'), {}];
  for (const topic of ['progress', 'scalars', 'rollout', 'robot'])
    node.createSubscriber(`training/${topic}`, undefined, (last) => (heard[topic] = last), {
      connection,
    });
  const call = (name) =>
    node
      .createClient(`training/${name}`, undefined, { connection })
      .call({}, { timeoutMs: 60_000 });
  await soon(() => expect(heard.progress).toBeDefined());
  return { heard, call, reaches: (state) => soon(() => expect(heard.progress.state).toBe(state)) };
}

describe('a training as a node', () => {
  it('tells a latecomer its whole history, its last rollout and its robot', async () => {
    const { training } = await prepared();
    await training.run();
    const { heard, call } = await join(training);
    await soon(() => expect(Object.keys(heard)).toHaveLength(4));
    expect(heard.progress).toMatchObject({ state: 'finished', iteration: 400, kind: 'ballbot' });

    const blend = heard.scalars.curves.find(({ name }) => name === 'data/blend');
    expect(blend.iterations).toHaveLength(200);
    expect(blend.values).toEqual(Float32Array.from(blend.iterations, (i) => 1 - i / 400));

    const { iteration, mpc } = heard.rollout;
    const { tree } = describeRobot(heard.robot.urdf, heard.robot.meshes);
    expect(heard.robot.bodies).toEqual(tree.bodies.map(({ name }) => name));
    expect([iteration, mpc.survival, mpc.poses.length]).toEqual([400, 0.2, 10 * 6 * 7]);

    const policy = await call('get_policy');
    expect(readManifest(policy.manifest, 'policy.yaml').model).toBe('policy.onnx');
    expect(await call('pause')).toMatchObject({ success: false });
  });

  it('shows a rollout before it learns, and is paused, resumed and stopped at a checkpoint', async () => {
    const settings = { ...SHORT, iterations: 1e8 };
    const { training, kept } = await prepared({
      kind: 'ballbot',
      robot: sceneOf(MEERKAT),
      settings,
    });
    const { heard, call, reaches } = await join(training);
    await soon(() => expect(heard.rollout.iteration).toBe(0));
    expect(heard.progress.seconds_left).toBeNaN();

    const running = training.run();
    await call('pause');
    await reaches('paused');
    const { iteration } = heard.progress;
    expect((await call('get_policy')).iteration).toBe(iteration);
    await call('resume');
    await soon(() => expect(heard.progress.iteration).toBeGreaterThan(iteration));
    await call('stop');
    await Promise.all([running, reaches('stopped')]);
    expect(kept.at(-1).iteration).toBe(heard.progress.iteration);
  });

  it('gives the remedy for a loss that is not finite, and keeps no checkpoint of it', async () => {
    const first = await prepared();
    await first.training.run();
    const good = first.kept.find(({ iteration }) => iteration > 0);
    const state = readCheckpoint(new Uint8Array(await good.checkpoint.arrayBuffer()), 'good');
    state.learner.parameters.fill(Infinity);
    const checkpoint = new Blob([writeCheckpoint(state)]);

    const { training, kept } = await prepared({ ...good, checkpoint, file: 'bad' });
    await training.run();
    const { heard } = await join(training);
    expect(heard.progress).toMatchObject({ state: 'failed' });
    expect(heard.progress.reason).toMatch(/not finite.*gradient_clip/);
    expect(kept).toEqual([]);
  });
});

it('names the kind of a robot, or says why it has none', async () => {
  expect(await page().examine(sceneOf(MEERKAT))).toBe('ballbot');
  const inertial =
    '<inertial><mass value="1"/><inertia ixx="1" iyy="1" izz="1" ixy="0" ixz="0" iyz="0"/></inertial>';
  const solid = '<collision><geometry><sphere radius="1"/></geometry></collision>';
  const ball = `<robot name="ball"><link name="ball">${inertial}${solid}</link></robot>`;
  await expect(page().examine(sceneOf(ball))).rejects.toThrow(/leg/);
});

it('puts a curve in order, though evaluations finish out of it', () => {
  const history = [20, 10, 20].map((iteration, i) => ({ iteration, values: { cost: i } }));
  expect(curvesOf(history)).toEqual([
    { name: 'cost', iterations: Uint32Array.of(10, 20), values: Float32Array.of(1, 2) },
  ]);
});
