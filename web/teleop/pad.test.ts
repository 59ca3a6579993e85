import { describe, expect, it } from 'vitest';
import {
  beyondDeadZone,
  DEAD_ZONE,
  learn,
  readMappings,
  STANDARD,
  withAxis,
  writeMappings,
} from './pad-mapping.ts';
import { CENTRED_MS, PadReader } from './pad-reader.ts';

const pad = (axes: number[], ...down: number[]) => ({
  axes,
  buttons: Array.from({ length: 16 }, (_, i) => ({ pressed: down.includes(i) })),
});
const REST = pad([0.05, -0.08, 0, 0]);
const FORWARD = pad([0, -1, 0, 0]);

it('rises from zero at the edge of the dead zone to one at the end', () => {
  const values = [0.2, -0.2, 0.6, -1, 7, NaN].map((value) => beyondDeadZone(value, 0.2));
  expect(values).toEqual([0, 0, expect.closeTo(0.5), -1, 1, 0]);
});

describe('a reader', () => {
  function armed() {
    const reader = new PadReader();
    for (const nowMs of [0, CENTRED_MS]) reader.read(REST, STANDARD, nowMs);
    return reader;
  }

  it('takes up as forward, and left as left', () => {
    expect(armed().read(FORWARD, STANDARD, 200)).toMatchObject({
      axes: [1, 0, 0],
      deflected: true,
    });
    expect(armed().read(pad([-1, 0, 1, 0]), STANDARD, 200).axes).toEqual([0, 1, -1]);
  });

  it('takes an axis that the pad lacks as centred', () => {
    expect(armed().read(pad([0, -1]), STANDARD, 200).axes).toEqual([1, 0, 0]);
  });

  it('ignores a stick that was held when the pad came, or only swings through its centre', () => {
    const disarmed = armed();
    disarmed.disarm();
    for (const reader of [new PadReader(), disarmed]) {
      const polls = [FORWARD, REST, FORWARD, REST, REST, REST, FORWARD];
      const forward = polls.map((now, i) => reader.read(now, STANDARD, 1000 + 100 * i).axes[0]);
      expect(forward).toEqual([0, 0, 0, 0, 0, 0, 1]);
    }
  });

  it('gives each press once, and only Stop of the buttons that were down at first', () => {
    const reader = new PadReader();
    const polls = [pad([], 1, 9), pad([], 1, 9), pad([]), pad([], 9)];
    const presses = polls.map((now) => reader.read(now, STANDARD, 0).presses);
    expect(presses).toEqual([['stop'], [], [], ['take']]);
  });
});

describe('remapping', () => {
  it('takes the axis that is pushed, and its direction', () => {
    expect(learn(STANDARD, 'forward', REST, pad([0.2, 0, 0, 0]))).toBeUndefined();
    expect(learn(STANDARD, 'forward', FORWARD, REST)).toBeUndefined();
    const learnt = learn(STANDARD, 'forward', REST, pad([0, 0, 0, 0.9]))!;
    expect(learnt.axes.forward).toMatchObject({ index: 3, inverted: true });
  });

  it('swaps with the role that had it, so that Stop keeps a button', () => {
    const { axes } = learn(STANDARD, 'yaw', REST, pad([-1, 0, 0, 0]))!;
    expect([axes.yaw.index, axes.left.index]).toEqual([0, 2]);
    const { buttons } = learn(STANDARD, 'faster', REST, pad([], 1))!;
    expect(buttons).toMatchObject({ faster: 1, stop: 5 });
  });
});

describe('stored mappings', () => {
  const custom = withAxis(STANDARD, 'yaw', { index: 5, inverted: true, deadZone: 0.3 });
  const text = writeMappings(new Map([['pad', custom]]));

  it('come back as they were', () => {
    expect([...readMappings(text)]).toEqual([['pad', custom]]);
  });

  it('are dropped when broken, newer, or with Stop on a shared button', () => {
    const bad = [
      ...Array.from(text, (_, end) => text.slice(0, end)),
      'null',
      text.replace('"version":1', '"version":2'),
      text.replace('"stop":1', '"stop":9'),
      text.replace('"index":5', '"index":-1'),
    ];
    for (const saved of bad) expect(readMappings(saved).size).toBe(0);
  });

  it('never have no dead zone', () => {
    const { axes } = readMappings(text.replace('0.3', '-4')).get('pad')!;
    expect(axes.yaw.deadZone).toBe(DEAD_ZONE.least);
  });
});

it.each([
  [{ stop: 1, take: 9, slower: 4, faster: 5 }, 6],
  [{ stop: 6, take: 7, slower: 4, faster: 5 }, 8],
])('gives a mapping from before there was a deadman a free button', (buttons, deadman) => {
  const text = JSON.stringify({ version: 1, pads: [{ id: 'pad', axes: STANDARD.axes, buttons }] });
  expect(readMappings(text).get('pad')?.buttons).toEqual({ ...buttons, deadman });
});
