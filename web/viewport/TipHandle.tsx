// A ring at an arm's tip. It is an element over the canvas, so that it is as large as a finger.
import { useEffect, useMemo, useRef, useState } from 'react';
import { Plane, Vector3 } from 'three';
import type { BodyTree } from '../../worker/formats/body-tree.ts';
import { transformPoint, type Vec3 } from '../../worker/math/spatial.ts';
import { findTip, type Tip } from '../../worker/robot/arm.ts';
import { useDescription } from '../operator/use-description.ts';
import { useTopic } from '../store/network.ts';
import { RemotePose } from '../store/remote-pose.ts';
import { interrupted, move, press, release, useCanDrive } from '../teleop/driving.ts';
import { useViewer } from './context.ts';
import { rayThrough } from './gestures.ts';

const ID = 'tip';

interface Drag {
  pointerId: number;
  /** It faces the camera, through the point that was pressed. */
  plane: Plane;
  pressed: Vector3;
  start: Vec3;
  target: Vec3;
}

function Ring({ tree, tip }: { tree: BodyTree; tip: Tip }): null {
  const viewer = useViewer();
  const [pose] = useState(() => new RemotePose());
  const element = useRef<HTMLDivElement>(undefined);
  const drag = useRef<Drag>(undefined);
  /** Absent until the joints have been heard of. */
  const place = useRef<Vec3>(undefined);

  useTopic('odom', (message) => pose.hearOdometry(message));
  useTopic('joint_states', (message) => {
    pose.hearJoints(message);
    const before = place.current;
    const now = (place.current = transformPoint(pose.bodyPoses(tree)[tip.body], tip.point));
    if (now.some((value, i) => !(Math.abs(value - (before?.[i] ?? NaN)) < 1e-4)))
      viewer.invalidate();
  });

  useEffect(
    () =>
      viewer.drawing.add(() => {
        const [{ camera }, { size }] = [viewer, viewer.display];
        const shown = drag.current?.target ?? place.current;
        const ring = element.current;
        if (!shown || !ring) return;
        const { x, y, z } = new Vector3(...shown).project(camera);
        ring.hidden = !drag.current && Math.abs(z) > 1;
        ring.style.translate = `${((1 + x) * size.width) / 2}px ${((1 - y) * size.height) / 2}px`;
      }),
    [viewer],
  );

  useEffect(() => {
    const ring = (element.current = document.createElement('div'));
    const [link, point] = [tree.bodies[tip.body].name, tip.point];
    const hit = (event: PointerEvent, plane: Plane): Vector3 | null =>
      rayThrough(event, viewer.canvas, viewer.camera).ray.intersectPlane(plane, new Vector3());

    function onDown(event: PointerEvent): void {
      const start = place.current;
      if (!start || event.button !== 0 || drag.current) return;
      const normal = viewer.camera.getWorldDirection(new Vector3());
      const plane = new Plane().setFromNormalAndCoplanarPoint(normal, new Vector3(...start));
      const pressed = hit(event, plane);
      if (!pressed || !press(ID, 'touch', { link, point, start, target: start })) return;
      drag.current = { pointerId: event.pointerId, plane, pressed, start, target: start };
      ring.setPointerCapture(event.pointerId);
      ring.toggleAttribute('data-held', true);
    }

    function onMove(event: PointerEvent): void {
      const held = drag.current;
      const at = held?.pointerId === event.pointerId && hit(event, held.plane);
      if (!held || !at) return;
      held.target = at
        .sub(held.pressed)
        .add(new Vector3(...held.start))
        .toArray();
      move(ID, { link, point, start: held.start, target: held.target });
      viewer.invalidate();
    }

    function end(): void {
      drag.current = undefined;
      ring.removeAttribute('data-held');
      release(ID);
      viewer.invalidate();
    }

    const listening = new AbortController();
    const options = { signal: listening.signal };
    ring.addEventListener('pointerdown', onDown, options);
    ring.addEventListener('pointermove', onMove, options);
    ring.addEventListener('contextmenu', (event) => event.preventDefault(), options);
    for (const type of ['pointerup', 'pointercancel', 'lostpointercapture'] as const)
      ring.addEventListener(
        type,
        (up) => up.pointerId === drag.current?.pointerId && end(),
        options,
      );
    const stop = interrupted.add(end);
    Object.assign(ring, { className: 'tip-handle', ariaLabel: 'Tip', title: `Drag ${link}` });
    ring.hidden = true;
    viewer.canvas.after(ring);
    viewer.invalidate();
    return () => {
      listening.abort();
      stop();
      end();
      ring.remove();
    };
  }, [viewer, tree, tip]);

  return null;
}

export function TipHandle(): React.JSX.Element | null {
  const tree = useDescription()?.tree;
  const tip = useMemo(() => tree && findTip(tree, () => true), [tree]);
  return useCanDrive() && tree && tip ? <Ring tree={tree} tip={tip} /> : null;
}
