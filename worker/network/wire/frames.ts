// A frame is its length as a u32, a kind byte, that kind's fields and then a payload.
// Numbers are little-endian. docs/protocol.md describes each kind.
import { NetworkError } from '../errors.ts';

export const Kind = {
  /** JSON. */
  CONTROL: 0,
  /** `id` is the publisher's and `time` when it published. */
  MESSAGE: 1,
  /** `id` is the service's, `serial` the call's and `time` its expiry. */
  CALL: 2,
  /** `serial` is the call's. */
  REPLY: 3,
  /** `time` is the sender's. */
  PING: 4,
  /** `echo` is the ping's time and `time` the sender's. */
  PONG: 5,
  /** `serial` counts the bytes received, modulo 2³². */
  ACK: 6,
  /** The start of publisher `id`'s next message, or more of it. An empty one takes that back. */
  PART: 7,
  /** A message over Raft. `id` is its subscription's stream, and `serial` counts that one's messages. */
  NUMBERED: 8,
  /** The start of call `serial`'s request, or more of it. `time` is when the call was made. */
  CALL_PART: 9,
} as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

/** Set in the kind byte if the payload is its size as a u32 and then a raw deflate stream. */
export const DEFLATED = 0x80;

export interface Frame {
  kind: Kind;
  deflated: boolean;
  id: number;
  serial: number;
  time: number;
  echo: number;
  payload: Uint8Array;
}

export const LENGTH_BYTES = 4;
export const NO_BYTES = new Uint8Array(0);

/** Where each field that a kind has lies, from the start of the frame; 0 where it has none. */
interface Header {
  id: number;
  serial: number;
  time: number;
  echo: number;
  size: number;
}

function header(...fields: ('id' | 'serial' | 'time' | 'echo')[]): Header {
  const layout = { id: 0, serial: 0, time: 0, echo: 0, size: LENGTH_BYTES + 1 };
  for (const field of fields) {
    layout[field] = layout.size;
    layout.size += field === 'id' || field === 'serial' ? 4 : 8;
  }
  return layout;
}

const HEADERS: Record<Kind, Header> = {
  [Kind.CONTROL]: header(),
  [Kind.MESSAGE]: header('id', 'time'),
  [Kind.CALL]: header('id', 'serial', 'time'),
  [Kind.REPLY]: header('serial'),
  [Kind.PING]: header('time'),
  [Kind.PONG]: header('echo', 'time'),
  [Kind.ACK]: header('serial'),
  [Kind.PART]: header('id'),
  [Kind.NUMBERED]: header('id', 'serial', 'time'),
  [Kind.CALL_PART]: header('serial', 'time'),
};

export const LARGEST_HEADER = Math.max(...Object.values(HEADERS).map(({ size }) => size));

export function frame(kind: Kind, fields: Partial<Frame>): Frame {
  const { id = 0, serial = 0, time = 0, echo = 0, payload = NO_BYTES } = fields;
  return { kind, deflated: false, id, serial, time, echo, payload };
}

export function sizeOf({ kind, payload }: Frame): number {
  return HEADERS[kind].size + payload.length;
}

export function writeFrame(bytes: Uint8Array, view: DataView, at: number, frame: Frame): void {
  const { id, serial, time, echo, size } = HEADERS[frame.kind];
  view.setUint32(at, size - LENGTH_BYTES + frame.payload.length, true);
  view.setUint8(at + LENGTH_BYTES, frame.deflated ? frame.kind | DEFLATED : frame.kind);
  if (id) view.setUint32(at + id, frame.id, true);
  if (serial) view.setUint32(at + serial, frame.serial, true);
  if (time) view.setFloat64(at + time, frame.time, true);
  if (echo) view.setFloat64(at + echo, frame.echo, true);
  bytes.set(frame.payload, at + size);
}

export function encodeFrame(frame: Frame): Uint8Array {
  const bytes = new Uint8Array(sizeOf(frame));
  writeFrame(bytes, viewOf(bytes), 0, frame);
  return bytes;
}

/** Of bytes that must be exactly one frame. */
export function decodeFrame(bytes: Uint8Array): Frame {
  const view = viewOf(bytes);
  if (bytes.length <= LENGTH_BYTES || view.getUint32(0, true) !== bytes.length - LENGTH_BYTES)
    throw malformed('a message that is not one frame');
  return readFrame(bytes, view, 0, bytes.length);
}

/** The payload is a view on `bytes`. */
export function readFrame(bytes: Uint8Array, view: DataView, at: number, end: number): Frame {
  const flags = view.getUint8(at + LENGTH_BYTES);
  const kind = (flags & ~DEFLATED) as Kind;
  if (!(kind in HEADERS)) throw malformed(`a frame of the unknown kind ${kind}`);
  const { id, serial, time, echo, size } = HEADERS[kind];
  if (at + size > end) throw malformed('a frame that is shorter than its header');
  const read: Frame = {
    kind,
    deflated: flags >= DEFLATED,
    id: id && view.getUint32(at + id, true),
    serial: serial && view.getUint32(at + serial, true),
    time: time && view.getFloat64(at + time, true),
    echo: echo && view.getFloat64(at + echo, true),
    payload: bytes.subarray(at + size, end),
  };
  if (Number.isNaN(read.time + read.echo)) throw malformed('a time that is not a number');
  return read;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function joinPieces(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

export function malformed(what: string): NetworkError {
  return new NetworkError('protocol', `The peer sent ${what}.`);
}
