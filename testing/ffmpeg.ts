// The FFmpeg on the PATH, as a maker and reader of video that is not ours.
import { execFile, spawnSync } from 'node:child_process';

let isFound = false;

export const hasFfmpeg = (): boolean =>
  (isFound ||= spawnSync('ffmpeg', ['-version']).status === 0);

/** The title of a test that needs FFmpeg, with the reason when it is skipped. */
export const ffmpegTitle = (title: string): string =>
  hasFfmpeg() ? title : `${title} (skipped: ffmpeg is not installed)`;

/** What it writes, given these options and this input. */
export function runFfmpeg(options: string, input?: Uint8Array): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const args = `-loglevel error ${options} pipe:1`.split(' ');
    const limits = { encoding: 'buffer', maxBuffer: 2 ** 28 } as const;
    const child = execFile('ffmpeg', args, limits, (error, output) =>
      error ? reject(error as Error) : resolve(output),
    );
    child.stdin!.on('error', () => {}).end(input);
  });
}
