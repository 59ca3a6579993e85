import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { numbered, numberOf, RaftRig, sendSteadily } from '../../testing/raft.ts';
import { TICKS_PER_MS } from './peer-time.ts';

const ORDERED = { stream_handle: 1, timeout: 100, delivery_policy: 'on_ordered' };
const RELIABLE = { stream_handle: 2, timeout: 0 };
const KEY = new TextEncoder().encode('sixteen bytes or more');

async function linked(links, streams = [ORDERED], more = {}) {
  const rig = await RaftRig.create({ streams, links, ...more });
  rig.run(1000);
  return rig;
}

const numbers = (rig, stream, to = 1) =>
  rig.deliveries.filter((d) => d.stream === stream && d.to === to).map((d) => numberOf(d.message));
const upTo = (count) => Array.from({ length: count }, (_, i) => i);

/** Repeats, cuts, changes and invents packets. */
function mangler({ random }, share) {
  const somewhere = (length) => Math.floor(random() * length);
  return (packet) => {
    const [luck, copy] = [random() / share, packet.slice()];
    copy[somewhere(copy.length)] ^= 1 << somewhere(8);
    if (luck < 0.25) return [packet, packet];
    if (luck < 0.5) return [packet.subarray(0, somewhere(packet.length))];
    if (luck < 0.75) return [copy];
    return luck < 1 ? [packet, packet.map((byte, i) => (i < 2 ? byte : somewhere(256)))] : [packet];
  };
}

describe('whatever the link does', () => {
  const percent = (most) => fc.nat(most).map((value) => value / 100);
  const link = fc.record({
    delayMs: fc.nat(60),
    jitterMs: fc.nat(40),
    reorders: fc.boolean(),
    loss: percent(30),
    burst: fc.integer({ min: 1, max: 6 }),
    outage: fc.option(fc.constant({ everyMs: 4000, forMs: 2000 }), { nil: undefined, freq: 2 }),
  });
  const scenario = fc.record({
    links: fc.array(link, { minLength: 1, maxLength: 3 }),
    seed: fc.nat(),
    mangled: percent(20),
    key: fc.option(fc.constant(KEY), { nil: undefined, freq: 2 }),
    packetBytes: fc.constantFrom(128, 500, 1200, 20_000),
    restarts: fc.array(fc.record({ at: fc.nat(149), end: fc.nat(1) }), { maxLength: 2 }),
  });
  const STREAMS = [
    ORDERED,
    RELIABLE,
    { stream_handle: 3, timeout: 400 },
    { stream_handle: 2 ** 32 - 1, timeout: 150, extension: { fixed_replication: {} } },
  ];
  const sizeOf = (number) => [4, 60, 1000, 2500][number % 4] + (number % 7);
  /** One clock's ticks wrap during the run, as do packet and symbol numbers in every run. */
  const clocks = [2 ** 31 / TICKS_PER_MS - 2000, 5];

  it('delivers in order, at most once, intact and in time, and loses nothing reliable', async () => {
    const property = fc.asyncProperty(scenario, async ({ mangled, restarts, ...settings }) => {
      const rig = await RaftRig.create({ ...settings, streams: STREAMS, clocks: [...clocks] });
      rig.tamper = mangler(rig, mangled);
      const sentMs = [];
      for (let number = 0; number < 200; number++) {
        // A restart loses what is under way, so the last messages wait until it is over.
        if (number === 150 && restarts.length > 0) rig.run(6000);
        for (const { at, end } of restarts) if (at === number) rig.restart(end);
        sentMs.push(rig.nowMs);
        for (const { stream_handle: stream } of STREAMS)
          rig.send(stream, numbered(number, sizeOf(number)), number % 10 === 0 ? 1 : 0);
        rig.run(20);
      }
      for (let wait = 0; wait < 60 && !numbers(rig, 2).includes(199); wait++) rig.run(1000);

      for (const { stream_handle: stream, timeout } of STREAMS) {
        const got = numbers(rig, stream);
        expect(got).toEqual([...new Set(got)].sort((a, b) => a - b));
        const due = upTo(200).filter((n) => n % 10 && (restarts.length === 0 || n >= 150));
        if (timeout === 0) expect(got.slice(-due.length)).toEqual(due);
      }
      for (const { stream, message, timeMs } of rig.deliveries) {
        const number = numberOf(message);
        expect(Buffer.compare(message, numbered(number, sizeOf(number)))).toBe(0);
        // The clocks' offset is known to within half of how much the two ways differ.
        const { timeout } = STREAMS.find(({ stream_handle }) => stream_handle === stream);
        if (timeout) expect(timeMs - sentMs[number]).toBeLessThan(timeout + 55);
      }
    });
    await fc.assert(property, { seed: 7, numRuns: 25, endOnFailure: true });
  });
});

