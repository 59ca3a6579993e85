import { createDecipheriv, hkdfSync } from 'node:crypto';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { numbered, numberOf, RaftRig } from '../../testing/raft.ts';
import { createSeals } from './seal.ts';

const KEY = new TextEncoder().encode('sixteen bytes or more');
const SECRET = new TextEncoder().encode('go forward at full speed');
const streams = [{ stream_handle: 1, timeout: 0 }];

async function recorded(key) {
  const rig = await RaftRig.create({ streams, links: [{ delayMs: 5 }], key });
  const tape = [[], []];
  rig.tamper = (packet, from) => (tape[from].push(packet), [packet]);
  rig.run(200);
  rig.send(1, SECRET);
  rig.run(200);
  rig.tamper = (packet) => [packet];
  // A hello of a pairing holds an offer, the sender's nonce and the receiver's.
  const nonces = tape[0].findLast(([kind]) => kind === 0xd0).subarray(18, 50);
  return { rig, tape, nonces };
}

describe.each([
  ['a checksum', undefined],
  ['a key', KEY],
])('with %s', (_, key) => {
  it.each([[[]], [[0]], [[1]], [[0, 1]]])(
    'ignores a recording, after restarts of %j',
    async (ends) => {
      const { rig, tape } = await recorded(key);
      for (const end of ends) rig.restart(end);
      rig.run(500);
      const pairings = rig.ends.map((end) => end.pairings);
      for (const packet of tape.flat()) {
        [0, 1].forEach((to) => rig.inject(packet, to));
        rig.run(20);
      }
      rig.send(1, numbered(5, 4));
      rig.run(100);
      expect(rig.deliveries.map(({ message }) => message)).toEqual([SECRET, numbered(5, 4)]);
      expect(rig.ends.map((end) => end.pairings)).toEqual(pairings);
      expect(rig.ends[1].stats().dropped[ends.length > 0 ? 'corrupt' : 'repeated']).toBeGreaterThan(
        0,
      );
    },
  );

  it('does not let a recording stand in for a peer that is away', async () => {
    const { rig, tape } = await recorded(key);
    rig.impair(0, { loss: 1 });
    rig.restart(1);
    for (const packet of tape[0]) {
      rig.inject(packet, 1);
      rig.run(20);
    }
    expect([rig.ends[1].pairings, rig.deliveries.length]).toEqual([0, 1]);
  });
});

it("encrypts as Node's own HKDF and ChaCha20-Poly1305 do, under new keys at each start", async () => {
  const { tape, nonces } = await recorded(KEY);
  const key = Buffer.from(hkdfSync('sha256', KEY, nonces, 'raft 1 data', 32));
  const contents = tape[0]
    .filter(([kind]) => kind === 0xd1)
    .map((packet) => {
      const nonce = Uint8Array.of(1, 0, 0, 0, ...packet.subarray(2, 6), 0, 0, 0, 0);
      const cipher = createDecipheriv('chacha20-poly1305', key, nonce, { authTagLength: 16 });
      cipher.setAuthTag(packet.subarray(-16)).setAAD(packet.subarray(0, 6));
      return Buffer.concat([cipher.update(packet.subarray(6, -16)), cipher.final()]);
    });
  expect(Buffer.concat(contents).includes(SECRET)).toBe(true);
  expect(Buffer.concat(tape[0]).includes(SECRET)).toBe(false);
  expect((await recorded(KEY)).nonces).not.toEqual(nonces);
});

it("ends a packet with zlib's CRC-32 of the nonces and the packet", async () => {
  const { tape, nonces } = await recorded();
  const packet = Buffer.from(tape[0].at(-1));
  expect(packet.readUInt32LE(packet.length - 4)).toBe(crc32(packet.subarray(0, -4), crc32(nonces)));
});

it('does not pair with an end that has another key, or none', async () => {
  const { tape } = await recorded(KEY);
  for (const key of [undefined, KEY.toReversed()]) {
    const { rig } = await recorded(key);
    expect(tape[0].filter((packet) => rig.inject(packet, 1))).toEqual([]);
  }
});

it('survives any content under a valid checksum, and keeps its memory', async () => {
  const { rig, nonces } = await recorded();
  const seal = createSeals().between(nonces.subarray(0, 16), nonces.subarray(16));
  const bytes = (most) => fc.uint8Array({ maxLength: most, size: 'max' });
  const near = fc.nat(600).map((n) => new Uint8Array(Uint32Array.of(2 ** 32 - 300 + n).buffer));
  const sequence = fc.oneof(
    { arbitrary: near, weight: 50 },
    fc.uint8Array({ minLength: 4, maxLength: 4 }),
  );
  const coded = fc
    .tuple(sequence, fc.nat(127), bytes(60))
    .map(([s, depth, data]) => [1, ...s, depth, data.length, ...data]);
  const chunk = fc.oneof(
    coded.map((rest) => [4, ...rest]),
    fc.tuple(fc.nat(255), coded).map(([count, rest]) => [5, count, 0, count, ...rest]),
    fc.tuple(near, bytes(12)).map(([newest, rest]) => [2, 1, ...newest, ...rest]),
    near.map((next) => [3, 1, ...next]),
    bytes(30),
  );
  const accepted = fc.sample(chunk, { seed: 3, numRuns: 5000 }).filter((content, number) => {
    const header = [0xd1, 1, ...new Uint8Array(Uint32Array.of(number).buffer)];
    rig.run(1);
    return rig.inject(seal.close(Uint8Array.of(...header, ...content), 6, 1, number), 1);
  });
  expect(accepted.length).toBeGreaterThan(2000);
  expect(rig.coders[1].kernel.memory.buffer.byteLength).toBeLessThan(2 << 20);
  rig.restart(0);
  rig.run(500);
  rig.send(1, numbered(9, 4));
  rig.run(100);
  expect(numberOf(rig.deliveries.at(-1).message)).toBe(9);
});

it('never sends a restarted peer what the old one may have had', async () => {
  const { rig } = await recorded();
  rig.links[0][1].impairment = { loss: 1 };
  rig.send(1, numbered(1, 4));
  rig.run(50);
  rig.restart(1);
  rig.impair(0, { loss: 0, delayMs: 5 });
  rig.run(3000);
  expect(rig.deliveries).toHaveLength(2);
  expect(rig.ends[0].stats()).toMatchObject({ connected: true, restarts: 1 });
});
