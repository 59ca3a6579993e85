import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { VideoDecoding } from './video-decoding.ts';
import { VideoMeter } from './video-meter.ts';

const SETTINGS = [0, 0, 0, 1, 0x67, 0x42, 0xc0, 0x1f, 0, 0, 1, 0x68, 9];
const [KEY, DELTA] = [0x65, 0x41].map((header) => [0, 0, 1, header, 9]);

beforeEach(() => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers().unstubAllGlobals());
});

/** WebCodecs as a queue that the test empties. */
function decoding(isCounted = true) {
  const decoders: Decoder[] = [];
  class Decoder {
    queue: { timestamp: number; data: Uint8Array }[] = [];
    codec = '';
    constructor(readonly init: { output(frame: object): void; error(error: Error): void }) {
      decoders.push(this);
    }
    get decodeQueueSize() {
      return this.queue.length;
    }
    configure = ({ codec }: { codec: string }) => (this.codec = codec);
    decode = (chunk: Decoder['queue'][0]) => this.queue.push(chunk);
    close = () => (this.queue = []);
  }
  vi.stubGlobal('VideoDecoder', Decoder);
  vi.stubGlobal('EncodedVideoChunk', Object);
  const events: (number | string)[] = [];
  const subject = new VideoDecoding(
    {
      decoded: (_, { pts }) => events.push(Number(pts)),
      needsKey: () => events.push('ask'),
      cannotDecode: (_, keepsFailing) => events.push(keepsFailing ? 'failing' : 'cannot'),
    },
    isCounted,
  );
  function drain() {
    const decoder = decoders.at(-1);
    for (const chunk of decoder?.queue.splice(0) ?? []) decoder!.init.output(chunk);
  }
  function give(pts: number, bytes = DELTA, { followsLoss = false, drains = true } = {}) {
    const [data, sentMs] = [Uint8Array.from(bytes), performance.now()];
    subject.take({
      codec: 'h264',
      data,
      pts: BigInt(pts),
      stamp: 0,
      size: '',
      sentMs,
      followsLoss,
    });
    if (drains) drain();
    vi.advanceTimersByTime(33);
  }
  return { give, drain, events, decoders };
}

test('it begins at a key frame, and after a gap decodes nothing until the next', () => {
  const { give, events, decoders } = decoding();
  const key = [...SETTINGS, ...KEY];
  for (const pts of [1, 2, 3, 5, 6, 7, 8]) give(pts, pts === 2 || pts === 7 ? key : DELTA);
  expect(events).toEqual(['ask', 2, 3, 'ask', 'ask', 7, 8]);
  expect(decoders.map(({ codec }) => codec)).toEqual(['avc1.42c01f']);
});

test('a robot’s own stream may count time in its pts, and send its settings apart', () => {
  const { give, events, decoders } = decoding(false);
  give(0, SETTINGS);
  give(3000, KEY, { drains: false });
  expect([...decoders[0].queue[0].data]).toEqual([...SETTINGS, ...KEY]);
  give(6000);
  give(12_000, DELTA, { followsLoss: true });
  give(15_000, KEY);
  expect(events).toEqual([3000, 6000, 'ask', 15_000]);
});

test('a decoder that falls behind is dropped with its backlog', () => {
  const { give, drain, events } = decoding();
  give(0, [...SETTINGS, ...KEY], { drains: false });
  for (let pts = 1; pts < 15; pts++) give(pts, DELTA, { drains: false });
  drain();
  give(15, [...SETTINGS, ...KEY]);
  expect(events).toEqual(['ask', 'ask', 15]);
});

test('a fault asks for a key frame, and three in a row give the codec up', () => {
  const { give, events, decoders } = decoding();
  for (let pts = 0; pts < 3; pts++) {
    give(pts, [...SETTINGS, ...KEY], { drains: false });
    decoders.at(-1)!.init.error(new Error('Decoding error.'));
  }
  expect(events).toEqual(['ask', 'ask', 'failing']);
});

test('a picture is frozen after 0.3 s, and late when it moves but is a second old', () => {
  const meter = new VideoMeter();
  function play(delayMs: number) {
    for (let frame = 0; frame < 25; frame++) {
      vi.advanceTimersByTime(40);
      meter.received(10_000);
      meter.decoded();
      meter.shown(performance.now() - delayMs, 0);
    }
    return meter.status()!.text;
  }
  expect([play(80), meter.rates()]).toEqual(['80 ms delay', '25 Hz · 2.0 Mbit/s']);
  vi.advanceTimersByTime(320);
  expect(meter.status()).toEqual({ state: 'stale', text: 'Frozen · 400 ms' });
  expect(play(1500)).toBe('Late · 1.5 s');
});
