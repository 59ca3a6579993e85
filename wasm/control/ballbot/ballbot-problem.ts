// Follow a moving target with little torque. Balance needs no term of its own: a fall costs both.
import { square } from '../../math/scalar';
import { cosine, sincCos, sinCos, sine } from '../../math/trigonometry';
import { Reals } from '../../memory';
import { trackInput, trackState } from '../costs';
import { createReals } from '../matrix';
import { Problem, Terms } from '../problem';
import { addFlow } from './dynamics';
import { BallbotIndex, BallbotModel } from './model';

export class BallbotProblem extends Problem {
  private readonly target: Reals = createReals(BallbotIndex.Size);

  constructor(private readonly model: BallbotModel) {
    super(BallbotIndex.Size, 3, 0);
  }

  evaluate(time: f64, x: Reals, u: Reals, terms: Terms, derivatives: bool): void {
    const model = this.model;
    const target = this.targetAt(time);
    addFlow(model, x, u, terms, derivatives);
    for (let i = 0; i < BallbotIndex.Size; i++)
      trackState(terms, i, x[i] - target[i], model.stateWeights[i], derivatives);
    for (let i = 0; i < 3; i++) trackInput(terms, i, u[i], model.inputWeight, derivatives);
  }

  /** A steady pace draws an arc, whose chord points along the heading at half time. */
  private targetAt(time: f64): Reals {
    const model = this.model;
    const target = this.target;
    const elapsed = time - model.targetTime;
    const half = 0.5 * model.pace.z * elapsed;
    const chord = elapsed * sine(sincCos(square(half)));
    this.setAlong(BallbotIndex.Position, model.target.z + half, chord);
    target[BallbotIndex.Position] += model.target.x;
    target[BallbotIndex.Position + 1] += model.target.y;
    target[BallbotIndex.Angles] = model.target.z + 2 * half;
    this.setAlong(BallbotIndex.Velocity, target[BallbotIndex.Angles], 1);
    target[BallbotIndex.Rates] = model.pace.z;
    return target;
  }

  /** Two entries of the target become the pace's velocity for a heading, times `scale`. */
  @inline private setAlong(first: i32, yaw: f64, scale: f64): void {
    const pace = this.model.pace;
    const heading = sinCos(yaw);
    this.target[first] = scale * (cosine(heading) * pace.x - sine(heading) * pace.y);
    this.target[first + 1] = scale * (sine(heading) * pace.x + cosine(heading) * pace.y);
  }
}
