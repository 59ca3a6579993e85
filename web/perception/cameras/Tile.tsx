import { useEffect, useRef } from 'react';
import { clamp } from '../../../worker/math/scalar.ts';
import type { FrameRequest } from '../../../worker/perception/frame.ts';
import { Button } from '../../controls/Button.tsx';
import { write } from '../../controls/format.ts';
import { AgeMark, FaultMark, keepMarks, LegendMark } from '../marks.tsx';
import { Reception } from '../reception.ts';
import { showImage } from './decode.ts';
import { Screen, type Spot } from './screen.ts';

/** With Shift, as in the 3D view, since the arrows alone drive. */
const NUDGES: Partial<Record<string, Spot>> = {
  ArrowLeft: [-0.04, 0],
  ArrowRight: [0.04, 0],
  ArrowUp: [0, -0.04],
  ArrowDown: [0, 0.04],
};

/** A mouse reads out where it hovers, and a finger where it last touched. Returns how to stop. */
function followPointer(canvas: HTMLCanvasElement, screen: Screen, moved: () => void): () => void {
  const listening = new AbortController();
  function on<K extends keyof HTMLElementEventMap>(
    type: K,
    spotOf: (event: HTMLElementEventMap[K]) => Spot | undefined,
  ): void {
    const listener = (event: HTMLElementEventMap[K]): void => {
      screen.spot = spotOf(event);
      moved();
    };
    canvas.addEventListener(type, listener, { signal: listening.signal });
  }
  function under({ offsetX, offsetY }: PointerEvent): Spot | undefined {
    const { left, top, width, height } = screen.box();
    const spot: Spot = [(offsetX - left) / width, (offsetY - top) / height];
    return spot.every((share) => share >= 0 && share <= 1) ? spot : undefined;
  }
  on('pointerdown', under);
  on('pointermove', under);
  on('pointerleave', ({ pointerType }) => (pointerType === 'touch' ? screen.spot : undefined));
  on('focus', () => screen.spot ?? [0.5, 0.5]);
  on('blur', () => undefined);
  on('keydown', (event) => {
    const nudge = event.shiftKey && NUDGES[event.key];
    if (!nudge) return screen.spot;
    event.preventDefault();
    event.stopPropagation();
    const [across, down] = screen.spot ?? [0.5, 0.5];
    return [clamp(across + nudge[0], 0, 1), clamp(down + nudge[1], 0, 1)];
  });
  return () => listening.abort();
}

interface TileProps {
  topic: string;
  caption: string;
  enlarged: boolean;
  /** Absent if it is the only tile. */
  onEnlarge?: () => void;
}

export function Tile({ topic, caption, enlarged, onEnlarge }: TileProps): React.JSX.Element {
  const root = useRef<HTMLElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const cross = useRef<HTMLElement>(null);
  const pixel = useRef<HTMLOutputElement>(null);

  useEffect(() => {
    const screen = new Screen(canvas.current!);
    const reception = new Reception<FrameRequest['message']>(topic, (message) =>
      showImage(screen, topic, message),
    );
    function readOut(): void {
      write(pixel.current, screen.readOut());
      if (!screen.spot || !cross.current) return;
      const { left, top, width, height } = screen.box();
      cross.current.style.translate = `${left + screen.spot[0] * width}px ${top + screen.spot[1] * height}px`;
    }
    const stops = [
      reception.close,
      followPointer(canvas.current!, screen, readOut),
      keepMarks(root.current!, () => {
        readOut();
        return { ...reception.status(), legend: screen.legend() };
      }),
    ];
    return () => stops.forEach((stop) => stop());
  }, [topic]);

  return (
    <figure ref={root} className="sensor-view tile" aria-label={topic}>
      <canvas
        ref={canvas}
        tabIndex={0}
        aria-label="Picture. Shift and the arrow keys move the pixel that is read out."
      />
      <header>
        <span className="name" title={topic}>
          {caption}
        </span>
        <AgeMark />
      </header>
      <FaultMark />
      <footer>
        <output ref={pixel} className="pixel" aria-label="Pixel" aria-live="off" />
        <LegendMark />
      </footer>
      <i ref={cross} className="cross" />
      {onEnlarge && (
        <Button icon="enlarge" label="Fill the panel" pressed={enlarged} onClick={onEnlarge} />
      )}
    </figure>
  );
}
