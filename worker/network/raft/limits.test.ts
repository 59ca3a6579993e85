// The limits of a link over Raft, each from just beyond it.
import { expect, it, onTestFinished, vi } from 'vitest';
import { RaftLink } from './raft-link.ts';
import { firstTopicStream, Stream, TOPIC_STREAM_STEP } from './streams.ts';
import { Negotiation } from './webrtc.ts';

const MB = 2 ** 20;

/** To a peer that never answers. `ending` gives the reason, once the link has ended. */
async function unanswered() {
  const base = { address: 'port', open() {}, send() {}, backlog: () => 0, close() {} };
  const link = await RaftLink.over(base, { dialed: true });
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const closed = vi.fn();
  link.open({ receive() {}, closed });
  const ending = () => Promise.resolve().then(() => closed.mock.lastCall?.[0].message);
  return { streams: link.streams, ending };
}

it('has 8,190 subscriptions, counting both ways, and ends at one more', async () => {
  const { streams, ending } = await unanswered();
  const subscribe = (i, direction) =>
    streams.openTopic(firstTopicStream(+(direction === 'out')) + TOPIC_STREAM_STEP * i, {
      name: `t${i}`,
      direction,
      deadlineMs: 100,
    });
  for (let i = 0; i < 8190; i++) subscribe(i, i % 2 ? 'in' : 'out');
  expect(await ending()).toBeUndefined();
  subscribe(8190, 'in');
  expect(await ending()).toContain('Over 8,190 topics');
});

it('ends when over 256 MB would wait for the peer', async () => {
  const { streams, ending } = await unanswered();
  const message = new Uint8Array(64 * MB - 1024);
  for (const stream of [Stream.CONTROL, Stream.REPLIES, Stream.REPLIES, Stream.REPLIES])
    streams.send(stream, message);
  expect(await ending()).toBeUndefined();
  streams.send(Stream.REPLIES, new Uint8Array(4096));
  expect(await ending()).toContain('stopped reading');
});

it('answers an offer of WebRTC every 5 s', () => {
  const now = vi.spyOn(performance, 'now');
  onTestFinished(() => now.mockRestore());
  const create = vi.fn();
  const negotiation = new Negotiation(create, false, {});
  const answered = [10_000, 14_999, 15_000].map((nowMs, attempt) => {
    now.mockReturnValue(nowMs);
    negotiation.hear({ op: 'offer', attempt, sdp: 'v=0' });
    return create.mock.calls.length;
  });
  expect(answered).toEqual([1, 1, 2]);
});
