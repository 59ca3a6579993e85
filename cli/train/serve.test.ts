import { expect, it, onTestFinished, vi } from 'vitest';
import { Network } from '../../worker/network/network.ts';
import { nodeHost } from '../host/node-host.ts';
import { run } from '../run.ts';
import { secureState } from '../security/testing.ts';
import { Terminal } from '../terminal.ts';
import { folderWith, sultana } from '../testing/harness.ts';

const soon = (check) => vi.waitFor(check, { timeout: 60_000, interval: 5 });
const train = (out, ...more) => [
  ...['train', 'ballbot', '--out', out, '--threads', '0', ...more],
  ...['rounds=1', 'tasks=1', 'duration=0.2', 'evaluations=1'].flatMap((one) => ['--set', one]),
];

function peer() {
  const network = new Network({ host: nodeHost });
  onTestFinished(() => network.close());
  return network;
}

it('ends when it has finished, if nobody watches, and still prints one JSON value', async () => {
  const args = train(folderWith({}), '--serve', '--port', '0', '--json', '--set', 'iterations=10');
  const { code, stdout, stderr } = await sultana(...args);
  expect(stderr).toMatch(/ws:\/\/127\.0\.0\.1:\d+/);
  expect([code, JSON.parse(stdout).finished]).toEqual([0, true]);
});

it('serves a resumed training’s meshes, and its finished policy until the watcher leaves', async () => {
  const out = folderWith({});
  await sultana(...train(out, '--set', 'iterations=10'));
  let said = '';
  const stream = { write: (text) => (said += text) };
  // Each checkpoint takes a turn, so the watcher is in time however fast the steps are.
  const longer = ['--set', 'iterations=20000', '--set', 'checkpoints=100'];
  const args = train(out, '--resume', '--serve', '--port', '0', ...longer);
  const ended = run(args, new Terminal(stream, stream));
  const [address] = await soon(() => /ws:\S+/.exec(said).slice());

  const network = peer();
  const connection = await network.connect(address);
  const node = network.createNode('watcher');
  const robot = await new Promise((hear) =>
    node.createSubscriber('training/robot', undefined, hear, { connection }),
  );
  expect(robot.meshes.meshes).toHaveLength(3);
  await soon(() => expect(said).toContain('until the studio leaves'));
  const policy = await node.createClient('training/get_policy', undefined, { connection }).call({});
  expect(policy.iteration).toBe(20_000);
  network.close();
  expect(await ended).toBe(0);
});

it('lets a paired driver stop it, and a watcher only read', async () => {
  const state = secureState();
  let said = '';
  const stream = { write: (text) => (said += text) };
  const long = ['--set', 'iterations=1000000', '--set', 'checkpoints=1000'];
  const args = train(folderWith({}), '--serve', '--secure', '--port', '0', ...state.args, ...long);
  const ended = run(args, new Terminal(stream, stream));
  const [address] = await soon(() => /wss:\S+/.exec(said).slice());
  async function call(role, service) {
    const network = peer();
    const connection = await network.connect(address, state.credentials(role, role));
    const client = network.createNode('caller').createClient(service, undefined, { connection });
    return client.call({}, { timeoutMs: 60_000 }).finally(() => network.close());
  }
  await expect(call('watch', 'training/stop')).rejects.toThrow('only to watch');
  expect(await call('watch', 'training/get_policy')).toHaveProperty('model');
  expect(await call('drive', 'training/stop')).toMatchObject({ success: true });
  await ended;
});

it('refuses a port that is taken, and one without --serve', async () => {
  const { address } = await peer().launchServer({ type: 'websocket', port: 0 });
  const { port } = new URL(address);
  const taken = await sultana(...train(folderWith({}), '--serve', '--port', port));
  expect(taken).toMatchObject({ code: 1, stderr: expect.stringContaining(port) });
  const stray = await sultana(...train(folderWith({}), '--port', port));
  expect(stray.stderr).toContain('--port needs --serve');
});
