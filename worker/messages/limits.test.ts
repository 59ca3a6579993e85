import { expect, it } from 'vitest';
import { expectLimit } from '../../testing/limits.ts';
import { MessageRegistry } from './registry.ts';

it('refuses a name of 256 characters, and a message of over 256 MB', () => {
  const registry = new MessageRegistry();
  expect(() => registry.add('lab/msg/A', `bool ${'a'.repeat(256)}`)).toThrow('255 at most');
  const data = new Uint8Array(256 * 2 ** 20);
  expect(() => registry.encode('std_msgs/UInt8MultiArray', { data })).toThrow('larger than 256 MB');
});

function codecOf(text) {
  const registry = new MessageRegistry();
  registry.add('lab/msg/A', text);
  return registry.codec('lab/msg/A');
}

it.each([
  [64 * 2 ** 20, 'larger than 64 MB', (bytes) => `uint8[${bytes}] a`],
  // The message and its array are two of them.
  [1_000_000, 'more than 1,000,000 values', (values) => `string[${values - 2}] a`],
])('takes a message of %i in which nothing is set', (limit, refusal, make) =>
  expectLimit(limit, refusal, (amount) => codecOf(make(amount))),
);

it('refuses a message of over 5,000,000 values', () => {
  const bytes = Buffer.alloc(8 + 5_000_001);
  bytes.writeUInt32LE(5_000_001, 4);
  bytes[1] = 1;
  expect(() => codecOf('std_msgs/Empty[] a').decode(bytes)).toThrow('more than 5,000,000 values');
});
