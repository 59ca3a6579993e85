import { expect, onTestFinished, test, vi } from 'vitest';
import { BadRelay } from './bad-relay.ts';

function fakePort() {
  const port = {
    posted: [],
    close: vi.fn(),
    start() {},
    give: (_data) => {},
    postMessage: (data) => port.posted.push(data && [data[0], performance.now()]),
    addEventListener: (_, listener) => (port.give = (data) => listener({ data })),
  };
  return port;
}

function joined(relay) {
  const [near, far] = [fakePort(), fakePort()];
  relay.join(near, far);
  return [near, far];
}

function useFakeClock() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
}

test('packets are held in both directions, and keep their order when the delay falls', () => {
  useFakeClock();
  const relay = new BadRelay({ delayMs: 50 });
  const [near, far] = joined(relay);
  near.give(Uint8Array.of(1));
  relay.impair({ delayMs: 10 });
  near.give(Uint8Array.of(2));
  far.give(Uint8Array.of(3));
  vi.advanceTimersByTime(100);
  expect([far.posted.join(' '), near.posted.join(' ')]).toEqual(['1,50 2,50', '3,10']);
});

test('an outage outlasts a new dial, and a hang-up passes through it', () => {
  useFakeClock();
  const relay = new BadRelay({ outage: { everyMs: 1000, forMs: 500 } });
  const [old, oldFar] = joined(relay);
  old.give(Uint8Array.of(1));
  vi.advanceTimersByTime(600);
  old.give(null);
  expect(oldFar.posted).toEqual([[1, 0], null]);
  expect(oldFar.close).toHaveBeenCalled();

  const [near, far] = joined(relay);
  near.give(Uint8Array.of(2));
  vi.advanceTimersByTime(500);
  near.give(Uint8Array.of(3));
  expect(far.posted).toEqual([[3, 1100]]);
});
