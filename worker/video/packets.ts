// The messages that carry encoded video: FFMPEGPacket and its copies, and Foxglove's CompressedVideo.
import { quote } from '../formats/problem.ts';
import { type Stamp, toSeconds } from '../network/stamp.ts';
import { BadMessage, type Header, readHeader } from '../perception/message.ts';
import { codecNamed, type VideoCodec } from './bitstream.ts';

export interface VideoMessage {
  data: Uint8Array;
  header?: Header;
  width?: number;
  height?: number;
  encoding?: string;
  pts?: bigint;
  timestamp?: Stamp;
  format?: string;
}

export interface VideoPacket {
  codec: VideoCodec;
  data: Uint8Array;
  /** In seconds, on the robot's clock, or 0. */
  stamp: number;
  pts?: bigint;
  /** As the message has it. It only tells when the size has changed. */
  size: string;
}

export function readPacket(message: VideoMessage): VideoPacket {
  const { data, pts, width, height, timestamp, encoding = message.format } = message;
  if (!(data instanceof Uint8Array) || typeof encoding !== 'string')
    throw new BadMessage('its fields are not those of a video packet');
  const codec = codecNamed(encoding);
  if (!codec) throw new BadMessage(`its codec ${quote(encoding)} is not supported`);
  const stamp = timestamp ? toSeconds(timestamp) || 0 : readHeader(message).time;
  const size = `${width} ${height}`;
  return { codec, data, stamp, size, pts: typeof pts === 'bigint' ? pts : undefined };
}
