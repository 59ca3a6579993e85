// Walks a quadruped: MPC on a single rigid body, and inverse dynamics on the whole robot.
import type { Vec3 } from '../../math/spatial.ts';
import { bounded } from '../../robot/settings.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import {
  ControlFailure,
  type ControlContext,
  type FeedbackController,
  type MotionPlan,
  type MotorCommand,
} from '../controller.ts';
import { StateIndex } from '../generated/layout.ts';
import { deriveQuadruped, naturalTime, type Quadruped } from '../legged/quadruped.ts';
import { LEGGED_SIZE, StateReader } from '../legged/single-body.ts';
import { footPosition } from '../legged/torques.ts';
import {
  wholeBodySettings,
  writeWholeBodyTorques,
  type WholeBodySettings,
} from '../legged/whole-body.ts';
import { Walker } from '../legged/walker.ts';
import { leggedPlan } from './legged-plan.ts';
import { LeggedProblem } from './legged-problem.ts';
import { declareLeggedSettings, gaitOf, type LeggedSettings } from './legged-settings.ts';

/** In units of the natural time. */
const SOLVE_EVERY = 0.12;
const FIRST_ITERATIONS = 3;
/** In rad. Past this it is falling, and Euler angles near their singularity. */
const MOST_TILT = 1;

export class LeggedMpc implements FeedbackController {
  readonly period = 0.005;
  readonly observation = new Float64Array(LEGGED_SIZE);
  readonly action = new Float64Array(LEGGED_SIZE);
  readonly #system: ArticulatedSystem;
  readonly #robot: Quadruped;
  readonly #settings: LeggedSettings;
  readonly #reader: StateReader;
  readonly #torques: WholeBodySettings;
  #run?: { problem: LeggedProblem; walker: Walker; time: number; solvedAt: number };

  constructor({ system, parameters }: ControlContext) {
    const robot = (this.#robot = deriveQuadruped(system));
    const { dofs, inertial } = robot;
    this.#system = system;
    this.#settings = declareLeggedSettings(parameters, robot);
    this.#reader = new StateReader(system, dofs, inertial);
    this.#torques = wholeBodySettings(robot);
  }

  get axes(): readonly number[] {
    return this.#robot.dofs;
  }

  get stance(): readonly number[] {
    return this.#robot.stance;
  }

  get atRest(): boolean {
    return this.#run?.walker.standing ?? true;
  }

  start(): void {
    const gravity = -this.#system.storage.scene.settings.gravity[2];
    const problem = this.#run?.problem ?? new LeggedProblem(this.#robot, gravity);
    problem.solver.reset();
    const walker = new Walker(this.#robot, this.#reader.read(this.observation), this.#feet());
    this.#run = { problem, walker, time: 0, solvedAt: -Infinity };
  }

  stop(): void {}

  update(command: Vec3, seconds: number, motors: MotorCommand): void {
    const run = this.#run!;
    const x = this.#reader.read(this.observation);
    if (Math.hypot(x[StateIndex.Angles + 1], x[StateIndex.Angles + 2]) > MOST_TILT)
      throw new ControlFailure('The robot has tipped over.');
    run.time += seconds;
    if (run.time - run.solvedAt >= SOLVE_EVERY * naturalTime(this.#robot)) this.#solve(command);

    run.problem.solver.feedback(run.time, x, this.action);
    const { mode } = run.walker.schedule.phaseAt(run.time);
    const support = { mode, friction: bounded(this.#settings.friction) };
    writeWholeBodyTorques(this.#system, this.#torques, this.action, support, motors);
    this.#robot.dofs.forEach((dof, i) => {
      motors.position[dof] = x[StateIndex.Joints + i];
      motors.kp[dof] = 0;
    });
  }

  plan(): MotionPlan {
    const knots = this.#run?.problem.solver.knots() ?? [];
    return leggedPlan(this.#robot.legs, knots, this.observation, this.action);
  }

  #solve(command: Vec3): void {
    const run = this.#run!;
    const { problem, walker, time } = run;
    const settings = this.#settings;
    const first = run.solvedAt === -Infinity;
    walker.update(time, first ? 0 : time - run.solvedAt, command, this.observation, this.#feet(), {
      gait: gaitOf(settings),
      bodyHeight: bounded(settings.bodyHeight),
      stepTime: bounded(settings.stepTime),
      horizon: problem.horizon,
    });
    problem.tune(settings);
    problem.setTarget({ time, state: walker.target, command: walker.pace });
    problem.setGround(walker.footing.plane, walker.footing.footholds);
    problem.setPhases(walker.schedule.phases);
    problem.solver.solve(time, this.observation, first ? FIRST_ITERATIONS : 1);
    run.solvedAt = time;
  }

  #feet(): Vec3[] {
    return this.#torques.feet.map((foot) => footPosition(this.#system, foot));
  }
}
