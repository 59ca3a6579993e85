import { describe, expect, it } from 'vitest';
import { codecOf } from '../../testing/definitions.ts';
import { MessageRegistry } from '../../worker/messages/registry.ts';
import { choicesFor } from './choices.ts';
import { formatSize, significant } from './format.ts';
import { messageRows, ROW_LIMITS } from './message-rows.ts';

const registry = new MessageRegistry();
const rowsOf = (codec, value, folds = {}) =>
  messageRows(codec, codec.decode(codec.encode(value)), new Map(Object.entries(folds)));

describe('the rows of a message', () => {
  it('keep every digit of a 64-bit integer', () => {
    const [row] = rowsOf(codecOf('int64 n'), { n: -(2n ** 63n) });
    expect(row).toMatchObject({ text: '−9223372036854775808', plottable: true });
  });

  it('abridge a large array, folded or not', () => {
    const [codec, value] = [codecOf('uint8[] data'), { data: new Uint8Array(3e6).fill(7) }];
    expect(rowsOf(codec, value)).toMatchObject([{ text: '3,000,000 items: 7, 7, 7, …' }]);
    expect(rowsOf(codec, value, { data: 20 }).at(-1).more).toEqual({ shown: 20, left: 2_999_980 });
    expect(rowsOf(codec, value, { data: 1e6 }).length).toBeLessThanOrEqual(2001);
  });

  it('abridge a long text', () => {
    const [row] = rowsOf(codecOf('string text'), { text: 'x'.repeat(20_001) }, { text: 1 });
    expect([row.text.length, row.body.length]).toEqual([ROW_LIMITS.line + 3, 20_001]);
  });

  it("name a joint's numbers after it", () => {
    const value = { name: ['hip', 'knee'], effort: [1, 2.5] };
    const rows = rowsOf(registry.codec('sensor_msgs/JointState'), value);
    expect(rows.at(-1)).toMatchObject({ key: 'effort[1]', note: 'knee', text: '2.5' });
  });
});

describe('constants', () => {
  const choices = (type: string, name: string) => {
    const codec = registry.codec(type);
    const field = codec.definition.fields.find((one) => one.name === name);
    return choicesFor(codec, codec.type, field).map((constant) => constant.name);
  };

  it('belong to the only field of their type, or to the one that they are named after', () => {
    expect(choices('sultana_msgs/ActuatorState', 'status')).toEqual(['OFF', 'STANDBY', 'RUNNING']);
    const health = choices('sensor_msgs/BatteryState', 'power_supply_health');
    expect(health).toContain('POWER_SUPPLY_HEALTH_GOOD');
    expect(health).not.toContain('POWER_SUPPLY_STATUS_FULL');
  });

  it('are not guessed among several fields', () => {
    const codec = codecOf('int8 A=1\nint8 B=2\nint8 id\nint8 kind');
    expect(choicesFor(codec, codec.type, codec.definition.fields[0])).toEqual([]);
  });
});

it('shows numbers and sizes briefly', () => {
  const numbers = [0, -0.5, 1234567.8, 1.23456e-7, NaN, -Infinity];
  expect(numbers.map((value) => significant(value, 3)).join(' ')).toBe(
    '0 −0.5 1234568 1.23e-7 NaN −Infinity',
  );
  expect([0, 999.7, 54_321, 2e7].map(formatSize)).toEqual(['0 B', '1 kB', '54.3 kB', '20 MB']);
});