describe('500 messages a second, with 30 ms each way and 100 ms to arrive', () => {
  it.each([
    ['a clean link', {}, 0, 1.12],
    ['10% loss', { loss: 0.1 }, 0.0005, 1.4],
    ['10% loss in runs of 3', { loss: 0.1, burst: 3 }, 0.003, 1.6],
  ])('%s', async (_, impairment, missed, wire) => {
    const run = sendSteadily(await linked([{ delayMs: 30, ...impairment }]), { seconds: 30 });
    expect(run.missed).toBeLessThanOrEqual(missed);
    expect(run.wire).toBeLessThan(wire);
  });

  it('misses as much as the link loses with repair off', async () => {
    const rig = await linked([{ delayMs: 30, loss: 0.1 }]);
    rig.ends[0].repairs = false;
    const { missed, wire } = sendSteadily(rig, { seconds: 6 });
    expect(missed).toBeCloseTo(0.1, 1);
    expect(wire).toBeLessThan(1.08);
    expect(rig.ends[1].stats().streams[0].receiving.givenUp).toBeCloseTo(3000 * missed, -1);
  });

  it('outlasts each of two carriers being cut in turn', async () => {
    const rig = await linked([
      { delayMs: 25, loss: 0.02 },
      { delayMs: 50, loss: 0.03 },
    ]);
    const each = (ms) => {
      rig.impair(0, { loss: ms > 2000 && ms < 5000 ? 1 : 0.02 });
      rig.impair(1, { loss: ms > 7000 && ms < 10_000 ? 1 : 0.03 });
    };
    expect(sendSteadily(rig, { seconds: 12, each }).missed).toBeLessThan(0.005);
  });

  it('misses nothing of a replicated stream when a carrier is cut', async () => {
    const streams = [{ ...ORDERED, extension: { fixed_replication: {} } }];
    const rig = await linked([{ delayMs: 40 }, { delayMs: 80 }], streams);
    const each = (ms) => rig.impair(0, { loss: Number(ms > 1000) });
    expect(sendSteadily(rig, { seconds: 2, each }).missed).toBe(0);
    expect(rig.ends[0].stats().streams[0].sending.repairs).toBe(0);
  });
});

it('resends, and does not code, when there is time', async () => {
  const rig = await linked([{ delayMs: 30, loss: 0.1 }], [{ ...ORDERED, timeout: 450 }]);
  const { missed, wire } = sendSteadily(rig, { seconds: 6 });
  expect(missed).toBe(0);
  expect(wire).toBeLessThan(1.22);
});

it('protects a sparse stream, which has no later packet to show a loss', async () => {
  const rig = await linked([{ delayMs: 40, loss: 0.1 }]);
  expect(sendSteadily(rig, { seconds: 200, hz: 5, bytes: 50 }).missed).toBeLessThan(0.005);
});

it('plays out each message at its timeout by default, whatever the jitter', async () => {
  const rig = await linked([{ delayMs: 10, jitterMs: 30, reorders: true }], [{ stream_handle: 1 }]);
  const { delaysMs } = sendSteadily(rig, { seconds: 4, hz: 100 });
  for (const delayMs of delaysMs.slice(100)) expect(Math.abs(delayMs - 100)).toBeLessThan(4);
});

it('carries empty messages and one of 8 MB, and refuses one over the limit', async () => {
  const rig = await linked([{ delayMs: 5, loss: 0.05 }], [RELIABLE]);
  const messages = [new Uint8Array(), numbered(1, 8 << 20), new Uint8Array()];
  for (const message of messages) rig.send(2, message);
  rig.run(5000);
  expect(rig.deliveries.map(({ message }, i) => Buffer.compare(message, messages[i]))).toEqual([
    0, 0, 0,
  ]);
  expect(() => rig.send(2, new Uint8Array((80 << 20) + 1))).toThrow(/over the limit/);
});

it('keeps a reliable stream for a peer that opens it late', async () => {
  const rig = await linked([{ delayMs: 5 }], [RELIABLE]);
  const got = [];
  rig.ends[1].removeStream(2);
  for (const number of upTo(20)) rig.send(2, numbered(number, 900));
  rig.run(1000);
  rig.ends[1].addStream({ ...RELIABLE, output: (message) => got.push(numberOf(message)) });
  rig.run(1000);
  expect(got).toEqual(upTo(20));
});

it('never delivers what an outage made old', async () => {
  const rig = await linked([{ delayMs: 10 }]);
  const each = (ms) => rig.impair(0, { loss: Number(ms >= 1000 && ms < 6000) });
  const { delaysMs } = sendSteadily(rig, { seconds: 8, hz: 50, each });
  expect(delaysMs.slice(51, 290).filter(Number.isFinite)).toEqual([]);
  expect(Math.max(...delaysMs.slice(305))).toBeLessThan(100);
});

it('does not count what was sent before a carrier worked as its loss', async () => {
  const rig = await linked([{ delayMs: 10 }, { delayMs: 10, loss: 1 }]);
  rig.impair(1, { loss: 0 });
  rig.run(500);
  expect(rig.ends[0].stats().carriers[1]).toMatchObject({ state: 'up', loss: 0 });
});

it('carries on when a clock jumps, as after a suspension', async () => {
  const rig = await linked([{ delayMs: 10 }]);
  const each = (ms) => void (rig.clocks[1] += Math.round(ms) === 1000 ? 60_000 : 0);
  const { delaysMs } = sendSteadily(rig, { seconds: 4, hz: 50, each });
  expect(Math.max(...delaysMs.slice(65))).toBeLessThan(100);
});

it('holds no more after an hour of bad link than after five minutes', async () => {
  const link = { delayMs: 30, loss: 0.1, burst: 2, outage: { everyMs: 60_000, forMs: 4000 } };
  const rig = await linked([link], [ORDERED, RELIABLE]);
  let delivered = 0;
  rig.onDelivery = () => delivered++;
  const minutes = (count) => {
    for (let i = 0; i < count * 300; i++) {
      rig.send(1 + (i % 2), numbered(i, 200));
      rig.run(200);
    }
    return rig.coders.map(({ kernel }) => kernel.memory.buffer.byteLength);
  };
  expect(minutes(5)).toEqual(minutes(55));
  expect(delivered).toBeGreaterThan(17_000);
});
