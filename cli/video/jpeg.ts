// JPEG, from a process of its own, so that neither its work nor a crash holds up a command.
import { fork } from 'node:child_process';
import { join } from 'node:path';
import type { StartEncoder } from '../../worker/video/encoder.ts';
import type { Frame } from '../../worker/video/frame.ts';
import { sizeAt } from '../../worker/video/steps.ts';
import { packageRoot } from '../installation.ts';
import type { JpegAnswer, JpegOrder } from './jpeg-process.ts';
import { supervise } from './supervise.ts';

export const jpegEncoder: StartEncoder = (shape, step, listener) => {
  const size = sizeAt(step, shape);
  const child = fork(join(packageRoot(), 'dist/lib/jpeg-process.js'), {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  const life = supervise(child, listener);
  const given: Frame[] = [];
  child.on('message', (answer: JpegAnswer) => {
    if ('cause' in answer) return life.fail(new Error(answer.cause));
    const frame = given.shift()!;
    if (!life.isOver) listener.packet({ frame, codec: 'mjpeg', ...size, isKey: true, ...answer });
  });
  return {
    encode(frame) {
      given.push(frame);
      const order: JpegOrder = { message: frame.message, size, quality: step.jpegQuality! };
      child.send(order);
    },
    close: () => life.end(),
  };
};
