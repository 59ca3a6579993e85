import { expect, test } from 'vitest';
import { impairmentOf, nameOf, PRESETS } from './conditions.ts';
import { missedShare, ratesBetween } from './rates.ts';

const carrier = (handle, name, more = {}) => ({
  ...{ handle, name, state: 'up', inUse: false, roundTripMs: 40, loss: 0.5 },
  ...{ bytesSent: 0, bytesReceived: 0, repairsSent: 0, resent: 0, ...more },
});
const stream = (handle, name, receiving = {}, more = {}) => ({
  ...{ handle, name, direction: 'in', deadlineMs: 500, ...more },
  sending: { bytes: 0, repairs: 0, resent: 0, dropped: 0 },
  receiving: { messages: 0, bytes: 0, givenUp: 0, repaired: 0, resent: 0, ...receiving },
});
const rates = (before, now) => ratesBetween(before, now, 2);

test('each direction has the loss of the carrier that it goes by', () => {
  const inward = { state: 'up', inUse: true, loss: 0.25, roundTripMs: 70 };
  const { whole, carriers } = rates(
    { carriers: [carrier(0, 'socket', { bytesSent: 1000 })], streams: [] },
    {
      carriers: [
        carrier(0, 'socket', { bytesSent: 1500 }),
        carrier(1, 'data channel', { inUse: true, roundTripMs: 60, loss: 0.125, bytesSent: 2000 }),
        carrier(2, 'RTP', { state: 'down', inward, bytesReceived: 250_000 }),
      ],
      streams: [],
    },
  );
  expect(whole.figures).toMatchObject({ roundTripMs: 60, lossOut: 12.5, lossIn: 25 });
  expect(whole.figures).toMatchObject({ rateOut: 10, rateIn: 1000 });
  expect(carriers.map(({ note }) => note)).toEqual(['standby', 'in use', 'in use']);
  expect(carriers[2].figures).toMatchObject({ roundTripMs: 70, lossOut: undefined });
});

test("a topic's subscriptions add up, and one that has ended takes nothing away", () => {
  const { whole, streams } = rates(
    {
      carriers: [],
      streams: [stream(4, 'odom', { messages: 900 }), stream(8, 'odom', { messages: 10 })],
    },
    {
      carriers: [],
      streams: [
        stream(8, 'odom', { messages: 30, givenUp: 4, repaired: 6 }),
        stream(12, 'odom', { messages: 16, resent: 2, bytes: 500 }),
        stream(0, 'control', { messages: 1000 }, { direction: 'both', deadlineMs: Infinity }),
      ],
    },
  );
  expect(streams).toMatchObject([
    { name: 'control', note: 'both ways, reliable' },
    { note: 'in, 500 ms', figures: { inTime: 18, givenUp: 2, repaired: 3, resent: 1, rateIn: 2 } },
  ]);
  expect(missedShare(whole.figures)).toBe(10);
});

test('conditions are named after the preset that they equal', () => {
  for (const [name, preset] of Object.entries(PRESETS)) expect(nameOf({ ...preset })).toBe(name);
  expect(nameOf({ ...PRESETS.Clean, delayMs: 5 })).toBe('Custom');
  expect(impairmentOf(PRESETS.Dropouts)).toMatchObject({
    loss: 0.02,
    outage: { forMs: 2000, everyMs: 17_000 },
  });
});
