import { describe, expect, it } from 'vitest';
import { numbered, RaftRig, sendSteadily } from '../../testing/raft.ts';

const ORDERED = { stream_handle: 1, timeout: 100, delivery_policy: 'on_ordered' };

async function linked(links, more = {}) {
  const rig = await RaftRig.create({ streams: [ORDERED], links, ...more });
  rig.run(1000);
  return rig;
}

/** Offers so many Mbit/s for 5 s, and gives what each carrier was sent. */
function carried(rig, mbps) {
  const sent = () => rig.ends[0].stats().carriers.map(({ bytesSent }) => bytesSent);
  const before = sent();
  const run = sendSteadily(rig, { seconds: 5, hz: 125 * mbps });
  return { ...run, rates: sent().map((bytes, i) => (bytes - before[i]) / 625_000) };
}

describe('with priorities', () => {
  const LINKS = [{ delayMs: 5 }, { delayMs: 20 }];
  const carriers = (first, second) => [
    { bandwidth_priority: first, max_bandwidth_mbps: 3 },
    { bandwidth_priority: second, max_bandwidth_mbps: 2 },
  ];

  it('fills the higher first, though it is the slower', async () => {
    const light = carried(await linked(LINKS, { carriers: carriers(1, 2) }), 1.5);
    expect(light.rates[0]).toBeLessThan(0.02);
    const heavier = carried(await linked(LINKS, { carriers: carriers(1, 2) }), 3);
    expect(heavier.rates[1] / 2).toBeCloseTo(1, 1);
    expect([light.missed, heavier.missed]).toEqual([0, 0]);
  });

  it('keeps within 5% of each cap, refuses the rest, and delivers what it accepts', async () => {
    const { rates, refused, missed } = carried(
      await linked(LINKS, { carriers: carriers(1, 2) }),
      8,
    );
    expect(rates[0] / 3).toBeCloseTo(1, 1);
    expect(rates[1] / 2).toBeCloseTo(1, 1);
    expect(missed).toBeCloseTo(refused / 5000, 3);
  });

  it('lets equals take turns', async () => {
    const { rates } = carried(await linked(LINKS, { carriers: carriers(1, 1) }), 2);
    expect(rates[0] / rates[1]).toBeCloseTo(1, 1);
  });

  it('keeps to a narrower link than the cap, unless the cap is forced', async () => {
    const rateWith = async (force_max_bandwidth) => {
      const carrier = { bandwidth_priority: 0, max_bandwidth_mbps: 3, force_max_bandwidth };
      return carried(
        await linked([{ delayMs: 5, capMbps: 2, queueMs: 60 }], { carriers: [carrier] }),
        4,
      ).rates[0];
    };
    expect(await rateWith(false)).toBeLessThan(2.05);
    expect((await rateWith(true)) / 3).toBeGreaterThan(0.85);
  });
});

describe.each([
  ['without priorities', {}],
  ['with priorities', { bandwidth_priority: 0, max_bandwidth_mbps: 20 }],
])('a bottleneck, %s', (_, carrier) => {
  it.each([0, 0.05])(
    'that halves has a short queue again within 2 s, at a loss of %d',
    async (loss) => {
      const link = { delayMs: 20, capMbps: 6, queueMs: 5000, loss };
      const rig = await linked([link], { carriers: [carrier] });
      const queues = [];
      const each = (ms) => {
        rig.impair(0, { capMbps: ms < 4000 ? 6 : 3 });
        if (ms > 6000) queues.push(rig.links[0][0].queueMs(rig.nowMs));
      };
      const { delaysMs } = sendSteadily(rig, { seconds: 20, hz: 1000, each });
      expect(Math.max(...queues)).toBeLessThan(75);
      const mbps = (delaysMs.slice(6000).filter(Number.isFinite).length * 8) / 14_000;
      expect(mbps / 3).toBeGreaterThan(loss ? 0.6 : 0.8);
    },
  );
});

