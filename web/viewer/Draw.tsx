import { useFrame, useThree } from '@react-three/fiber';
import { useEffect, useState } from 'react';
import { clamp } from '../../worker/math/scalar.ts';
import { useDriving } from '../teleop/driving.ts';
import { DrawBudget } from './draw-budget.ts';

export const PIXEL_RATIO: [least: number, most: number] = [0.5, 2];

/** Draws, then notes on the canvas what was drawn and what the GPU holds, for finding leaks. */
export function Draw(): null {
  const [budget] = useState(() => new DrawBudget());
  const driving = useDriving(({ device }) => device !== undefined);
  const redraw = useThree((state) => state.invalidate);
  useEffect(() => redraw(), [redraw, driving]);

  useFrame(({ gl, scene, camera, viewport, setDpr, invalidate }) => {
    const startMs = performance.now();
    const inControl = useDriving.getState().control !== 'none';
    if (inControl && budget.isResting(startMs)) return invalidate();
    const scale = driving ? budget.scale : 1;
    const ratio = clamp(scale * clamp(devicePixelRatio, ...PIXEL_RATIO), ...PIXEL_RATIO);
    if (ratio !== viewport.dpr) setDpr(ratio);

    gl.render(scene, camera);
    // A software renderer does its work after this call, but before the next task.
    if (inControl) setTimeout(() => budget.note(startMs, performance.now(), scale));
    const { memory, render } = gl.info;
    Object.assign(gl.domElement.dataset, memory, {
      triangles: render.triangles,
      calls: render.calls,
    });
  }, 1);
  return null;
}
