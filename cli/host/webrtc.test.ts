// Raft on a real WebSocket, with real WebRTC beside it, on loopback.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { eventually, join, network, sleep } from '../../testing/networks.ts';
import { NETWORK_LIMITS } from '../../worker/network/limits.ts';
import { RaftLink } from '../../worker/network/raft/raft-link.ts';
import { findAudio } from './rtp.ts';
import { webSocketLink } from './socket-links.ts';
import { webRtcBeside } from './webrtc.ts';

const TEXT = 'std_msgs/msg/String';
const ON_LOOPBACK = { localAddress: '::ffff:127.0.0.1' } as Socket;

const inUse = (connection) => connection.getLinkStats().carriers.find((one) => one.inUse)?.name;

async function expectTopicToCross(robot, gui, connection) {
  const data = 'x'.repeat(300_000);
  robot.node.createPublisher('map', TEXT, { latched: true }).publish({ data });
  const heard = await new Promise((hear) =>
    gui.node.createSubscriber('map', TEXT, hear, { connection }),
  );
  expect(heard.data === data).toBe(true);
}

/** Dials a robot with WebRTC that is only this offer, and gives the answer once there is one. */
async function offerTo(robot, sdp: string) {
  const { address } = await robot.launchServer({ type: 'websocket', port: 0 });
  const socket = new WebSocket(address, 'sultana.raft.1');
  const base = webSocketLink(socket, address);
  await once(socket, 'open');
  const heard = { answer: '', hello: false, closed: false };
  const webRtc = (listener) => {
    listener.described(sdp);
    return { takeAnswer: (answer) => (heard.answer = answer), send() {}, close() {} };
  };
  const link = await RaftLink.over(base, { dialed: true, webRtc });
  link.open({ receive: () => (heard.hello = true), closed: () => (heard.closed = true) });
  onTestFinished(() => socket.terminate());
  return heard;
}

async function realOffer(): Promise<string> {
  const create = await webRtcBeside(ON_LOOPBACK, () => {});
  return new Promise((described) => {
    const peer = create({ described, receive() {} });
    onTestFinished(() => peer.close());
  });
}

it('sends by RTP toward the end that dialed, and by the data channel from it', async () => {
  const [robot, gui] = [network('robot'), network('gui')];
  const connection = await join(gui, robot, 'websocket', { raft: true });
  await eventually(() => {
    expect([inUse(robot.getConnections()[0]), inUse(connection)]).toEqual(['RTP', 'data channel']);
  });
  await expectTopicToCross(robot, gui, connection);
  robot.close();
  await eventually(() => expect(connection.state).toBe('reconnecting'));
  expect([robot.errors, gui.errors]).toEqual([[], []]);
});

it('keeps to the socket if the server has no WebRTC', async () => {
  const [robot, gui] = [network('robot'), network('gui')];
  const { address } = await robot.launchServer({ type: 'websocket', port: 0, webRtc: false });
  const connection = await gui.connect(address, { raft: true });
  await expectTopicToCross(robot, gui, connection);
  expect(connection.getLinkStats().carriers).toMatchObject([{ name: 'socket' }]);
});

it('uses no Raft unless it is asked for, and the server knows it', async () => {
  const [robot, gui] = [network('robot'), network('gui')];
  expect((await join(gui, robot, 'websocket')).getLinkStats()).toBeUndefined();
  expect((await join(gui, robot, 'tcp', { raft: true })).getLinkStats()).toBeUndefined();

  const handleProtocols = (offered) => offered.has('sultana') && 'sultana';
  const older = new WebSocketServer({ host: '127.0.0.1', port: 0, handleProtocols });
  onTestFinished(() => older.close());
  older.on('connection', (socket) => {
    const { port1, port2 } = new MessageChannel();
    socket.on('message', (bytes) => port1.postMessage(new Uint8Array(bytes)));
    port1.onmessage = ({ data }) => (data ? socket.send(data) : socket.close());
    void robot.accept(port2);
  });
  await once(older, 'listening');
  const connection = await gui.connect('127.0.0.1', older.address().port, { raft: true });
  await expectTopicToCross(robot, gui, connection);
  expect(connection.getLinkStats()).toBeUndefined();
});

it('answers with its own address only, and sends to none that an offer names', async () => {
  const bystander = createSocket('udp4');
  const disturbed = vi.fn();
  onTestFinished(() => void bystander.close());
  await once(bystander.on('message', disturbed).bind(0, '127.0.0.1'), 'listening');
  const named = `a=candidate:9 1 UDP 2122317823 127.0.0.1 ${bystander.address().port} typ host\r\n`;
  const heard = await offerTo(network(), (await realOffer()) + named);
  await eventually(() => expect(heard.answer).toContain('a=sendonly'));
  expect(heard.answer.match(/^a=candidate.*/gm)).toEqual([
    expect.stringMatching(/ 127\.0\.0\.1 \d+ typ host/),
  ]);
  await sleep(200);
  expect(disturbed).not.toHaveBeenCalled();
});

it('keeps the link of a peer whose offer is no good, and ends that of one whose offer is too long', async () => {
  const robot = network();
  const [bad, long] = await Promise.all([
    offerTo(robot, 'v=0\r\nm=audio nonsense'),
    offerTo(robot, 'x'.repeat(NETWORK_LIMITS.signalBytes)),
  ]);
  await eventually(() => expect([bad.hello, long.closed]).toEqual([true, true]));
  expect([bad.closed, bad.answer, robot.errors]).toEqual([false, '', []]);
});

it('has room for only so many peers', async () => {
  const create = await webRtcBeside(ON_LOOPBACK, () => {});
  const make = () => create({ described() {}, receive() {} });
  const peers = Array.from({ length: NETWORK_LIMITS.webRtcPeers + 1 }, make);
  expect(peers.at(-1)).toBeUndefined();
  peers[0].close();
  peers.push(make());
  expect(peers.at(-1)).toBeDefined();
  for (const peer of peers) peer?.close();
});

it('finds the audio of an offer, however a browser numbers it', () => {
  const offer = (codec) =>
    `v=0\r\nm=application 9\r\na=mid:0\r\nm=audio 9\r\na=mid:1\r\na=rtpmap:9 G722/8000\r\n${codec}\r\n`;
  expect(findAudio(offer('a=rtpmap:109 opus/48000/2'))).toEqual({ mid: '1', payloadType: 109 });
  expect(findAudio(offer('a=rtpmap:999 opus/48000/2'))).toBeUndefined();
  expect(findAudio(offer(''))).toBeUndefined();
});

it('says once that the library is missing, and carries on', async () => {
  vi.resetModules();
  vi.doMock('node-datachannel', () => Promise.reject(new Error('It is not installed.')));
  const { nodeHost: host } = await import('./node-host.ts');
  const [robot, gui] = [network('robot', { host }), network('gui', { host })];
  await join(gui, robot, 'websocket', { raft: true });
  await expectTopicToCross(robot, gui, await join(gui, robot, 'websocket', { raft: true }));
  expect([...robot.errors, ...gui.errors].map(String)).toEqual([
    expect.stringContaining('WebRTC is not available, so links use their WebSocket alone'),
  ]);
});
