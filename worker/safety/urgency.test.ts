import { expect, test } from 'vitest';
import { fakeClock, fakeServer, pass, settled } from '../../testing/guarded.ts';
import { join as joinNetworks, network } from '../../testing/networks.ts';
import { Guard } from './guard.ts';

/** The way up carries 1 MB/s. */
async function rig() {
  fakeClock();
  const { server, join } = await fakeServer();
  const guard = new Guard(server, { real: false });
  const sizes: number[] = [];
  server.node.createService<{ data: string }>('load', 'sultana_msgs/String', ({ data }) => {
    sizes.push(data.length);
    return { message: data };
  });
  const peer = await join();
  peer.ways.up.bytesPerMs = 1000;
  const load = (data: string) =>
    peer.begin('load', { data }).then(({ message }) => message, String);
  return { guard, peer, join, sizes, load };
}

test('a request in parts arrives whole, and those behind it keep their order', async () => {
  const { sizes, load } = await rig();
  const texts = [Array.from({ length: 60_000 }, (_, i) => i).join(), '', 'y'.repeat(200_000), 'z'];
  const answers = await settled(Promise.all(texts.map(load)));
  expect(answers.map((answer, i) => answer === texts[i])).toEqual([true, true, true, true]);
  expect(sizes).toEqual(texts.map(({ length }) => length));
});

test('Stop passes four seconds of request, which then never runs', async () => {
  const { guard, peer, sizes, load } = await rig();
  const earlier = [load('x'.repeat(4e6)), load('small')];
  await pass(500);
  const stopping = peer.control.request('stop');
  await pass(350);
  expect(guard.state.stopped).toBe(true);
  await settled(stopping);
  for (const answer of await Promise.all(earlier)) expect(answer).toContain('gave way');
  await peer.ask('clear');
  await settled(load('x'.repeat(300_000)));
  expect(sizes).toEqual([300_000]);
});

test('nor does it run after another peer’s Stop that was cleared meanwhile', async () => {
  const { join, sizes, load } = await rig();
  const other = await join();
  const earlier = Promise.all([load('x'.repeat(1e6)), load('small')]);
  await other.ask('stop');
  await other.ask('clear');
  for (const answer of await settled(earlier)) expect(answer).toContain('sent before a Stop');
  expect(sizes).toEqual([]);
});

test.each([{ raft: true }, { compression: true }])('parts cross with %j too', async (options) => {
  const [server, client] = [network('robot'), network('client')];
  const guard = new Guard(server, { real: false });
  server.node.createService('echo', 'sultana_msgs/String', ({ data }) => ({ message: data }));
  const connection = await joinNetworks(client, server, 'port', options);
  const call = (service: string, request = {}) =>
    client.node
      .createClient(service, undefined, { connection })
      .call(request, { timeoutMs: 60_000 });
  const data = Array.from({ length: 60_000 }, (_, i) => i).join();
  expect((await call('echo', { data })).message === data).toBe(true);
  const passed = call('echo', { data: data.repeat(30) }).catch(String);
  await call('control/stop');
  expect([guard.state.stopped, await passed]).toEqual([true, expect.stringContaining('gave way')]);
});
