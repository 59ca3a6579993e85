import { useFrame, useThree } from '@react-three/fiber';
import { useEffect, useRef, useState } from 'react';
import { usePeer, useTopic } from '../store/network.ts';
import { useRobot } from '../store/robot.ts';
import { readToken } from '../store/theme.ts';
import { useView } from '../store/view.ts';
import { PlanView } from './plan-view.ts';

/** Draws the newest message of `plan` once a frame, however many come. */
export function Plan(): React.JSX.Element {
  const invalidate = useThree((state) => state.invalidate);
  const [view] = useState(() => new PlanView());
  const waiting = useRef<unknown>(undefined);
  const theme = useView((state) => state.theme);
  const connection = usePeer((peer) => peer.connection);
  const loaded = useRobot(({ modules }) => modules.loaded);

  useTopic('plan', (message) => {
    waiting.current = message;
    invalidate();
  });

  useFrame(({ gl }) => {
    if (waiting.current === undefined) return;
    const drawn = view.footholds.count;
    view.show(waiting.current);
    waiting.current = undefined;
    // Beside the renderer's own counts.
    if (view.footholds.count !== drawn) gl.domElement.dataset.footholds = `${view.footholds.count}`;
  });

  // Another robot or controller may never say that it has no plan.
  useEffect(() => {
    waiting.current = null;
    invalidate();
  }, [connection, loaded, invalidate]);

  useEffect(() => {
    view.paint(readToken('--view-path'), readToken('--view-foothold'), readToken('--view-force'));
    invalidate();
  }, [view, theme, invalidate]);

  const canvas = useThree(({ gl }) => gl.domElement);
  useEffect(
    () => () => {
      view.dispose();
      delete canvas.dataset.footholds;
      invalidate();
    },
    [view, canvas, invalidate],
  );

  return <primitive object={view.root} />;
}
