// The operator's end, in Chromium. It dials as the studio does, and draws nothing.
import { studioHost } from '../../web/store/link-host.ts';
import { Network } from '../../worker/network/network.ts';
import { exchange, type Heard, type Plan } from './traffic.ts';

const operate = (plan: Plan): Promise<Heard> =>
  exchange(new Network({ id: 'operator', host: studioHost }), ['commands', 'bulk'], plan);

Object.assign(globalThis, { operate });
