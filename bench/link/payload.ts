// A program on the robot's host, whose topic the robot relays, and which hears the relayed commands.
import { nodeHost } from '../../cli/host/node-host.ts';
import { Network } from '../../worker/network/network.ts';
import { serve } from './hosts.ts';
import { exchange, type Plan } from './traffic.ts';

serve((plan: Plan) =>
  exchange(new Network({ id: 'payload', host: nodeHost }), ['bulk', 'commands'], {
    ...plan,
    raft: false,
  }),
);
