import { networkInterfaces } from 'node:os';
import { expect, test } from 'vitest';
import { numbered } from '../testing/raft.ts';
import { ANY_PORT, mailbox, relay, startTunnel, WAIT } from './tunnel/testing.ts';

const hasIpv6 = Object.values(networkInterfaces())
  .flat()
  .some(({ address }) => address === '::1');

const RELIABLE = { stream_handle: 1, timeout: 0 };
const carrierTo = (output, input = ANY_PORT) => [{ carrier_handle: 1, input, output }];
const SECRET = '8c1f0e6b2a9d47c3b5e0f7a16d3c9b42';

test('datagrams cross a lossy NAT both ways, whole, in order and encrypted', async () => {
  const wire = [];
  const ways = await relay((packet) => wire.push(packet) % 7 > 0);
  const boxes = [await mailbox(), await mailbox()];
  const ends = await Promise.all(
    [`${SECRET}\n`, `\uFEFF${SECRET}\r\n`].map((key, i) => {
      const streams = [
        { ...RELIABLE, input: ANY_PORT, output: `udp://localhost:${boxes[i].port}` },
      ];
      const config = { key_file: 'keys/link', streams, carriers: carrierTo(ways[i]) };
      return startTunnel(config, { 'keys/link': key }, '--status', '0.05');
    }),
  );
  const messages = [
    Buffer.from('plain words'),
    Buffer.alloc(0),
    ...Array.from({ length: 40 }, (_, i) => Buffer.from(numbered(i, i === 9 ? 65_507 : 500))),
  ];
  // A server answers to where a datagram came from.
  boxes[1].socket.on('message', (datagram, { port }) => boxes[1].send(datagram, port));
  boxes[0].send('noise', ends[0].portOf('carrier 1'));
  for (const message of messages) boxes[0].send(message, ends[0].portOf('stream 1'));

  await expect.poll(() => boxes[0].received.length, WAIT).toBe(messages.length);
  expect(boxes[0].received.every((datagram, i) => datagram.equals(messages[i]))).toBe(true);
  expect(Math.max(...wire.map(({ length }) => length))).toBeLessThanOrEqual(1200);
  expect(Buffer.concat(wire).includes('plain words')).toBe(false);
  await ends[0].says(/Carrier 1: \d+ ms, [\d.]+% loss. 42 sent, 42 delivered/);

  const stats = [await ends[0].stop('SIGINT'), await ends[1].stop('SIGTERM')];
  expect(stats[0].dropped.foreign).toBe(1);
  expect(stats[1].streams).toMatchObject([
    { handle: 1, output: boxes[1].url, sending: { messages: 42 }, receiving: { messages: 42 } },
  ]);
});

test('either end may be killed and started again', async () => {
  const [ways, box] = [await relay(), await mailbox()];
  const configs = [{ input: ANY_PORT }, { output: box.url }].map((end, i) => ({
    streams: [{ ...RELIABLE, ...end }],
    carriers: carrierTo(ways[i]),
  }));
  const ends = await Promise.all(configs.map((config) => startTunnel(config)));
  const passes = async (text) => {
    box.send(text, ends[0].portOf('stream 1'));
    await expect.poll(box.texts, WAIT).toContain(text);
  };
  await passes('first');
  for (const end of [1, 0]) {
    await ends[end].kill();
    ends[end] = await startTunnel(configs[end]);
    await ends[1 - end].says('The other end has restarted.');
    await passes(`after ${end}`);
  }
  expect(box.texts()).toEqual(['first', 'after 1', 'after 0']);
});

test("one tunnel's carrier goes through another's stream", async () => {
  const [ways, box] = [await relay(), await mailbox()];
  const reserved = [await mailbox(), await mailbox()];
  const outer = await Promise.all(
    reserved.map(({ url }, i) =>
      startTunnel({
        max_packet_bytes: 500,
        streams: [
          {
            stream_handle: 9,
            input: ANY_PORT,
            output: url,
            timeout: 5000,
            delivery_policy: 'on_ordered',
          },
        ],
        carriers: carrierTo(ways[i]),
      }),
    ),
  );
  const inner = await Promise.all(
    [{ input: ANY_PORT }, { output: box.url }].map(async (end, i) => {
      await reserved[i].close();
      const carriers = carrierTo(`udp://127.0.0.1:${outer[i].portOf('stream 9')}`, reserved[i].url);
      return startTunnel({ max_packet_bytes: 1400, streams: [{ ...RELIABLE, ...end }], carriers });
    }),
  );
  box.send(numbered(1, 5000), inner[0].portOf('stream 1'));
  await expect.poll(() => box.received, WAIT).toEqual([Buffer.from(numbered(1, 5000))]);
});

test.skipIf(!hasIpv6)('IPv6 and IPv4 mix, and a send that fails is only counted', async () => {
  const [ways, six, four] = [await relay(), await mailbox('::1'), await mailbox()];
  const ends = await Promise.all(
    [
      { input: 'udp://[::1]:0', output: six.url },
      { input: ANY_PORT, output: four.url },
    ].map((end, i) =>
      startTunnel({
        streams: [{ ...RELIABLE, ...end }],
        carriers: carrierTo(ways[i], 'udp://[::1]:0'),
      }),
    ),
  );
  // It fits a datagram of IPv6, but not one of IPv4.
  six.send(new Uint8Array(65_520), ends[0].portOf('stream 1'));
  six.send('down', ends[0].portOf('stream 1'));
  four.send('up', ends[1].portOf('stream 1'));
  await expect.poll(() => [four.texts(), six.texts()], WAIT).toEqual([['down'], ['up']]);
  await ends[1].says(`warning: cannot send to ${four.url} (EMSGSIZE)`);
  expect((await ends[1].stop()).streams[0].sendErrors).toBe(1);
});

test('ends with different keys say so, and datagrams that cannot be carried are counted', async () => {
  const [ways, box] = [await relay(), await mailbox()];
  const ends = await Promise.all(
    [SECRET, SECRET.toUpperCase()].map((key, i) => {
      const streams = [{ stream_handle: 1, input: ANY_PORT, output: box.url }];
      const carriers = [{ ...carrierTo(ways[i])[0], bandwidth_priority: 1 }];
      return startTunnel({ key_file: 'key', streams, carriers }, { key }, '--status', '0.05');
    }),
  );
  box.send(new Uint8Array(60_000), ends[0].portOf('stream 1'));
  await ends[0].says(/1 refused, \d+ bad packets. Check that both ends have the same key/);
  expect(await ends[0].stop()).toMatchObject({ connected: false });
  expect(box.received).toEqual([]);
});
