// Today's code against what the first release sent.
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { eventually } from '../testing/networks.ts';
import { Network } from '../worker/network/network.ts';
import { Coder } from '../worker/transport/coder.ts';
import { RaftCore } from '../worker/transport/raft-core.ts';
import { arm, panel } from './conversation.ts';
import { sampleLines } from './samples.ts';

afterEach(() => vi.restoreAllMocks());

/** A recorded frame is JSON if it is a control frame, and otherwise its kind and the rest in hexadecimal. */
function toBytes(frame) {
  const body = frame.startsWith('{') ? Buffer.from(`\0${frame}`) : Buffer.from(frame, 'hex');
  const bytes = Buffer.concat([Buffer.alloc(4), body]);
  bytes.writeUInt32LE(body.length);
  return new Uint8Array(bytes);
}

function* toFrames(bytes) {
  while (bytes.length > 0) {
    const body = bytes.subarray(4, 4 + bytes.readUInt32LE());
    yield body[0] === 0 ? JSON.parse(body.subarray(1)) : body.toString('hex');
    bytes = bytes.subarray(4 + body.length);
  }
}

/** A control frame may gain fields and versions, and be worded anew. */
function like(frame) {
  if (!frame.startsWith('{')) return frame;
  const { message: _, versions, ...fields } = JSON.parse(frame);
  return expect.objectContaining({
    ...fields,
    ...(versions && { versions: expect.arrayContaining(versions) }),
  });
}

it.each([
  ['arm', arm, undefined],
  ['panel', panel, [{ data: 'ready' }, { sum: 5 }, 'failed']],
])('plays the %s of a recorded connection, byte for byte', async (id, play, learned) => {
  vi.spyOn(performance, 'now').mockReturnValue(1000);
  const network = new Network({ id, timeoutMs: 60_000, onError: () => {} });
  onTestFinished(() => network.close());
  const { port1, port2 } = new MessageChannel();
  const sent = [];
  port2.onmessage = ({ data }) => data && sent.push(...toFrames(Buffer.from(data)));
  const played = play(network, port1);
  for (const line of sampleLines('wire/conversation.txt')) {
    const [, speaker, frame] = /(\w+) (.*)/.exec(line);
    const own = frame.replace(new RegExp(`${id}-\\d+`), network.id);
    if (speaker === id) await eventually(() => expect(sent).toContainEqual(like(own)));
    else port2.postMessage(toBytes(frame));
  }
  expect(await played).toEqual(learned);
});

it.each([
  ['raft.txt', undefined],
  ['raft-keyed.txt', new TextEncoder().encode('a key that is no secret')],
])('pairs with the sender in %s, and repairs what was lost of its messages', async (name, key) => {
  // The nonces that the receiver drew when this was recorded.
  let draws = 0;
  vi.spyOn(crypto, 'getRandomValues').mockImplementation((bytes) => bytes.fill(++draws));
  const heard = [];
  const output = (message) => heard.push(new TextDecoder().decode(message));
  const streams = [{ stream_handle: 1, timeout: 150, delivery_policy: 'on_ordered', output }];
  const carriers = [{ carrier_handle: 1, mtu: 200, output() {} }];
  const raft = new RaftCore(
    { key, max_packet_bytes: 200, streams, carriers },
    await Coder.create(),
  );
  for (const [timeMs, hex] of sampleLines(`wire/${name}`).map((line) => line.split(' '))) {
    expect(raft.receive(new Uint8Array(Buffer.from(hex, 'hex')), Number(timeMs))).toBe(true);
    raft.poll(Number(timeMs));
  }
  expect(heard).toEqual(
    Array.from({ length: 24 }, (_, i) => `message ${i} `.repeat(i % 8 === 7 ? 30 : 1)),
  );
  expect(raft.stats().streams[0].receiving.repaired).toBeGreaterThan(0);
});
