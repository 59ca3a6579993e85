// What the user has chosen of the cameras. It outlasts a change of layout or of robot.
import { create } from 'zustand';

interface CameraChoices {
  /** By topic, where it differs from what is shown at first. */
  shown: ReadonlyMap<string, boolean>;
  /** The topics that are shown as they are, and not as video. */
  raw: ReadonlySet<string>;
  /** The one that takes the place of the 3D view, while the robot has it. */
  inView?: string;
}

export const useCameras = create<CameraChoices>(() => ({ shown: new Map(), raw: new Set() }));

export function showCamera(topic: string, isShown: boolean): void {
  useCameras.setState(({ shown }) => ({ shown: new Map(shown).set(topic, isShown) }));
}

export function toggleRaw(topic: string): void {
  const raw = new Set(useCameras.getState().raw);
  if (!raw.delete(topic)) raw.add(topic);
  useCameras.setState({ raw });
}

export function fillView(topic: string | undefined): void {
  useCameras.setState({ inView: topic });
}
