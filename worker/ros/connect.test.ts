import 'reflect-metadata';
import { KeyObject } from 'node:crypto';
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { createServer as createHttpsServer } from 'node:https';
import { createServer } from 'node:net';
import { X509CertificateGenerator } from '@peculiar/x509';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { dialMessages } from '../../cli/host/dial-messages.ts';
import { FoxgloveRobot } from '../../testing/foxglove-robot.ts';
import { call, connect, served, until } from '../../testing/ros-peers.ts';
import { RosbridgeRobot } from '../../testing/rosbridge-robot.ts';
import { dialMessages as dialInBrowser } from '../network/message-socket.ts';
import { connectRos } from './connect.ts';

async function at(server, scheme = 'ws') {
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `${scheme}://127.0.0.1:${server.address().port}` };
}

function webSocketAt(accept, options = {}) {
  const server = createHttpServer();
  new WebSocketServer({ server, ...options }).on('connection', accept);
  return at(server);
}

/** The browser's interface, which has no ping, on a socket of Node's. */
function useBrowserSockets() {
  class BrowserSocket extends WebSocket {
    constructor(url, subprotocols) {
      super(url, subprotocols);
      this.on('error', () => {});
    }
  }
  vi.stubGlobal('WebSocket', BrowserSocket);
}

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

describe('each failure has its own remedy', () => {
  it('a wrong address', async () => {
    const robot = await served(FoxgloveRobot.start({ bare: true }));
    await expect(connect({ url: robot.url.replace('ws:', 'wss:') })).rejects.toThrow(
      /does not speak TLS/,
    );
    await expect(connect({ url: robot.url.replace('ws:', 'tcp:') })).rejects.toThrow(
      /not a WebSocket address. Write/,
    );
    await robot.stop();
    await expect(connect(robot)).rejects.toThrow(/Cannot reach .*ECONNREFUSED.*Check the address/);
  });

  it('a server that never completes the handshake', async () => {
    const { url } = await at(createServer((socket) => socket.on('error', () => {}).resume()));
    await expect(connectRos(new URL(url), dialMessages, AbortSignal.timeout(20))).rejects.toThrow(
      /no answer/,
    );
  });

  it('a refused certificate', async () => {
    const algorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
    const keys = await crypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
    const cert = await X509CertificateGenerator.createSelfSigned({
      name: 'CN=robot',
      keys,
      signingAlgorithm: algorithm,
    });
    const key = KeyObject.from(keys.privateKey).export({ type: 'pkcs8', format: 'pem' });
    const { url } = await at(createHttpsServer({ key, cert: cert.toString('pem') }), 'wss');
    await expect(connect({ url })).rejects.toThrow(
      /certificate .* was refused.*NODE_EXTRA_CA_CERTS/,
    );
    await expect(connect({ url: url.replace('wss:', 'ws:') })).rejects.toThrow(/write wss:/);
  });

  it('mixed content', async () => {
    vi.stubGlobal('WebSocket', function () {
      throw new DOMException('Insecure.', 'SecurityError');
    });
    await expect(connect({ url: 'ws://127.0.0.1:1' }, {}, dialInBrowser)).rejects.toThrow(
      /came over HTTPS.*Use a wss:/,
    );
  });

  it('a server that is no WebSocket', async () => {
    const web = await at(createHttpServer((_, response) => response.end('<h1>Router</h1>')));
    await expect(connect(web)).rejects.toThrow(/answered as a web server, with HTTP 200/);
    const other = await at(
      createServer((socket) =>
        socket
          .on('error', () => {})
          .resume()
          .end('SSH-2.0\r\n'),
      ),
    );
    await expect(connect(other)).rejects.toThrow(/is not a WebSocket server/);
  });

  it('a WebSocket of an unknown protocol', async () => {
    const unknown = /neither the Foxglove nor the rosbridge protocol. Check the port/;
    const echo = await webSocketAt((socket) =>
      socket.on('message', (text) => socket.send(String(text))),
    );
    await expect(connect(echo, { protocol: 'rosbridge' })).rejects.toThrow(unknown);
    await expect(connect(await webSocketAt((socket) => socket.send('Hello')))).rejects.toThrow(
      unknown,
    );
    await expect(connect(await webSocketAt(() => {}), { silenceMs: 20 })).rejects.toThrow(unknown);
  });

  it('a server that hangs up at once', async () => {
    const server = await webSocketAt((socket) => socket.close());
    await expect(connect(server)).rejects.toThrow(/hung up as soon as it was reached/);
  });

  it('one of our own servers', async () => {
    const { listen } = await import('../../cli/host/servers.ts');
    const accept = (link) => link.open({ receive() {}, closed: () => link.close() });
    const server = await listen({ type: 'websocket', port: 0 }, accept, () => {});
    onTestFinished(() => server.close());
    await expect(connect({ url: server.address })).rejects.toThrow(/is a Sultana server/);
  });

  it('the other protocol than was named', async () => {
    const [foxglove, rosbridge] = [
      await served(FoxgloveRobot.start()),
      await served(RosbridgeRobot.start()),
    ];
    await expect(connect(foxglove, { protocol: 'rosbridge' })).rejects.toThrow(
      /speaks foxglove, not rosbridge/,
    );
    await expect(connect(rosbridge, { protocol: 'foxglove' })).rejects.toThrow(
      /speaks rosbridge, not foxglove/,
    );
    await until(() => expect(foxglove.clients + rosbridge.clients).toBe(0));
  });

  it('rosbridge without rosapi', async () => {
    const robot = await served(RosbridgeRobot.start({ without: ['topics'] }));
    await expect(connect(robot)).rejects.toThrow(/rosapi node does not answer. Start both/);
  });
});

it('finds a rosbridge server that agrees to any subprotocol', async () => {
  const robot = await served(RosbridgeRobot.start());
  const peer = await connect(await webSocketAt((socket) => robot.accept(socket)));
  expect([peer.protocol, peer.topics.has('/odom')]).toEqual(['rosbridge', true]);
});

it.each([
  ['Foxglove in Node', FoxgloveRobot, dialMessages],
  ['Foxglove in a browser', FoxgloveRobot, dialInBrowser],
  ['rosbridge in Node', RosbridgeRobot, dialMessages],
  ['rosbridge in a browser', RosbridgeRobot, dialInBrowser],
])('%s keeps an idle server, and notices a dead one', async (_, Robot, dial) => {
  useBrowserSockets();
  const robot = await served(Robot.start());
  let socket;
  let heard = 0;
  async function spying(...given) {
    socket = await dial(...given);
    const open = socket.open.bind(socket);
    socket.open = (listener) =>
      open({
        ...listener,
        receive: (message) => (heard++, listener.receive(message)),
        pong: () => heard++,
      });
    return socket;
  }
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const peer = await connect(robot, { silenceMs: 50_000, pollMs: 1e6 }, spying);
  await call(peer, '/reset_odometry');
  const reasons = [];
  peer.closed.add(({ message }) => reasons.push(message));
  for (let round = 0; round < 6; round++) {
    const before = heard;
    vi.advanceTimersByTime(20_000);
    await until(() => expect(heard).toBeGreaterThan(before));
  }
  expect([reasons, peer.warnings]).toEqual([[], []]);
  robot.freeze();
  vi.advanceTimersByTime(60_000);
  expect(reasons).toEqual([`${robot.url} has not answered for 50 s.`]);
});
