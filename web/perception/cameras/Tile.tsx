import { useEffect, useRef, useState } from 'react';
import { clamp } from '../../../worker/math/scalar.ts';
import type { FrameRequest } from '../../../worker/perception/frame.ts';
import { Button } from '../../controls/Button.tsx';
import { write } from '../../controls/format.ts';
import { AgeMark, FaultMark, keepMarks, LegendMark, type Marks } from '../marks.tsx';
import { Reception } from '../reception.ts';
import type { Camera } from './choose.ts';
import { showImage } from './decode.ts';
import { Screen, type Spot } from './screen.ts';
import { toggleRaw, useCameras } from './store.ts';
import type { VideoSource } from './video-reception.ts';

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

interface Feed {
  status(): Marks;
  close(): void;
}

/** The decoder's code is fetched first. */
function openVideo(source: VideoSource, screen: Screen): Feed {
  let feed: Feed | undefined;
  let isOpen = true;
  let fault: string | undefined;
  import('./video-reception.ts').then(
    ({ VideoReception }) => isOpen && (feed = new VideoReception(source, screen)),
    () => (fault = 'The video decoder did not load. Reload the page, or show the raw picture.'),
  );
  return {
    status: () => feed?.status() ?? { state: 'waiting', text: 'No data yet', fault },
    close() {
      isOpen = false;
      feed?.close();
    },
  };
}

interface TileProps {
  camera: Camera;
  caption: string;
  /** More buttons. */
  children?: React.ReactNode;
}

export function Tile({ camera, caption, children }: TileProps): React.JSX.Element {
  const root = useRef<HTMLElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const cross = useRef<HTMLElement>(null);
  const pixel = useRef<HTMLOutputElement>(null);
  const { name, images, video, hasCompanion: isCompanion = false } = camera;
  const wantsRaw = useCameras(({ raw }) => raw.has(name));
  // Why this browser cannot show the camera's own video.
  const [refusal, setRefusal] = useState<string>();
  const isVideo = video !== undefined && !(images && (wantsRaw || refusal));
  const topic = isVideo ? video : images!;
  const note = !isVideo && refusal ? `Raw, since ${refusal}.` : undefined;

  useEffect(() => {
    const screen = new Screen(canvas.current!, isVideo);
    const feed: Feed = isVideo
      ? openVideo({ topic, isCompanion, onRefused: setRefusal }, screen)
      : new Reception<FrameRequest['message']>(topic, (image) => showImage(screen, topic, image));
    function readOut(): void {
      write(pixel.current, screen.readOut());
      if (!screen.spot || !cross.current) return;
      const { left, top, width, height } = screen.box();
      cross.current.style.translate = `${left + screen.spot[0] * width}px ${top + screen.spot[1] * height}px`;
    }
    const stops = [
      () => feed.close(),
      followPointer(canvas.current!, screen, readOut),
      keepMarks(root.current!, () => {
        readOut();
        return { note, ...feed.status(), legend: screen.legend() };
      }),
    ];
    return () => stops.forEach((stop) => stop());
  }, [topic, isVideo, isCompanion, note]);

  return (
    <figure ref={root} className="sensor-view tile" aria-label={name}>
      <canvas
        key={topic}
        ref={canvas}
        tabIndex={0}
        aria-label="Picture. Shift and the arrow keys move the pixel that is read out."
      />
      <header>
        <span className="name" title={name}>
          {caption}
        </span>
        <AgeMark />
      </header>
      <FaultMark />
      <footer>
        <p className="note" />
        <output className="detail" aria-label="Video" aria-live="off" />
        <output ref={pixel} className="pixel" aria-label="Pixel" aria-live="off" />
        <LegendMark />
      </footer>
      <i ref={cross} className="cross" />
      <div className="tile-tools">
        {images && video && !refusal && (
          <Button
            icon="pixels"
            label="Raw picture"
            hint="Show the camera’s exact frames, which need a faster link"
            pressed={wantsRaw}
            onClick={() => toggleRaw(name)}
          />
        )}
        {children}
      </div>
    </figure>
  );
}
