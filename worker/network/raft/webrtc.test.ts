// A link's carriers failing and coming back, with stand-ins for them on a fake clock.
import { expect, it, onTestFinished, vi } from 'vitest';
import { run } from '../../../testing/raft-networks.ts';
import { batched } from './batching.ts';
import { RaftLink } from './raft-link.ts';
import { Negotiation } from './webrtc.ts';

const TOPIC = 4;

async function linked() {
  const passes = { socket: true, 'data channel': true, RTP: true };
  const [sockets, peers] = [[], []];
  const stalled = [];
  const made = [0, 0];
  const later = (deliver) => void setTimeout(() => deliver(), 10);
  const links = await Promise.all(
    [0, 1].map((side) => {
      const base = {
        address: 'socket',
        open: (listener) => (sockets[side] = listener),
        send(bytes) {
          stalled.push(() => sockets[1 - side].receive(bytes));
          if (passes.socket) stalled.splice(0).forEach(later);
        },
        backlog: () => 0,
        close() {},
      };
      const webRtc = (listener) => {
        made[side]++;
        peers[side] = listener;
        later(() => listener.described('v=0'));
        const send = (carrier, packet) => {
          const isOneWay = carrier === 'RTP' && side === 0;
          if (passes[carrier] && !isOneWay) later(() => peers[1 - side]?.receive(packet));
        };
        return { takeAnswer() {}, send, close() {} };
      };
      return RaftLink.over(base, { dialed: side === 0, webRtc });
    }),
  );
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const heard = [0, 0];
  links.forEach((link, side) => {
    link.open({ receive() {}, receiveOn: () => heard[side]++, closed() {} });
    link.streams.openTopic(TOPIC, { name: 'both', direction: 'both', deadlineMs: 250 });
  });

  /** Sends 100 messages each way in 2 s, and gives what came and the carriers then in use. */
  async function exchange() {
    heard.fill(0);
    for (let i = 0; i < 100; i++) {
      for (const { streams } of links) streams.send(TOPIC + 1, new Uint8Array(500));
      await run(0.02);
    }
    await run(0.3);
    const used = links.map(({ streams }) => streams.getStats().carriers.find((one) => one.inUse));
    return [...heard, ...used.map(({ name }) => name)];
  }
  return { passes, made, exchange };
}

it('loses no message as the socket stalls, or as it falls back from carrier to carrier', async () => {
  const { passes, exchange } = await linked();
  await run(1);
  passes.socket = false;
  expect(await exchange()).toEqual([100, 100, 'data channel', 'RTP']);
  Object.assign(passes, { socket: true, RTP: false });
  expect(await exchange()).toEqual([100, 100, 'data channel', 'data channel']);
  passes['data channel'] = false;
  expect(await exchange()).toEqual([100, 100, 'socket', 'socket']);
});

it('works where UDP is blocked, offers again now and then, and stops when that works', async () => {
  const { passes, made, exchange } = await linked();
  passes.RTP = passes['data channel'] = false;
  await run(1);
  expect(await exchange()).toEqual([100, 100, 'socket', 'socket']);
  await run(30);
  expect(made).toEqual([3, 3]);
  passes.RTP = true;
  await run(45);
  expect(await exchange()).toEqual([100, 100, 'socket', 'RTP']);
  expect(made).toEqual([3, 3]);
});

it('makes one peer for a flood of offers, and gives it none of their candidates', () => {
  const create = vi.fn();
  const negotiation = new Negotiation(create, false, {} as never);
  const sdp = 'v=0\na=candidate:1 1 UDP 1 127.0.0.1 9 typ host\ra=mid:0\r\n';
  for (let attempt = 0; attempt < 100; attempt++) negotiation.hear({ op: 'offer', attempt, sdp });
  expect(create.mock.calls).toEqual([[expect.anything(), 'v=0\r\na=mid:0\r\n']]);
});

it('adds nothing to a socket that is far behind, and refuses a message that is not packets', async () => {
  const socket = { open: vi.fn(), send: vi.fn(), backlog: vi.fn(() => 0) };
  const link = batched(socket as never);
  for (const behind of [0, 1e6]) {
    socket.backlog.mockReturnValue(behind);
    for (const packet of [[7], [8, 9]]) link.send(Uint8Array.from(packet));
    await Promise.resolve();
  }
  expect(socket.send.mock.calls).toEqual([[Uint8Array.of(1, 0, 7, 2, 0, 8, 9)]]);

  const listener = { receive: vi.fn(), closed: vi.fn() };
  link.open(listener);
  for (const bytes of [[1], [0, 0], [2, 0, 7]])
    socket.open.mock.calls[0][0].receive(Uint8Array.from(bytes));
  expect(listener.closed).toHaveBeenCalledTimes(3);
  expect(listener.receive).not.toHaveBeenCalled();
});
