import { useEffect, useState } from 'react';
import { Vector3 } from 'three';
import { watchFrames } from '../store/frames.ts';
import { readToken } from '../store/theme.ts';
import { useHelper, useViewer } from './context.ts';
import { PullView } from './pull-view.ts';

/** The arrowhead's length as a share of the view's height. */
const HEAD = 0.038;

/** From the point being held to the pointer. */
export function PushArrow(): null {
  const viewer = useViewer();
  const [arrow] = useState(() => new PullView());
  useHelper(arrow);

  useEffect(
    () =>
      watchFrames(({ push }) => {
        if (push || arrow.root.visible) viewer.invalidate();
        if (!push) return arrow.hide();
        const [from, to] = [new Vector3(...push.point), new Vector3(...push.target)];
        arrow.show(from, to, HEAD * viewer.rig.heightAt(from), readToken('--view-push'));
      }),
    [viewer, arrow],
  );

  return null;
}
