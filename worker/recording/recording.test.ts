import { McapIndexedReader, McapRecordBuilder, TempBuffer } from '@mcap/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { collect, counter, openBytes, timeAt, writeBag } from '../../testing/recordings.ts';
import { SourceError } from '../formats/problem.ts';
import { Catalog } from './catalog.ts';
import { RECORDING_LIMITS as LIMITS } from './limits.ts';
import { Recording } from './recording.ts';
import { topicsOf } from './topics.ts';
import { RecordingWriter } from './writer.ts';

const TOPICS = [counter('/fast', 60, 0.1), counter('/slow', 9, 0.7, 0.03)];
const EXPECTED = TOPICS.flatMap(({ name, messages }) =>
  messages.map(([seconds, { data }]) => [timeAt(seconds), name, data]),
).sort(([a], [b]) => Number(a - b));

const UNINDEXED = { useChunkIndex: false, repeatChannels: false, repeatSchemas: false };
const FORMS = {
  uncompressed: {},
  zstd: { compression: 'zstd' },
  lz4: { compression: 'lz4' },
  unchunked: { useChunks: false },
  unindexed: { ...UNINDEXED, compression: 'zstd', useMessageIndex: false, useStatistics: false },
  'without message indexes': { useMessageIndex: false },
  'without channels in the summary': { repeatChannels: false },
  'with overlapping chunks': { byTopic: true, compression: 'lz4' },
  'unchunked and out of order': { byTopic: true, useChunks: false },
};

async function contents(recording, query?) {
  const topics = [...topicsOf(recording.catalog).values()];
  return (await collect(recording.read(query))).map(({ time, channel, data }) => {
    const { name, codec } = topics.find(({ channels }) => channels.includes(channel));
    return [time, `/${name}`, codec.decode(data).data];
  });
}

const causes = ({ catalog }) => catalog.problems.map(({ cause }) => cause);
const chunksOf = async (bytes) =>
  (await McapIndexedReader.Initialize({ readable: new TempBuffer(bytes) })).chunkIndexes;

describe.each(Object.entries(FORMS))('a file that is %s', (_, options) => {
  it('is read in order of time, from any time and in both directions', async () => {
    const recording = await openBytes(await writeBag(TOPICS, options));
    expect(await contents(recording)).toEqual(EXPECTED);
    expect([recording.seconds, [...recording.catalog.counts.values()]]).toEqual([5.9, [60, 9]]);
    for (const from of [0, 1.4, 2.83, 9].map(timeAt)) {
      expect(await contents(recording, { from })).toEqual(EXPECTED.filter(([at]) => at > from));
      expect(await contents(recording, { from, backward: true, channels: [1] })).toEqual(
        EXPECTED.filter(([at, name]) => at <= from && name === '/slow').reverse(),
      );
    }
    expect(causes(recording)).toEqual([]);
  });

  it('survives any damage, with a warning or a refusal', async () => {
    const sound = await writeBag(TOPICS, options);
    const edit = fc.tuple(fc.integer({ min: 0, max: sound.length - 1 }), fc.nat(255));
    await fc.assert(
      fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 12 }), async (edits) => {
        const bytes = sound.slice();
        for (const [at, byte] of edits) bytes[at] = byte;
        await openBytes(bytes).then(
          (recording) => (topicsOf(recording.catalog), collect(recording.read())),
          (error) => expect(error).toBeInstanceOf(SourceError),
        );
      }),
      { seed: 10, numRuns: 25 },
    );
  });
});

function ownFile() {
  const writer = new RecordingWriter();
  const topic = { type: 'std_msgs/msg/Int32', schema: 'int32 data', latched: false, queueSize: 5 };
  const channels = {};
  const pieces = EXPECTED.flatMap(([time, name, data], i) => {
    channels[name] ??= writer.addChannel({ ...topic, name: name.slice(1) });
    writer.addMessage(channels[name], time, time, Uint8Array.of(0, 1, 0, 0, data, 0, 0, 0));
    return i % 10 === 9 ? [writer.takePiece()] : [];
  });
  return new Uint8Array(Buffer.concat([...pieces, writer.finish()]));
}

it.each([
  ['our own file', ownFile],
  ['a zstd file', () => writeBag(TOPICS, { compression: 'zstd' })],
])('opens %s, cut short at any byte, up to its last whole chunk', async (_, make) => {
  const whole = await make();
  const chunks = await chunksOf(whole);
  const endOf = (chunk) => Number(chunk.chunkStartOffset + chunk.chunkLength);
  const edges = chunks.flatMap((chunk) => [-1, 0, 1, 20].map((off) => [endOf(chunk) + off, 0]));
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 8, max: whole.length - 40 }),
      fc.constantFrom(0, 0, 5),
      async (size, zeros) => {
        // Zeros are what a power cut may leave, here after a whole record.
        const cut = zeros ? endOf(chunks[size % chunks.length]) : size;
        const bytes = new Uint8Array(cut + 100 * zeros);
        bytes.set(whole.subarray(0, cut));
        const recording = await openBytes(bytes);
        const last = chunks.findLast((chunk) => endOf(chunk) <= cut)?.messageEndTime ?? 0n;
        const expected = EXPECTED.filter(([time]) => time <= last);
        expect(await contents(recording)).toEqual(expected);
        expect([...recording.catalog.counts.values()].reduce((a, b) => a + b, 0)).toBe(
          expected.length,
        );
        if (expected.length < EXPECTED.length) expect(causes(recording)[0]).toMatch(/cut short/);
      },
    ),
    { seed: 10, numRuns: 150, examples: edges },
  );
});

