// The studio may be loaded over a radio. Each file is compressed once, off the main thread.
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';

/** The highest qualities take a robot's computer minutes. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } };

const ENCODERS = {
  br: (bytes: Buffer) => promisify(brotliCompress)(bytes, BROTLI),
  gzip: (bytes: Buffer) => promisify(gzip)(bytes),
};

export type Encoding = keyof typeof ENCODERS;

const PACKED = /\.(png|jpg|woff2)$/;
/** Below this it fits one packet anyway. */
const LEAST_BYTES = 1024;
/** Several times the studio, which rebuilds would otherwise outgrow. */
const MOST_FILES = 1000;

const kept = new Map<string, { tag: string; bytes: Promise<Buffer> }>();

export function chooseEncoding(path: string, size: number, accepted = ''): Encoding | undefined {
  if (size < LEAST_BYTES || PACKED.test(path)) return undefined;
  const names = accepted
    .toLowerCase()
    .split(',')
    .filter((entry) => !/;\s*q=0(\.0*)?\s*$/.test(entry))
    .map((entry) => entry.split(';', 1)[0].trim());
  return (Object.keys(ENCODERS) as Encoding[]).find((name) => names.includes(name));
}

/** `tag` changes when the file does. */
export function compressed(path: string, tag: string, encoding: Encoding): Promise<Buffer> {
  const key = `${encoding} ${path}`;
  if (kept.get(key)?.tag !== tag) {
    if (kept.size >= MOST_FILES) kept.clear();
    const bytes = readFile(path).then(ENCODERS[encoding]);
    kept.set(key, { tag, bytes });
    bytes.catch(() => kept.delete(key));
  }
  return kept.get(key)!.bytes;
}
