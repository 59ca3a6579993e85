import { type ReactNode, useEffect, useRef, useState } from 'react';
import { toError } from '../../worker/network/errors.ts';
import { readToken } from '../store/theme.ts';
import { useView } from '../store/view.ts';
import { useViewSettings } from '../store/view-settings.ts';
import { useDriving } from '../teleop/driving.ts';
import { Viewer } from '../viewer/viewer.ts';
import { ViewerContext } from './context.ts';

function applySettings(viewer: Viewer): void {
  viewer.set({
    ...useViewSettings.getState().view,
    background: readToken('--view-sky'),
    groundColor: readToken('--view-floor'),
    gridColor: readToken('--view-grid'),
    gridShade: Number(readToken('--view-shadow')),
    gridSpacing: useView.getState().gridSpacing,
  });
}

/** Returns how to stop. */
function bindToStudio(viewer: Viewer): () => void {
  // Commands are sent from the thread that draws. A slow renderer must not keep them waiting.
  const giveWay = (): void =>
    void (viewer.display.urgent = useDriving.getState().control !== 'none');
  const stops = [
    useViewSettings.subscribe(() => applySettings(viewer)),
    useView.subscribe(() => applySettings(viewer)),
    useDriving.subscribe(giveWay),
    // What was drawn and what the GPU holds, for finding leaks.
    viewer.drawn.add(() => {
      const { memory, render } = viewer.renderer.info;
      Object.assign(viewer.canvas.dataset, memory, {
        triangles: render.triangles,
        calls: render.calls,
      });
    }),
  ];
  viewer.stage.terrainSelectable = true;
  applySettings(viewer);
  giveWay();
  return () => stops.forEach((stop) => stop());
}

interface ViewerCanvasProps {
  label: string;
  /** They reach the viewer through `useViewer`. */
  children: ReactNode;
}

/** A viewer that fills its parent, with the studio's theme and settings. */
export function ViewerCanvas({ label, children }: ViewerCanvasProps): React.JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const [viewer, setViewer] = useState<Viewer | Error>();

  useEffect(() => {
    const container = holder.current!;
    let end: (() => void) | undefined;
    // The first framing depends on the view's shape, which the dock has yet to give it.
    const sizing = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width === 0 || contentRect.height === 0) return;
      sizing.disconnect();
      try {
        const made = new Viewer({ container });
        const unbind = bindToStudio(made);
        Object.assign(made.canvas, { role: 'application', ariaLabel: label });
        end = () => [unbind, () => made.dispose()].forEach((step) => step());
        setViewer(made);
      } catch (error) {
        setViewer(toError(error));
      }
    });
    sizing.observe(container);
    return () => {
      sizing.disconnect();
      end?.();
    };
  }, [label]);

  if (viewer instanceof Error) throw viewer;
  return (
    <div ref={holder} className="scene-canvas">
      {viewer && <ViewerContext value={viewer}>{children}</ViewerContext>}
    </div>
  );
}