it('adds up two carriers when one is not enough', async () => {
  const rig = await linked([
    { delayMs: 20, capMbps: 3 },
    { delayMs: 40, capMbps: 3 },
  ]);
  const { delaysMs } = sendSteadily(rig, { seconds: 8 });
  expect(delaysMs.slice(1000).filter((ms) => ms === Infinity).length).toBeLessThan(15);
});

it('delivers as much through a full link with repair as without', async () => {
  const missedWith = async (repairs) => {
    const rig = await linked([{ delayMs: 30, capMbps: 4, loss: 0.1 }]);
    rig.ends[0].repairs = repairs;
    sendSteadily(rig, { seconds: 2 });
    return sendSteadily(rig, { seconds: 15 }).missed;
  };
  expect(await missedWith(true)).toBeLessThan((await missedWith(false)) + 0.03);
});

it('takes up a link that has widened', async () => {
  const rig = await linked([{ delayMs: 20, capMbps: 1 }]);
  const each = (ms) => rig.impair(0, { capMbps: ms < 3000 ? 1 : 10 });
  const { delaysMs } = sendSteadily(rig, { seconds: 10, each });
  expect(Math.max(...delaysMs.slice(3500))).toBeLessThan(100);
});

it.each([
  ['heavy random loss', { loss: 0.4 }],
  ['jitter', { jitterMs: 40 }],
  ['a longer route', { delayMs: 80 }],
  ['a longer route that loses more', { delayMs: 60, loss: 0.1, burst: 3 }],
])('does not take %s for congestion for long', async (_, change) => {
  const rig = await linked([{ delayMs: 20 }], { streams: [{ ...ORDERED, timeout: 400 }] });
  const each = (ms) => ms > 1000 && rig.impair(0, change);
  const { delaysMs } = sendSteadily(rig, { seconds: 12, each });
  expect(delaysMs.slice(2000).filter((ms) => ms === Infinity).length).toBeLessThan(20);
});

it('is back at its rate at once after the receiver has been slow for a moment', async () => {
  const rig = await linked([{ delayMs: 10 }], { streams: [{ ...ORDERED, timeout: 300 }] });
  const [link] = rig.links[0];
  const pass = link.pass.bind(link);
  // For 200 ms it reads at half the speed, and then all that has waited.
  const startMs = rig.nowMs + 1000;
  link.pass = (bytes, nowMs) => {
    const arrivalMs = pass(bytes, nowMs);
    return Math.max(arrivalMs, Math.min(startMs + 2 * (arrivalMs - startMs), startMs + 200));
  };
  expect(sendSteadily(rig, { seconds: 4 }).missed).toBe(0);
});

it('is back at its rate soon after a fade', async () => {
  const rig = await linked([{ delayMs: 30 }]);
  const each = (ms) => rig.impair(0, { loss: ms > 2000 && ms < 2700 ? 0.6 : 0.05 });
  const { delaysMs } = sendSteadily(rig, { seconds: 8, each });
  expect(delaysMs.slice(2200).filter((ms) => ms === Infinity).length).toBeLessThan(5);
});

it('does not flood a link that drops instead of queueing', async () => {
  const rig = await linked([{ delayMs: 30, capMbps: 2, queueMs: 8 }]);
  sendSteadily(rig, { seconds: 10 });
  const { rates, missed } = carried(rig, 4);
  expect(rates[0]).toBeLessThan(2.4);
  expect(missed).toBeLessThan(0.75);
});

it('sends a small message past a large one', async () => {
  const streams = [ORDERED, { stream_handle: 2, timeout: 0 }];
  const rig = await linked([{ delayMs: 10, capMbps: 8 }], { streams });
  rig.send(2, numbered(0, 6 << 20));
  const { delaysMs } = sendSteadily(rig, { seconds: 5, hz: 50, bytes: 40 });
  expect(rig.deliveries).toEqual([]);
  expect(Math.max(...delaysMs.slice(50))).toBeLessThan(60);
  rig.run(3000);
  expect(rig.deliveries).toHaveLength(1);
});

