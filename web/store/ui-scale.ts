import { create } from 'zustand';

export const UI_SCALES = [0.8, 0.9, 1, 1.15, 1.3, 1.5, 1.75, 2, 2.3, 2.6];
/** In CSS pixels. The interface grows only while this much of it fits, so that no control is lost. */
const LEAST = { width: 768, height: 480 };
const KEY = 'sultana.scale';

export const useUiScale = create(() => ({ chosen: 1, applied: 1 }));

function apply(chosen = useUiScale.getState().chosen): void {
  const room = Math.min(innerWidth / LEAST.width, innerHeight / LEAST.height);
  const applied = Math.min(chosen, Math.max(room, 1));
  document.documentElement.style.setProperty('--ui-scale', String(applied));
  useUiScale.setState({ chosen, applied });
}

export function setUiScale(scale: number): void {
  apply(scale);
  try {
    localStorage.setItem(KEY, String(scale));
  } catch {
    // Storage is blocked: the choice lasts for this visit.
  }
}

/** Takes the scale last chosen here, and keeps it within the window. */
export function followUiScale(): void {
  addEventListener('resize', () => apply());
  try {
    apply(UI_SCALES.find((scale) => String(scale) === localStorage.getItem(KEY)));
  } catch {
    // Storage is blocked, so nothing was saved.
  }
}
