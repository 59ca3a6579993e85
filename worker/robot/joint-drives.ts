import type { MotorCommand } from '../learning/controller.ts';
import { clamp } from '../math/scalar.ts';
import { Signal } from '../network/signal.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import { jointAxes, type JointLayout, readAxes, writeAxes } from './joint-axes.ts';
import type { DriveMode, JointAxis, JointDescription, RobotDescription } from './drive-layout.ts';
import { unwind } from './unwind.ts';

/**
 * For a joint that turns and for one that slides: how fast it is led to a new position, its top
 * speed unless its own limit is lower, and how fast its velocity changes. A jump would throw the robot.
 */
const TURNING = { glide: 3, top: 20, acceleration: 20, effortUnit: 'N·m' };
const SLIDING = { glide: 0.5, top: 2, acceleration: 2, effortUnit: 'N' };
/** In rad or m: the most that a target is set off from its joint to bear a load. */
const MAX_GIVE = 0.3;

/** `rate` is how fast the setpoint may approach the target, a second. */
type Drive = NonNullable<JointAxis['drive']> & { rate: number };

/** Leads each joint of a robot to the target it is given, through the gains that the robot has. */
export class JointDrives {
  /** The position targets that the robot came with. */
  readonly stance: Float64Array;
  /** After it has given the engine its targets. */
  readonly written = new Signal();
  readonly #system: ArticulatedSystem;
  readonly #layout: JointLayout[];
  readonly #joints: JointDescription[];
  readonly #drives = new Map<number, Drive>();
  readonly #targets: Float64Array;
  /** What the robot is following, on its way to the targets. */
  readonly #setpoints: Float64Array;
  /** The engine's targets, with each setpoint in its place. */
  readonly #law: Record<DriveMode, Float64Array>;
  #gliding = false;

  /** `previous` drove the same robot before an edit, and its targets still hold. */
  constructor(system: ArticulatedSystem, previous?: JointDrives) {
    const joints = system.getJoints();
    this.#system = system;
    this.#layout = joints;
    const [q, u] = system.getPdTarget();
    const angles = this.#axesOf(q);
    const measured = this.#axesOf(system.getGeneralizedCoordinate());
    const { settings } = system.describe();
    const feedforward = Float64Array.from(settings?.feedforward ?? u.map(() => 0));
    const given = (this.#law = { position: angles.slice(), velocity: u, effort: feedforward });
    this.stance = angles;
    this.#targets = angles.slice();
    this.#setpoints = angles.slice();
    const gains = system.getControlMode() === 'FORCE_AND_TORQUE' ? undefined : system.getPdGains();

    this.#joints = joints.map((joint) => {
      const { name, type, body } = joint;
      const { mimic, velocity } = system.tree.bodies[body].joint!;
      const effort = motorRange(system, name);
      const modes = jointAxes(joint, angles).map(({ index }): DriveMode | undefined => {
        if (mimic || type === 'floating') return undefined;
        const mode = modeOf(gains?.[0][index], gains?.[1][index], effort !== undefined);
        if (!mode) return undefined;
        this.#targets[index] = this.#setpoints[index] = given[mode][index];
        if (previous) this.#continue(previous, index, mode, measured[index], type === 'continuous');
        return mode;
      });
      const axes = jointAxes(joint, this.#targets).map((axis, i) =>
        this.#drive(axis, modes[i], velocity, effort),
      );
      return { name, type, body, axes, follows: mimic?.joint };
    });
    if (this.#gliding) this.#command();
  }