it.each([undefined, 'zstd', 'lz4'])(
  'skips a corrupt chunk (%s), and says so once',
  async (compression) => {
    const bytes = await writeBag(TOPICS, { compression });
    const { chunkStartOffset, chunkLength, messageStartTime, messageEndTime } = (
      await chunksOf(bytes)
    )[2];
    bytes[Number(chunkStartOffset + chunkLength) - 10] ^= 0x55;
    const recording = await openBytes(bytes);
    const rest = EXPECTED.filter(([time]) => time < messageStartTime || time > messageEndTime);
    expect([await contents(recording), await contents(recording)]).toEqual([rest, rest]);
    expect(causes(recording)).toEqual([expect.stringMatching(/^the chunk at byte .* is skipped/)]);
  },
);

it('reads only the summary of a finished file, and then only the chunks that are asked for', async () => {
  const bytes = await writeBag([counter('/many', 3000)], { chunkSize: 4000 });
  let bytesRead = 0;
  const read = async (at, length) => ((bytesRead += length), bytes.subarray(at, at + length));
  const recording = await Recording.open({ size: bytes.length, read }, 'run.mcap');
  await recording.read({ from: timeAt(150) }).next();
  expect(bytesRead).toBeLessThan(bytes.length / 10);
});

it('reads ros2idl and types without a definition, and lists the channels that it cannot play', async () => {
  const one = counter('', 1);
  const idl = `${'='.repeat(80)}\nIDL: demo/msg/Count\nmodule demo { module msg { struct Count { int32 data; }; }; };`;
  const custom = { ...one, type: 'demo/msg/Count', schema: 'int32 data' };
  const recording = await openBytes(
    await writeBag([
      { ...custom, name: '/idl', stated: { encoding: 'ros2idl', text: idl } },
      { ...one, name: '/unknown', stated: { encoding: 'unknown', text: '' } },
      { ...one, name: '/json', messageEncoding: 'json' },
      { ...custom, name: '/broken', stated: { encoding: 'ros2msg', text: 'what is this' } },
      { ...one, name: '/humble', qos: '- history: 3\n  durability: 1\n' },
      { ...one, name: '/jazzy', qos: '- history: unknown\n  durability: transient_local\n' },
      { ...one, name: '/idl' },
    ]),
  );
  const topics = [...topicsOf(recording.catalog).values()];
  expect(topics.map(({ name, latched, codec }) => [name, latched, codec.create()])).toEqual([
    ['idl', false, { data: 0 }],
    ['unknown', false, { data: 0 }],
    ['humble', true, { data: 0 }],
    ['jazzy', true, { data: 0 }],
  ]);
  expect(causes(recording)).toEqual([
    '"/json" is not played: its encoding is "json", and not ROS 2’s CDR',
    expect.stringMatching(/^"\/broken" is not played: schema of demo\/msg\/Count:1/),
    expect.stringMatching(/^"\/idl" is not played: it has two layouts/),
  ]);
});

it.each([
  ['', /run.mcap: the file is empty/],
  ['SQLite format 3\0', /not an MCAP file. Convert a .db3/],
])('refuses %j', (text, refusal) => expect(openBytes(Buffer.from(text))).rejects.toThrow(refusal));

