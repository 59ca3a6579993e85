import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Raft, RaftSettingsError } from '../index.ts';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void vi.useRealTimers());

const output = () => {};
const carrier = (more) => ({ carrier_handle: 1, mtu: 1200, output, ...more });

it("runs one Raft's carrier over another's stream", async () => {
  const [outer, inner, got] = [[], [], []];
  let packets = 0;
  for (const end of [0, 1]) {
    const lossy = (packet) => ++packets % 7 && setTimeout(() => outer[1 - end].receive(packet), 10);
    const stream = { stream_handle: 5, delivery_policy: 'on_ordered' };
    outer[end] = await Raft.create({
      streams: [{ ...stream, output: (packet) => inner[end].receive(packet) }],
      carriers: [carrier({ output: lossy })],
    });
    inner[end] = await Raft.create({
      max_packet_bytes: 1000,
      streams: [{ stream_handle: 1, timeout: 0, output: (message) => got.push(message) }],
      carriers: [{ carrier_handle: 1, output: (packet) => outer[end].send(5, packet) }],
    });
  }
  const message = Uint8Array.from({ length: 20_000 }, (_, i) => i % 251);
  expect(inner[0].send(1, message)).toBe(true);
  await vi.advanceTimersByTimeAsync(2000);
  expect(got).toEqual([message]);
  expect(inner[0].connected).toBe(true);

  for (const raft of [...inner, ...outer]) raft.close();
  await vi.advanceTimersByTimeAsync(20);
  expect([vi.getTimerCount(), inner[0].send(1, message)]).toEqual([0, false]);
});

it('reports what an output throws, and a restart, and carries on', async () => {
  const [ends, events] = [[], []];
  const start = async (end) => {
    const refuse = ([byte]) => {
      throw new Error(`Refused ${byte}`);
    };
    const send = (packet) => setTimeout(() => ends[1 - end].receive(packet), 1);
    ends[end] = await Raft.create(
      { streams: [{ stream_handle: 1, output: refuse }], carriers: [carrier({ output: send })] },
      { onError: (error) => events.push(error.message), onRestart: () => events.push('restart') },
    );
  };
  await start(1);
  for (const byte of [1, 2]) {
    await start(0);
    ends[0].send(1, Uint8Array.of(byte));
    await vi.advanceTimersByTimeAsync(500);
    ends[0].close();
  }
  expect(events).toEqual(['Refused 1', 'restart', 'Refused 2']);
});

it.each([
  [{ streams: [{ stream_handle: 1 }, { stream_handle: 1 }] }, /^streams\[1].stream_handle repeats/],
  [{ carriers: [carrier(), carrier()] }, /^carriers\[1].carrier_handle repeats the handle 1/],
  [
    { carriers: [carrier({ bandwidth_priority: 1 }), carrier({ carrier_handle: 2 })] },
    /^carriers\[1].bandwidth_priority is missing.*all carriers or on none/,
  ],
  [
    { carriers: [carrier({ mtu: undefined })] },
    /^carriers\[0].mtu is unknown. Set max_packet_bytes/,
  ],
  [{ max_packet_bytes: 1400 }, /^carriers\[0].mtu is 1200. It must be at least/],
  [{ streams: [{ stream_handle: 1, timeout: 0, delivery_policy: 'on_timeout' }] }, /be on_ordered/],
  [{ streams: [{ stream_handle: 2 ** 32 }] }, /whole number from 0 to 4294967295/],
  [{ streams: [{ stream_handle: 1, timout: 5 }] }, /^streams\[0].timout is no setting/],
  [{ streams: [{ stream_handle: 1, extension: { other: {} } }] }, /fixed_replication/],
  [{ streams: [null] }, /^streams\[0] is null/],
  [{ key: new Uint8Array(4) }, /^key is 4 bytes/],
  [{ max_packet_bytes: 127 }, /^max_packet_bytes is 127.*128/],
  [{ max_packet_bytes: 65_508 }, /^max_packet_bytes is 65508.*65,?507/],
  [{ streams: [{ stream_handle: 1, timeout: 3_600_001 }] }, /^streams\[0].timeout.*3,?600,?000/],
])('refuses the settings %j', async (settings, message) => {
  const refusal = Raft.create({ carriers: [carrier()], ...settings });
  await expect(refusal).rejects.toThrow(message);
  await expect(refusal).rejects.toBeInstanceOf(RaftSettingsError);
});

it('refuses a key, streams or carriers past their limits', async () => {
  const create = (settings) => Raft.create({ carriers: [carrier()], ...settings });
  const carriers = Array.from({ length: 9 }, (_, i) => carrier({ carrier_handle: i }));
  const streams = Array.from({ length: 16_385 }, (_, i) => ({ stream_handle: i }));
  await expect(create({ key: new Uint8Array(4097) })).rejects.toThrow(/4,?096/);
  await expect(create({ carriers })).rejects.toThrow(/^carriers.*\b8\b/);
  await expect(create({ streams })).rejects.toThrow(/^streams.*16,?384/);
});

it('takes no message while 256 MB wait to be sent', async () => {
  const raft = await Raft.create({
    streams: [{ stream_handle: 1, timeout: 0 }],
    carriers: [carrier()],
  });
  const message = new Uint8Array(64 * 2 ** 20 - 1024);
  const taken = [message, message, message, message, new Uint8Array(4096)].map((one) =>
    raft.send(1, one),
  );
  raft.close();
  expect(taken).toEqual([true, true, true, true, false]);
});