  get targets(): number[] {
    return [...this.#targets];
  }

  describe(): RobotDescription {
    const { tree } = this.#system;
    const bodies = tree.bodies.map(({ name, parent, links }, body) => ({
      name,
      parent,
      mass: this.#system.getMass(body),
      links: links.map(({ link, pose }) => ({ name: link.name, pose })),
    }));
    const limp =
      this.#joints.some(({ type }) => type !== 'floating') &&
      [...this.#drives.values()].every(({ mode }) => mode === 'effort');
    return { floating: tree.floating, limp, bodies, joints: this.#joints };
  }

  positions(): Float64Array {
    return this.#axesOf(this.#system.getGeneralizedCoordinate());
  }

  readings(): Float64Array {
    const readings = this.positions();
    const u = this.#system.getGeneralizedVelocity();
    for (const [index, { mode }] of this.#drives)
      if (mode === 'velocity') readings[index] = u[index];
    return readings;
  }

  /** Whether it follows a position target. */
  isHeld(index: number): boolean {
    return this.#drives.get(index)?.mode === 'position';
  }

  /** The fastest that a held joint is led, in rad/s or m/s. */
  glideRate(index: number): number {
    return this.#drives.get(index)?.rate ?? 0;
  }

  /** Fills in the targets and the feedforward that the drives would give the engine. */
  readLaw({ position, velocity, feedforward }: MotorCommand): void {
    position.set(this.#law.position);
    velocity.set(this.#law.velocity);
    feedforward.set(this.#law.effort);
  }

  setTarget(index: number, value: number): void {
    if (!Number.isFinite(value)) throw new RangeError(`${value} is not a target.`);
    const drive = this.#drives.get(index);
    if (!drive) return;
    // A joint with no limits may have been driven out of its slider's range, and is not pulled back.
    const present = drive.mode === 'position' ? this.#targets[index] : drive.lower;
    this.#targets[index] = value === present ? value : clamp(value, drive.lower, drive.upper);
    this.#gliding = true;
  }

  /** Sets the target of every held joint. */
  aim(positions: Float64Array): void {
    for (const [index, { mode }] of this.#drives)
      if (mode === 'position') this.setTarget(index, positions[index]);
  }

  glide(timeStep: number): void {
    if (!this.#gliding) return;
    this.#gliding = false;
    for (const [index, { rate }] of this.#drives) {
      const gap = this.#targets[index] - this.#setpoints[index];
      const left = Math.abs(gap) - rate * timeStep;
      this.#setpoints[index] = this.#targets[index] - Math.sign(gap) * Math.max(left, 0);
      this.#gliding ||= left > 0;
    }
    this.#command();
  }

  /** Gives up the rest of any glide, and turns wheels and motors off. */
  halt(): void {
    for (const [index, { mode }] of this.#drives)
      if (mode !== 'position') this.#setpoints[index] = 0;
    this.#targets.set(this.#setpoints);
    this.#command();
  }

  /** Halts with each joint where it really is, so that none jumps when the motors come on. */
  holdHere(): void {
    this.#setpoints.set(this.positions());
    this.halt();
  }

  /** Takes over joints that something else drove, with targets at which gains `kp` exert `efforts`. */
  holdLoad(axes: readonly number[], efforts: Float64Array, kp: Float64Array): void {
    const held = [...this.#drives].filter(([axis]) => this.isHeld(axis) && axes.includes(axis));
    // A wheel that has rolled is brought back into its target's range.
    unwind(
      this.#system,
      new Map(held.map(([axis, { lower, upper }]) => [axis, (lower + upper) / 2])),
    );
    const positions = this.positions();
    for (const index of axes) {
      const give = kp[index] > 0 ? (efforts[index] - this.#law.effort[index]) / kp[index] : 0;
      this.#targets[index] = this.#setpoints[index] = this.isHeld(index)
        ? positions[index] + clamp(give, -MAX_GIVE, MAX_GIVE)
        : 0;
    }
    this.#command();
  }

  /** A joint that was not held before is led from where it is; a wheel just stays there. */
  #continue(
    previous: JointDrives,
    index: number,
    mode: DriveMode,
    position: number,
    isWheel: boolean,
  ): void {
    if (previous.#drives.get(index)?.mode === mode) {
      this.#targets[index] = previous.#targets[index];
      this.#setpoints[index] = previous.#setpoints[index];
    } else if (mode === 'position') {
      this.#setpoints[index] = position;
      if (isWheel) this.#targets[index] = position;
    }
    this.#gliding = true;
  }

  #drive(axis: JointAxis, mode?: DriveMode, speedLimit = Infinity, effort = [0, 0]): JointAxis {
    if (!mode) return axis;
    const { glide, top, acceleration, effortUnit } = axis.unit === 'm' ? SLIDING : TURNING;
    const speed = Math.min(top, speedLimit);
    const { rate, ...range } = {
      position: { ...axis, rate: Math.min(glide, speedLimit) },
      velocity: { unit: `${axis.unit}/s`, lower: -speed, upper: speed, rate: acceleration },
      effort: { unit: effortUnit, lower: effort[0], upper: effort[1], rate: Infinity },
    }[mode];
    const drive = { mode, unit: range.unit, lower: range.lower, upper: range.upper };
    this.#drives.set(axis.index, { ...drive, rate });
    return { ...axis, ...(mode === 'velocity' && range), drive };
  }

  #command(): void {
    const [q] = this.#system.getPdTarget();
    const law = this.#law;
    for (const [index, { mode }] of this.#drives) law[mode][index] = this.#setpoints[index];
    writeAxes(this.#layout, law.position, q);
    this.#system.setPdTarget(q, law.velocity);
    this.#system.setGeneralizedForce(law.effort);
    this.written.emit();
  }

  #axesOf(q: Float64Array): Float64Array {
    const axes = new Float64Array(this.#system.getDOF());
    readAxes(this.#layout, q, axes);
    return axes;
  }
}

function modeOf(kp = 0, kd = 0, hasMotor = false): DriveMode | undefined {
  if (kp > 0) return 'position';
  if (kd > 0) return 'velocity';
  return hasMotor ? 'effort' : undefined;
}

/** The least and most that the joint's motor exerts, if it has a motor with limits. */
function motorRange({ model }: ArticulatedSystem, joint: string): number[] | undefined {
  const motor = model.actuators?.find((one) => one.joint === joint && one.type === 'motor');
  const ends = motor?.controlRange.map((end) => motor.gear * clamp(end, ...motor.forceRange));
  return ends?.every(Number.isFinite) ? ends.sort((a, b) => a - b) : undefined;
}