describe('just past a limit', () => {
  const channel = { schemaId: 0, topic: '/t', messageEncoding: 'cdr', metadata: new Map() };
  const message = { channelId: 0, sequence: 0, logTime: 1n, publishTime: 1n, data: Buffer.of() };
  const chunk = { messageStartTime: 1n, messageEndTime: 1n, uncompressedCrc: 0, compression: '' };
  const schema = (id, bytes) => ({ id, name: '', encoding: '', data: new Uint8Array(bytes - 23) });
  function built(write) {
    const builder = new McapRecordBuilder();
    builder.writeMagic();
    write(builder);
    builder.writeDataEnd({ dataSectionCrc: 0 });
    return builder.buffer;
  }
  const repeated = (count, write) => (builder) => {
    for (let id = 0; id < count; id++) write(builder, id);
  };

  it('refuses channels, schemas and chunks', async () => {
    const channels = (count) =>
      built(repeated(count, (b, id) => b.writeChannel({ ...channel, id })));
    expect((await openBytes(channels(LIMITS.channels))).catalog.channels.size).toBe(4000);
    await expect(openBytes(channels(LIMITS.channels + 1))).rejects.toThrow(/over 4,000 channels/);
    const large = repeated(49, (b, id) => b.writeSchema(schema(id, LIMITS.definitionBytes)));
    await expect(openBytes(built(large))).rejects.toThrow(/come to over 12 MB/);
    const catalog = new Catalog('run.mcap');
    catalog.chunks.length = LIMITS.chunks;
    expect(() => catalog.addChunk({})).toThrow(/over 500,000 chunks/);
  });

  it('skips a schema, and a chunk that would unpack to too much or in an unknown way', async () => {
    const records = new Uint8Array(9);
    const bytes = built((builder) => {
      builder.writeSchema(schema(1, LIMITS.definitionBytes + 1));
      const uncompressedSize = BigInt(LIMITS.chunkBytes + 1);
      builder.writeChunk({ ...chunk, compression: 'zstd', uncompressedSize, records });
      builder.writeChunk({ ...chunk, compression: 'brotli', uncompressedSize: 9n, records });
      builder.writeMessage(message);
    });
    const recording = await openBytes(bytes);
    expect(causes(recording).join('\n')).toMatch(
      /256 KB\n.*129 MB, over the limit of 128 MB\n.*"brotli"/,
    );
    expect(await collect(recording.read())).toHaveLength(1);
  });

  it.each(['message', 'chunk'])('skips a %s without reading it', async (kind) => {
    const head = built((builder) =>
      kind === 'message'
        ? builder.writeMessage(message)
        : builder.writeChunk({ ...chunk, uncompressedSize: 0n, records: Buffer.of() }),
    ).slice();
    new DataView(head.buffer).setUint32(9, LIMITS.chunkBytes - 8, true);
    async function read(at, length) {
      expect(length).toBeLessThan(2 ** 20);
      return Buffer.concat([head.subarray(at)], length);
    }
    const recording = await Recording.open({ size: 2 * LIMITS.chunkBytes, read }, 'run.mcap');
    expect(causes(recording)[0]).toMatch(/at byte 8 is skipped, since it has 129 MB/);
  });

  it('skips a zstd chunk that holds far more than it states', async () => {
    // A frame's header, and 100,000 blocks that each repeat one byte for 128 KB.
    const runs = Buffer.alloc(400_000, Buffer.of(2, 0, 16, 7));
    const records = Buffer.concat([
      Buffer.of(0x28, 0xb5, 0x2f, 0xfd, 0, 0x58),
      runs,
      Buffer.of(1, 0, 0),
    ]);
    const bytes = built((builder) =>
      builder.writeChunk({ ...chunk, compression: 'zstd', uncompressedSize: 1000n, records }),
    );
    expect(causes(await openBytes(bytes))).toEqual([expect.stringMatching(/zstd data is broken/)]);
  });

  it('skips a chunk of too many messages', async () => {
    const records = Buffer.alloc(
      31 * (LIMITS.chunkRecords + 1),
      built((b) => b.writeMessage(message)).subarray(8, 39),
    );
    const bytes = built((builder) =>
      builder.writeChunk({ ...chunk, uncompressedSize: 0n, records }),
    );
    expect(causes(await openBytes(bytes))).toEqual([
      expect.stringMatching(/over 1,000,000 records/),
    ]);
  });

  it('lists no more problems', async () => {
    const broken = { ...chunk, uncompressedSize: 1n, records: Buffer.of(0) };
    const bytes = built(repeated(LIMITS.problems + 1, (builder) => builder.writeChunk(broken)));
    expect(causes(await openBytes(bytes))).toHaveLength(50);
  });

  it('gives every message of chunks that overlap too much, some of them late', async () => {
    const half = BigInt(LIMITS.mergedBytes / 2);
    const head = built((builder) => {
      for (const logTime of [1n, 5n]) builder.writeMessage({ ...message, logTime });
    }).subarray(8, 70);
    // The two messages, and a private record that fills the rest.
    const heavy = Buffer.concat([head, Buffer.of(0x80)], Number(half));
    heavy.writeBigUInt64LE(half - 71n, 63);
    const place = { length: heavy.length, start: 1n, end: 5n, channels: [0], isLoose: true };
    const catalog = Object.assign(new Catalog(''), {
      chunks: [0, 1, 2].map((offset) => ({ ...place, offset })),
    });
    const recording = Reflect.construct(Recording, [{ read: async () => heavy }, catalog]);
    expect((await collect(recording.read())).map(({ time }) => Number(time))).toEqual([
      1, 1, 5, 1, 5, 5,
    ]);
  });

  it('reads the file through in place of a summary', async () => {
    const head = built((builder) => builder.writeMessage(message));
    const tail = new McapRecordBuilder();
    tail.writeFooter({ summaryStart: BigInt(head.length), summaryOffsetStart: 0n, summaryCrc: 0 });
    tail.writeMagic();
    const tailAt = head.length + LIMITS.summaryBytes + 1;
    async function read(at, length) {
      expect(length).toBeLessThan(2 ** 20);
      return at === tailAt ? tail.buffer : Buffer.concat([head.subarray(at)], length);
    }
    const recording = await Recording.open({ size: tailAt + tail.length, read }, 'run.mcap');
    expect(await collect(recording.read())).toHaveLength(1);
  });
});
