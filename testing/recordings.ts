// Recordings that our recorder had no part in: @mcap/core's writer, Foxglove's codec, and other
// people's compressors.
import { parse } from '@foxglove/rosmsg';
import { MessageWriter } from '@foxglove/rosmsg2-serialization';
import * as zstd from '@foxglove/wasm-zstd';
import { McapWriter, type McapWriterOptions, TempBuffer } from '@mcap/core';
import lz4 from 'lz4js';
import { MessageRegistry } from '../worker/messages/registry.ts';
import { Recording } from '../worker/recording/recording.ts';
import type { RecordedMessage } from '../worker/recording/records.ts';

const EPOCH = 1_700_000_000_123_456_789n;
export const timeAt = (seconds: number): bigint => EPOCH + BigInt(Math.round(1e9 * seconds));

const standard = new MessageRegistry();

export interface BagTopic {
  name: string;
  type: string;
  /** As `ros2msg`. The standard one by default. */
  schema?: string;
  /** What the file says, if that is something else. */
  stated?: { encoding: string; text: string };
  messageEncoding?: string;
  qos?: string;
  /** Seconds from the start, and fields or bytes. */
  messages: [number, object][];
}

export interface BagOptions extends Omit<McapWriterOptions, 'writable'> {
  compression?: 'zstd' | 'lz4';
  /** One topic after another, so that their chunks overlap in time. */
  byTopic?: boolean;
}

export async function writeBag(topics: BagTopic[], options: BagOptions = {}): Promise<Uint8Array> {
  const { compression, byTopic } = options;
  if (compression === 'zstd') await zstd.isLoaded;
  const writable = new TempBuffer();
  const writer = new McapWriter({
    writable,
    chunkSize: 500,
    compressChunk:
      compression &&
      ((data) => ({
        compression,
        compressedData: compression === 'zstd' ? zstd.compress(data, 9) : lz4.compress(data),
      })),
    ...options,
  });
  await writer.start({ profile: 'ros2', library: 'a test' });
  const all = [];
  for (const { name, type, schema = standard.codec(type).schema, ...topic } of topics) {
    const { encoding, text } = topic.stated ?? { encoding: 'ros2msg', text: schema };
    const data = new TextEncoder().encode(text);
    const channelId = await writer.registerChannel({
      topic: name,
      schemaId: await writer.registerSchema({ name: type, encoding, data }),
      messageEncoding: topic.messageEncoding ?? 'cdr',
      metadata: new Map(topic.qos ? [['offered_qos_profiles', topic.qos]] : []),
    });
    const cdr = new MessageWriter(parse(schema, { ros2: true }));
    for (const [seconds, value] of topic.messages) {
      const logTime = timeAt(seconds);
      const bytes = value instanceof Uint8Array ? value : cdr.writeMessage(value);
      all.push({ channelId, sequence: 0, logTime, publishTime: logTime, data: bytes });
    }
  }
  if (!byTopic) all.sort((a, b) => Number(a.logTime - b.logTime));
  for (const message of all) await writer.addMessage(message);
  await writer.end();
  return writable.get();
}

/** An Int32 that counts up from 0, once in each `period`. */
export function counter(name: string, count: number, period = 0.1, from = 0): BagTopic {
  const messages = Array.from({ length: count }, (_, data): [number, object] => [
    from + data * period,
    { data },
  ]);
  return { name, type: 'std_msgs/msg/Int32', messages };
}

export function openBytes(bytes: Uint8Array): Promise<Recording> {
  const read = async (offset: number, length: number) => bytes.subarray(offset, offset + length);
  return Recording.open({ size: bytes.length, read }, 'run.mcap');
}

export async function collect(messages: AsyncIterable<RecordedMessage>) {
  const all: RecordedMessage[] = [];
  for await (const message of messages) all.push(message);
  return all;
}
