import { useFrame, useThree } from '@react-three/fiber';
import { useEffect, useState } from 'react';
import { type Raycaster, Vector2, Vector3 } from 'three';
import { livePose } from '../store/frames.ts';
import { usePlayback } from '../store/playback.ts';
import { canPush, select, useScene } from '../store/scene.ts';
import { useView } from '../store/view.ts';
import { carrying, type Gesture, pushing, rayThrough } from './gestures.ts';
import { Gizmo } from './gizmo.ts';
import type { Stage } from './stage.ts';

/** A press that strays further than this is a drag, not a click. */
const SLOP_PX = 4;

interface Press {
  pointerId: number;
  start: Vector2;
  /** Absent where the drag is left to the camera. */
  gesture?: Gesture;
  click?: () => void;
  dragged: boolean;
}

/** A click selects. A drag works the gizmo or pushes a body, and any other is left to the camera. */
export function Pointer({ stage }: { stage: Stage }): React.JSX.Element {
  const get = useThree((state) => state.get);
  const [gizmo] = useState(() => new Gizmo());
  const tool = useView((view) => view.tool);
  const id = useScene((scene) => scene.selection?.id) ?? 0;
  const kind = useScene((scene) => scene.document.objects.get(id)?.kind);

  useEffect(() => get().invalidate(), [get, tool]);
  useEffect(() => () => gizmo.dispose(), [gizmo]);

  useFrame(({ camera, size }) => {
    const pose = livePose(id);
    if (!kind || !pose) return gizmo.hide();
    const at = new Vector3(...pose.position);
    // The ground is everywhere, so its handle stays in view.
    if (kind === 'ground') at.set(stage.focus.x, stage.focus.y, at.z);
    gizmo.show(tool, kind, at, camera, size.height);
  });

  useEffect(() => {
    const canvas = get().gl.domElement;
    let press: Press | undefined;

    const rayOf = (event: PointerEvent): Raycaster => rayThrough(event, canvas, get().camera);

    function interpret(ray: Raycaster): Pick<Press, 'gesture' | 'click'> {
      const { selection, robots } = useScene.getState();
      const pose = selection && livePose(selection.id);
      const drag = pose && gizmo.grab(ray, pose);
      if (drag) return { gesture: carrying(selection.id, pose, drag) };

      const hit = stage.pick(ray);
      if (!hit) return { click: () => select(undefined) };
      const pushable = canPush(hit) && usePlayback.getState().running;
      return {
        gesture: pushable ? pushing(hit, hit.point, get().camera) : undefined,
        click: () =>
          select({ id: hit.object, body: robots.has(hit.object) ? hit.body : undefined }),
      };
    }

    function onDown(event: PointerEvent): void {
      if (event.isPrimary && event.button === 0) {
        const start = new Vector2(event.clientX, event.clientY);
        const { pointerId } = event;
        press = { pointerId, start, dragged: false, ...interpret(rayOf(event)) };
        stage.held = press.gesture !== undefined;
        if (stage.held) canvas.setPointerCapture(pointerId);
      }
      // The orbit controls never hear of a press that holds something.
      if (press?.gesture) event.stopImmediatePropagation();
    }

    function onMove(event: PointerEvent): void {
      if (!press && gizmo.hover(rayOf(event))) get().invalidate();
      if (press?.pointerId !== event.pointerId) return;
      press.dragged ||= press.start.distanceTo(new Vector2(event.clientX, event.clientY)) > SLOP_PX;
      if (press.dragged) press.gesture?.drag(rayOf(event).ray, event);
    }

    function onEnd(event: PointerEvent): void {
      if (press?.pointerId !== event.pointerId) return;
      const { dragged, gesture, click } = press;
      const completed = event.type === 'pointerup';
      press = undefined;
      stage.held = false;
      gesture?.end(completed);
      if (completed && !dragged) click?.();
      get().invalidate();
    }

    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    canvas.addEventListener('pointerdown', onDown, options);
    canvas.addEventListener('pointermove', onMove, options);
    for (const type of ['pointerup', 'pointercancel', 'lostpointercapture'] as const) {
      canvas.addEventListener(type, onEnd, options);
    }
    return () => listening.abort();
  }, [get, stage, gizmo]);

  return <primitive object={gizmo.root} />;
}
