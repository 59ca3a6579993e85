import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { folderWith, sultana } from '../testing/harness.ts';
import { ConfigFile } from './config.ts';
import { keyOf } from './key-file.ts';
import { mailbox } from './testing.ts';

// No test asks a real name server.
vi.mock('node:dns/promises', () => ({
  async lookup(host) {
    if (host === '127.0.0.1') return [{ address: host, family: 4 }];
    throw Object.assign(new Error(), { code: 'ENOTFOUND' });
  },
}));

const CONFIG = `max_packet_bytes: 1200
streams:
  - stream_handle: 1
    input: udp://127.0.0.1:0
    timeout: 100
  - { stream_handle: 2, output: "udp://127.0.0.1:7001", delivery_policy: on_ordered }
carriers:
  - carrier_handle: 1
    input: "udp://127.0.0.1:0"
    output: "udp://127.0.0.1:8001"
  - { carrier_handle: 2, input: "udp://127.0.0.1:0", output: "udp://127.0.0.1:8003" }
`;

const fileWith = (content, others = {}) =>
  join(folderWith({ ...others, 'link.yaml': content }), 'link.yaml');
const read = (content) => new ConfigFile(fileWith(content)).read();

async function refusal(content, others = {}) {
  const { code, stdout, stderr } = await sultana('tunnel', fileWith(content, others));
  expect([code, stdout, stderr.split('\n').length]).toEqual([1, '', 2]);
  return stderr;
}

test.each([
  ['stream_handle: 2', 'stream_handle: 1', 6, 'streams[1].stream_handle repeats the handle 1.'],
  ['carrier_handle: 2', 'carrier_handle: 1', 11, 'carriers[1].carrier_handle repeats'],
  ['8001"', '8001"\n    bandwidth_priority: 1', 12, 'Set it on all carriers or on none.'],
  ['8001"', '8001"\n    mtu: 900', 11, 'carriers[0].mtu is 900. It must be at least'],
  ['1200', '64', 1, 'max_packet_bytes is 64. It must be a whole number from 128'],
  ['timeout: 100', 'timeout: 100ms', 5, 'streams[0].timeout is "100ms". It must be milliseconds'],
  ['timeout: 100', 'timout: 100', 5, 'streams[0].timout is not a known key. The keys here are'],
  ['timeout: 100', 'timeout: 0\n    delivery_policy: on_timeout', 6, 'must be on_ordered'],
  ['timeout: 100', 'extension: { fixed: {} }', 5, 'It must be { fixed_replication: {} }.'],
  ['on_ordered', 'ordered', 6, 'Give one of on_timeout, on_ordered.'],
  ['max_packet_bytes: 1200', 'key: secret', 1, 'key is not a known key'],
  ['    output: "udp://127.0.0.1:8001"\n', '', 8, 'carriers[0].output is missing. Give udp://'],
  ['udp://127.0.0.1:7001', 'tcp://127.0.0.1:7001', 6, 'Give udp://HOST:PORT'],
  ['127.0.0.1:7001', '127.0.0.1', 6, 'Give udp://HOST:PORT'],
  ['127.0.0.1:7001', '127.1:7001', 6, 'Give udp://HOST:PORT'],
  ['127.0.0.1:7001', '::1:7001', 6, 'Give udp://HOST:PORT'],
  [':7001', ':70010', 6, 'streams[1].output has the port 70010.'],
  [':7001', ':0', 6, 'streams[1].output has the port 0.'],
  ['127.0.0.1:7001', 'rover.invalid:7001', 6, '"rover.invalid", which is not found'],
  ['    timeout', '\ttimeout', 5, 'not valid YAML'],
])('%j as %j is refused at line %i', async (from, to, line, words) => {
  const message = await refusal(CONFIG.replace(from, to));
  expect(message).toContain(`link.yaml:${line}:`);
  expect(message).toContain(words);
});

test('a port that another program has, or that is used twice, is refused at its line', async () => {
  const box = await mailbox();
  const taken = CONFIG.replace('"udp://127.0.0.1:0"', box.url);
  expect(await refusal(taken)).toContain(`link.yaml:9:5: carriers[0].input ${box.url} is in use.`);
  await box.close();
  expect(await refusal(taken.replace('udp://127.0.0.1:0', box.url))).toContain(
    ':9:5: carriers[0].input is also the input of streams[0].',
  );
  expect(await refusal(taken.replace('udp://127.0.0.1:8003', box.url))).toContain(
    'carriers[1].output is an input of this tunnel.',
  );
});

test('a file reads the same however it was saved', () => {
  const windows = `\uFEFF${CONFIG.replaceAll('\n', '\r\n')}`;
  const shouted = CONFIG.replaceAll('udp:', 'UDP:').replace('on_ordered', 'ON_ORDERED');
  for (const content of [windows, Buffer.from(windows, 'utf16le'), shouted])
    expect(read(content)).toEqual(read(CONFIG));
});

test("the manual's configurations are sound", () => {
  const examples = [...readFileSync('docs/tunnel.md', 'utf8').matchAll(/```yaml\n(.*?)```/gs)];
  expect(examples.length).toBeGreaterThan(1);
  for (const [, example] of examples) {
    const file = fileWith(example, { 'link.key': 'k'.repeat(64) });
    chmodSync(join(file, '../link.key'), 0o600);
    expect(new ConfigFile(file).read().warnings).toEqual([]);
  }
});

test('a key file must exist and be long enough, and should be private', async () => {
  const keyed = `${CONFIG}key_file: link.key\n`;
  expect(await refusal(keyed)).toMatch(/link.yaml:12:1: key_file ".*link.key" does not exist/);
  expect(await refusal(keyed, { 'link.key': 'short\n' })).toContain('holds 5 bytes, not 16 to');
  expect(await refusal(keyed, { 'link.key/file': '' })).toContain('is not a file');
  const file = fileWith(keyed, { 'link.key': 'k'.repeat(32) });
  chmodSync(join(file, '../link.key'), 0o644);
  expect(new ConfigFile(file).read().warnings).toMatchObject([
    { message: expect.stringContaining('can be read by other users') },
  ]);
});

test('line endings and encodings do not change a key, and any other byte does', () => {
  const hex = (content) => Buffer.from(keyOf(content)).toString('hex');
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 32, maxLength: 90 }), fc.nat(15), (secret, at) => {
      const text = Buffer.from(secret).toString('base64').replace(/.{64}/, '$&\n');
      const windows = `\uFEFF${text}\n`.replaceAll('\n', '\r\n');
      for (const saved of [Buffer.from(windows), Buffer.from(windows, 'utf16le')])
        expect(hex(saved)).toBe(hex(Buffer.from(text)));
      expect(hex(Buffer.from([...secret, 13, 10]))).toBe(hex(secret));
      expect(hex(secret.with(at, secret[at] ^ 1))).not.toBe(hex(secret));
    }),
    { seed: 1 },
  );
  expect(keyOf(Buffer.alloc(16, 200).fill(10, 15))).toHaveLength(16);
});
