import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { webSocketLink } from './socket-links.ts';

test.each(['before', 'after'])('text that comes %s a link is opened ends it', async (when) => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const peer = new WebSocket(`ws://127.0.0.1:${(server.address() as AddressInfo).port}`);
  onTestFinished(() => {
    peer.terminate();
    server.close();
  });
  const [[socket]] = await Promise.all([once(server, 'connection'), once(peer, 'open')]);
  const link = webSocketLink(socket as WebSocket, 'peer');
  peer.send(Uint8Array.of(7));
  peer.send('hello');
  if (when === 'before') await once(peer, 'close');
  const received: number[] = [];
  const reason = await new Promise((closed) =>
    link.open({ receive: (bytes) => received.push(...bytes), closed }),
  );
  expect([received, reason]).toMatchObject([[7], { code: 'protocol' }]);
});
