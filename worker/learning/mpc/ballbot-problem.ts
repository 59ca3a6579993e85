// Fills in the ballbot problem of wasm/control for one robot.
import { ZERO, type Vec3 } from '../../math/spatial.ts';
import type { Arena } from '../../simulation/heap.ts';
import type { Ballbot } from '../ballbot/ballbot.ts';
import { BallbotIndex, BallbotModelView, type Kernel } from '../generated/layout.ts';
import { Solver, type SolverSettings } from './solver.ts';

const SETTINGS: SolverSettings = { horizon: 2, timeStep: 0.04, penalty: 100 };

/** What each cost is of, and its weight in SI units. */
export const BALLBOT_COSTS = {
  position: ["the ball's position", 100],
  heading: ["the body's yaw", 400],
  velocity: ["the ball's velocity", 40],
  yaw_rate: ["the body's yaw rate", 40],
  tilt_rate: ["the body's pitch and roll rates", 20],
  torque: ["the wheels' torques", 2],
} as const;

/** In kg·m: the body's first moment over the wheels' gear, on the robot that the torque's weight suits. */
const USUAL_LOAD = 1.86875;

export type BallbotCost = keyof typeof BALLBOT_COSTS;

export class BallbotProblem {
  readonly solver: Solver;
  readonly #robot: Ballbot;
  #model!: BallbotModelView;

  /** It starts with the usual weights, and its target at rest at the origin. */
  constructor(robot: Ballbot, gravity: number, settings: Partial<SolverSettings> = {}) {
    this.#robot = robot;
    const pose = (arena: Arena<Kernel>, knots: number): number =>
      arena.heap.kernel.poseBallbot(this.#build(arena, gravity), knots);
    const setup = { states: BallbotIndex.Size, inputs: 3, pose };
    this.solver = new Solver(setup, { ...SETTINGS, ...settings });
    this.tune(() => 1);
  }

  /** Multiplies each usual weight by a factor. */
  tune(factorOf: (cost: BallbotCost) => number): void {
    const { moment, wheelRadius, ballRadius } = this.#robot;
    const model = this.#model;
    const weight = (cost: BallbotCost): number => factorOf(cost) * BALLBOT_COSTS[cost][1];
    const pair = (cost: BallbotCost): number[] => [weight(cost), weight(cost)];
    model.heap.write(model.stateWeights, [
      ...[...pair('position'), weight('heading'), 0, 0],
      ...[...pair('velocity'), weight('yaw_rate'), ...pair('tilt_rate')],
    ]);
    const load = (moment[2] * wheelRadius) / ballRadius;
    model.inputWeight = weight('torque') * (USUAL_LOAD / load) ** 2;
  }

  /** At `time` the target is at `pose`, which is x, y and yaw, and moves on at `pace`. */
  setTarget(time: number, pose: Vec3, pace: Vec3 = ZERO): void {
    this.#model.target.set(pose);
    this.#model.pace.set(pace);
    this.#model.targetTime = time;
  }

  #build(arena: Arena<Kernel>, gravity: number): number {
    const { masses, moment, inertia, armature, wheels, ballRadius } = this.#robot;
    const model = (this.#model = arena.struct(BallbotModelView));
    model.stateWeights = arena.allocate(8 * BallbotIndex.Size);
    model.inverseMass.set(masses.map((mass) => 1 / mass));
    model.moment.set(moment);
    model.inertia.set(inertia);
    model.armature.set(armature);
    model.wheels.set(wheels.flat());
    model.ballRadius = ballRadius;
    model.gravity = gravity;
    return model.address;
  }
}
