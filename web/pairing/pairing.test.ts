import { describe, expect, it, vi } from 'vitest';
import { refused } from '../../worker/network/admission.ts';
import { NetworkError } from '../../worker/network/errors.ts';
import { readAddress } from '../store/dialing.ts';
import { diagnose } from './diagnosis.ts';
import { keepPairing, tokenFor, withToken } from './tokens.ts';

const token = `slt1_${'a'.repeat(56)}`;
const silence = new NetworkError('unavailable', '');

describe('a robot that cannot be dialed', () => {
  const says = (refusal?: string) => ({ sultana: 1, refusal });
  const [local, http, https] = ['http://localhost', 'http://lan.example', 'https://web.example'];

  it.each([
    ['dog:1', local, undefined, undefined, 'Cannot reach dog:1.'],
    ['dog:1', local, says('plain'), undefined, 'refuses the certificate'],
    ['wss://dog:1', local, says('plain'), undefined, 'refuses the certificate'],
    ['wss://dog:1', https, undefined, undefined, 'may have refused its certificate'],
    ['wss://dog:1', local, says(), undefined, 'does not use TLS'],
    ['dog:1', local, says('host'), undefined, '--public-host'],
    ['dog:1', http, 'unreadable', undefined, 'does not admit this page'],
    ['wss://dog:1', https, undefined, 'unreadable', '--allow-origin https://web.example'],
    ['dog:1', https, undefined, undefined, 'mixed content'],
    ['dog:1', https, undefined, says('unpaired'), '"wss://dog:1"'],
  ])(
    '%s from %s, where HTTP says %j and HTTPS %j: %s',
    async (address, page, plain, secure, text) => {
      const probe = async (origin) => (origin.startsWith('https') ? secure : plain);
      expect(JSON.stringify(await diagnose(address, silence, new URL(page), probe))).toContain(
        text,
      );
    },
  );

  it('is asked nothing more if it wants pairing', async () => {
    const probe = vi.fn();
    const failure = await diagnose('wss://dog:1', refused('unpaired'), new URL(local), probe);
    expect(failure).toMatchObject({ pairWith: 'wss://dog:1' });
    expect(probe).not.toHaveBeenCalled();
  });
});

it('takes the address that a robot prints, and keeps its secrets out of the recent ones', () => {
  expect(readAddress('https://dog.local:9002/#pair=ABCD-EFGH')).toBe('wss://dog.local:9002');
  for (const typed of [`wss://dog/?token=${token}`, token + ' x'])
    expect(JSON.stringify(readAddress(typed))).toMatch(/^\{"cause"(?!.*aaaa)/);
});

it('shows a token only to its robot, keeps it through an outage and forgets it when refused', async () => {
  const url = new URL('wss://dog:9002');
  keepPairing({ robot: url.origin, token, role: 'drive', device: 'iPad' });
  for (const other of ['ws://dog:9002', 'wss://dog:9003', 'wss://cat:9002'])
    expect(tokenFor(new URL(other))).toBeUndefined();
  await expect(withToken(url, () => Promise.reject(silence))).rejects.toBe(silence);
  expect(await withToken(url, async (shown) => shown)).toBe(token);
  await expect(withToken(url, () => Promise.reject(refused('revoked')))).rejects.toThrow('revoked');
  expect(tokenFor(url)).toBeUndefined();
});
