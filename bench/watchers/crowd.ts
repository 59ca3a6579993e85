// The watchers' process. It answers each message with what they have received so far.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { nodeHost } from '../../cli/host/node-host.ts';
import { webSocketLink } from '../../cli/host/socket-links.ts';
import { raftOver, type NetworkHost } from '../../worker/network/host.ts';
import { RAFT_SUBPROTOCOL } from '../../worker/network/link.ts';
import { Network } from '../../worker/network/network.ts';
import { FEEDS, READERS, type Counts } from './feeds.ts';

/** A little less than the bridge waits before it hangs up on a stalled watcher. */
const STALL_MS = 5000;

const address = process.argv[2];
const names = Object.values(FEEDS).map(({ name }) => name);
const tally = (): Record<string, number> => Object.fromEntries(names.map((name) => [name, 0]));
const counts: Counts = { raft: tally(), foxglove: tally() };

async function watchByRaft(into: Record<string, number>, host = nodeHost): Promise<Network> {
  const network = new Network({ id: 'watcher', host });
  const connection = await network.connect(address, { raft: true, reconnect: false });
  const node = network.createNode('watcher');
  for (const name of names)
    node.createSubscriber(name, undefined, () => into[name]++, { connection });
  return network;
}

async function watchByFoxglove(into: Record<string, number>): Promise<WebSocket> {
  const socket = new WebSocket(address, 'foxglove.sdk.v1').on('error', () => {});
  socket.on('message', (data: Buffer, isBinary) => {
    if (isBinary) {
      into[names[data.readUInt32LE(1)]]++;
      return;
    }
    const { channels = [] } = JSON.parse(data.toString()) as {
      channels?: { id: number; topic: string }[];
    };
    const subscriptions = channels
      .map(({ id, topic }) => ({ id: names.indexOf(topic.slice(1)), channelId: id }))
      .filter(({ id }) => id >= 0);
    if (subscriptions.length > 0) socket.send(JSON.stringify({ op: 'subscribe', subscriptions }));
  });
  await once(socket, 'open');
  return socket;
}

/** One watcher is always stalled: it subscribes and stops reading, by each protocol in turn. */
async function keepOneStalled(): Promise<never> {
  for (let round = 0; ; round++) {
    let socket!: WebSocket;
    const host: NetworkHost = {
      ...nodeHost,
      async dial(url) {
        socket = new WebSocket(url, RAFT_SUBPROTOCOL);
        const link = webSocketLink(socket, address);
        await once(socket, 'open');
        return raftOver(link, { dialed: true });
      },
    };
    const heard = tally();
    if (round % 2) await watchByRaft(heard, host);
    else socket = await watchByFoxglove(heard);
    while (Object.values(heard).includes(0)) await sleep(10);
    // A link pauses and resumes its own socket.
    socket.pause();
    socket.resume = () => {};
    await sleep(STALL_MS);
    socket.terminate();
  }
}

for (let i = 0; i < READERS.raft; i++) await watchByRaft(counts.raft);
for (let i = 0; i < READERS.foxglove; i++) await watchByFoxglove(counts.foxglove);
void keepOneStalled();
process.on('message', () => process.send!(counts));
process.on('disconnect', () => process.exit());
process.send!(counts);
