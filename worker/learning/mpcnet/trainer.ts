// MPC-Net's training loop. It has no threads, files or display of its own.
import { Signal } from '../../network/signal.ts';
import { ParameterError } from '../../parameters/value.ts';
import { checkFit } from '../policy/fit.ts';
import { readOnnxInfo } from '../policy/onnx-info.ts';
import type { PolicyBundle } from '../policy/policy-bundle.ts';
import { writeCheckpoint, type Checkpoint } from './checkpoint.ts';
import type { RobotDefinition } from './definition.ts';
import { Dispatcher } from './dispatcher.ts';
import { evaluate, scalarsOf } from './evaluation.ts';
import type { Evaluation, Progress, Scalars, Totals, TrainingEvent } from './events.ts';
import { exportPolicy } from './export-policy.ts';
import type { JobRunner, TrainingSetup } from './jobs.ts';
import { Learner } from './learner.ts';
import { robotAlone, robotsDiffer } from './robot-alone.ts';
import { Rounds, stretchAt } from './rounds.ts';
import { nextTurn } from './runners.ts';
import { settingName, settingsFor, type TrainingSettings } from './settings.ts';
import { createStudent, type Student } from './student.ts';

/** Of learning between two turns of the event loop, and between two reports of progress. */
const [SLICE_MS, REPORT_MS] = [25, 200];
/** On a chart of the losses. */
const POINTS = 200;
/** The weights and the samples in a checkpoint depend on these. */
const FIXED_SETTINGS = ['family', 'hiddenWidth', 'loss'] as const;

export interface TrainerOptions {
  definition: RobotDefinition;
  /** The robot's file. A checkpoint brings its own, and refuses another. */
  scene?: TrainingSetup['scene'];
  /** Changes to the definition's defaults, or to a checkpoint's settings. */
  settings?: Partial<TrainingSettings>;
  /** It is the caller's to close. */
  runner: JobRunner;
  resume?: Checkpoint;
  /** Must replace the last checkpoint all at once, or not at all. */
  save?: (checkpoint: Uint8Array) => void | Promise<void>;
}

export class Trainer {
  readonly events = new Signal<TrainingEvent>();
  readonly setup: TrainingSetup;
  /** Every `scalars` event so far, with those from before a resumption. */
  readonly history: Scalars[];
  /** The latest. */
  evaluation?: Evaluation;
  readonly #student: Student;
  readonly #learner: Learner;
  readonly #dispatcher: Dispatcher;
  readonly #rounds: Rounds;
  readonly #totals: Totals;
  readonly #save: TrainerOptions['save'];
  /** Where this run began, which its pace is measured from. */
  readonly #began: { iteration: number; seconds: number };
  #state: Progress['state'] = 'waiting';
  #paused = false;
  #stopping = false;
  #error?: Error;
  #evaluating = 0;
  /** Evaluations are told in order, though a slow worker may hold up an earlier one. */
  #evaluated?: Promise<void>;
  #wake = (): void => {};
  #clockMs = 0;
  #reportDueMs = 0;

  /** Throws if a setting is faulty or the robot does not suit, before any work is handed out. */
  static async create(options: TrainerOptions): Promise<Trainer> {
    const { definition, resume } = options;
    const before = resume?.setup;
    if (before && before.robot !== definition.name)
      throw new Error(`The checkpoint is of a ${before.robot}, not of a ${definition.name}.`);
    const settings = settingsFor(definition, { ...before?.settings, ...options.settings });
    const changed = before && FIXED_SETTINGS.find((key) => settings[key] !== before.settings[key]);
    if (changed)
      throw new ParameterError(
        settingName(changed),
        `the checkpoint has ${before.settings[changed]}, which cannot change when it is resumed`,
      );
    const given = options.scene && robotAlone(options.scene);
    if (before && given && robotsDiffer(given, before.scene))
      throw new Error('The checkpoint is of another robot, or of this one before it was changed.');
    const setup = { robot: definition.name, scene: before ? before.scene : given, settings };
    const trainer = new Trainer(setup, await createStudent(definition, setup), options);
    const { manifest, model } = trainer.policy();
    const faults = checkFit(manifest, readOnnxInfo(model, manifest.model));
    if (faults.length === 0) return trainer;
    throw new Error(`The policy of ${definition.name} could not be run. ${faults.join(' ')}`);
  }

