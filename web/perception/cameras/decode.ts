import { type Remote, wrap } from 'comlink';
import type { FrameRequest, prepareFrame } from '../../../worker/perception/frame.ts';
import { BadMessage } from '../../../worker/perception/message.ts';
import { isDepth } from '../../../worker/video/names.ts';
import { watched } from '../../store/workers.ts';
import type { Screen } from './screen.ts';

/** In a worker, so that a large frame never delays a command. */
let prepare: Remote<typeof prepareFrame> | undefined;

export async function showImage(
  screen: Screen,
  topic: string,
  message: FrameRequest['message'],
): Promise<void> {
  prepare ??= wrap<typeof prepareFrame>(
    watched(
      new Worker(new URL('../../../worker/image.worker.ts', import.meta.url), { type: 'module' }),
      'Decoding images',
    ),
  );
  const frame = await prepare({ message, depth: isDepth(topic), range: screen.scale?.range });
  if (frame.kind === 'skipped') throw new BadMessage(frame.cause);
  if (frame.kind === 'pixels')
    return screen.show(new ImageData(frame.rgba, frame.width), frame.scale);
  const file = new Blob([frame.bytes as Uint8Array<ArrayBuffer>], { type: frame.type });
  const bitmap = await createImageBitmap(file, { colorSpaceConversion: 'none' }).catch(() => {
    throw new BadMessage(`its ${frame.type === 'image/png' ? 'PNG' : 'JPEG'} is damaged`);
  });
  screen.show(bitmap);
}
