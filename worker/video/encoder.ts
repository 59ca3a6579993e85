// What video needs of an encoder. Those that there are run as processes, and so live in cli/video.
import type { Size } from '../perception/picture.ts';
import type { VideoCodec } from './bitstream.ts';
import type { Frame, Shape } from './frame.ts';
import type { Step } from './steps.ts';

export interface Packet extends Size {
  frame: Frame;
  codec: VideoCodec;
  isKey: boolean;
  data: Uint8Array;
}

export interface EncoderListener {
  /** In the order of their frames. A frame that could not be read has none. */
  packet(packet: Packet): void;
  failed(error: Error): void;
}

export interface Encoder {
  /** The first frame is always a key frame. */
  encode(frame: Frame, asKey: boolean): void;
  /** Its listener hears nothing afterwards. */
  close(): void;
}

/** The encoder takes frames of this shape only. */
export type StartEncoder = (shape: Shape, step: Step, listener: EncoderListener) => Encoder;

export interface Encoders {
  /** Absent if there is no such encoder. */
  video?: StartEncoder;
  jpeg: StartEncoder;
}
