import {
  parseClientMessage,
  parseServerMessage,
} from '@foxglove/ws-protocol/dist/cjs/src/parse.js';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  decodeClientFrame,
  decodeServerFrame,
  encodeClientFrame,
  encodeServerFrame,
} from './frames.ts';

const SEEDED = { seed: 8, numRuns: 200 };
const [id, timeNs, payload] = [fc.nat(2 ** 32 - 1), fc.bigInt(0n, 2n ** 64n - 1n), fc.uint8Array()];
const text = fc.string({ unit: 'grapheme' });
const frame = (op, fields) =>
  fc.record({ op: fc.constant(op), ...fields }, { noNullPrototype: true });
const call = { serviceId: id, callId: id, encoding: text, payload };

/** In the words of @foxglove/ws-protocol. */
function theirs({ op: _op, payload: bytes, timeNs: timestamp, error, ...rest }) {
  const data = error ? undefined : bytes && [...bytes];
  return { ...rest, timestamp, error: error || undefined, data };
}

function plain({ op: _op, data, ...rest }) {
  return {
    ...rest,
    data: data && [...new Uint8Array(data.buffer, data.byteOffset, data.byteLength)],
  };
}

it.each([
  [
    'server',
    [encodeServerFrame, decodeServerFrame, parseServerMessage],
    fc.oneof(
      frame('message', { subscriptionId: id, timeNs, payload }),
      frame('time', { timeNs }),
      frame('response', call),
      frame('asset', { requestId: id, status: fc.constant(0), error: fc.constant(''), payload }),
      frame('asset', {
        requestId: id,
        status: fc.constant(1),
        error: text.filter(Boolean),
        payload,
      }),
    ),
  ],
  [
    'client',
    [encodeClientFrame, decodeClientFrame, parseClientMessage],
    fc.oneof(frame('message', { channelId: id, payload }), frame('request', call)),
  ],
])("a %s's frames read back, by us and by Foxglove", (_, [encode, decode, parse], frames) => {
  fc.assert(
    fc.property(frames, (given) => {
      const bytes = encode(given);
      expect(decode(Uint8Array.of(0, ...bytes).subarray(1))).toEqual(given);
      expect(plain(parse(bytes.buffer))).toEqual(theirs(given));
    }),
    SEEDED,
  );
});

it.each([decodeServerFrame, decodeClientFrame])(
  'any bytes are read, passed over or refused',
  (decode) => {
    fc.assert(
      fc.property(fc.nat(6), fc.uint8Array({ maxLength: 30, size: 'max' }), (opcode, rest) => {
        try {
          decode(Uint8Array.of(opcode, ...rest));
        } catch (error) {
          expect(error.message).toBe('A binary Foxglove frame is cut short.');
        }
      }),
      SEEDED,
    );
  },
);
