import { describe, expect, it, vi } from 'vitest';
import { MEERKAT, meerkatWith } from '../../../testing/ballbots.ts';
import { sceneOf } from '../../../testing/rollouts.ts';
import { readCheckpoint } from './checkpoint.ts';
import { pack, unpack } from './pack.ts';
import { Performer } from './performer.ts';
import { BALLBOT } from './robots/ballbot.ts';
import { inProcessRunner, nextTurn } from './runners.ts';
import { Trainer } from './trainer.ts';

const SHORT = {
  synchronous: true,
  iterations: 400,
  rounds: 4,
  tasks: 3,
  duration: 0.2,
  memory: 100,
  extraSamples: 4,
  evaluations: 2,
  evaluationTasks: 1,
  checkpoints: 8,
};

async function setUp({ settings, definition = BALLBOT, ...more } = {}) {
  const [saved, events] = [[], []];
  const trainer = await Trainer.create({
    definition,
    scene: sceneOf(MEERKAT),
    settings: { ...SHORT, ...settings },
    runner: inProcessRunner([definition]),
    save: (bytes) => void saved.push(readCheckpoint(bytes, 'checkpoint')),
    ...more,
  });
  trainer.events.add((event) => events.push(event));
  const at = (iteration, act) =>
    trainer.events.add(
      (event) => event.type === 'checkpoint' && event.iteration === iteration && act(),
    );
  return { trainer, saved, events, at };
}

async function trained(options) {
  const rig = await setUp(options);
  expect(await rig.trainer.run()).toBe('finished');
  const { tasks, samples } = rig.trainer.progress;
  return { ...rig, outcome: { model: rig.trainer.policy().model, tasks, samples } };
}

/** Sends jobs and results through their bytes, and lets `tamper` deliver them. */
function remoteRunner(tamper) {
  const performer = new Performer([BALLBOT]);
  const submit = (job, deliver) =>
    void performer
      .perform(unpack(pack(job)))
      .then((result) => tamper(unpack(pack(result)), deliver, job));
  return { submit, close() {} };
}

const usual = trained();

describe('a synchronous training', () => {
  it('differs by its seed', async () => {
    const { outcome } = await trained({ settings: { seed: 1 } });
    expect(outcome.model).not.toEqual((await usual).outcome.model);
  });

  it('repeats bit for bit, though results come out of order and twice', async () => {
    const ids = [];
    const runner = remoteRunner((result, deliver, job) => {
      ids.push(job.id);
      for (const delay of [6 - 3 * (job.task % 3), 8]) setTimeout(() => deliver(result), delay);
    });
    const { outcome } = await trained({ runner });
    expect(outcome).toEqual({ ...(await usual).outcome, tasks: 12, samples: 12 * 2 * 5 });
    expect(new Set(ids).size).toBe(ids.length);
  });

  it('ends the same from each of its checkpoints, and from a stop', async () => {
    const { saved, outcome } = await usual;
    expect(saved.map(({ learner }) => learner.iteration)).toEqual([
      0, 50, 100, 150, 200, 250, 300, 350, 400,
    ]);
    const stopped = await setUp();
    stopped.trainer.events.add(
      ({ type, iteration }) => type === 'scalars' && iteration === 322 && stopped.trainer.stop(),
    );
    expect(await stopped.trainer.run()).toBe('stopped');
    expect(stopped.saved.at(-1).learner.iteration).toBe(322);
    for (const resume of [saved[0], saved[3], saved[4], saved[8], stopped.saved.at(-1)])
      expect((await trained({ resume })).outcome).toEqual(outcome);
  });
});

it('tells of its losses, the blend, its evaluations and their poses', async () => {
  const { events, trainer } = await usual;
  const blends = trainer.history.flatMap(({ values }) => values['data/blend'] ?? []);
  expect([blends.length, blends[99], blends.at(-1)]).toEqual([200, 0.5, 0]);
  const evaluations = events.filter(({ type }) => type === 'evaluation');
  expect(evaluations.map(({ iteration }) => iteration)).toEqual([200, 400]);
  const { policy, mpc, survivalTime } = evaluations[1];
  expect([survivalTime, policy.recording.poses.length]).toEqual([0.2, 10 * 6 * 7]);
  // Both begin alike, and then each goes its own way.
  expect(policy.recording.poses.slice(0, 42)).toEqual(mpc.recording.poses.slice(0, 42));
  expect(policy.recording.poses).not.toEqual(mpc.recording.poses);
  expect(events.at(-1)).toMatchObject({ type: 'progress', state: 'finished', secondsLeft: 0 });
});

