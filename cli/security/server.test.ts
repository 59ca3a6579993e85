// Secure servers on loopback, dialed as programs and pages dial them.
import { once } from 'node:events';
import { connect as connectTcp } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { sultana } from '../testing/harness.ts';
import { ask, client, request, served, upgrade } from './testing.ts';

const WAYS = [
  ['a WebSocket', 'web', false],
  ['Raft', 'web', true],
  ['TCP', 'tcp', false],
] as const;

describe.each(WAYS)('over %s', (_, way, raft) => {
  it('admits only a good token inside TLS, with its role, until it is revoked', async () => {
    const { state, network, [way]: address } = await served(['--secure']);
    const { token, ca } = state.credentials('Tablet', 'watch');
    const dial = (to: string, options: object) => client().connect(to, { raft, ...options });
    const plain = address.replace('wss', 'ws').replace('tls', 'tcp');
    await expect(dial(plain, { token })).rejects.toThrow('only encrypted connections');
    await expect(dial(address, { token })).rejects.toThrow(/certificate .* is not trusted/);
    await expect(dial(address, { ca })).rejects.toMatchObject({ code: 'unpaired' });
    const forged = token.slice(0, -1) + (token.endsWith('0') ? '1' : '0');
    await expect(dial(address, { ca, token: forged })).rejects.toThrow('never gave it');
    expect(network.getConnections()).toEqual([]);

    const other = await dial(address, state.credentials('Laptop'));
    const connection = await dial(`${address}/?token=${token}`, { ca });
    expect(connection.address).toBe(address);
    expect(connection.getLinkStats() !== undefined).toBe(raft);
    await vi.waitFor(() => expect(network.getConnections()).toHaveLength(2), 30_000);
    expect(network.getConnections().map(({ access }) => access)).toEqual([
      { role: 'drive', device: 'Laptop' },
      { role: 'watch', device: 'Tablet' },
    ]);

    expect((await sultana('pair', '--revoke', 'tablet', ...state.args)).code).toBe(0);
    await vi.waitFor(() => expect(connection.state).toBe('closed'), 30_000);
    expect(connection.error.message).toContain('revoked');
    expect(network.getConnections().map(({ access }) => access.device)).toEqual(['Laptop']);
    expect(other.state).toBe('open');
  });
});

it.each(['sultana', 'sultana.raft.1', 'foxglove.websocket.v1', 'foxglove.sdk.v1'])(
  'checks the token, Origin and Host of the subprotocol %s',
  async (protocol) => {
    const allowed = 'https://studio.example';
    const { state, web } = await served(['--secure', '--no-webrtc', '--allow-origin', allowed]);
    const { token, ca } = state.credentials('Lichtblick');
    const status = (options: object, query = `?token=${token}`, extra: string[] = []) =>
      upgrade(`${web}/${query}`, [protocol, ...extra], { ca, servername: '', ...options });
    expect(await status({})).toBe(101);
    expect(await status({}, '', [`sultana.token.${token}`])).toBe(101);
    expect(await status({}, '')).toBe(401);
    for (const origin of [allowed, state.origin, 'http://localhost:5173'])
      expect(await status({ origin })).toBe(101);
    for (const origin of ['https://other.example', 'null'])
      expect(await status({ origin })).toBe(403);
    const rebound = { headers: { Host: 'other.example' }, checkServerIdentity: () => undefined };
    expect(await status(rebound)).toBe(403);
    expect(await status({ ...rebound, origin: 'https://other.example' })).toBe(403);
    state.revoke('Lichtblick');
    expect(await status({})).toBe(401);
  },
);

describe('on loopback', () => {
  it('needs no token and keeps no state, but checks Origin and Host', async () => {
    const { state, network, web, tcp } = await served(['--public-host', 'robot.example']);
    await Promise.all([client().connect(web), client().connect(tcp)]);
    await vi.waitFor(() => expect(network.getConnections()).toHaveLength(2), 30_000);
    for (const { access } of network.getConnections()) expect(access).toEqual({ role: 'drive' });
    expect(() => state.ca).toThrow('ENOENT');

    const page = web.replace('ws', 'http');
    expect((await request(page)).body).toContain('sultana-served');
    const answers = async (headers: object) => [
      (await request(page, { headers })).status,
      await upgrade(web, ['sultana'], { headers }),
    ];
    const own = { Host: 'robot.example:1', Origin: 'http://robot.example:1' };
    expect(await answers(own)).toEqual([200, 101]);
    expect(await answers({ Host: 'localhost' })).toEqual([200, 101]);
    for (const headers of [
      { Host: 'other.example' },
      { Host: '127.0.0.1.other.example' },
      { Host: 'other.example@127.0.0.1' },
      { Host: 'other.example', Origin: 'http://other.example' },
      { ...own, Origin: 'http://robot.example:2' },
    ])
      expect(await answers(headers)).toEqual([403, 403]);
  });

  it('does nothing for an HTTP request to the TCP port', async () => {
    for (const args of [[], ['--secure']]) {
      const { state, network, tcp } = await served(args);
      const opened = vi.fn();
      network.onConnection(opened);
      const url = tcp.replace('tcp', 'http').replace('tls', 'https');
      const ca = args.length > 0 ? state.ca : undefined;
      await expect(request(url, { method: 'POST', ca }, 'stop')).rejects.toThrow();
      expect(opened).not.toHaveBeenCalled();
    }
  });
});

