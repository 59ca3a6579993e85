// Balances a ballbot and drives it about.
import { add, transformPoint, type Vec3 } from '../../math/spatial.ts';
import type { Parameter } from '../../parameters/parameter.ts';
import { bounded } from '../../robot/settings.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import {
  BALLBOT_AXES,
  deriveBallbot,
  readState,
  writeWheelTorques,
  type Ballbot,
} from '../ballbot/ballbot.ts';
import { ballCentreOf } from '../ballbot/chain.ts';
import { BallbotTarget } from '../ballbot/target.ts';
import type {
  ControlContext,
  FeedbackController,
  MotionPlan,
  MotorCommand,
} from '../controller.ts';
import { BallbotIndex } from '../generated/layout.ts';
import { BALLBOT_COSTS, BallbotProblem, type BallbotCost } from './ballbot-problem.ts';

/** In seconds. The feedback law of the last solve fills the time between. */
const SOLVE_EVERY = 0.02;
const FIRST_ITERATIONS = 3;
/** Forward, left and yaw. A robot that was dragged further away comes back no faster. */
const REACH: Vec3 = [1, 1, 1];

export class BallbotMpc implements FeedbackController {
  readonly axes = BALLBOT_AXES;
  readonly period = 0.0025;
  readonly atRest = false;
  readonly observation = new Float64Array(BallbotIndex.Size);
  readonly action = new Float64Array(3);
  readonly #system: ArticulatedSystem;
  readonly #robot: Ballbot;
  readonly #weights: Record<BallbotCost, Parameter>;
  #problem?: BallbotProblem;
  #target?: BallbotTarget;
  #time = 0;
  #solvedAt = -Infinity;

  constructor({ system, parameters }: ControlContext) {
    this.#system = system;
    this.#robot = deriveBallbot(system);
    const weights = parameters.container('mpc').container('weights');
    const declared = Object.entries(BALLBOT_COSTS).map(([name, [what]]) => {
      const description = `Multiplies the cost of ${what}.`;
      return [name, weights.declare(name, { value: 1, min: 0.1, max: 10, description })];
    });
    this.#weights = Object.fromEntries(declared) as Record<BallbotCost, Parameter>;
  }

  start(): void {
    const gravity = -this.#system.storage.scene.settings.gravity[2];
    this.#problem ??= new BallbotProblem(this.#robot, gravity);
    this.#problem.solver.reset();
    this.#target = new BallbotTarget(this.#system.getGeneralizedCoordinate());
    this.#time = 0;
    this.#solvedAt = -Infinity;
  }

  stop(): void {}

  update(command: Vec3, seconds: number, motors: MotorCommand): void {
    const [problem, target] = [this.#problem!, this.#target!];
    const x = readState(this.#system, this.observation);
    const time = (this.#time += seconds);
    target.advance(command, seconds, x);
    if (time - this.#solvedAt > SOLVE_EVERY - this.period / 2) {
      problem.tune((cost) => bounded(this.#weights[cost]));
      problem.setTarget(time, target.poseWithin(REACH, x), target.pace);
      problem.solver.solve(time, x, this.#solvedAt < 0 ? FIRST_ITERATIONS : 1);
      this.#solvedAt = time;
    }
    writeWheelTorques(this.#robot, x, problem.solver.feedback(time, x, this.action), motors);
  }

  /** The path is where the ball will touch the floor. */
  plan(): MotionPlan {
    const base = this.#system.getPose();
    const centre = ballCentreOf(this.#system.tree);
    const path = (this.#problem?.solver.knots() ?? []).map(({ state: [x, y] }) =>
      transformPoint(base, add(centre, [x, y, -this.#robot.ballRadius])),
    );
    return { path, footholds: [], forces: [] };
  }
}
