// Builds of FFmpeg differ in their encoders and options, so each choice is tried on real frames.
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, isAbsolute, join } from 'node:path';
import { readFrame } from '../../worker/video/frame.ts';
import { stepsFor } from '../../worker/video/steps.ts';
import { type Ffmpeg, FFMPEG_ENCODERS, TIMING_OPTIONS } from './ffmpeg-options.ts';
import { ffmpegEncoder } from './ffmpeg.ts';

const TRIAL_MS = 10_000;
/** Which of a trial's frames are to be key frames. */
const TRIAL = [true, false, true];

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A relative entry would run whatever lies in the current folder, and so is passed over. */
export function ffmpegOnPath(folders = process.env.PATH ?? ''): string | undefined {
  const name = process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg';
  const paths = folders.split(delimiter).map((folder) => join(folder, name));
  return paths.filter(isAbsolute).find(isProgram);
}

/** Whether it answers each frame before it has the next, with a key frame just where one is asked for. */
export function works(ffmpeg: Ffmpeg, signal?: AbortSignal): Promise<boolean> {
  const data = new Uint8Array(64 * 64).map((_, i) => i);
  const image = { width: 64, height: 64, step: 64, encoding: 'mono8', is_bigendian: 0, data };
  const frame = readFrame(image, 0)!;
  return new Promise((resolve) => {
    let answered = 0;
    const encoder = ffmpegEncoder(ffmpeg)(frame.shape, stepsFor(image, false)[0], {
      packet({ isKey }) {
        if (isKey !== TRIAL[answered]) end(false);
        else if (++answered === TRIAL.length) end(true);
        else encoder.encode(frame, TRIAL[answered]);
      },
      failed: () => end(false),
    });
    const giveUp = (): void => end(false);
    const timer = setTimeout(giveUp, TRIAL_MS);
    signal?.addEventListener('abort', giveUp);
    function end(verdict: boolean): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', giveUp);
      encoder.close();
      resolve(verdict);
    }
    encoder.encode(frame, true);
  });
}

export async function chooseEncoder(
  path: string,
  signal?: AbortSignal,
): Promise<Ffmpeg | undefined> {
  for (const encoder of Object.keys(FFMPEG_ENCODERS) as Ffmpeg['encoder'][]) {
    for (const timing of TIMING_OPTIONS) {
      if (signal?.aborted) return undefined;
      const ffmpeg = { path, encoder, timing };
      if (await works(ffmpeg, signal).catch(() => false)) return ffmpeg;
    }
  }
  return undefined;
}
