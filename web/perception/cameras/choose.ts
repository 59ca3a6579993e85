/** More are shown only when asked for, since each costs the link. */
const MOST_AT_FIRST = 4;
const TRANSPORT = /\/compressed(Depth)?$/;

/**
 * The topics to show at first: one for each camera. image_transport offers every camera raw and in
 * both compressed forms, of which only the one that suits its kind ever carries frames.
 */
export function firstCameras(names: readonly string[]): string[] {
  const cameras = new Set(names.map((name) => name.replace(TRANSPORT, '')));
  return [...cameras].slice(0, MOST_AT_FIRST).map((raw) => {
    const [suited, other] = isDepth(raw)
      ? ['/compressedDepth', '/compressed']
      : ['/compressed', '/compressedDepth'];
    return [raw + suited, raw, raw + other].find((name) => names.includes(name))!;
  });
}

/** A `depth_camera` has colour and infrared images too. */
export function isDepth(name: string): boolean {
  return /depth/i.test(name) && !/(^|\/)(colou?r|rgb|ir|infra\d?)(\/|$)/i.test(name);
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