it('takes no step while it is paused', async () => {
  const { trainer, at } = await setUp();
  at(100, () => trainer.pause());
  const run = trainer.run();
  await vi.waitFor(() => expect(trainer.progress.state).toBe('paused'), {
    timeout: 60_000,
    interval: 5,
  });
  for (let i = 0; i < 20; i++) await nextTurn();
  expect(trainer.progress.iteration).toBe(100);
  trainer.resume();
  expect(await run).toBe('finished');
  expect(trainer.policy().model).toEqual((await usual).outcome.model);
});

it('an asynchronous training does not wait for a job that is lost', async () => {
  const runner = remoteRunner((result, deliver, { task }) => task !== 1 && deliver(result));
  const { outcome } = await trained({ runner, settings: { synchronous: false } });
  expect(outcome.tasks).toBeLessThan(12);
});

it('a finished training can be made longer, but not given another network or robot', async () => {
  const resume = (await usual).saved.at(-1);
  const { outcome } = await trained({ resume, settings: { iterations: 800 } });
  expect(outcome.tasks).toBe(12 + 6);
  await expect(setUp({ resume, settings: { family: 'nonlinear' } })).rejects.toThrow(
    /family.*linear/,
  );
  const scene = sceneOf(meerkatWith(['18.66', '19']));
  await expect(setUp({ resume, scene })).rejects.toThrow(/another robot/);
});

it.each([
  [{ spread: undefined }, /spread must list numbers/],
  [{ block: 2 }, /block must divide/],
  [{ observationScale: [1, 1] }, /takes 2 numbers.*add up to 10/],
])('a definition with %o is refused before it starts', async (change, reason) => {
  const create = async (...args) => ({ ...(await BALLBOT.create(...args)), ...change });
  await expect(setUp({ definition: { ...BALLBOT, create } })).rejects.toThrow(reason);
});

/** A ballbot whose tasks fail after a while, if `fails` says so of their start. */
const failing = (fails) => ({
  ...BALLBOT,
  async create(...args) {
    const robot = await BALLBOT.create(...args);
    const sampleTask = async (random) => {
      const task = await robot.sampleTask(random);
      const doomed = fails(task.state);
      return { ...task, isValid: (time) => !doomed || time < 0.15 };
    };
    return { ...robot, sampleTask };
  },
});

it('a failed task is counted, and none of its samples is kept', async () => {
  const { trainer } = await trained({ definition: failing((x) => x[5] > 0.1) });
  const { tasks, discarded, samples } = trainer.progress;
  expect(discarded).toBeGreaterThan(0);
  expect([tasks, samples]).toEqual([12, (12 - discarded) * 10]);
});

it('says so if every task fails, or a worker does', async () => {
  const hopeless = await setUp({ definition: failing(() => true) });
  await expect(hopeless.trainer.run()).rejects.toThrow(/every task.*valid states/);
  const unknown = await setUp({ runner: inProcessRunner([]) });
  await expect(unknown.trainer.run()).rejects.toThrow(/no definition of "ballbot"/);
});

it('a loss that is not finite ends it, keeps the last good checkpoint and suggests clipping', async () => {
  const runner = remoteRunner((result, deliver, { blend }) =>
    deliver(
      blend < 1 ? { ...result, samples: result.samples.map((value) => 1e30 * value) } : result,
    ),
  );
  const { trainer, saved, events } = await setUp({ runner });
  await expect(trainer.run()).rejects.toThrow(/not finite at iteration 201.*gradient_clip/);
  expect(events.findLast(({ type }) => type === 'progress').state).toBe('failed');
  expect(saved.at(-1).learner.iteration).toBe(200);
  expect((await trained({ resume: saved.at(-1) })).outcome).toEqual((await usual).outcome);
});

it("a ballbot's task costs the same on the engine as on the MPC's model", async () => {
  const { events } = await trained({
    settings: { simulator: 'engine', rounds: 1, evaluations: 1 },
  });
  const costOf = (all) => all.find(({ type }) => type === 'evaluation').mpc.cost;
  expect(costOf(events) / costOf((await usual).events)).toBeCloseTo(1, 2);
  expect(costOf(events)).not.toBe(costOf((await usual).events));
});
