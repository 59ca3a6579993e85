import { expose, transfer } from 'comlink';
import { type FrameRequest, prepareFrame } from './perception/frame.ts';

expose((request: FrameRequest) => {
  const frame = prepareFrame(request);
  if (frame.kind !== 'pixels') return frame;
  return transfer(frame, [frame.rgba.buffer, ...(frame.scale ? [frame.scale.values.buffer] : [])]);
});
