import { useEffect, useState } from 'react';
import { type Raycaster, Vector2, Vector3 } from 'three';
import { livePose } from '../store/frames.ts';
import { usePlayback } from '../store/playback.ts';
import { canPush, select, useScene } from '../store/scene.ts';
import { useView } from '../store/view.ts';
import { SLOP_PX } from '../viewer/controls.ts';
import { useHelper, useViewer } from './context.ts';
import { carrying, type Gesture, objectUnder, pushing, rayThrough } from './gestures.ts';
import { Gizmo } from './gizmo.ts';

interface Press {
  pointerId: number;
  start: Vector2;
  /** Absent where the drag is left to the camera. */
  gesture?: Gesture;
  click?: () => void;
  dragged: boolean;
}

/** A click selects. A drag works the gizmo or pushes a body, and any other is left to the camera. */
export function Pointer(): null {
  const viewer = useViewer();
  const [gizmo] = useState(() => new Gizmo());
  const tool = useView((view) => view.tool);
  const id = useScene((scene) => scene.selection?.id) ?? 0;
  const kind = useScene((scene) => scene.document.objects.get(id)?.kind);

  useHelper(gizmo);

  useEffect(() => {
    viewer.invalidate();
    return viewer.drawing.add(() => {
      const { rig, display } = viewer;
      const pose = livePose(id);
      if (!kind || !pose) return gizmo.hide();
      const at = new Vector3(...pose.position);
      // The ground is everywhere, so its handle stays in view.
      if (kind === 'ground') at.set(rig.focus.x, rig.focus.y, at.z);
      gizmo.show(tool, kind, at, rig.heightAt(at) / display.size.y);
    });
  }, [viewer, gizmo, tool, id, kind]);

  useEffect(() => {
    const { canvas, rig } = viewer;
    let press: Press | undefined;

    const rayOf = (event: PointerEvent): Raycaster => rayThrough(event, canvas, viewer.camera);

    function interpret(event: PointerEvent): Pick<Press, 'gesture' | 'click'> {
      const { selection, robots } = useScene.getState();
      const pose = selection && livePose(selection.id);
      const drag = pose && gizmo.grab(rayOf(event), pose);
      if (drag) return { gesture: carrying(selection.id, pose, drag) };

      const picked = objectUnder(event, viewer);
      if (picked?.id === undefined) return { click: () => select(undefined) };
      const hit = { object: picked.id, body: picked.index };
      const pushable = canPush(hit) && usePlayback.getState().running;
      return {
        gesture: pushable
          ? pushing(hit, new Vector3(...picked.position), viewer.camera)
          : undefined,
        click: () =>
          select({ id: hit.object, body: robots.has(hit.object) ? hit.body : undefined }),
      };
    }

    function onDown(event: PointerEvent): void {
      if (event.isPrimary && event.button === 0) {
        const start = new Vector2(event.clientX, event.clientY);
        const { pointerId } = event;
        press = { pointerId, start, dragged: false, ...interpret(event) };
        rig.held = press.gesture !== undefined;
        if (rig.held) canvas.setPointerCapture(pointerId);
      }
      // The camera's controls never hear of a press that holds something.
      if (press?.gesture) event.stopImmediatePropagation();
    }

    function onMove(event: PointerEvent): void {
      if (!press && gizmo.hover(rayOf(event))) viewer.invalidate();
      if (press?.pointerId !== event.pointerId) return;
      press.dragged ||= press.start.distanceTo(new Vector2(event.clientX, event.clientY)) > SLOP_PX;
      if (press.dragged) press.gesture?.drag(rayOf(event).ray, event);
    }

    function onEnd(event: PointerEvent): void {
      if (press?.pointerId !== event.pointerId) return;
      const { dragged, gesture, click } = press;
      const completed = event.type === 'pointerup';
      press = undefined;
      rig.held = false;
      gesture?.end(completed);
      if (completed && !dragged) click?.();
      viewer.invalidate();
    }

    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    canvas.addEventListener('pointerdown', onDown, options);
    canvas.addEventListener('pointermove', onMove, options);
    for (const type of ['pointerup', 'pointercancel', 'lostpointercapture'] as const) {
      canvas.addEventListener(type, onEnd, options);
    }
    return () => listening.abort();
  }, [viewer, gizmo]);

  return null;
}
