import { useEffect, useRef, useState } from 'react';
import { usePeer, useTopic } from '../store/network.ts';
import { useRobot } from '../store/robot.ts';
import { readToken } from '../store/theme.ts';
import { useView } from '../store/view.ts';
import { useHelper, useViewer } from './context.ts';
import { PlanView } from './plan-view.ts';

/** Draws the newest message of `plan` once a frame, however many come. */
export function Plan(): null {
  const viewer = useViewer();
  const [view] = useState(() => new PlanView());
  const waiting = useRef<unknown>(undefined);
  const theme = useView((state) => state.theme);
  const connection = usePeer((peer) => peer.connection);
  const loaded = useRobot(({ modules }) => modules.loaded);
  useHelper(view);

  useTopic('plan', (message) => {
    waiting.current = message;
    viewer.invalidate();
  });

  useEffect(() => {
    const stop = viewer.drawing.add(() => {
      if (waiting.current === undefined) return;
      const drawn = view.footholds.count;
      view.show(waiting.current);
      waiting.current = undefined;
      // Beside the renderer's own counts.
      if (view.footholds.count !== drawn)
        viewer.canvas.setAttribute('data-footholds', `${view.footholds.count}`);
    });
    return () => {
      stop();
      viewer.canvas.removeAttribute('data-footholds');
    };
  }, [viewer, view]);

  // Another robot or controller may never say that it has no plan.
  useEffect(() => {
    waiting.current = null;
    viewer.invalidate();
  }, [connection, loaded, viewer]);

  useEffect(() => {
    view.paint(readToken('--view-path'), readToken('--view-foothold'), readToken('--view-force'));
    viewer.invalidate();
  }, [view, theme, viewer]);

  return null;
}
