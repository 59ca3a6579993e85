// TensorBoard's event files: `Event` messages of TensorFlow's event.proto, each framed as a TFRecord.
import { crc32c } from '../../worker/formats/crc32.ts';
import { double, float, integer, join, message, text } from '../../worker/learning/protobuf.ts';

const Event = { WallTime: 1, Step: 2, FileVersion: 3, Summary: 5, SessionLog: 7 } as const;
const Summary = { Value: 1 } as const;
const Value = { Tag: 1, SimpleValue: 2 } as const;
const SessionLog = { Status: 1, Start: 1 } as const;

/** A record is its length in 8 bytes, their checksum, the data, and the data's checksum. */
const [LENGTH_BYTES, DATA_AT, FRAME_BYTES] = [8, 12, 16];

export interface Point {
  tag: string;
  step: number;
  value: number;
  /** In seconds since 1970. */
  time: number;
}

function maskedCrc(bytes: Uint8Array): number {
  const crc = crc32c(bytes);
  return (((crc >>> 15) | (crc << 17)) + 0xa282ead8) >>> 0;
}

function record(fields: Uint8Array[]): Uint8Array {
  const data = join(fields);
  const bytes = Buffer.alloc(FRAME_BYTES + data.length);
  bytes.writeUInt32LE(data.length);
  bytes.writeUInt32LE(maskedCrc(bytes.subarray(0, LENGTH_BYTES)), LENGTH_BYTES);
  bytes.set(data, DATA_AT);
  bytes.writeUInt32LE(maskedCrc(data), DATA_AT + data.length);
  return bytes;
}

/** The version, and a start at step 0, on which a running TensorBoard forgets the files before. */
export function fileHead(time: number): Uint8Array {
  const start = message(Event.SessionLog, [integer(SessionLog.Status, SessionLog.Start)]);
  return join([
    record([double(Event.WallTime, time), text(Event.FileVersion, 'brain.Event:2')]),
    record([double(Event.WallTime, time), start]),
  ]);
}

export function pointRecord({ tag, step, value, time }: Point): Uint8Array {
  const scalar = message(Summary.Value, [text(Value.Tag, tag), float(Value.SimpleValue, value)]);
  return record([
    double(Event.WallTime, time),
    integer(Event.Step, step),
    message(Event.Summary, [scalar]),
  ]);
}

/** What `pointRecord` wrote, up to the first record that is cut short or damaged. */
export function readPoints(file: Buffer): Point[] {
  const points: Point[] = [];
  for (let at = 0; at + FRAME_BYTES <= file.length;) {
    const end = at + DATA_AT + file.readUInt32LE(at);
    const data = file.subarray(at + DATA_AT, end);
    if (end + 4 > file.length || file.readUInt32LE(end) !== maskedCrc(data)) break;
    const point = readPoint(data);
    if (point) points.push(point);
    at = end + 4;
  }
  return points;
}

/** Our fields always come in one order, each after a key of one byte. */
function readPoint(data: Buffer): Point | undefined {
  let at = 9;
  const varint = (): number => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      value += (data[at] & 127) * scale;
      if (!(data[at++] & 128)) return value;
    }
  };
  if (varint() !== 8 * Event.Step) return undefined;
  const step = varint();
  // The keys and lengths of the summary, its value and the tag.
  for (let i = 0; i < 6; i++) varint();
  const valueAt = data.length - 4;
  const tag = data.toString('utf8', at, valueAt - 1);
  return { tag, step, value: data.readFloatLE(valueAt), time: data.readDoubleLE(1) };
}
