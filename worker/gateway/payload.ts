// The two encodings in which a client may publish and call.
import { quote } from '../formats/problem.ts';
import type { Codec } from '../messages/codec.ts';
import { fromJson, toJson } from '../messages/json.ts';

/** Lichtblick takes the first that it knows. */
export const ENCODINGS = ['cdr', 'json'];

export function checkEncoding(encoding: string): string {
  if (ENCODINGS.includes(encoding)) return encoding;
  throw new RangeError(`The encoding ${quote(encoding)} is not supported. Use cdr or json.`);
}

/** Throws unless it is a sound message of that type. */
export function toCdr(codec: Codec, encoding: string, payload: Uint8Array): Uint8Array {
  if (checkEncoding(encoding) === 'json')
    return codec.encode(fromJson(codec, JSON.parse(new TextDecoder().decode(payload) || '{}')));
  codec.decode(payload, { share: true });
  return payload;
}

export function fromCdr(codec: () => Codec, encoding: string, cdr: Uint8Array): Uint8Array {
  if (encoding === 'cdr') return cdr;
  return new TextEncoder().encode(JSON.stringify(toJson(codec().decode(cdr))));
}

/** Lichtblick takes an empty schema for a missing one, and Foxglove's codec needs ROS's filler beside constants. */
export function schemaText({ schema }: { schema: string }): string {
  const lines = schema.split('\n').filter((line) => /^\s*[^\s#]/.test(line));
  if (lines.length === 0) return '# No fields\n';
  const isConstants = lines.every((line) => /^\s*\S+\s+\w+\s*=/.test(line));
  return isConstants ? `${schema}\nuint8 structure_needs_at_least_one_member\n` : schema;
}
