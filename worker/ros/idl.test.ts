import fc from 'fast-check';
import { expect, it } from 'vitest';
import { codecOf } from '../../testing/definitions.ts';
import { schemaFromIdl } from './idl.ts';
import { codecFromText } from './layouts.ts';

const RULE = '='.repeat(80);

const SAMPLE = String.raw`${RULE}
IDL: lab/msg/Sample
// generated from rosidl_adapter/resource/msg.idl.em
#include "lab/msg/Nothing.idl"
#include <builtin_interfaces/msg/Time.idl>

module lab {
  module msg {
    typedef double double__9[9];
    typedef lab::msg::Nothing lab__msg__Nothing;
    typedef lab__msg__Nothing lab__msg__Nothing__2[2];
    enum Mode { IDLE, BUSY };
    module Sample_Constants {
      @verbatim (language="comment", text="It's \"low\" (see http://example.org); really" "\n" "/* so")
      const int8 LOW = -1;
      const boolean ON = TRUE;
    };
    /* A comment, with a " and a
       # in it. */
    struct Sample {
      builtin_interfaces::msg::Time stamp;
      @unit (value="m") @default (value=1.5e-3)
      double gap;
      double__9 covariance;
      unsigned long long big, bigger[2];
      long small;
      octet raw;
      sequence<string<5>, 3> words;
      sequence<uint8> data; // The last.
      lab__msg__Nothing__2 pair;
      Mode mode;
    };
  };
};
${RULE}
IDL: lab/msg/Nothing
module lab { module msg { struct Nothing { uint8 structure_needs_at_least_one_member; }; }; };
`;

const read = (text) => codecFromText('lab/msg/Sample', schemaFromIdl('lab/msg/Sample', text));

it.each(['\n', '\r\n'])('reads the type that a .msg would give, with lines ending in %j', (end) => {
  const same = `int8 LOW=-1\nbool ON=true\nbuiltin_interfaces/Time stamp\nfloat64 gap 0.0015\nfloat64[9] covariance
uint64 big\nuint64[2] bigger\nint32 small\nbyte raw\nstring<=5[<=3] words\nuint8[] data\nNothing[2] pair\nuint32 mode`;
  expect(read(SAMPLE.replaceAll('\n', end)).schema).toBe(
    codecOf(same, { 'lab/Nothing': '' }).schema,
  );
});

it.each([
  ['union U switch (long) {};', /:2: "union" is not part of the IDL that ROS 2 uses\. Give/],
  ['struct Sample { long grid[2][2]; };', /an array holds arrays/],
  ['struct Sample { @optional long a; };', /not plain CDR/],
  ['struct Sample { long a };', /expected ";", found "}"/],
  ['struct Other { long a; };', /no struct for "lab\/msg\/Sample"/],
  ['module a {'.repeat(200), /nest too deeply/],
])('refuses %.30s', (body, error) => {
  expect(() => read(`module lab { module msg {\n${body} }; };`)).toThrow(error);
});

it('reads a damaged text or says why not', () => {
  fc.assert(
    fc.property(
      fc.nat(SAMPLE.length),
      fc.nat(20),
      fc.string({ maxLength: 3 }),
      (at, cut, added) => {
        try {
          read(SAMPLE.slice(0, at) + added + SAMPLE.slice(at + cut));
        } catch (error) {
          expect(['SourceError', 'MessageError']).toContain(error.name);
        }
      },
    ),
    { seed: 8, numRuns: 200 },
  );
});
