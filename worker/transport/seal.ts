// A packet's integrity check: a checksum, or with a key, authenticated encryption.
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { concatBytes, equalBytes } from '@noble/ciphers/utils.js';
import { hkdf } from '@noble/hashes/hkdf.js';
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { crc32 } from '../formats/crc32.ts';
import { Reader, Writer } from './bytes.ts';

/** For one direction of one pairing. No carrier's `number` is ever used twice under it. */
export interface Seal {
  /** Returns a new packet. Its first `clear` bytes stay readable. */
  close(content: Uint8Array, clear: number, carrier: number, number: number): Uint8Array;
  /** Returns what follows the clear bytes, unless the check fails. */
  open(packet: Uint8Array, clear: number, carrier: number, number: number): Uint8Array | undefined;
}

export interface Seals {
  /** What a seal adds to a packet. */
  readonly bytes: number;
  /** It encrypts nothing, and so needs no numbers. */
  readonly hello: Seal;
  /** From the end with one nonce to the end with the other. */
  between(sender: Uint8Array, receiver: Uint8Array): Seal;
}

const CRC_BYTES = 4;
const TAG_BYTES = 16;

function appending(bytes: number, checkOf: (content: Uint8Array) => Uint8Array): Seal {
  return {
    close: (content) => concatBytes(content, checkOf(content)),
    open(packet, clear) {
      const end = packet.length - bytes;
      const sound =
        end >= clear && equalBytes(checkOf(packet.subarray(0, end)), packet.subarray(end));
      return sound ? packet.subarray(clear, end) : undefined;
    },
  };
}

/** The checksum continues that of the nonces, so a packet of any other pairing fails it. */
function checksum(nonces: Uint8Array): Seal {
  const before = crc32(nonces);
  return {
    close: (content) =>
      new Writer(content.length + CRC_BYTES).raw(content).u32(crc32(content, before)).bytes,
    open(packet, clear) {
      const end = packet.length - CRC_BYTES;
      if (end < clear) return undefined;
      const claimed = new Reader(packet.subarray(end)).i32() >>> 0;
      return claimed === crc32(packet.subarray(0, end), before)
        ? packet.subarray(clear, end)
        : undefined;
    },
  };
}

/** ChaCha20-Poly1305, of RFC 8439. */
function encryption(key: Uint8Array): Seal {
  const cipher = (header: Uint8Array, carrier: number, number: number) => {
    const nonce = new Writer(12).u32(carrier).u32(number);
    return chacha20poly1305(key, nonce.u32(Math.floor(number / 2 ** 32)).bytes, header);
  };
  return {
    close(content, clear, carrier, number) {
      const header = content.subarray(0, clear);
      return concatBytes(header, cipher(header, carrier, number).encrypt(content.subarray(clear)));
    },
    open(packet, clear, carrier, number) {
      try {
        return cipher(packet.subarray(0, clear), carrier, number).decrypt(packet.subarray(clear));
      } catch {
        return undefined;
      }
    },
  };
}

export function createSeals(key?: Uint8Array): Seals {
  if (!key) {
    return {
      bytes: CRC_BYTES,
      hello: checksum(new Uint8Array()),
      between: (sender, receiver) => checksum(concatBytes(sender, receiver)),
    };
  }
  const secret = Uint8Array.from(key);
  const derive = (salt: Uint8Array | undefined, purpose: string): Uint8Array =>
    hkdf(sha256, secret, salt, new TextEncoder().encode(purpose), 32);
  const helloKey = derive(undefined, 'raft 1 hello');
  return {
    bytes: TAG_BYTES,
    hello: appending(TAG_BYTES, (content) => hmac(sha256, helloKey, content).slice(0, TAG_BYTES)),
    between: (sender, receiver) => encryption(derive(concatBytes(sender, receiver), 'raft 1 data')),
  };
}
