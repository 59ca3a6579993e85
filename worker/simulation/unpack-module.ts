import { inflateSync } from 'fflate';

/** The WebAssembly in a `generated/binary.ts`. */
export function unpackModule(binary: string): Uint8Array<ArrayBuffer> {
  const packed = Uint8Array.from(atob(binary), (byte) => byte.charCodeAt(0));
  return inflateSync(packed) as Uint8Array<ArrayBuffer>;
}
