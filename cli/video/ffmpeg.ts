// One FFmpeg process as an encoder. It ends by itself when its input does, as it does if we die.
import { spawn } from 'node:child_process';
import { toError } from '../../worker/network/errors.ts';
import { readUnit } from '../../worker/video/bitstream.ts';
import type { StartEncoder } from '../../worker/video/encoder.ts';
import type { Frame } from '../../worker/video/frame.ts';
import { sizeAt } from '../../worker/video/steps.ts';
import { AviReader, ivfFrameHeader, ivfHeader } from './containers.ts';
import { type Ffmpeg, FFMPEG_ENCODERS, ffmpegOptions } from './ffmpeg-options.ts';
import { inputFor } from './pixels.ts';
import { supervise } from './supervise.ts';

export function ffmpegEncoder(ffmpeg: Ffmpeg): StartEncoder {
  const { codec } = FFMPEG_ENCODERS[ffmpeg.encoder];
  return (shape, step, listener) => {
    const [input, size] = [inputFor(shape), sizeAt(step, shape)];
    const child = spawn(ffmpeg.path, ffmpegOptions(ffmpeg, input, size, step));
    const life = supervise(child, listener);
    const reader = new AviReader();
    const given = new Map<number, Frame>();
    let nextTick = 0;

    function take(tick: number, data: Uint8Array): void {
      const frame = given.get(tick);
      if (!frame) throw new Error('it gave a frame that it was not given');
      for (const earlier of given.keys()) if (earlier <= tick) given.delete(earlier);
      listener.packet({ frame, codec, ...size, isKey: readUnit(codec, data).isKey, data });
    }

    child.stdout.on('data', (piece: Buffer) => {
      try {
        for (const { tick, data } of reader.read(piece)) if (!life.isOver) take(tick, data);
      } catch (error) {
        life.fail(toError(error));
      }
    });
    child.stdin.write(ivfHeader(input.tag, input.size, step.hz));

    return {
      encode(frame, asKey) {
        const bytes = input.bytesOf(frame);
        if (asKey && nextTick > 0) nextTick++;
        given.set(nextTick, frame);
        child.stdin.cork();
        child.stdin.write(ivfFrameHeader(bytes.length, nextTick++));
        child.stdin.write(bytes);
        child.stdin.uncork();
      },
      close: () => life.end(),
    };
  };
}
