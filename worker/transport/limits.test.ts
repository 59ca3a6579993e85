// The limits that Raft's other tests do not pass, each from just beyond it.
import { expect, it } from 'vitest';
import { numbered, numberOf, RaftRig } from '../../testing/raft.ts';
import { FIRST_NUMBER } from './bytes.ts';
import { Budget } from './limits.ts';
import { Playout } from './playout.ts';
import { ReceiveLog } from './receive-log.ts';

const MB = 2 ** 20;

it('has 4,096 packets of a stream under way, and sends the next when the peer has those', async () => {
  const streams = [{ stream_handle: 1, timeout: 0 }];
  const rig = await RaftRig.create({ streams, links: [{ delayMs: 1 }], packetBytes: 128 });
  const got = [];
  rig.ends[1].removeStream(1);
  rig.run(500);
  // No packet holds two of these.
  for (let number = 0; number <= 4096; number++) rig.send(1, numbered(number, 50));
  rig.run(200);
  expect(rig.ends[0].backlogBytes(1)).toBe(50);
  rig.ends[1].addStream({ ...streams[0], output: (message) => got.push(numberOf(message)) });
  for (let i = 0; i < 100 && got.length < 4097; i++) rig.run(100);
  expect(got).toEqual(Array.from({ length: 4097 }, (_, number) => number));
});

it('takes a packet that is 4,095 behind the newest, and none that is 4,096', () => {
  const log = new ReceiveLog(1);
  const taken = [4097, 2, 1].map((number) => log.add(FIRST_NUMBER + number, false, 0));
  expect(taken).toEqual([true, true, false]);
});

/** A stream's receiving end, while other streams hold `heldBytes`. It keeps messages for 100 ms. */
function receiving(heldBytes) {
  const [budget, counts, sizes] = [new Budget(), { messages: 0, bytes: 0, givenUp: 0 }, []];
  budget.take(heldBytes);
  const output = ({ length }) => sizes.push(length);
  const playout = new Playout({ stream_handle: 1, timeout: 100, output }, budget, counts);
  let number = FIRST_NUMBER | 0;
  function receive(fragments) {
    for (const [i, data] of fragments.entries())
      playout.add({ number, isFirst: i === 0, isLast: i === fragments.length - 1, data }, 0, 0);
    number = (number + 1) | 0;
  }
  return { receive, deliver: () => (playout.deliver(100), sizes), counts };
}

it('gives up and counts a message while 256 MB wait to be delivered, and keeps the others', () => {
  const { receive, deliver, counts } = receiving(255 * MB);
  for (const bytes of [MB - 1024, 1024, 1]) receive([new Uint8Array(bytes)]);
  expect([deliver(), counts.givenUp]).toEqual([[MB - 1024, 1], 1]);
  receive([new Uint8Array(MB - 1024)]);
  expect(deliver()).toHaveLength(3);
});

it('has room for a message that fits, however small its packets are', () => {
  const { receive, deliver } = receiving(254 * MB);
  const message = new Uint8Array(1_600_000);
  for (let i = 0; i < 2; i++) {
    receive(Array.from({ length: 16_000 }, (_, k) => message.subarray(100 * k, 100 * k + 100)));
    expect(deliver()[i]).toBe(message.length);
  }
});

it('gives up a message of over 80 MB from a peer', () => {
  const { receive, deliver, counts } = receiving(0);
  receive([new Uint8Array(1), new Uint8Array(80 * MB)]);
  receive([new Uint8Array(1)]);
  expect([deliver(), counts.givenUp]).toEqual([[1], 1]);
});
