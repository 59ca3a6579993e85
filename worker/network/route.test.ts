import fc from 'fast-check';
import { expect, it } from 'vitest';
import { routeTo, routeToPeer } from './route.ts';

const token = `slt1_${'a'.repeat(56)}`;

it.each([
  ['robot.local', 'wss://robot.local:9002/', token],
  ['192.0.2.1:80', 'wss://192.0.2.1:80/', token],
  ['tls://robot.local:4000', 'tls://robot.local:4000', token],
  ['localhost', 'ws://localhost:9002/', undefined],
  ['tcp://127.0.0.1:4000', 'tcp://127.0.0.1:4000', undefined],
])('with a token, %s is dialed as %s', (address, href, sent) => {
  const route = routeTo(address, undefined, { token });
  expect([route.url.href, route.token]).toEqual([href, sent]);
});

it('leaves alone a parameter that is not our token', () => {
  const address = 'ws://proxy.example/?token=a%20b';
  expect(routeTo(address, undefined, {}).url.href).toBe(address);
});

it('never routes a token outside TLS, and never repeats it', () => {
  const address = fc.tuple(
    fc.constantFrom('', 'ws://', 'WS://', 'wss://', 'tcp://', 'tls://', 'http://'),
    fc.constantFrom('robot.local', '127.0.0.1', '127.0.0.1.example', '[::1]', 'a b'),
    fc.constantFrom('', ':1'),
    fc.constantFrom('', `/?token=${token}`, `/?a=1&token=${token}`, `?token=${token}0`),
  );
  const property = fc.property(address, fc.constantFrom(token, undefined), (parts, given) => {
    let route;
    try {
      route = routeTo(parts.join(''), undefined, { token: given });
    } catch (error) {
      return !error.message.includes('aaaa');
    }
    return !route.url.href.includes('aaaa') && (!route.token || /^(wss|tls):/.test(route.url.href));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

it('does not believe a far peer that announces no TLS', () => {
  const peer = { id: 'dog', deviceType: '', ip: '192.0.2.1', type: 'tcp', port: 4000 } as const;
  expect(() => routeToPeer(peer, { token })).toThrow('only its CA');
  expect(routeToPeer(peer, { token, ca: 'PEM' }).url.href).toBe('tls://192.0.2.1:4000');
  expect(routeToPeer(peer, {}).url.href).toBe('tcp://192.0.2.1:4000');
});
