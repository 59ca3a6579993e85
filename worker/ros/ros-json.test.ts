import fc from 'fast-check';
import { expect, it } from 'vitest';
import { codecOf, everyShape, messagesOf } from '../../testing/definitions.ts';
import { MessageError } from '../messages/message-error.ts';
import { fromBase64, toBase64 } from './base64.ts';
import { cdrFromJson, jsonFromCdr, parseJson, realText } from './ros-json.ts';

const SEEDED = { seed: 8, numRuns: 200 };

/** JSON has one word, null, for all that is not finite. */
function infinitiesToNaN(value) {
  if (typeof value === 'number') return Number.isFinite(value) ? value : NaN;
  if (typeof value !== 'object') return value;
  if (value.map) return value.map(infinitiesToNaN);
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, infinitiesToNaN(item)]),
  );
}

it('takes every shape of field to JSON and back', () => {
  for (const codec of everyShape()) {
    for (const message of fc.sample(messagesOf(codec), { seed: 8, numRuns: 3 })) {
      const back = cdrFromJson(codec, parseJson(jsonFromCdr(codec, codec.encode(message))));
      expect(codec.decode(back)).toEqual(infinitiesToNaN(message));
    }
  }
});

it('writes what rosbridge reads', () => {
  const codec = codecOf('uint8[] data\nbyte[] raw\nuint64 big\nfloat64[] reals');
  const message = { data: [104, 105], raw: [1], big: 2n ** 64n - 1n, reals: [1, -0, 1e-7, NaN] };
  expect(jsonFromCdr(codec, codec.encode(message))).toBe(
    '{"data":"aGk=","raw":[1],"big":18446744073709551615,"reals":[1.0,-0.0,1.0e-7,null]}',
  );
});

it("reads Python's words and long digits as the field's type has them", () => {
  const codec = codecOf('float64[] reals\nbyte one\nstring text\nint32 constructor 4');
  const text = String.raw`{"reals": [NaN, -Infinity, 100000000000000000000], "one": "Bw==",
    "text": "\\\",12345678901234567,NaN]\\", "newer": 1, "__proto__": {"constructor": 5}}`;
  expect(codec.decode(cdrFromJson(codec, parseJson(text)))).toEqual({
    reals: Float64Array.of(NaN, -Infinity, 1e20),
    one: 7,
    text: '\\",12345678901234567,NaN]\\',
    constructor: 4,
  });
});

it('parses as JSON.parse does, beside a long integer', () => {
  const hasNoLongInteger = (value) => !/(?:^|[:,[])-?\d{16,}(?![.\d])/.test(JSON.stringify(value));
  fc.assert(
    fc.property(fc.jsonValue().filter(hasNoLongInteger), (value) => {
      const text = JSON.stringify(value);
      expect(parseJson(`[${text},9007199254740993]`)).toEqual([
        JSON.parse(text),
        '9007199254740993',
      ]);
    }),
    SEEDED,
  );
});

it('either encodes any JSON, or refuses it by its field', () => {
  const codec = codecOf(
    'uint8[] a\nint64 b\ngeometry_msgs/Point[] c\nstring[2] d\nbyte e\nfloat32 f',
  );
  fc.assert(
    fc.property(fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f'), fc.jsonValue(), (key, value) => {
      let error;
      try {
        codec.decode(cdrFromJson(codec, { [key]: value }));
      } catch (thrown) {
        error = thrown;
      }
      expect(error === undefined || (error instanceof MessageError && error.path[0] === key)).toBe(
        true,
      );
    }),
    SEEDED,
  );
});

it('refuses too many values before it parses them', () => {
  expect(() => parseJson('['.repeat(5_000_001))).toThrow('more than 5,000,000 values');
});

it('writes reals that read back the same', () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) =>
      Object.is(JSON.parse(realText(value)), value),
    ),
    SEEDED,
  );
});

it("agrees with Node's base64", () => {
  const bytes = Uint8Array.from({ length: 70_001 }, (_, index) => index * 31);
  expect(toBase64(bytes)).toBe(Buffer.from(bytes).toString('base64'));
  expect(Buffer.compare(fromBase64(toBase64(bytes)), bytes)).toBe(0);
  expect(fromBase64('not base64!')).toBeUndefined();
});
