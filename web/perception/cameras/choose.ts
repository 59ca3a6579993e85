import { companionOf, isDepth } from '../../../worker/video/names.ts';
import type { SensorTopic } from '../sensor-topics.ts';

/** More are shown only when asked for, since each costs the link. */
const MOST_AT_FIRST = 4;
const TRANSPORT = /\/(compressed|compressedDepth|ffmpeg|foxglove)$/;

/** What one tile shows. It has a topic of images, or one of video, or both. */
export interface Camera {
  name: string;
  images?: string;
  video?: string;
  /** Whether `video` is made of `images` by our own robot or bridge, to suit the link. */
  hasCompanion?: boolean;
}

/** One for each topic of images or video, but none for a companion. */
export function camerasOf(topics: readonly SensorTopic[]): Camera[] {
  const named = (wanted: SensorTopic['kind']): Set<string> =>
    new Set(topics.filter(({ kind }) => kind === wanted).map(({ name }) => name));
  const [images, companions] = [named('image'), named('companion')];
  return topics.flatMap(({ name, kind }): Camera[] => {
    if (kind === 'image' && companions.has(companionOf(name)))
      return [{ name, images: name, video: companionOf(name), hasCompanion: true }];
    if (kind === 'image') return [{ name, images: name }];
    if (kind !== 'video') return [];
    const raw = name.replace(TRANSPORT, '');
    return [
      { name, video: name, images: [`${raw}/compressed`, raw].find((one) => images.has(one)) },
    ];
  });
}

/**
 * The topics to show at first: one for each camera. image_transport offers every camera raw and in
 * all its compressed forms, of which only those that suit its kind ever carry frames.
 */
export function firstCameras(cameras: readonly Camera[]): string[] {
  const byName = new Map(cameras.map((camera) => [camera.name, camera]));
  const raws = new Set(cameras.map(({ name }) => name.replace(TRANSPORT, '')));
  return [...raws].slice(0, MOST_AT_FIRST).map((raw) => {
    const endings = isDepth(raw)
      ? ['/compressedDepth', '', '/compressed', '/ffmpeg', '/foxglove']
      : ['/ffmpeg', '/foxglove', '/compressed', '', '/compressedDepth'];
    const forms = endings.flatMap((ending) => byName.get(raw + ending) ?? []);
    return (forms.find(({ hasCompanion }) => hasCompanion) ?? forms[0]).name;
  });
}

/** How many columns make the largest 4:3 tiles. */
export function bestColumns(tiles: number, width: number, height: number): number {
  const tileWidth = (columns: number): number =>
    Math.min(width / columns, ((4 / 3) * height) / Math.ceil(tiles / columns));
  let best = 1;
  for (let columns = 2; columns <= tiles; columns++)
    if (tileWidth(columns) > tileWidth(best)) best = columns;
  return best;
}

/**
 * Captions that still differ in a narrow tile: each topic without the words that all of them have.
 * `depth_camera_front/color/image_raw` beside its like becomes `front color`.
 */
export function captionsOf(topics: readonly string[]): readonly string[] {
  const words = topics.map((topic) => topic.split(/[/_]/));
  for (const word of words.at(0)?.slice() ?? [])
    if (words.every((own) => own.includes(word)))
      for (const own of words) own.splice(own.indexOf(word), 1);
  const captions = words.map((own, i) => own.join(' ') || topics[i]);
  return new Set(captions).size === topics.length ? captions : topics;
}
