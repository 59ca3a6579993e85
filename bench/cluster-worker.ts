// A worker that answers every job at once with the same result, so that only the learner's intake is measured.
import { once } from 'node:events';
import { parseAddress } from '../cli/cluster/address.ts';
import { serve } from '../cli/cluster/serve.ts';
import type { JobResult } from '../worker/learning/mpcnet/jobs.ts';

process.on('disconnect', () => process.exit());
process.send!('ready');
const [{ url, robot, result }] = (await once(process, 'message')) as [
  { url: string; robot: string; result: JobResult },
];
await serve({
  name: 'bench',
  threads: 4,
  robots: [robot],
  runner: { submit: (_, deliver) => deliver(result), close() {} },
  address: parseAddress(url),
  report() {},
  signal: new AbortController().signal,
});
