import { Signal } from '../network/signal.ts';
import type { ParameterContainer } from '../parameters/container.ts';
import type { Parameter } from '../parameters/parameter.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import type { JointDrives } from './joint-drives.ts';
import type { DriveMode } from './drive-layout.ts';
import { axisNames } from './kinematics.ts';
import { bounded } from './settings.ts';

/** A joint's gain or limit may be set up to this many times the robot's own. */
const HEADROOM = 10;

const KEY_CHARACTERS = 256;

export type MotorMode = 'off' | 'damping' | 'on';

/** One driven degree of freedom. */
export interface Motor {
  name: string;
  /** Its index in u. */
  axis: number;
  mode: DriveMode;
  lower: number;
  upper: number;
  kp?: Parameter;
  kd?: Parameter;
  maxEffort?: Parameter;
}

/** A robot's gains and effort limits, as live parameters. */
export class Motors {
  readonly all: Motor[];
  /** The most that each axis can exert either way, as the robot came. */
  readonly ratings: Float64Array;
  /** After it has given the engine its gains and limits. */
  readonly written = new Signal();
  /** What it last gave. */
  kp: Float64Array;
  kd: Float64Array;
  limits: [upper: Float64Array, lower: Float64Array];
  readonly #system: ArticulatedSystem;
  readonly #gains: [kp: Float64Array, kd: Float64Array];
  readonly #limits: [upper: Float64Array, lower: Float64Array];
  readonly #scales: Record<'kp' | 'kd' | 'effort', Parameter>;

  constructor(system: ArticulatedSystem, drives: JointDrives, root: ParameterContainer) {
    const gains = root.container('gains');
    const scale = (name: string, max: number, description: string): Parameter =>
      gains.declare(name, { value: 1, min: 0, max, description });
    this.#system = system;
    this.#limits = system.getActuationLimits();
    this.#scales = {
      kp: scale('kp_scale', 4, "Multiplies every joint's stiffness."),
      kd: scale('kd_scale', 4, "Multiplies every joint's damping."),
      effort: scale('effort_scale', 2, "Multiplies every joint's effort limit."),
    };
    this.ratings = this.#limits[0].map((upper, axis) => Math.max(upper, -this.#limits[1][axis]));

    const names = axisNames(system.tree);
    const [kp, kd] = (this.#gains = system.getPdGains());
    if (system.getControlMode() === 'FORCE_AND_TORQUE')
      for (const unused of [kp, kd]) unused.fill(0);
    [this.kp, this.kd, this.limits] = [kp, kd, this.#limits];
    const axes = drives.describe().joints.flatMap((joint) => joint.axes);
    this.all = axes.flatMap(({ index: axis, unit, drive }): Motor[] => {
      if (!drive) return [];
      const own = root.container('joints').container(keyOf(names[axis], axis));
      const declare = (name: string, value: number, unit: string): Parameter | undefined =>
        value > 0 && value < Infinity
          ? own.declare(name, { value, min: 0, max: roundUp(HEADROOM * value), unit })
          : undefined;
      const [effort, length] = unit.startsWith('m') ? ['N', 'm'] : ['N·m', 'rad'];
      return [
        {
          name: names[axis],
          axis,
          mode: drive.mode,
          lower: drive.lower,
          upper: drive.upper,
          kp: declare('kp', kp[axis], `${effort}/${length}`),
          kd: declare('kd', kd[axis], `${effort}·s/${length}`),
          maxEffort: declare('max_effort', this.ratings[axis], effort),
        },
      ];
    });
  }

  /** Gives the engine back what the robot came with. */
  restore(): void {
    this.#system.setPdGains(...this.#gains);
    this.#system.setActuationLimits(...this.#limits);
  }

  /** Gives the engine what the parameters now say. */
  apply(mode: MotorMode): void {
    const [kp, kd] = this.#gains.map((gains) => gains.slice());
    const [upper, lower] = this.#limits.map((limits) => limits.slice());
    const scaled = (own: Parameter | undefined, scale: Parameter): number =>
      own ? bounded(own) * bounded(scale) : 0;
    for (const { axis, ...motor } of this.all) {
      kp[axis] = mode === 'on' ? scaled(motor.kp, this.#scales.kp) : 0;
      kd[axis] = mode === 'off' ? 0 : scaled(motor.kd, this.#scales.kd);
      const share = motor.maxEffort
        ? scaled(motor.maxEffort, this.#scales.effort) / this.ratings[axis]
        : 1;
      for (const limits of [upper, lower]) limits[axis] = mode === 'off' ? 0 : share * limits[axis];
    }
    this.#system.setPdGains(kp, kd);
    this.#system.setActuationLimits(upper, lower);
    [this.kp, this.kd, this.limits] = [kp, kd, [upper, lower]];
    this.written.emit();
  }
}

/** A joint's name may be longer than a parameter's path. */
function keyOf(name: string, axis: number): string {
  return name.length <= KEY_CHARACTERS ? name : `${name.slice(0, KEY_CHARACTERS)}#${axis}`;
}

/** To one significant digit, for the end of a slider. */
function roundUp(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(value));
  return Number((Math.ceil(value / unit) * unit).toPrecision(1));
}
