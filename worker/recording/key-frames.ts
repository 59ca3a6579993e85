import type { Codec } from '../messages/codec.ts';
import { readUnit } from '../video/bitstream.ts';
import { readPacket, type VideoMessage } from '../video/packets.ts';

export interface PacketKind {
  /** Whether decoding can begin here. */
  isKey: boolean;
  /** Whether it has no picture, but what a key frame after it needs. */
  isSettings: boolean;
  pts?: bigint;
}

/** One that cannot be read counts as a key frame, so that nothing waits for another. */
export function packetKind(codec: Codec, bytes: Uint8Array): PacketKind {
  try {
    const packet = readPacket(codec.decode(bytes, { share: true }) as unknown as VideoMessage);
    const { isKey, isSettings = false } = readUnit(packet.codec, packet.data);
    return { isKey, isSettings, pts: packet.pts };
  } catch {
    return { isKey: true, isSettings: false };
  }
}
