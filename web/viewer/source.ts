// What a viewer is told about a scene. It may come from a `World`, a worker, a robot or a recording.
import type { SceneDocument } from '../../worker/studio/document.ts';
import type { Frame, FrameExtras } from '../../worker/studio/protocol.ts';

export type Contents = Pick<SceneDocument, 'objects' | 'wires'>;
export type Motion = Pick<Frame, 'objects' | 'contacts'>;

export const EMPTY: Contents = { objects: new Map(), wires: new Map() };
export const NO_MOTION: Motion = { objects: new Map() };

/** A viewer asks it for both once a frame. */
export interface SceneSource {
  /** The same object for as long as nothing is added, removed or changed. */
  contents(): Contents;
  /** An object that is left out stays at its own pose. A robot has none, and is not drawn. */
  motion(wanted: FrameExtras): Motion;
}
