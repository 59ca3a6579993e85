import fc from 'fast-check';
import { expect, it } from 'vitest';
import { pack } from '../../worker/learning/mpcnet/pack.ts';
import { parseAddress } from './address.ts';
import {
  blobOf,
  CLUSTER_LIMITS,
  readAbout,
  readPolicy,
  readPresence,
  readResult,
  readSetup,
  readTicket,
} from './wire.ts';

const RESULT = {
  ...{ id: 'a', seconds: 1, survival: 2, cost: 3, hamiltonian: -4, expertUse: [1] },
  samples: Float32Array.of(1, 2),
  recording: { period: 0.02, bodies: 1, poses: new Float32Array(7) },
};

it('reads a result, but none with a field of another kind, or cut short', () => {
  const bytes = pack(RESULT);
  expect(readResult(bytes)).toEqual(RESULT);
  for (const key of Object.keys(RESULT))
    for (const value of [null, {}, ['1'], new Float64Array(1)])
      expect(readResult(pack({ ...RESULT, [key]: value }))).toBeUndefined();
  for (let length = 0; length < bytes.length; length++)
    expect(readResult(bytes.subarray(0, length))).toBeUndefined();
});

it('takes nothing from noise, and never throws', () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.jsonValue(), (bytes, value) => {
      const [text, blob] = [JSON.stringify(value), blobOf('noise', value)];
      const read = [readResult(bytes), readResult(blob.bytes), readSetup(blob), readPolicy(blob)];
      read.push(readTicket(value), readAbout(text), readPresence(text));
      expect(read.filter((found) => found !== undefined)).toEqual([]);
    }),
    { seed: 1 },
  );
});

it('refuses a robot that is too large for Redis', () => {
  expect(() => blobOf('robot', new Uint8Array(CLUSTER_LIMITS.blobBytes))).toThrow(
    'The robot takes 129 MiB, and at most 128 go through Redis.',
  );
});

it('reads an address, and shows it without its user and password', () => {
  expect(parseAddress('rediss://ann:a%40b@[::1]:7000/2', 'other')).toEqual({
    ...{ shown: 'rediss://[::1]:7000/2', host: '::1', port: 7000, db: 2, secure: true },
    ...{ username: 'ann', password: 'a@b' },
  });
  expect(parseAddress('redis://localhost', 'other')).toMatchObject({
    port: 6379,
    db: 0,
    password: 'other',
  });
});
