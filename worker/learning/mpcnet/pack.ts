// Plain data as bytes, for checkpoints and for jobs that leave the machine: the length of a JSON text,
// that text, and then the bytes of each typed array that it refers to.

const ARRAYS = { Uint8Array, Uint16Array, Uint32Array, Int32Array, Float32Array, Float64Array };
type ArrayName = keyof typeof ARRAYS;

/** What JSON has no form for. A key of the data's own that begins with `$` gains another. */
type Stand =
  | { $: 'number' | 'bigint'; text: string }
  | { $: 'map'; entries: [unknown, unknown][] }
  | { $: ArrayName; at: number; bytes: number };

const renamed = (record: object, rename: (key: string) => string): object =>
  Object.keys(record).some((key) => key.startsWith('$'))
    ? Object.fromEntries(
        Object.entries(record).map(([key, value]) => [
          key.startsWith('$') ? rename(key) : key,
          value,
        ]),
      )
    : record;

const isRecord = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Takes what JSON does, and typed arrays, maps, big integers and numbers that are not finite. */
export function pack(data: unknown, headroom = 0): Uint8Array {
  const arrays: Uint8Array[] = [];
  let size = 0;
  const standIn = (value: unknown): Stand | undefined => {
    if (typeof value === 'bigint') return { $: 'bigint', text: `${value}` };
    if (Object.is(value, -0)) return { $: 'number', text: '-0' };
    if (typeof value === 'number' && !Number.isFinite(value))
      return { $: 'number', text: `${value}` };
    if (value instanceof Map) return { $: 'map', entries: [...value] };
    if (!ArrayBuffer.isView(value)) return undefined;
    const name = (Object.keys(ARRAYS) as ArrayName[]).find((kind) => value instanceof ARRAYS[kind]);
    if (!name) throw new TypeError(`A ${value.constructor.name} cannot be packed.`);
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    size += value.byteLength;
    return { $: name, at: size - value.byteLength, bytes: value.byteLength };
  };
  // The holder has the value as it was before any `toJSON`, which a Node buffer has.
  const json = JSON.stringify(data, function (this: Record<string, unknown>, key, value: unknown) {
    return standIn(this[key]) ?? (isRecord(value) ? renamed(value, (name) => `$${name}`) : value);
  });
  const text = new TextEncoder().encode(json);
  const bytes = new Uint8Array(headroom + 4 + text.length + size);
  new DataView(bytes.buffer).setUint32(headroom, text.length, true);
  let at = headroom + 4;
  for (const part of [text, ...arrays]) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Throws if the bytes are not what `pack` makes. */
export function unpack(bytes: Uint8Array): unknown {
  const start = 4 + new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(0, true);
  const json = new TextDecoder('utf-8', { fatal: true }).decode(bytes.subarray(4, start));
  let unread = bytes.length - start;
  return JSON.parse(json, (_, value: unknown) => {
    if (!isRecord(value)) return value;
    if (!('$' in value)) return renamed(value, (name) => name.slice(1));
    const stand = value as Stand;
    if ('entries' in stand) return new Map(stand.entries);
    if ('text' in stand) return stand.$ === 'bigint' ? BigInt(stand.text) : Number(stand.text);
    const part = bytes.subarray(start + stand.at, start + stand.at + stand.bytes);
    unread -= part.length;
    if (!Object.hasOwn(ARRAYS, stand.$) || part.length !== stand.bytes || unread < 0)
      throw new RangeError('An array lies outside the packed data.');
    return new ARRAYS[stand.$](new Uint8Array(part).buffer);
  });
}
