// Fills in the legged problem of wasm/control for one robot.
import { mapThree, solveColumns, UNIT_AXES } from '../../math/columns.ts';
import { STANDARD_GRAVITY } from '../../math/scalar.ts';
import { dot, toVec3, type Vec3 } from '../../math/spatial.ts';
import { bounded } from '../../robot/settings.ts';
import type { Arena } from '../../simulation/heap.ts';
import {
  HingeView,
  LeggedModelView,
  LegView,
  PhaseView,
  type Kernel,
} from '../generated/layout.ts';
import type { Phase } from '../legged/gait.ts';
import { poseLeg } from '../legged/leg.ts';
import { naturalTime, type Quadruped } from '../legged/quadruped.ts';
import { inertiaColumns, LEGGED_SIZE } from '../legged/single-body.ts';
import type { LeggedSettings } from './legged-settings.ts';
import { Solver } from './solver.ts';

/** In units of the natural time. */
const HORIZON = 3.6;
const TIME_STEP = 0.15;
const PENALTY = 50;
const MOST_PHASES = 16;
/** In rad. A joint with no limits is given some that it never nears. */
const FAR = 100;

/** The costs, in units of the robot's size, natural time and weight. */
const COST = {
  velocity: [80, 80, 160],
  spin: 3,
  position: 160,
  height: 400,
  heading: 500,
  tilt: 400,
  joints: 20,
  forces: 260,
  footSpeed: 15,
};

/** In the same units. A foot lands briskly, so that it is not long late where the ground is lower. */
const SWING = { liftOff: 0.1, touchDown: 0.22, gain: 3 };

/** Where the robot should be, and how that moves on. */
export interface Target {
  time: number;
  state: Float64Array;
  /** Forward, left and yaw rate. */
  command: Vec3;
}

export class LeggedProblem {
  readonly solver: Solver;
  readonly horizon: number;
  readonly #robot: Quadruped;
  #model!: LeggedModelView;
  #legs: LegView[] = [];
  #phases: PhaseView[] = [];

  constructor(robot: Quadruped, gravity: number) {
    const time = naturalTime(robot);
    this.#robot = robot;
    this.horizon = HORIZON * time;
    const pose = (arena: Arena<Kernel>, knots: number): number =>
      arena.heap.kernel.poseLegged(this.#build(arena, gravity), knots);
    this.solver = new Solver(
      { states: LEGGED_SIZE, inputs: LEGGED_SIZE, pose },
      { horizon: this.horizon, timeStep: TIME_STEP * time, penalty: PENALTY },
    );
  }

  tune({ weights, stepHeight, friction }: LeggedSettings): void {
    const { size, inertial, legs, stance } = this.#robot;
    const model = this.#model;
    const time = naturalTime(this.#robot);
    const speed = size / time;
    const weight = inertial.mass * STANDARD_GRAVITY;
    // The state holds I ω / m.
    const gyration = mapThree((i) => inertial.inertia[4 * i] / inertial.mass);
    const spin = (i: number): number =>
      (COST.spin * time ** 2) / (i < 2 ? gyration[0] * gyration[1] : gyration[2] ** 2);
    model.heap.write(model.stateWeights, [
      ...COST.velocity.map((cost) => (bounded(weights.velocity) * cost) / speed ** 2),
      ...mapThree((i) => bounded(weights.spin) * spin(i)),
      ...new Array<number>(2).fill((bounded(weights.position) * COST.position) / size ** 2),
      (bounded(weights.height) * COST.height) / size ** 2,
      bounded(weights.heading) * COST.heading,
      ...new Array<number>(2).fill(bounded(weights.tilt) * COST.tilt),
      ...new Array<number>(12).fill(bounded(weights.joints) * COST.joints),
    ]);
    model.forceWeight = (bounded(weights.forces) * COST.forces) / weight ** 2;
    legs.forEach((leg, i) => {
      const { jacobian } = poseLeg(leg, toVec3(stance, 3 * i));
      const cost = (bounded(weights.foot_speed) * COST.footSpeed) / speed ** 2;
      this.#legs[i].effort.set(jacobian.flatMap((a) => jacobian.map((b) => cost * dot(a, b))));
    });
    model.friction = bounded(friction);
    model.swingHeight = bounded(stepHeight);
  }

  setTarget({ time, state, command }: Target): void {
    this.#model.heap.write(this.#model.target, state);
    this.#model.command.set(command);
    this.#model.targetTime = time;
  }

  /** A foot's centre stands at z = x · plane[0] + y · plane[1] + plane[2], and last stood at its foothold. */
  setGround(plane: Vec3, footholds: readonly Vec3[]): void {
    this.#model.ground.set(plane);
    footholds.forEach((foothold, i) => this.#legs[i].foothold.set(foothold));
  }

  setPhases(phases: readonly Phase[]): void {
    this.#model.phaseCount = Math.min(phases.length, MOST_PHASES);
    phases.slice(0, MOST_PHASES).forEach((phase, i) => Object.assign(this.#phases[i], phase));
  }

  #build(arena: Arena<Kernel>, gravity: number): number {
    const { legs, inertial, size } = this.#robot;
    const time = naturalTime(this.#robot);
    const weight = inertial.mass * STANDARD_GRAVITY;
    const model = (this.#model = arena.struct(LeggedModelView));
    this.#phases = arena.structs(PhaseView, MOST_PHASES);
    this.#legs = arena.structs(LegView, legs.length);
    legs.forEach(({ hinges, tip }, i) => {
      const views = arena.structs(HingeView, hinges.length);
      hinges.forEach(({ origin, axis, lower, upper }, k) => {
        views[k].origin.set(origin);
        views[k].axis.set(axis);
        views[k].lower = Math.max(lower, -FAR);
        views[k].upper = Math.min(upper, FAR);
      });
      this.#legs[i].hinges = views[0].address;
      this.#legs[i].foot.set(tip);
    });
    model.legs = this.#legs[0].address;
    model.phases = this.#phases[0].address;
    model.target = arena.allocate(8 * LEGGED_SIZE);
    model.stateWeights = arena.allocate(8 * LEGGED_SIZE);

    model.mass = inertial.mass;
    model.gravity = gravity;
    model.com.set(inertial.com);
    model.inverseInertia.set(
      UNIT_AXES.flatMap((axis) => solveColumns(inertiaColumns(inertial), axis)),
    );
    model.liftOffSpeed = (SWING.liftOff * size) / time;
    model.touchDownSpeed = (SWING.touchDown * size) / time;
    model.swingGain = SWING.gain / time;
    model.coneRounding = 0.01 * weight;
    // Each barrier is μ and δ.
    model.coneBarrier.set([0.1, 0.01 * weight]);
    model.limitBarrier.set([0.2, 0.05]);
    return model.address;
  }
}
