import jsQR from 'jsqr';
import { expect, it, vi } from 'vitest';
import { readCredentials } from './console/credentials.ts';
import { withPublicCandidates } from './host/public-candidates.ts';
import { ask, client, secureState, served } from './security/testing.ts';
import { sultana, sultanaJson } from './testing/harness.ts';
import { discoveryPort } from './testing/processes.ts';

/** As a camera would see it on a dark terminal. */
function scan(output: string): string | undefined {
  const lines = output.split('\n').filter((line) => line.startsWith('█'));
  const [width, height] = [4 * lines[0].length, 8 * lines.length];
  const pixels = new Uint8ClampedArray(4 * width * height).map((_, i) => {
    const [x, y] = [(i >> 2) % width, Math.floor((i >> 2) / width)];
    return ['█', y % 8 < 4 ? '▀' : '▄'].includes(lines[y >> 3][x >> 2]) ? 255 : 0;
  });
  return jsQR(pixels, width, height, { inversionAttempts: 'dontInvert' })?.data;
}

it('shows a QR code that pairs with the running server', async () => {
  const { state } = await served(['--secure']);
  const { stdout, stderr } = await sultana('pair', '--watch', ...state.args);
  const code = stdout.trim();
  expect(scan(stderr)).toBe(`${state.origin}/#pair=${code}`);
  expect(await ask(state.origin, '/pair', { code }, { ca: state.ca })).toMatchObject({
    role: 'watch',
  });
});

it('issues tokens that the console takes, and lists and revokes them', async () => {
  const { state } = await served(['--secure']);
  const issue = () =>
    sultanaJson<Record<string, string>>('pair', '--token', 'Logger', ...state.args);
  const [first, { id, address, token, ca }] = [await issue(), await issue()];
  vi.stubEnv('SULTANA_TOKEN', token);
  const credentials = readCredentials(new Map([['ca', [ca]]]));
  vi.unstubAllEnvs();
  expect((await client().connect(address, credentials)).state).toBe('open');
  const list = async () => (await sultana('pair', '--list', ...state.args)).stdout;
  expect(await list()).toMatch(new RegExp(`${id} +Logger 2 +drive`));

  const typo = await sultana('pair', '--revoke', id, '--revoke', first.token, ...state.args);
  expect(typo.stderr).toContain('No device "TOKEN');
  expect(await list()).toContain(id);
  await sultana('pair', '--revoke', id, ...state.args);
  expect(state.pairings.devices().map(({ name }) => name)).toEqual(['Logger']);
});

it('makes no code that no server would take', async () => {
  const { args } = secureState();
  expect((await sultana('pair', ...args)).stderr).toContain('No secure server has used');
  expect((await sultana('pair', '--list', '--watch', ...args)).stderr).toContain(
    'does not go with',
  );
});

it.each([
  [['--secure', '--insecure'], '--insecure does not go with --secure'],
  [['--cert', 'a.pem'], '--cert needs --key'],
  [['--public-host', 'https://robot.example'], 'no scheme or port'],
  [['--public-host', '192.0.2.1:9002'], 'no scheme or port'],
  [['--udp-ports', '50010-50000'], 'is not a range'],
])('a server refuses %j', async (args, message) => {
  await expect(served(args)).rejects.toThrow(message);
});

it('warns loudly of --insecure, which lets anyone in', async () => {
  const { web, stderr } = await served(['--host', '0.0.0.0', '--insecure']);
  expect(stderr()).toMatch(/^WARNING: .*ANYONE/);
  await expect(client().connect(web.replace('ws', 'wss'))).rejects.toThrow('does not use TLS');
});

it('dials a discovered secure robot only with its CA', async () => {
  const discovery = { port: await discoveryPort() };
  const { state, tcp } = await served(['--secure'], { id: 'guarded', discovery });
  const { token, ca } = state.credentials('Program');
  const network = client({ discovery });
  await vi.waitFor(() => expect(network.getAllConnections()).toHaveLength(2), 30_000);
  await expect(network.connect('guarded', { token })).rejects.toThrow('only its CA');
  expect((await network.connect('guarded', { token, ca })).address).toBe(tcp);
});

it('certifies a public host, and ends WebRTC with a revoked link', async () => {
  const more = ['--public-host', '127.0.0.3', '--udp-ports', '21000-21999'];
  const { state, network, web } = await served(['--secure', ...more]);
  expect(state.origin).toContain('//127.0.0.3:');
  const connection = await client().connect(web, { ...state.credentials('Tablet'), raft: true });
  const carriers = () => connection.getLinkStats().carriers.filter(({ state }) => state === 'up');
  await vi.waitFor(() => expect(carriers().length).toBeGreaterThan(1), 60_000);
  state.revoke('Tablet');
  await vi.waitFor(() => expect(network.getConnections()).toEqual([]), 30_000);
});

it('offers a public address on the port of the candidate of its family', () => {
  const host = 'a=candidate:1 1 UDP 2122317823 10.0.0.2 50001 typ host';
  const sdp = withPublicCandidates(`${host}\r\na=end-of-candidates\r\n`, [
    '2001:db8::1',
    '192.0.2.1',
  ]);
  expect(sdp.split('\r\n')).toEqual([
    host,
    'a=candidate:90 1 UDP 1694498815 192.0.2.1 50001 typ srflx raddr 10.0.0.2 rport 50001',
    'a=end-of-candidates',
    '',
  ]);
});
