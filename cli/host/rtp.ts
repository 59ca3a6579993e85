// Raft's packets as the payloads of an audio track, which nothing on the way holds back or resends.
// The header is that of RFC 3550, section 5.1.
export const SSRC = 0x53554c54;

export interface AudioSection {
  mid: string;
  payloadType: number;
}

/** What a Node end offers. */
export const OWN_AUDIO: AudioSection = { mid: 'rtp', payloadType: 111 };

const HEADER_BYTES = 12;
const VERSION_2 = 0x80;
/** Each claims to be 20 ms of Opus, whose clock runs at 48 kHz. */
const TICKS_PER_PACKET = 960;

/** The track that an offer asks for, if it can take Opus. Browsers differ in how they number both. */
export function findAudio(offer: string): AudioSection | undefined {
  const section = offer.split(/^m=/m).find((one) => one.startsWith('audio ')) ?? '';
  const mid = /^a=mid:([\w-]{1,32})\r?$/m.exec(section)?.[1];
  const payloadType = Number(/^a=rtpmap:(\d+) opus\/48000/im.exec(section)?.[1]);
  return mid !== undefined && payloadType < 128 ? { mid, payloadType } : undefined;
}

export function wrapRtp(payload: Uint8Array, payloadType: number, count: number): Buffer {
  const packet = Buffer.allocUnsafe(HEADER_BYTES + payload.length);
  packet[0] = VERSION_2;
  packet[1] = payloadType;
  packet.writeUInt16BE(count & 0xffff, 2);
  packet.writeUInt32BE(Math.imul(count, TICKS_PER_PACKET) >>> 0, 4);
  packet.writeUInt32BE(SSRC, 8);
  packet.set(payload, HEADER_BYTES);
  return packet;
}

/** Nothing for RTCP, or for whatever else `wrapRtp` did not make for our own offer. */
export function unwrapRtp(packet: Uint8Array): Uint8Array | undefined {
  const isOurs = packet[0] === VERSION_2 && packet[1] === OWN_AUDIO.payloadType;
  return isOurs ? packet.subarray(HEADER_BYTES) : undefined;
}
