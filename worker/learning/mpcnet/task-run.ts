// One task under u = blend · MPC + (1 − blend) · policy. Both laws are applied afresh in each period.
import { Stream } from '../rollout/chance.ts';
import { causeOf } from '../rollout/falls.ts';
import { ControlFailure } from '../controller.ts';
import type { Task } from './definition.ts';
import type { Job, Recording, TaskResult } from './jobs.ts';
import type { Network } from './network.ts';
import { Random } from './random.ts';
import { cloningLoss, writeSample, type ActionTransform, type InputLoss } from './samples.ts';
import type { Student } from './student.ts';

/** Of a solve that has no plan to start from. */
const FIRST_ITERATIONS = 3;
/** In seconds. */
const FRAME_PERIOD = 0.02;

export class TaskRun {
  readonly #student: Student;
  readonly #network: Network;
  readonly #task: Task;
  readonly #job: Job;
  readonly #random: Random;
  readonly #transform: ActionTransform;
  readonly #observation: Float64Array;
  readonly #policyInput: Float64Array;
  readonly #input: Float64Array;
  readonly #rates: Float64Array;
  readonly #samples: Float32Array[] = [];
  readonly #frames: number[][] = [];
  readonly #frameEvery: number;
  readonly #shares: number[];
  #steps = 0;
  #solves = 0;
  #cost = 0;
  #hamiltonian = 0;

  constructor(student: Student, network: Network, task: Task, job: Job) {
    const { robot, shape } = student;
    const inputs = robot.cloningWeights.length;
    this.#student = student;
    this.#network = network;
    this.#task = task;
    this.#job = job;
    this.#random = new Random(job.setup.settings.seed, Stream.samples, job.task);
    const M = Array.from({ length: inputs }, (_, i) =>
      Float64Array.from({ length: shape.actions }, (_, j) => (i === j ? 1 : 0)),
    );
    this.#transform = { M, b: new Float64Array(inputs) };
    this.#observation = new Float64Array(shape.observations);
    this.#policyInput = new Float64Array(inputs);
    this.#input = new Float64Array(inputs);
    this.#rates = new Float64Array(task.state.length);
    this.#frameEvery = Math.max(1, Math.round(FRAME_PERIOD / robot.period));
    this.#shares = Array.from(network.shares(), () => 0);
  }