it('leaves a standby carrier alone while another is up', async () => {
  const rig = await linked([{ delayMs: 30 }, { delayMs: 5 }], { carriers: [{}, { standby: 1 }] });
  expect(carried(rig, 2).rates[1]).toBeLessThan(0.02);
  rig.impair(0, { loss: 1 });
  expect(carried(rig, 2).missed).toBeLessThan(0.02);
});

it('does not flee to a standby whenever the end of a burst goes unanswered', async () => {
  const rig = await linked(
    [
      { delayMs: 25, loss: 0.1 },
      { delayMs: 25, loss: 1 },
    ],
    {
      streams: [{ stream_handle: 1, timeout: 250, delivery_policy: 'on_ordered' }],
      carriers: [{}, { standby: 1 }],
    },
  );
  rig.impair(1, { loss: 0.3 });
  const standby = () => rig.ends[0].stats().carriers[1];
  sendSteadily(rig, { seconds: 1, hz: 15, bytes: 16_000 });
  const before = standby();
  sendSteadily(rig, { seconds: 20, hz: 15, bytes: 16_000 });
  const packets = standby().packetsSent - before.packetsSent;
  expect((standby().bytesSent - before.bytesSent) / packets).toBeLessThan(40);
});

it('does not count what was sent before a carrier opened as its loss', async () => {
  const rig = await linked([{ delayMs: 10 }, { delayMs: 10, loss: 1 }]);
  rig.impair(1, { loss: 0 });
  rig.run(1000);
  expect(rig.ends[0].stats().carriers[1]).toMatchObject({ state: 'up', loss: 0 });
});

it('sends fewer acknowledgements with a longer ack delay', async () => {
  const rig = await linked([{ delayMs: 10, loss: 0.1 }], { carriers: [{ ack_delay_ms: 15 }] });
  expect(sendSteadily(rig, { seconds: 4 }).missed).toBeLessThan(0.005);
  expect(rig.ends[1].stats().carriers[0].packetsSent).toBeLessThan(400);
});

it('pushes back when the backlog is full', async () => {
  const rig = await linked([{ loss: 1 }], { streams: [{ stream_handle: 2, timeout: 0 }] });
  const message = new Uint8Array(70 << 20);
  expect([1, 2, 3, 4].map(() => rig.send(2, message))).toEqual([true, true, true, false]);
  expect(rig.ends[0].backlogBytes(2)).toBe(3 * message.length);
});

describe('toward a peer whose socket holds 50 packets', () => {
  /** It is busy for 10 ms as each of 20 large messages leaves. */
  async function sendBursts(bufferPackets) {
    const rig = await linked([{ delayMs: 0.2 }], {
      streams: [{ ...ORDERED, timeout: 500 }],
      carriers: [{ ack_delay_ms: 15 }],
    });
    rig.ends[0].fitPeerBuffer(1, bufferPackets);
    let overflow = 0;
    for (let i = 0; i < 20; i++) {
      const socket = [];
      rig.tamper = (packet, from) => (from === 0 && socket.push(packet) ? [] : [packet]);
      rig.send(1, numbered(i, 200_000));
      rig.run(10);
      overflow += socket.splice(50).length;
      rig.tamper = (packet) => [packet];
      for (const packet of socket) rig.inject(packet, 1);
      rig.run(190);
    }
    rig.run(500);
    return { overflow, delivered: rig.deliveries.length };
  }

  it('waits for a near one instead of overflowing it', async () => {
    expect((await sendBursts(Infinity)).overflow).toBeGreaterThan(100);
    expect(await sendBursts(44)).toEqual({ overflow: 0, delivered: 20 });
  });

  it('still fills a long path', async () => {
    const rig = await linked([{ delayMs: 25 }]);
    rig.ends[0].fitPeerBuffer(1, 44);
    expect(carried(rig, 12).missed).toBe(0);
  });
});
