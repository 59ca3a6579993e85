import { applyCommand } from '../learning/apply-command.ts';
import { MotorCommand } from '../learning/controller.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import type { JointDrives } from './joint-drives.ts';
import type { Motors } from './motors.ts';

const FADE_SECONDS = 0.3;
const TERMS = ['position', 'velocity', 'kp', 'kd', 'feedforward', 'maxEffort'] as const;

/**
 * Lends joints to a feedback controller, and takes them back, with no step in torque. The new law has
 * its gains at once, which a balancing robot needs, and what it lacks of the old torque is added and faded out.
 */
export class Mixer {
  readonly #system: ArticulatedSystem;
  readonly #drives: JointDrives;
  readonly #motors: Motors;
  readonly #given: MotorCommand;
  readonly #mixed: MotorCommand;
  readonly #offsets: Float64Array;
  #lent: readonly number[] = [];
  /** Those that are lent, and those that are still fading back. */
  #written: readonly number[] = [];
  #fadeLeft = 0;

  constructor(system: ArticulatedSystem, drives: JointDrives, motors: Motors) {
    this.#system = system;
    this.#drives = drives;
    this.#motors = motors;
    this.#given = new MotorCommand(system.getDOF());
    this.#mixed = new MotorCommand(system.getDOF());
    this.#offsets = new Float64Array(system.getDOF());
    for (const source of [drives, motors]) source.written.add(() => this.#write());
  }

  get fading(): boolean {
    return this.#fadeLeft > 0;
  }

  /**
   * The first command for some axes begins a fade. The drives of a robot that `balances` are a prop
   * that no wheel could stand in for, so only another controller's torque is carried over.
   */
  command(axes: readonly number[], command: MotorCommand, balances: boolean): void {
    for (const term of TERMS) this.#given[term].set(command[term]);
    if (this.#lent.length > 0) return this.#write();
    this.#lent = axes;
    this.#written = [...new Set([...this.#written, ...axes])];
    const justTakenBack = this.#fadeLeft === FADE_SECONDS;
    if (balances && !justTakenBack) {
      this.#fadeLeft = 0;
      this.#write();
    } else this.#fadeFrom(this.#system.getGeneralizedForce());
  }

  /** The drives hold the joints where they are, under the load that they bear. */
  takeBack(): void {
    const axes = this.#lent;
    if (axes.length === 0) return;
    const efforts = this.#system.getGeneralizedForce();
    this.#lent = [];
    this.#drives.holdLoad(axes, efforts, this.#motors.kp);
    this.#fadeFrom(efforts);
  }

  /** Takes the joints back with no fade, and leaves nothing of the controller in the engine. */
  cut(): void {
    this.takeBack();
    this.advance(Infinity);
  }

  advance(seconds: number): void {
    if (this.#fadeLeft === 0) return;
    this.#fadeLeft = Math.max(this.#fadeLeft - seconds, 0);
    this.#write();
    if (this.#fadeLeft === 0) this.#written = this.#lent;
  }

  #fadeFrom(efforts: Float64Array): void {
    const { position, velocity, kp, kd, feedforward } = this.#law();
    const q = this.#drives.positions();
    const u = this.#system.getGeneralizedVelocity();
    for (const i of this.#written)
      this.#offsets[i] =
        efforts[i] - feedforward[i] - kp[i] * (position[i] - q[i]) - kd[i] * (velocity[i] - u[i]);
    this.#fadeLeft = FADE_SECONDS;
    this.#write();
  }

  #law(): MotorCommand {
    const law = this.#mixed;
    this.#drives.readLaw(law);
    law.kp.set(this.#motors.kp);
    law.kd.set(this.#motors.kd);
    law.maxEffort.fill(Infinity);
    for (const term of TERMS)
      for (const axis of this.#lent) law[term][axis] = this.#given[term][axis];
    return law;
  }

  #write(): void {
    if (this.#written.length === 0) return;
    const law = this.#law();
    const t = this.#fadeLeft / FADE_SECONDS;
    for (const axis of this.#written)
      law.feedforward[axis] += t * t * (3 - 2 * t) * this.#offsets[axis];
    applyCommand(this.#system, this.#written, law, this.#motors.limits);
  }
}