  run(): TaskResult {
    const { robot, solver } = this.#student;
    const steps = Math.max(1, Math.round(this.#job.setup.settings.duration / robot.period));
    let failure: string | undefined;
    solver.reset();
    try {
      for (; this.#steps < steps; this.#steps++) this.#step();
    } catch (error) {
      failure = causeOf(error).reason;
    }
    const kept = failure ? [] : this.#samples;
    const samples = new Float32Array(kept.length * this.#network.sampleSize);
    kept.forEach((sample, i) => samples.set(sample, i * sample.length));
    return {
      failure,
      survival: this.#time,
      cost: this.#cost,
      hamiltonian: this.#hamiltonian,
      expertUse: this.#shares.map((sum) => sum / Math.max(this.#solves, 1)),
      samples,
      recording: this.#recording(),
    };
  }

  get #time(): number {
    return Math.round(this.#steps * this.#student.robot.period * 1e9) / 1e9;
  }

  #step(): void {
    const { robot, solver } = this.#student;
    const { blend, kind } = this.#job;
    const [task, time, u] = [this.#task, this.#time, this.#input];
    const changed = task.advance?.(time, this.#steps > 0 ? robot.period : 0) || this.#steps === 0;
    if (kind === 'recording' && task.poses && this.#steps % this.#frameEvery === 0)
      this.#frames.push(task.poses());

    const policy = this.#act(time, task.state);
    const every = Math.max(1, Math.round(robot.solveEvery / robot.period));
    const due = this.#steps % every === 0;
    if (changed || due) {
      task.prepare?.(time);
      solver.solve(time, task.state, changed ? FIRST_ITERATIONS : 1);
    }
    if (due) this.#learnFromSolve(time, every * robot.period);
    solver.feedback(time, task.state, u);
    for (let i = 0; i < u.length; i++) u[i] = blend * u[i] + (1 - blend) * policy[i];
    if (!u.every(Number.isFinite)) throw new ControlFailure('The input is not finite.');

    this.#cost += robot.period * solver.flow(time, task.state, u, this.#rates);
    if (task.simulate) task.simulate(u);
    else this.#integrate(time, robot.period);
    if (!task.state.every(Number.isFinite) || !task.isValid(time + robot.period, task.state))
      throw new ControlFailure('The robot left its valid states.');
  }

  /** The midpoint rule, from the rates at the start. */
  #integrate(time: number, h: number): void {
    const [x, rates] = [this.#task.state, this.#rates];
    const middle = x.map((value, i) => value + (h / 2) * rates[i]);
    this.#student.solver.flow(time + h / 2, middle, this.#input, rates);
    for (let i = 0; i < x.length; i++) x[i] += h * rates[i];
  }

  /** Fills in the scaled observation and the action's transform. */
  #look(time: number, x: Float64Array): void {
    const { observationScale } = this.#student.robot;
    const seen = this.#task.observe(time, x);
    if (seen.length !== observationScale.length)
      throw new RangeError(
        `A task observes ${seen.length} numbers, and observationScale has ${observationScale.length}.`,
      );
    for (let i = 0; i < seen.length; i++) this.#observation[i] = observationScale[i] * seen[i];
    this.#task.transform?.(time, x, this.#transform);
  }

  #act(time: number, x: Float64Array): Float64Array {
    const { actionScale } = this.#student.robot;
    const { M, b } = this.#transform;
    this.#look(time, x);
    const output = this.#network.run(this.#observation);
    for (let i = 0; i < b.length; i++) {
      let sum = b[i];
      for (let j = 0; j < output.length; j++) sum += M[i][j] * actionScale[j] * output[j];
      this.#policyInput[i] = sum;
    }
    return this.#policyInput;
  }

  /** An evaluation scores the policy by the solve, and data generation takes samples from it. */
  #learnFromSolve(time: number, seconds: number): void {
    const { robot, solver } = this.#student;
    const { decimation, extraSamples, spread } = this.#job.setup.settings;
    const x = this.#task.state;
    this.#network.shares().forEach((share, i) => (this.#shares[i] += share));
    if (this.#job.kind !== 'data') {
      this.#hamiltonian += seconds * solver.hamiltonian(time, x, this.#policyInput).value;
    } else if (this.#solves % decimation === 0) {
      this.#sample(time, x);
      for (let n = 0; n < extraSamples; n++) {
        const near = x.map((value, i) => value + spread * robot.spread[i] * this.#random.normal());
        this.#sample(time, near);
      }
    }
    this.#solves++;
  }

  #sample(time: number, x: Float64Array): void {
    const { robot, shape } = this.#student;
    const sample = new Float32Array(this.#network.sampleSize);
    this.#look(time, x);
    const seen = { expert: this.#task.expert?.(time) ?? 0, observation: this.#observation };
    if (!(seen.expert >= 0 && seen.expert < shape.experts))
      throw new RangeError(`A task names expert ${seen.expert}, and there are ${shape.experts}.`);
    writeSample(sample, shape, seen, this.#lossAt(time, x), this.#transform, robot.actionScale);
    if (!sample.every(Number.isFinite)) throw new ControlFailure('A sample is not finite.');
    this.#samples.push(sample);
  }

  #lossAt(time: number, x: Float64Array): InputLoss {
    const { robot, solver } = this.#student;
    const about = solver.feedback(time, x);
    if (this.#job.setup.settings.loss === 'cloning')
      return cloningLoss(about, robot.cloningWeights);
    const { value, u, uu } = solver.hamiltonian(time, x, about);
    return { about, value, slope: u, curvature: uu };
  }

  #recording(): Recording | undefined {
    if (this.#frames.length === 0) return undefined;
    return {
      period: this.#frameEvery * this.#student.robot.period,
      bodies: this.#frames[0].length / 7,
      poses: Float32Array.from(this.#frames.flat()),
      roughness: this.#task.roughness,
    };
  }
}
