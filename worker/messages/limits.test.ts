import { expect, it } from 'vitest';
import { MessageRegistry } from './registry.ts';

it('refuses a name of 256 characters, and a message of over 256 MB', () => {
  const registry = new MessageRegistry();
  expect(() => registry.add('lab/msg/A', `bool ${'a'.repeat(256)}`)).toThrow('255 at most');
  const data = new Uint8Array(256 * 2 ** 20);
  expect(() => registry.encode('std_msgs/UInt8MultiArray', { data })).toThrow('larger than 256 MB');
});
