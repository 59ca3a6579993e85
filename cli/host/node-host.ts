import { webHost, type NetworkHost } from '../../worker/network/host.ts';
import { takeTurns } from '../../worker/network/turns.ts';
import { dial } from './dial.ts';
import { UdpDiscovery } from './discovery.ts';
import { listen } from './servers.ts';

/** Gives a `Network` TCP, WebSocket servers and discovery: `new Network({ host: nodeHost })`. */
export const nodeHost: NetworkHost = {
  ...webHost,
  defer: takeTurns((turn) => setImmediate(turn)),
  dial,
  listen,
  discover: (options, self) => new UdpDiscovery(options, self),
};
