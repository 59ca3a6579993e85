/** `polynomial` has its bits reversed. `before` is the checksum of the bytes that these follow. */
function checksum(polynomial: number): (bytes: Uint8Array, before?: number) => number {
  const table = Int32Array.from({ length: 256 }, (_, remainder) => {
    for (let bit = 0; bit < 8; bit++)
      remainder = (remainder >>> 1) ^ (remainder & 1 ? polynomial : 0);
    return remainder;
  });
  return (bytes, before = 0) => {
    let crc = ~before;
    for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
    return ~crc >>> 0;
  };
}

/** Of zip entries and PNG chunks. */
export const crc32 = checksum(0xedb88320);

/** Castagnoli's, of TensorBoard's records. */
export const crc32c = checksum(0x82f63b78);
