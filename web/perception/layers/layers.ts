// Keeps the 3D view's clouds, scans and height maps in step with the layers that are switched on.
import { IDENTITY } from '../../../worker/math/spatial.ts';
import type { Cloud } from '../../../worker/perception/cloud.ts';
import type { Located } from '../../../worker/perception/robot-frames.ts';
import type { CloudFile } from '../../../worker/studio/cloud-drops.ts';
import { READING_INTERVAL_MS } from '../../store/feed.ts';
import type { Visuals } from '../../viewer/visuals/visuals.ts';
import { sensorNowMs } from '../clock.ts';
import { decodeCloud } from '../cloud-decoders.ts';
import { type Origin, Reception, type Status } from '../reception.ts';
import { isSpatial, type SensorTopic, useSensorTopics } from '../sensor-topics.ts';
import { holdFrames, placementFault } from '../transforms.ts';
import { DrawnClouds } from './drawn-clouds.ts';
import { fileLayer, topicLayer, useLayers } from './store.ts';

export interface Layer {
  drawn: DrawnClouds;
  status(): Status;
  /** Whether it is a sensor's, and so misleads when it is old. A map may be sent only once. */
  isLive?(): boolean;
  tick?(): void;
  close(): void;
}

/** Those that are shown, by their keys in the store. */
export const layers = new Map<string, Layer>();

function openTopic({ name, kind }: SensorTopic, drawn: DrawnClouds): Layer {
  const { frames, isSettled, release } = holdFrames();
  let last: Origin | undefined;
  let unplaced: Cloud | undefined;
  let located: Located | undefined;

  function place(): void {
    if (!last || !isSettled()) return;
    // A map follows the latest estimate of where its frame is.
    const fixed = frames.isFixed(last.frame);
    if (!unplaced && !fixed) return;
    located = frames.inWorld(last.frame, fixed ? undefined : last.time || undefined);
    if ('missing' in located) return drawn.clear();
    if (unplaced) drawn.add({ cloud: unplaced, ...located }, sensorNowMs());
    else drawn.move(located.pose);
    unplaced = undefined;
  }

  const reception = new Reception(name, (message, origin) => {
    unplaced = decodeCloud(kind, message);
    // After a reset, the trail is of a past that did not happen.
    if (last && origin.time < last.time) drawn.clear();
    last = origin;
    place();
  });
  return {
    drawn,
    status() {
      const status = reception.status();
      return { ...status, fault: status.fault ?? placementFault(located) };
    },
    isLive: () => !!last && !frames.isFixed(last.frame),
    tick() {
      place();
      drawn.expire(sensorNowMs());
    },
    close() {
      reception.close();
      release();
    },
  };
}

function openFile({ cloud, viewpoint }: CloudFile, drawn: DrawnClouds): Layer {
  drawn.add({ cloud, pose: IDENTITY, eye: viewpoint }, 0);
  return { drawn, status: () => ({ state: 'live', text: '' }), close() {} };
}

/** Returns how to stop. */
export function drawLayers(visuals: Visuals): () => void {
  /** What each layer was opened for. It is opened again if that changes. */
  const sources = new Map<string, unknown>();

  function close(key: string): void {
    layers.get(key)?.close();
    layers.get(key)?.drawn.dispose();
    layers.delete(key);
    sources.delete(key);
  }

  function update(): void {
    const { files, settings } = useLayers.getState();
    const { robot, topics } = useSensorTopics.getState();
    const offered = [
      ...(document.hidden ? [] : topics.filter(isSpatial)).map((topic) => ({
        key: topicLayer(topic.name),
        source: `${robot} ${topic.kind}`,
        open: (drawn: DrawnClouds) => openTopic(topic, drawn),
      })),
      ...files.map((file) => ({
        key: fileLayer(file.path),
        source: file,
        open: (drawn: DrawnClouds) => openFile(file, drawn),
      })),
    ];
    const shown = offered.filter(({ key }) => settings[key]?.shown);
    for (const [key, source] of sources)
      if (!shown.some((one) => one.key === key && one.source === source)) close(key);
    for (const { key, source, open } of shown) {
      const drawn = layers.get(key)?.drawn ?? new DrawnClouds(visuals);
      drawn.configure(settings[key]!);
      if (!layers.has(key)) layers.set(key, open(drawn));
      sources.set(key, source);
    }
  }

  update();
  document.addEventListener('visibilitychange', update);
  const stops = [useLayers.subscribe(update), useSensorTopics.subscribe(update)];
  const timer = setInterval(() => layers.forEach((layer) => layer.tick?.()), READING_INTERVAL_MS);
  return () => {
    clearInterval(timer);
    document.removeEventListener('visibilitychange', update);
    for (const stop of stops) stop();
    for (const key of sources.keys()) close(key);
  };
}
