// What the studio asks of a rollout's worker, and hears back.
import type { Scene } from '../../formats/load-world.ts';
import { runController, type ControllerChoice, type LabelledRollout } from './run-controller.ts';
import type { RolloutSettings } from './settings.ts';

const REPORT_MS = 100;

export interface RolloutJob {
  controller: ControllerChoice;
  scene: Scene;
  settings: RolloutSettings;
}

/** `onProgress` is told the simulated time, a few times a second. */
export function runJob(
  { controller, scene, settings }: RolloutJob,
  onProgress: (time: number) => void,
): Promise<LabelledRollout> {
  let dueMs = 0;
  return runController(controller, {
    ...settings,
    scene,
    onProgress(time) {
      if (performance.now() < dueMs) return;
      dueMs = performance.now() + REPORT_MS;
      onProgress(time);
    },
  });
}
