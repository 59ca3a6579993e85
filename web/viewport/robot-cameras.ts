// Draws the simulated robots' colour pictures in the page, and hands them to the simulation to publish.
import { transfer } from 'comlink';
import { useEffect } from 'react';
import type { Shot } from '../../worker/studio/lent-cameras.ts';
import { reportFailure } from '../store/problems.ts';
import { useRenderedCameras } from '../store/rendered-cameras.ts';
import { session } from '../store/workers.ts';
import type { ViewSettings } from '../viewer/settings.ts';
import type { Viewer } from '../viewer/viewer.ts';

/** A robot's picture does not change with the theme. */
const OUTDOORS: Partial<ViewSettings> = {
  background: '#b8cfe8',
  groundColor: '#a0a2a4',
  gridColor: '#a0a2a4',
};
/** The most of the time that the pictures take, since the page also sends the driver's commands. */
const SHARE = 0.4;
/** Well within the time after which the engine takes its cameras back. */
const LONGEST_REST_MS = 500;

/** It draws before it first waits, so the stage may move on at once. */
async function draw({ stage, sensors }: Viewer, shot: Shot): Promise<void> {
  const view = { ...shot.camera, pose: shot.pose, carrier: stage.rootOf(shot.object) };
  const bgra = await sensors.renderer.readBgraLater(view, OUTDOORS);
  await session.deliverShot(shot, transfer(bgra, [bgra.buffer]));
}

async function serve(viewer: Viewer, stopped: AbortSignal): Promise<void> {
  const { renderer } = viewer.sensors;
  let restEndsMs = 0;
  // A hidden page gets no animation frames, and so stops asking.
  while ((await new Promise(requestAnimationFrame)) && !stopped.aborted) {
    if (performance.now() < restEndsMs || renderer.isLost || document.hidden) continue;
    const { shots, frame } = await session.takeShots();
    if (!frame || stopped.aborted) continue;

    const startMs = performance.now();
    viewer.updateObjectLists();
    if (viewer.stage.move(frame)) viewer.invalidate();
    try {
      await Promise.all(shots.map((shot) => draw(viewer, shot)));
    } catch (error) {
      if (!renderer.isLost) throw error;
    }
    const tookMs = performance.now() - startMs;
    restEndsMs = startMs + tookMs + Math.min(tookMs / SHARE - tookMs, LONGEST_REST_MS);
  }
}

/** While they are switched on, and the caller is mounted. */
export function useRobotCameras(viewer: Viewer): void {
  const { on } = useRenderedCameras();
  useEffect(() => {
    if (!on) return undefined;
    const stop = new AbortController();
    const giveBack = (): void => void session.recallCameras();
    document.addEventListener('visibilitychange', giveBack, { signal: stop.signal });
    serve(viewer, stop.signal).catch((error: unknown) => {
      useRenderedCameras.setState({ on: false });
      reportFailure("Drawing the robot's camera", error);
    });
    return () => {
      stop.abort();
      giveBack();
    };
  }, [viewer, on]);
}
