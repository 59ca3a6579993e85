// Between the single body's state and input, and the whole robot in the engine.
import { solveColumns } from '../../../math/columns.ts';
import { cross, scale, subtract, toVec3 } from '../../../math/spatial.ts';
import type { ArticulatedSystem } from '../../../simulation/articulated/articulated-system.ts';
import { lowerToGround } from '../../../simulation/stance.ts';
import { applyCommand } from '../../apply-command.ts';
import { MotorCommand } from '../../controller.ts';
import { StateIndex } from '../../generated/layout.ts';
import type { Quadruped } from '../../legged/quadruped.ts';
import { inertiaColumns, StateReader } from '../../legged/single-body.ts';
import {
  wholeBodySettings,
  writeWholeBodyTorques,
  type WholeBodySettings,
} from '../../legged/whole-body.ts';
import { heightAboveTerrain } from '../../policy/senses.ts';
import type { Stage } from '../../rollout/stage.ts';
import { orientationOf, type Walking } from './quadruped-task.ts';
import { posesOf } from './staging.ts';

function takePose(system: ArticulatedSystem, { dofs }: Quadruped, x: Float64Array): void {
  const q = system.getGeneralizedCoordinate();
  q.set([...toVec3(x, StateIndex.Position), ...orientationOf(x)]);
  for (const { velocityIndex, coordinateIndex } of system.getJoints())
    if (dofs.includes(velocityIndex))
      q[coordinateIndex] = x[StateIndex.Joints + dofs.indexOf(velocityIndex)];
  system.setGeneralizedCoordinate(q);
}

/** Draws a task that runs on the MPC's own model. */
export function modelPoses(
  system: ArticulatedSystem,
  robot: Quadruped,
  x: Float64Array,
): () => number[] {
  return () => {
    takePose(system, robot, x);
    return posesOf(system);
  };
}

export class EnginePlant {
  readonly #stage: Stage;
  readonly #state: Float64Array;
  readonly #friction: number;
  readonly #torques: WholeBodySettings;
  readonly #reader: StateReader;
  readonly #motors: MotorCommand;
  readonly #limits: [Float64Array, Float64Array];

  /** Stands the robot on the ground in the level state `x`, which it then keeps up to date. */
  constructor(stage: Stage, { robot, friction }: Walking, x: Float64Array) {
    const { world, system } = stage;
    const { dofs, inertial } = robot;
    this.#stage = stage;
    this.#state = x;
    this.#friction = friction;
    this.#torques = wholeBodySettings(robot);
    this.#reader = new StateReader(system, dofs, inertial);
    this.#motors = new MotorCommand(system.getDOF());
    this.#limits = system.getActuationLimits();

    takePose(system, robot, x);
    lowerToGround(world, system);
    const momentum = scale(toVec3(x, StateIndex.AngularMomentum), inertial.mass);
    const omega = solveColumns(inertiaColumns(inertial), momentum);
    const u = new Float64Array(system.getDOF());
    u.set([...subtract(toVec3(x, StateIndex.Velocity), cross(omega, inertial.com)), ...omega]);
    system.setGeneralizedVelocity(u);
    this.#measure();
  }

  step(input: Float64Array, mode: number, seconds: number): void {
    const { world, system, ground } = this.#stage;
    const support = { mode, friction: this.#friction };
    writeWholeBodyTorques(system, this.#torques, input, support, this.#motors);
    applyCommand(system, this.#torques.dofs, this.#motors, this.#limits);
    for (let n = Math.round(seconds / world.getTimeStep()); n > 0; n--) world.integrate();
    this.#measure();
    ground?.follow(toVec3(this.#state, StateIndex.Position));
  }

  poses(): number[] {
    return posesOf(this.#stage.system);
  }

  #measure(): void {
    const x = this.#reader.read(this.#state);
    x[StateIndex.Position + 2] = heightAboveTerrain(this.#stage, toVec3(x, StateIndex.Position));
  }
}
