import type { Scene } from '../../formats/load-world.ts';
import { ParameterContainer } from '../../parameters/container.ts';
import type { ControlContext, FeedbackController } from '../controller.ts';
import { Episode } from './episode.ts';
import { causeOf } from './falls.ts';
import { overrideParameters } from './override-parameters.ts';
import type { Rollout } from './result.ts';
import { checkSettings, secondsOf, type RolloutSettings } from './settings.ts';
import { Stage } from './stage.ts';

/** Between two reports of progress, in simulated seconds. */
const REPORT_PERIOD = 0.1;

export interface RolloutRequest extends RolloutSettings {
  /** A robot, which is given a ground, or a world that has one. */
  scene: Scene;
  /** Called with the robot standing in its own usual pose. */
  createController: (context: ControlContext) => FeedbackController | Promise<FeedbackController>;
  /** A promise that it returns is awaited, which lets a caller's other work have a turn. */
  onProgress?: (time: number, seconds: number) => void | Promise<void>;
  /** Cancels the run, which then fails with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * Runs a controller on a robot in a world of their own, as fast as it can. A fall is a result. It fails
 * with an `UnfitError`, a `ParameterError` or a `RangeError` if the run cannot begin.
 */
export async function runRollout(request: RolloutRequest): Promise<Rollout> {
  checkSettings(request);
  const stage = await Stage.create(request.scene, request);
  const { world, system } = stage;
  const parameters = new ParameterContainer();
  const controller = await request.createController({ world, system, parameters });
  try {
    overrideParameters(parameters, request.parameters ?? {});
    if (!request.timeStep && controller.period < world.getTimeStep())
      world.setTimeStep(controller.period);
    stage.stand(controller);
    return await play(new Episode(stage, controller, request), request);
  } finally {
    controller.close?.();
  }
}

async function play(episode: Episode, request: RolloutRequest): Promise<Rollout> {
  const seconds = secondsOf(request);
  try {
    for (let reportAt = 0; !episode.done;) {
      if (episode.time >= reportAt) {
        reportAt += REPORT_PERIOD;
        const turn = request.onProgress?.(episode.time, seconds);
        if (turn) await turn;
        request.signal?.throwIfAborted();
      }
      try {
        const pending = episode.control();
        if (pending) await pending;
        episode.advance();
      } catch (error) {
        episode.fall(causeOf(error));
      }
    }
    return episode.finish();
  } finally {
    episode.stop();
  }
}
