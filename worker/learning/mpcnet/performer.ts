// Turns jobs into results: what every kind of worker runs.
import { quote } from '../../formats/problem.ts';
import { toError } from '../../network/errors.ts';
import { Stream } from '../rollout/chance.ts';
import type { RobotDefinition } from './definition.ts';
import { JOB_VERSION, type Job, type JobResult } from './jobs.ts';
import { Network } from './network.ts';
import { Random } from './random.ts';
import { settingsFor } from './settings.ts';
import { createStudent, type Student } from './student.ts';
import { TaskRun } from './task-run.ts';

export class Performer {
  readonly #definitions: readonly RobotDefinition[];
  #last?: { key: string; student: Student; network: Network };
  #queue: Promise<unknown> = Promise.resolve();

  /** A job names its robot and never brings code, so only these can be run. */
  constructor(definitions: readonly RobotDefinition[]) {
    this.#definitions = definitions;
  }

  /** One at a time, in order. It never fails: an error is a result. */
  perform(job: Job): Promise<JobResult> {
    const result = this.#queue
      .then(() => this.#perform(job))
      .catch((error: unknown) => ({ id: job.id, error: toError(error).message }));
    this.#queue = result;
    return result;
  }

  async #perform(job: Job): Promise<JobResult> {
    const startMs = performance.now();
    if (job.version !== JOB_VERSION)
      throw new Error(
        `The job is in format ${job.version}, and this worker reads ${JOB_VERSION}. Run the same Sultana on both.`,
      );
    const { student, network } = await this.#prepare(job);
    network.write('parameters', job.parameters);
    const random = new Random(job.setup.settings.seed, Stream.tasks, job.task);
    const task = await student.robot.sampleTask(random);
    const states = student.robot.spread.length;
    if (!(task.state instanceof Float64Array) || task.state.length !== states)
      throw new TypeError(`A task's state must be a Float64Array of ${states} numbers.`);
    const result = new TaskRun(student, network, task, job).run();
    return { id: job.id, seconds: (performance.now() - startMs) / 1000, ...result };
  }

  async #prepare({ setup, setupKey }: Job): Promise<{ student: Student; network: Network }> {
    if (this.#last?.key === setupKey) return this.#last;
    const definition = this.#definitions.find(({ name }) => name === setup.robot);
    if (!definition) throw new Error(`This worker has no definition of ${quote(setup.robot)}.`);
    const settings = settingsFor(definition, setup.settings);
    const student = await createStudent(definition, { ...setup, settings });
    this.#last = { key: setupKey, student, network: new Network(student.shape) };
    return this.#last;
  }
}