  private constructor(
    setup: TrainingSetup,
    student: Student,
    { runner, resume, save }: TrainerOptions,
  ) {
    const none = {
      seconds: 0,
      tasks: 0,
      discarded: 0,
      samples: 0,
      taskSeconds: 0,
      learnerSeconds: 0,
    };
    const { settings } = setup;
    this.setup = setup;
    this.history = [...(resume?.history ?? [])];
    this.#student = student;
    this.#save = save;
    this.#totals = { ...none, ...resume?.totals };
    this.#learner = new Learner(student.shape, settings, resume?.learner);
    this.#began = { iteration: this.#learner.iteration, seconds: this.#totals.seconds };
    this.#dispatcher = new Dispatcher(runner, setup, (error) => {
      this.#error ??= error;
      this.#wake();
    });
    const wake = (): void => this.#wake();
    this.#rounds = new Rounds(
      settings,
      this.#learner,
      this.#totals,
      this.#dispatcher,
      wake,
      resume,
    );
  }

  get progress(): Progress {
    const { iteration } = this.#learner;
    const { iterations } = this.setup.settings;
    const steps = iteration - this.#began.iteration;
    const pace = (this.#totals.seconds - this.#began.seconds) / steps;
    const secondsLeft = steps > 0 ? pace * Math.max(iterations - iteration, 0) : undefined;
    return { state: this.#state, iteration, iterations, secondsLeft, ...this.#totals };
  }

  /** As it is now. */
  policy(name?: string): PolicyBundle {
    return exportPolicy(this.#learner.network, this.#student.robot, name);
  }

  /** One task under the present policy, which is not charted. Nothing if an evaluation will show as much. */
  preview(): ReturnType<typeof evaluate> | undefined {
    if (!this.#learning || this.#evaluating > 0) return undefined;
    const { iteration, network } = this.#learner;
    return evaluate(this.#dispatcher, network.read('parameters'), { iteration, tasks: 1 });
  }

  /** Jobs that were handed out still finish. */
  pause(): void {
    this.#paused = true;
    this.#wake();
  }

  resume(): void {
    this.#paused = false;
    this.#wake();
  }

  /** `run` then saves a checkpoint and returns. */
  stop(): void {
    this.#stopping = true;
    this.#wake();
  }

  /** Call it once. If it fails, the last checkpoint is left as it was. */
  async run(): Promise<'finished' | 'stopped'> {
    this.#clockMs = performance.now();
    try {
      if (this.#learner.iteration === 0) await this.#checkpoint();
      if (this.#learning) this.#rounds.start();
      else this.#evaluate();
      while (!this.#stopping && (this.#learning || this.#evaluating > 0)) await this.#turn();
      if (this.#learning) await this.#checkpoint();
    } catch (error) {
      this.#report('failed');
      throw error;
    }
    const outcome = this.#learning ? 'stopped' : 'finished';
    this.#report(outcome);
    return outcome;
  }

  get #learning(): boolean {
    return this.#learner.iteration < this.setup.settings.iterations;
  }

  async #turn(): Promise<void> {
    if (this.#error) throw this.#error;
    if (!this.#paused && this.#learning && this.#rounds.update()) {
      this.#report('learning');
      await this.#learn();
      return nextTurn();
    }
    // Made first, since whoever hears the report may stop or resume at once.
    const woken = new Promise<void>((resolve) => (this.#wake = resolve));
    this.#report(this.#paused ? 'paused' : this.#learning ? 'waiting' : 'evaluating');
    return woken;
  }

  /** Takes steps for a slice of time, or until something else is due. */
  async #learn(): Promise<void> {
    const learner = this.#learner;
    const { iterations, rounds, evaluations, checkpoints } = this.setup.settings;
    const ends = (parts: number): boolean =>
      stretchAt(learner.iteration, iterations, parts) >
      stretchAt(learner.iteration - 1, iterations, parts);
    const dues = [rounds, evaluations, checkpoints];
    const startMs = performance.now();
    do {
      learner.step();
      if (ends(POINTS))
        this.#chart(learner.iteration, {
          ...learner.takeScalars(),
          'data/discarded': this.#totals.discarded,
        });
    } while (!dues.some(ends) && !this.#stopping && performance.now() - startMs < SLICE_MS);
    this.#totals.learnerSeconds += (performance.now() - startMs) / 1000;
    if (ends(evaluations)) this.#evaluate();
    if (ends(checkpoints)) await this.#checkpoint();
  }

  #evaluate(): void {
    const { iteration, network } = this.#learner;
    const scope = { iteration, tasks: this.setup.settings.evaluationTasks };
    this.#evaluating++;
    const scored = evaluate(this.#dispatcher, network.read('parameters'), scope);
    this.#evaluated = Promise.all([scored, this.#evaluated]).then(([event]) => {
      const { type: _type, policy: _policy, mpc: _mpc, ...evaluation } = event;
      this.evaluation = evaluation;
      this.#evaluating--;
      this.#wake();
      this.#chart(iteration, scalarsOf(evaluation));
      this.events.emit(event);
    });
  }

  #chart(iteration: number, values: Scalars['values']): void {
    this.history.push({ iteration, values });
    this.events.emit({ type: 'scalars', iteration, values });
  }

  async #checkpoint(): Promise<void> {
    if (!this.#save) return;
    const { setup, history } = this;
    const { count: rounds, open } = this.#rounds;
    const learner = this.#learner.state();
    const left = this.#learning ? open : [];
    await this.#save(
      writeCheckpoint({ setup, learner, rounds, open: left, totals: this.#totals, history }),
    );
    this.events.emit({ type: 'checkpoint', iteration: learner.iteration });
  }

  /** Keeps the clock. Waiting and learning take turns too often to tell of each change. */
  #report(state: Progress['state']): void {
    const nowMs = performance.now();
    const running = (name: string): boolean => name === 'waiting' || name === 'learning';
    const isNews = state !== this.#state && !(running(state) && running(this.#state));
    if (this.#state !== 'paused') this.#totals.seconds += (nowMs - this.#clockMs) / 1000;
    this.#clockMs = nowMs;
    this.#state = state;
    if (!isNews && nowMs < this.#reportDueMs) return;
    this.#reportDueMs = nowMs + REPORT_MS;
    this.events.emit({ type: 'progress', ...this.progress });
  }
}
