import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { senderOf } from './addresses.ts';
import { isLocal } from './callers.ts';
import { Guesses } from './guesses.ts';
import { Lobby } from './lobby.ts';
import { secureState } from './testing.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

let port = 0;
function socketFrom(remoteAddress: string, localAddress = '192.0.2.100'): Socket {
  const socket = Object.assign(new EventEmitter(), {
    remoteAddress,
    localAddress,
    remotePort: ++port,
    destroyed: false,
    destroy: () => void (socket.destroyed = true),
  });
  return socket as unknown as Socket;
}

it('allows 5 wrong guesses a minute to an address, and 30 in all', () => {
  const guesses = new Guesses();
  const tries = (sender: string): number => {
    let count = 0;
    for (; guesses.allows(sender); count++) guesses.count(sender);
    return count;
  };
  expect('abcdefg'.split('').map(tries)).toEqual([5, 5, 5, 5, 5, 5, 0]);
  vi.advanceTimersByTime(60_000);
  expect(tries('a')).toBe(5);
});

it('counts an IPv6 network as one sender, and a mapped address as itself', () => {
  const all = [
    '2001:db8::1',
    '2001:db8:0:0:9:9:9:9',
    '2001:db8:0:1::1',
    '::ffff:192.0.2.1',
    'fe80::1%eth0',
  ];
  expect(all.map((remoteAddress) => senderOf({ remoteAddress }))).toEqual([
    '2001:db8:0:0',
    '2001:db8:0:0',
    '2001:db8:0:1',
    '192.0.2.1',
    'fe80:0:0:0',
  ]);
});

it.each([
  ['127.0.0.1', '127.0.0.1', true],
  ['::ffff:127.0.0.1', '::ffff:127.0.0.1', true],
  ['::1', '::1', true],
  ['192.0.2.1', '192.0.2.100', false],
  ['192.0.2.100', '192.0.2.100', false],
  ['192.0.2.1', '127.0.0.1', false],
  ['127.0.0.1', '192.0.2.100', false],
])('a peer at %s that dialed %s is local: %s', (from, to, expected) => {
  expect(isLocal(socketFrom(from, to))).toBe(expected);
});

it('lets a flood displace only itself from the lobby, and nobody stay', () => {
  const lobby = new Lobby();
  const [patient, admitted, loading] = [1, 2, 3].map((n) => socketFrom(`192.0.2.${n}`));
  const flood = Array.from({ length: 400 }, () => socketFrom('192.0.2.9'));
  const all = [patient, admitted, loading, ...flood];
  const left = () => all.filter(({ destroyed }) => !destroyed);
  for (const socket of all) lobby.enter(socket);
  expect(left()).toEqual([patient, admitted, loading, ...flood.slice(-253)]);
  lobby.admit(admitted);
  lobby.allow(loading, Infinity);
  vi.advanceTimersByTime(10_000);
  expect(left()).toEqual([admitted, loading]);
  vi.advanceTimersByTime(600_000);
  expect(left()).toEqual([admitted]);
});

it('ends a code after 10 minutes, and when the clock is set back', () => {
  const { pairings } = secureState();
  const [first, second] = [pairings.makeCode('watch'), pairings.makeCode('drive')];
  vi.advanceTimersByTime(599_000);
  const typed = first.replace('-', ' ').replaceAll('0', 'o').replaceAll('1', 'l');
  expect(pairings.redeem(typed, '').device).toMatchObject({ name: 'Device', role: 'watch' });
  const third = pairings.makeCode('drive');
  vi.advanceTimersByTime(1000);
  expect(pairings.redeem(second, 'Late')).toBeUndefined();
  vi.setSystemTime(0);
  expect(pairings.redeem(third, 'Early')).toBeUndefined();
});
