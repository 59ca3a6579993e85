import { createContext, use, useLayoutEffect } from 'react';
import type { Object3D } from 'three';
import { asHelper } from '../viewer/layers.ts';
import type { SceneSource } from '../viewer/source.ts';
import type { Viewer } from '../viewer/viewer.ts';

export const ViewerContext = createContext<Viewer | undefined>(undefined);

/** Inside a `ViewerCanvas`. */
export function useViewer(): Viewer {
  return use(ViewerContext)!;
}

/** Has the viewer show this source for as long as the caller is mounted. */
export function useSceneSource(source: SceneSource): void {
  const viewer = useViewer();
  useLayoutEffect(() => {
    viewer.setSource(source);
    return () => viewer.setSource(undefined);
  }, [viewer, source]);
}

/** Has the viewer draw this, out of the sensors' sight, for as long as the caller is mounted. */
export function useHelper(helper: { root: Object3D; dispose(): void }): void {
  const viewer = useViewer();
  useLayoutEffect(() => {
    viewer.scene.add(asHelper(helper.root));
    viewer.invalidate();
    return () => {
      helper.root.removeFromParent();
      helper.dispose();
      viewer.invalidate();
    };
  }, [viewer, helper]);
}
