// Messages as ROS servers write them in JSON or CBOR, to CDR and back.
import { formatCount } from '../formats/limits.ts';
import type { Codec } from '../messages/codec.ts';
import {
  type Field,
  isBigInteger,
  isFloat,
  isPrimitive,
  type Message,
  type MessageDefinition,
} from '../messages/definition.ts';
import { fromBase64, toBase64 } from './base64.ts';
import { ROS_LIMITS } from './limits.ts';
import { isFields, malformed } from './untrusted.ts';

/** What `JSON.parse` would round or refuse: a long integer, or Python's words for what is not finite. */
const AWKWARD = /(?:^|[:,[])\s*-?(?:\d{16,}|NaN|Infinity)\s*(?:[,\]}]|$)/;
const TOKEN = /["\\]|-?(?:\d[\d.eE+-]*|NaN|Infinity)/g;

/** Like `JSON.parse`, but gives those awkward numbers as text. */
export function parseJson(text: string): unknown {
  checkValueCount(text);
  let [inString, escaped] = [false, -1];
  const quoted = (token: string, at: number): string => {
    if (at === escaped) return token;
    if (token === '\\') escaped = at + 1;
    else if (token === '"') inString = !inString;
    else if (!inString && /^-?(?:\d{16,}|NaN|Infinity)$/.test(token)) return `"${token}"`;
    return token;
  };
  try {
    return JSON.parse(AWKWARD.test(text) ? text.replace(TOKEN, quoted) : text);
  } catch {
    throw malformed('text that is not JSON');
  }
}

/** Parsed, a value takes some 30 times the room of its text. Commas within strings count too. */
function checkValueCount(text: string): void {
  const limit = ROS_LIMITS.jsonValues;
  if (text.length <= limit) return;
  const starts = /[,[{]/g;
  for (let count = 0; starts.test(text); count++)
    if (count >= limit) throw malformed(`JSON of more than ${formatCount(limit)} values`);
}

function isBytes(type: string): boolean {
  return type === 'uint8' || type === 'char' || type === 'byte';
}

/** Fields that the type lacks are left out, and those that the value lacks take their defaults. */
export function cdrFromJson(codec: Codec, json: unknown): Uint8Array {
  function message({ fields }: MessageDefinition, value: unknown): unknown {
    if (!isFields(value)) return value;
    const revived: Message = {};
    for (const field of fields)
      if (Object.hasOwn(value, field.name)) revived[field.name] = member(field, value[field.name]);
    return revived;
  }

  function member({ type, array }: Field, value: unknown): unknown {
    if (!array) return element(type, value);
    if (typeof value === 'string' && isBytes(type)) return fromBase64(value) ?? value;
    return Array.isArray(value) ? value.map((item) => element(type, item)) : value;
  }

  // What cannot be revived is left as it is, for the codec to refuse by its path.
  function element(type: string, value: unknown): unknown {
    const nested = codec.nested.get(type);
    if (nested) return message(nested, value);
    if (isFloat(type)) {
      if (value === null) return NaN;
      const isNumber = typeof value === 'string' && /^-?(?:\d+|NaN|Infinity)$/.test(value);
      return isNumber || typeof value === 'bigint' ? Number(value) : value;
    }
    if (isBigInteger(type) && typeof value === 'string' && /^-?\d{1,20}$/.test(value))
      return BigInt(value);
    // To Python, a lone `byte` is a string of one byte.
    if (type !== 'byte') return value;
    const bytes = typeof value === 'string' ? fromBase64(value) : value;
    return bytes instanceof Uint8Array && bytes.length === 1 ? bytes[0] : value;
  }

  return codec.encode(message(codec.definition, json) as object);
}

/** A real is written with a point, since ROS tells 1.0 from 1. JSON has only null for the rest. */
export function realText(value: number): string {
  if (!Number.isFinite(value)) return 'null';
  const text = Object.is(value, -0) ? '-0' : String(value);
  return text.includes('.') ? text : text.replace(/e|$/, '.0$&');
}

/** As text, because `JSON.stringify` cannot write a 64-bit integer. */
export function jsonFromCdr(codec: Codec, bytes: Uint8Array): string {
  function message({ fields }: MessageDefinition, value: Message): string {
    return `{${fields.map((field) => `"${field.name}":${member(field, value[field.name])}`).join()}}`;
  }

  function member({ type, array }: Field, value: unknown): string {
    if (!array) return element(type, value);
    if (isBytes(type) && type !== 'byte') return `"${toBase64(value as Uint8Array)}"`;
    return `[${Array.from(value as ArrayLike<unknown>, (item) => element(type, item)).join()}]`;
  }

  function element(type: string, value: unknown): string {
    if (!isPrimitive(type)) return message(codec.nested.get(type)!, value as Message);
    if (isFloat(type)) return realText(value as number);
    return typeof value === 'bigint' ? String(value) : JSON.stringify(value);
  }

  return message(codec.definition, codec.decode(bytes, { share: true }));
}
