// The limits that the clients' own tests do not pass, each from just beyond it.
import { expect, it, onTestFinished, vi } from 'vitest';
import { expectLimit } from '../../testing/limits.ts';
import { Advertised } from './foxglove/advertised.ts';
import { FoxgloveParameters } from './foxglove/parameters.ts';
import { schemaFromIdl } from './idl.ts';
import { FrameReader } from './rosbridge/frames.ts';
import { Graph } from './rosbridge/graph.ts';
import { RosbridgeParameters } from './rosbridge/parameters.ts';
import { Session } from './session.ts';
import { wordsOf } from './untrusted.ts';

const MB = 2 ** 20;
const { signal } = new AbortController();

function opened() {
  const server = { sent: [] };
  const socket = {
    address: 'test',
    open: (listener) => Object.assign(server, listener),
    send: (text) => server.sent.push(JSON.parse(text)),
    close() {},
  };
  const session = new Session(socket, 60_000);
  onTestFinished(() => session.close());
  session.open({ receive() {}, probe: () => true });
  return { server, session };
}

it('ends the connection at a message of over 96 MB', () => {
  const { server, session } = opened();
  const closed = vi.fn();
  session.closed.add(closed);
  server.receive(new Uint8Array(96 * MB));
  expect(session.isOpen).toBe(true);
  server.receive(new Uint8Array(96 * MB + 1));
  expect(String(closed.mock.lastCall)).toContain('more than 96 MB');
});

it('drops fragments that come to over 96 MB', () => {
  const reader = new FrameReader();
  const data = 'x'.repeat(MB);
  const read = (num) =>
    reader.read(`{"op":"fragment","id":1,"total":99,"num":${num},"data":"${data}"}`);
  for (let num = 0; num < 96; num++) read(num);
  expect(() => read(96)).toThrow('more than 96 MB');
});

it('drops CBOR of over 1,000,000 values', () => {
  // An array of a million zeros.
  const frame = new Uint8Array(5 + 1_000_000);
  frame.set([0x9a, 0x00, 0x0f, 0x42, 0x40]);
  expect(() => new FrameReader().read(frame)).toThrow('more than 1,000,000 values');
});

it('leaves out what is advertised past 64 MB of schemas', () => {
  const advertised = new Advertised();
  const add = (id, text) => advertised.add({ id, entry: { name: `/t${id}` }, encoding: '', text });
  add(1, 'x'.repeat(64 * MB));
  expect(() => add(2, 'x')).toThrow('64 MB of schemas, so "/t2" is left out');
});

it('leaves out parameters past 100,000', async () => {
  const { server, session } = opened();
  const parameters = new FoxgloveParameters(session, (capability) => capability === 'parameters');
  const all = parameters.get(signal);
  const many = Array.from({ length: 100_001 }, () => ({ name: '/node.on', value: true }));
  parameters.receive({ id: server.sent[0].id, parameters: many });
  expect((await all).length).toBe(100_000);
});

it('refuses a request while 1,024 wait, and takes one after an answer', async () => {
  const { session } = opened();
  const ask = vi.fn();
  const request = (key) =>
    session.request(String(key), 'it', new AbortController().signal, ask).catch(String);
  const waiting = Array.from({ length: 1024 }, (_, key) => request(key));
  expect(await request('more')).toContain('1,024 requests already wait');
  session.answer('0', 'done');
  await waiting[0];
  void request('more');
  expect(ask).toHaveBeenCalledTimes(1025);
});

it("gives 20 warnings a second, with 500 characters of the server's words", () => {
  const now = vi.spyOn(performance, 'now').mockReturnValue(5000);
  onTestFinished(() => now.mockRestore());
  const { session } = opened();
  const warned = vi.fn();
  session.warned.add(warned);
  for (let i = 0; i < 21; i++) session.warn(new Error('first'));
  now.mockReturnValue(6000);
  session.warn(new Error('later'));
  expect(warned.mock.calls.slice(19).map(([{ message }]) => message)).toEqual(['first', 'later']);
  expect(wordsOf('x'.repeat(501))).toHaveLength(500);
});

it('reads CBOR of 100 levels, where an array counts twice', () =>
  // The frame's own map is a level too.
  expectLimit(49, /CBOR.*depth/, (arrays) => {
    // { op: "x", a: [[…0…]] }
    const start = [0xa2, 0x62, 0x6f, 0x70, 0x61, 0x78, 0x61, 0x61];
    return new FrameReader().read(Uint8Array.of(...start, ...Array(arrays).fill(0x81), 0));
  }));

it('reads IDL of 100 levels', () =>
  expectLimit(100, 'nest too deeply', (depth) => {
    const wanted = 'module lab { module msg { struct A { long a; }; }; };';
    return schemaFromIdl(
      'lab/msg/A',
      `${'module a {'.repeat(depth)}${'};'.repeat(depth)}${wanted}`,
    );
  }));

it('asks rosapi about 10,000 actions, and says once that it leaves out the rest', async () => {
  const [asked, warnings] = [[], []];
  const action_servers = Array.from({ length: 10_001 }, (_, i) => `/a${i}`);
  const refusal = new Error('No answer.');
  async function ask(service, request) {
    if (service !== 'action_type') return { action_servers };
    asked.push(request.action);
    throw refusal;
  }
  await new Graph({ ask, note() {} }, String, ({ message }) => warnings.push(message)).refresh({});
  expect([asked.length, asked.includes('/a10000')]).toEqual([10_000, false]);
  expect(warnings).toEqual([expect.stringContaining('more than 10,000 names')]);
});

it('asks rosapi for 100,000 parameters', async () => {
  const names = Array.from({ length: 100_001 }, (_, i) => `/node:p${i}`);
  const call = async (service) => (service.endsWith('names') ? { names } : { value: '1' });
  const found = await new RosbridgeParameters(
    { services: new Map() },
    { call, ask: call },
    String,
  ).get(signal);
  expect([found.length, found.at(-1).name]).toEqual([100_000, 'p99999']);
});
