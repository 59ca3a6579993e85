import type { Network } from '../../worker/network/network.ts';
import type { Encoders } from '../../worker/video/encoder.ts';
import { VideoServer } from '../../worker/video/video-server.ts';
import { FFMPEG_ENCODERS } from './ffmpeg-options.ts';
import { ffmpegEncoder } from './ffmpeg.ts';
import { chooseEncoder, ffmpegOnPath } from './find-ffmpeg.ts';
import { jpegEncoder } from './jpeg.ts';

const AS_JPEG = 'so cameras are sent as JPEG, which needs a faster link';

export interface VideoOptions {
  /** Takes a line for the terminal. */
  report(line: string): void;
  /** Where to look for FFmpeg; the PATH by default. */
  path?: string;
}

/** Offers a compressed companion for each camera of the network, until that closes. */
export function serveVideo(network: Network, options: VideoOptions): VideoServer {
  const path = ffmpegOnPath(options.path);
  const closing = new AbortController();
  const warn = (text: string): void => options.report(`warning: ${text}`);

  async function findEncoders(): Promise<Encoders> {
    const ffmpeg = path && (await chooseEncoder(path, closing.signal));
    if (ffmpeg) return { video: ffmpegEncoder(ffmpeg), jpeg: jpegEncoder };
    const names = Object.keys(FFMPEG_ENCODERS).join(', ');
    if (path && !closing.signal.aborted)
      warn(
        `${path} has no encoder that works, ${AS_JPEG}. Install an FFmpeg with one of ${names}.`,
      );
    return { jpeg: jpegEncoder };
  }

  function onCamera(): void {
    if (!path) warn(`there is no ffmpeg on the PATH, ${AS_JPEG}. Install FFmpeg, and start again.`);
  }

  const server = new VideoServer(network, { findEncoders, onCamera, warn });
  server.node.context.own({ close: () => closing.abort() });
  return server;
}
