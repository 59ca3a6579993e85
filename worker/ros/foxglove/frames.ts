// The binary frames of the Foxglove WebSocket protocol, in both directions: an opcode, then
// little-endian fields, then the payload. Its other frames are JSON text, keyed by `op`.
import { NetworkError } from '../../network/errors.ts';

/** foxglove_bridge takes only the first from version 3.2 on, and only the second before it. */
export const FOXGLOVE_SUBPROTOCOLS = ['foxglove.sdk.v1', 'foxglove.websocket.v1'] as const;

interface CallFields {
  serviceId: number;
  callId: number;
  encoding: string;
  payload: Uint8Array;
}

export type ServerFrame =
  | { op: 'message'; subscriptionId: number; timeNs: bigint; payload: Uint8Array }
  | { op: 'time'; timeNs: bigint }
  | ({ op: 'response' } & CallFields)
  /** A `status` of 0 is success. */
  | { op: 'asset'; requestId: number; status: number; error: string; payload: Uint8Array };

export type ClientFrame =
  { op: 'message'; channelId: number; payload: Uint8Array } | ({ op: 'request' } & CallFields);

type FieldType = 'u8' | 'u32' | 'u64' | 'text' | 'rest';
/** A frame's opcode is its place in the list, counted from 1. */
type Formats = readonly (readonly [op: string, fields: Record<string, FieldType>])[];

const CALL = { serviceId: 'u32', callId: 'u32', encoding: 'text', payload: 'rest' } as const;

const FROM_SERVER: Formats = [
  ['message', { subscriptionId: 'u32', timeNs: 'u64', payload: 'rest' }],
  ['time', { timeNs: 'u64' }],
  ['response', CALL],
  ['asset', { requestId: 'u32', status: 'u8', error: 'text', payload: 'rest' }],
];

const FROM_CLIENT: Formats = [
  ['message', { channelId: 'u32', payload: 'rest' }],
  ['request', CALL],
];

/** Of a text, only its length. */
const FIXED_BYTES = { u8: 1, u32: 4, u64: 8, text: 4, rest: 0 };

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function encode(formats: Formats, frame: ServerFrame | ClientFrame): Uint8Array<ArrayBuffer> {
  const index = formats.findIndex(([op]) => op === frame.op);
  let size = 1;
  const parts = Object.entries(formats[index][1]).map(([name, type]) => {
    const given: unknown = Reflect.get(frame, name);
    const value = typeof given === 'string' ? encoder.encode(given) : given;
    size += FIXED_BYTES[type] + (ArrayBuffer.isView(value) ? value.byteLength : 0);
    return { type, value };
  });
  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  bytes[0] = index + 1;
  let at = 1;
  for (const { type, value } of parts) {
    if (type === 'u8') view.setUint8(at, value as number);
    else if (type === 'u32') view.setUint32(at, value as number, true);
    else if (type === 'u64') view.setBigUint64(at, value as bigint, true);
    else if (type === 'text') view.setUint32(at, (value as Uint8Array).length, true);
    at += FIXED_BYTES[type];
    if (!ArrayBuffer.isView(value)) continue;
    bytes.set(value as Uint8Array, at);
    at += value.byteLength;
  }
  return bytes;
}

function decode(formats: Formats, bytes: Uint8Array): unknown {
  let at = 0;
  const take = (count: number): number => {
    if ((at += count) <= bytes.length) return at - count;
    throw new NetworkError('protocol', 'A binary Foxglove frame is cut short.');
  };
  const format = formats[bytes[take(1)] - 1] as Formats[number] | undefined;
  if (!format) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const frame: Record<string, unknown> = { op: format[0] };
  for (const [name, type] of Object.entries(format[1])) {
    const start = take(FIXED_BYTES[type]);
    if (type === 'u8') frame[name] = bytes[start];
    else if (type === 'u32') frame[name] = view.getUint32(start, true);
    else if (type === 'u64') frame[name] = view.getBigUint64(start, true);
    else if (type === 'rest') frame[name] = bytes.subarray(start);
    else frame[name] = decoder.decode(bytes.subarray(take(view.getUint32(start, true)), at));
  }
  return frame;
}

export function encodeServerFrame(frame: ServerFrame): Uint8Array<ArrayBuffer> {
  return encode(FROM_SERVER, frame);
}

export function encodeClientFrame(frame: ClientFrame): Uint8Array<ArrayBuffer> {
  return encode(FROM_CLIENT, frame);
}

/** Nothing for an unknown opcode. Throws if it is cut short. The payload is a view of `bytes`. */
export function decodeServerFrame(bytes: Uint8Array): ServerFrame | undefined {
  return decode(FROM_SERVER, bytes) as ServerFrame | undefined;
}

/** As `decodeServerFrame`. */
export function decodeClientFrame(bytes: Uint8Array): ClientFrame | undefined {
  return decode(FROM_CLIENT, bytes) as ClientFrame | undefined;
}