describe('with --host 0.0.0.0', () => {
  it('takes local programs as they are, and no peer that a proxy has passed on', async () => {
    const { state, network, web, tcp } = await served([
      '--host',
      '0.0.0.0',
      '--public-host',
      'robot.example',
    ]);
    expect([web, tcp].join(' ')).toMatch(/^ws:.* tcp:/);
    await client().connect(web, { raft: true });
    await client().connect(tcp);
    await client().connect(tcp.replace('tcp', 'tls'), state.credentials('Logger', 'watch'));
    const roles = () => network.getConnections().map(({ access }) => access.role);
    await vi.waitFor(() => expect(roles()).toEqual(['drive', 'drive', 'watch']), 30_000);
    for (const headers of [{ 'X-Forwarded-For': '192.0.2.1' }, { Host: 'robot.example' }]) {
      expect(await upgrade(web, ['sultana'], { headers })).toBe(403);
      expect(await upgrade(web.replace('ws', 'wss'), ['sultana'], { headers, ca: state.ca })).toBe(
        401,
      );
    }
  });
});

describe('the pages', () => {
  it('are the studio over TLS, and only the way to trust it without', async () => {
    const { state } = await served(['--secure']);
    const { origin, ca } = state;
    const studio = await request(origin, { ca });
    expect(studio.body).toContain('id="studio"');
    expect(studio.headers['x-frame-options']).toBe('DENY');
    for (const path of ['/../../package.json', '/%2e%2e/lib/cli.js', '/authority.json'])
      expect((await request(origin, { ca, path })).status).toBe(404);

    const plain = origin.replace('https', 'http');
    for (const path of ['/', '/index.html', '/icon.svg'])
      expect((await request(plain + path)).headers.location).toBe('/trust');
    const code = state.pairings.makeCode('drive');
    expect(await ask(plain, '/pair', { code })).toMatchObject({ refusal: 'plain' });
    const download = await request(`${plain}/sultana-ca.crt`);
    const { body } = await request(`${plain}/trust`);
    const shown = /<pre>(.*)<\/pre>/s.exec(body)[1];
    expect(shown.replace(/\s/g, '').toLowerCase()).toBe(download.sha256);
  });

  it('trade a code for a token once, and never for a foreign page', async () => {
    const { state, web, stderr } = await served(['--secure']);
    const { origin, ca } = state;
    const [, code] = /#pair=(\S+)/.exec(stderr());
    const headers = { Origin: 'https://other.example' };
    const foreign = await request(
      `${origin}/pair`,
      { method: 'POST', ca, headers },
      JSON.stringify({ code }),
    );
    expect([foreign.status, foreign.headers['access-control-allow-origin']]).toEqual([
      403,
      undefined,
    ]);

    const question = { code: ` ${code.toLowerCase()} `, device: 'Field\n\u001b[2Jtablet' };
    const answers = await Promise.all([0, 1].map(() => ask(origin, '/pair', question, { ca })));
    expect(answers.flatMap(({ refusal }) => refusal ?? [])).toEqual(['wrong-code']);
    const { token, role, device } = answers.find((answer) => answer.token);
    expect([role, device]).toEqual(['drive', 'Field [2Jtablet']);
    expect((await client().connect(web, { token, ca })).state).toBe('open');
    expect(stderr()).not.toContain(token);
    await expect(
      request(`${origin}/pair`, { method: 'POST', ca }, 'x'.repeat(5000)),
    ).rejects.toThrow();
  });

  it('slow wrong guesses down, and still admit a good token', async () => {
    const { state, web } = await served(['--secure']);
    const { token, ca } = state.credentials('Driver');
    const guess = async (route: string, question: object, localAddress = '127.0.0.1') =>
      (await ask(state.origin, route, question, { ca, localAddress })).refusal;
    for (let i = 0; i < 5; i++) expect(await guess('/admission', { token: 'no' })).toBe('revoked');
    expect(await guess('/admission', { token: 'no' })).toBe('throttled');
    for (let i = 0; i < 5; i++) expect(await guess('/pair', { code: 'no' })).toBe('wrong-code');
    const code = state.pairings.makeCode('watch');
    expect(await guess('/pair', { code })).toBe('throttled');
    expect((await client().connect(web, { token, ca })).state).toBe('open');
    if (process.platform === 'linux')
      expect(await guess('/pair', { code }, '127.0.0.2')).toBeUndefined();
  });
});

it('lets a paired client in, and keeps one, while idle sockets fill the lobby', async () => {
  const { state, web } = await served(['--secure']);
  const credentials = state.credentials('Driver');
  const before = await client().connect(web, credentials);
  const port = Number(new URL(web).port);
  const first = connectTls({ port, host: '127.0.0.1', ca: state.ca }).on('error', () => {});
  await once(first.resume(), 'secureConnect');
  const idle = Array.from({ length: 260 }, () =>
    connectTcp(port, '127.0.0.1').on('error', () => {}),
  );
  onTestFinished(() => idle.forEach((socket) => socket.destroy()));
  await new Promise((resolve) => first.once('close', resolve));
  expect((await client().connect(web, credentials)).state).toBe('open');
  expect(before.getHealth()).toBeDefined();
});
