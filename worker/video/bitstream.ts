// The little of each codec's bitstream that tells a key frame, and what decoder it needs.

export type VideoCodec = 'h264' | 'hevc' | 'vp8' | 'vp9' | 'av1' | 'mjpeg';

export const CODEC_NAMES: Record<VideoCodec, string> = {
  h264: 'H.264',
  hevc: 'HEVC',
  vp8: 'VP8',
  vp9: 'VP9',
  av1: 'AV1',
  mjpeg: 'JPEG',
};

/** `libvpx` alone is VP8, so VP9 comes first. */
const SPELLINGS: [RegExp, VideoCodec][] = [
  [/264|avc/, 'h264'],
  [/265|hevc/, 'hevc'],
  [/vp0?9/, 'vp9'],
  [/vp8|vpx/, 'vp8'],
  [/av0?1/, 'av1'],
  [/jpe?g/, 'mjpeg'],
];

/** From the name of a codec or of its encoder, which pixel formats may follow. */
export function codecNamed(encoding: string): VideoCodec | undefined {
  const [name] = encoding.slice(0, 100).toLowerCase().split(/[;/,]/);
  return SPELLINGS.find(([spelling]) => spelling.test(name))?.[1];
}

export interface Unit {
  /** Whether decoding can begin here. */
  isKey: boolean;
  /** Whether it holds no picture, but only the settings for those that follow. */
  isSettings?: boolean;
  /** The codec as WebCodecs spells it, where the bytes tell. */
  profile?: string;
}

const hex = (byte = 0): string => byte.toString(16).padStart(2, '0');

/** Where each NAL unit of an Annex B stream begins. */
function* nalStarts(data: Uint8Array): Generator<number> {
  for (let at = data.indexOf(1, 2); at >= 0; at = data.indexOf(1, at + 1))
    if (data[at - 1] === 0 && data[at - 2] === 0 && at + 1 < data.length) yield at + 1;
}

/** ITU-T H.264, table 7-1. */
function readH264(data: Uint8Array): Unit {
  let profile: string | undefined;
  for (const at of nalStarts(data)) {
    const type = data[at] & 31;
    if (type === 7) profile = `avc1.${hex(data[at + 1])}${hex(data[at + 2])}${hex(data[at + 3])}`;
    if (type >= 1 && type <= 5) return { isKey: type === 5, profile };
  }
  return { isKey: false, isSettings: true, profile };
}

/** ITU-T H.265, table 7-1. A decoder reads the tier and level from the stream itself. */
function readHevc(data: Uint8Array): Unit {
  let profile: string | undefined;
  for (const at of nalStarts(data)) {
    const type = (data[at] >> 1) & 63;
    if (type === 33) profile = (data[at + 3] & 31) === 2 ? 'hev1.2.4.L153.B0' : 'hev1.1.6.L153.B0';
    if (type < 32) return { isKey: type >= 16 && type <= 21, profile };
  }
  return { isKey: false, isSettings: true, profile };
}

/** The first byte has a marker, the profile's two bits, `show_existing_frame` and `frame_type`. */
function readVp9([first]: Uint8Array): Unit {
  const profile = ((first >> 5) & 1) | ((first >> 3) & 2);
  const isKey = first >> 6 === 2 && (first & (profile === 3 ? 0b110 : 0b1100)) === 0;
  return { isKey, profile: `vp09.0${profile}.41.${profile < 2 ? '08' : '10'}` };
}

/** AV1, section 5.3: units with a type and a LEB128 size. */
function readAv1(data: Uint8Array): Unit {
  let profile: string | undefined;
  for (let at = 0; at < data.length;) {
    const header = data[at];
    const type = (header >> 3) & 15;
    at += header & 4 ? 2 : 1;
    let size = header & 2 ? 0 : Infinity;
    for (let scale = 1, more = header & 2; more && scale < 2 ** 35; scale *= 128) {
      size += (data[at] & 127) * scale;
      more = data[at++] & 128;
    }
    if (type === 1) profile = `av01.${data[at] >> 5}.08M.08`;
    // A frame's header begins with `show_existing_frame` and `frame_type`.
    if (type === 3 || type === 6) return { isKey: data[at] >> 5 === 0, profile };
    at += size;
  }
  return { isKey: false, isSettings: true, profile };
}

const READERS: Record<VideoCodec, (data: Uint8Array) => Unit> = {
  h264: readH264,
  hevc: readHevc,
  vp8: (data) => ({ isKey: data.length > 0 && (data[0] & 1) === 0, profile: 'vp8' }),
  vp9: readVp9,
  av1: readAv1,
  mjpeg: () => ({ isKey: true }),
};

/** Publishers' flags are not to be relied on, and `CompressedVideo` has none. */
export function readUnit(codec: VideoCodec, data: Uint8Array): Unit {
  return READERS[codec](data);
}
