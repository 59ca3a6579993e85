// Walks a quadruped: MPC on a single rigid body, and inverse dynamics on the whole robot.
import { add, dot, quatFromRpy, rotate, subtract, toVec3, type Vec3 } from '../../math/spatial.ts';
import { bounded } from '../../robot/settings.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import {
  ControlFailure,
  type ControlContext,
  type FeedbackController,
  type MotionPlan,
  type MotorCommand,
} from '../controller.ts';
import { InputIndex, StateIndex } from '../generated/layout.ts';
import { stands, type Gait } from '../legged/gait.ts';
import { poseLeg } from '../legged/leg.ts';
import { deriveQuadruped, type Quadruped } from '../legged/quadruped.ts';
import { LEGGED_SIZE, StateReader } from '../legged/single-body.ts';
import { footPosition, type TorqueSettings } from '../legged/torques.ts';
import { writeWholeBodyTorques } from '../legged/whole-body.ts';
import { Walker } from '../legged/walker.ts';
import { LeggedProblem, T } from './legged-problem.ts';
import { declareLeggedSettings, naturalTime, type LeggedSettings } from './legged-settings.ts';

/** In units of the natural time. */
const SOLVE_EVERY = T('SE', 0.12);
const FIRST_ITERATIONS = 3;
/** In rad. Past this it is falling, and Euler angles near their singularity. */
const MOST_TILT = 1;

export class LeggedMpc implements FeedbackController {
  readonly period = T('PER', 0.005);
  readonly observation = new Float64Array(LEGGED_SIZE);
  readonly action = new Float64Array(LEGGED_SIZE);
  readonly #system: ArticulatedSystem;
  readonly #robot: Quadruped;
  readonly #settings: LeggedSettings;
  readonly #reader: StateReader;
  readonly #torques: TorqueSettings;
  #run?: { problem: LeggedProblem; walker: Walker; time: number; solvedAt: number };

  constructor({ system, parameters }: ControlContext) {
    const robot = (this.#robot = deriveQuadruped(system));
    const { legs, dofs, inertial } = robot;
    this.#system = system;
    this.#settings = declareLeggedSettings(parameters, robot);
    this.#reader = new StateReader(system, dofs, inertial);
    this.#torques = {
      feet: legs.map(({ foot }) => foot),
      dofs,
      inertial,
      velocityGain: T('VG', 12) / naturalTime(robot),
    };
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

    const { solver } = run.problem;
    solver.feedback(run.time, x, this.action);

    const { inertial, size, dofs } = this.#robot;
    const time = naturalTime(this.#robot);
    const { mode } = run.walker.schedule.phaseAt(run.time);
    writeWholeBodyTorques(this.#system, this.#torques, this.action, mode, motors);
    dofs.forEach((dof, i) => {
      const standing = stands(mode, Math.floor(i / 3));
      const { damping } = this.#system.storage.dofs[dof];
      motors.position[dof] = x[StateIndex.Joints + i];
      motors.kp[dof] = 0;
      motors.kd[dof] =
        ((standing ? T('KDS', 0.07) : T('KD', 0.07)) * inertial.mass * size ** 2) / time;
      motors.feedforward[dof] += damping * motors.velocity[dof];
    });
  }

  plan(): MotionPlan {
    const run = this.#run;
    const knots = run?.problem.solver.knots() ?? [];
    const { legs } = this.#robot;
    const onFloor = (centre: Vec3, leg: number): Vec3 =>
      subtract(centre, [0, 0, legs[leg].foot.radius]);
    const footholds = knots.slice(1).flatMap(({ mode, state }, k) =>
      legs.flatMap((leg, i) => {
        if (!stands(mode, i) || stands(knots[k].mode, i)) return [];
        const [yaw, pitch, roll] = toVec3(state, StateIndex.Angles);
        const { position } = poseLeg(leg, toVec3(state, StateIndex.Joints + 3 * i));
        return [
          onFloor(
            add(
              toVec3(state, StateIndex.Position),
              rotate(quatFromRpy([roll, pitch, yaw]), position),
            ),
            i,
          ),
        ];
      }),
    );
    const forces = this.#feet()
      .map((foot, leg) => ({
        point: onFloor(foot, leg),
        force: toVec3(this.action, InputIndex.Forces + 3 * leg),
      }))
      .filter(({ force }) => dot(force, force) > 1e-6);
    return {
      path: knots.map(({ state }) => toVec3(state, StateIndex.Position)),
      footholds,
      forces,
    };
  }

  #solve(command: Vec3): void {
    const run = this.#run!;
    const { problem, walker, time } = run;
    const settings = this.#settings;
    const first = run.solvedAt === -Infinity;
    const gait = settings.gait.asString();
    walker.update(time, first ? 0 : time - run.solvedAt, command, this.observation, this.#feet(), {
      gait: gait as Gait,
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
