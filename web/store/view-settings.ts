// How the 3D view is drawn.
import { create } from 'zustand';
import { DEFAULT_SETTINGS, type ViewSettings, withChanges } from '../viewer/settings.ts';

const DEGREE = Math.PI / 180;

/** A long lens and a high sun, with clip planes and shadows that suit a scene of any size. */
const STUDIO = withChanges(DEFAULT_SETTINGS, {
  fieldOfView: 32 * DEGREE,
  near: null,
  far: null,
  lightYaw: -155 * DEGREE,
  lightPitch: -65 * DEGREE,
  shadowFit: true,
  shadowResolution: 1024,
  shadowRadiusPx: 5,
  // Those keys drive the robot, and must never seem to mean anything else.
  wasd: false,
  clickSelects: false,
});

export const useViewSettings = create(() => ({ view: STUDIO, open: false }));

export function changeView(changes: Partial<ViewSettings>): void {
  useViewSettings.setState(({ view }) => ({ view: withChanges(view, changes) }));
}

export function resetViewSettings(): void {
  useViewSettings.setState({ view: STUDIO });
}

export function toggleViewSettings(): void {
  useViewSettings.setState(({ open }) => ({ open: !open }));
}

export function toggleCollisionShapes(): void {
  changeView({ shapes: useViewSettings.getState().view.shapes === 'visual' ? 'both' : 'visual' });
}
