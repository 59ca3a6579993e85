// FFmpeg's command line. It is made of our own words and of numbers, and of nothing from a robot.
import type { Size } from '../../worker/perception/picture.ts';
import type { VideoCodec } from '../../worker/video/bitstream.ts';
import type { Step } from '../../worker/video/steps.ts';
import type { Input } from './pixels.ts';

/** No frame is larger than this much of its step's rate, so a key frame still makes its deadline. */
const BUFFER_SECONDS = 0.2;
/** For a client that cannot ask for one. */
const KEY_EVERY_SECONDS = 10;

/** The encoders that are tried, best first. None of them may hold a frame back. */
export const FFMPEG_ENCODERS = {
  libx264: {
    codec: 'h264',
    options: () =>
      '-preset superfast -tune zerolatency -profile:v baseline -crf 22 -sc_threshold 0 -forced-idr 1',
  },
  libvpx: {
    codec: 'vp8',
    options: (kbps) =>
      `-deadline realtime -cpu-used 12 -lag-in-frames 0 -b:v ${kbps}k -minrate ${kbps}k -qmin 8 -max-intra-rate 500`,
  },
  libopenh264: { codec: 'h264', options: (kbps) => `-b:v ${kbps}k` },
} satisfies Record<string, { codec: VideoCodec; options(kbps: number): string }>;

/** The first came with FFmpeg 5.1, and the second has been on its way out since. */
export const TIMING_OPTIONS = ['-fps_mode', '-vsync'] as const;

export interface Ffmpeg {
  path: string;
  encoder: keyof typeof FFMPEG_ENCODERS;
  timing: (typeof TIMING_OPTIONS)[number];
}

export function ffmpegOptions(
  { encoder, timing }: Ffmpeg,
  { decoder, isBayer }: Input,
  { width, height }: Size,
  { kbps, hz }: Step,
): string[] {
  // Straight from a Bayer pattern to YUV, FFmpeg gets the colours wrong.
  const first = isBayer ? 'format=rgb24,' : '';
  return [
    '-hide_banner -loglevel error -nofind_stream_info -filter_threads 1',
    // A decoder with threads would hold a frame back for each.
    `-threads 1 -f ivf -c:v ${decoder} -i pipe:0`,
    `-vf ${first}scale=${width}:${height}:flags=bilinear:out_color_matrix=bt601:out_range=tv,format=yuv420p`,
    '-colorspace smpte170m -color_range tv -color_primaries bt709 -color_trc iec61966-2-1',
    `${timing} passthrough -enc_time_base 1/${hz}`,
    `-c:v ${encoder} ${FFMPEG_ENCODERS[encoder].options(kbps)}`,
    `-threads ${width * height > 1e6 ? 4 : 1} -g ${KEY_EVERY_SECONDS * hz}`,
    `-maxrate ${kbps}k -bufsize ${Math.round(BUFFER_SECONDS * kbps)}k`,
    // A running FFmpeg takes no orders, but it does read time stamps. Frame n is at tick n plus the
    // ticks skipped so far, so this forces a key frame whenever one more has been skipped.
    `-force_key_frames expr:gt(t*${hz}-n-n_forced,0.5)`,
    '-flush_packets 1 -f avi pipe:1',
  ].flatMap((words) => words.split(' '));
}
