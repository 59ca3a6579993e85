import { availableParallelism, hostname } from 'node:os';
import { DEFINITIONS } from '../worker/learning/mpcnet/robots/index.ts';
import { readAddress } from './cluster/address.ts';
import { JSON_OPTION, UsageError, type Command } from './command.ts';
import { findDefinition } from './train/definitions.ts';
import { MOST_THREADS, readThreads } from './train/options.ts';
import { threadRunner } from './train/threads.ts';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export const worker: Command = {
  name: 'worker',
  summary: 'Run rollouts for a training on another machine',
  options: [
    { name: 'redis', value: 'URL', help: 'The Redis that "sultana train --redis" was given' },
    { name: 'threads', value: 'N', help: 'Rollouts to run at once; one a core by default' },
    {
      name: 'definition',
      value: 'FILE',
      help: 'A .js file that defines a robot besides ballbot and quadruped; may be repeated',
    },
    JSON_OPTION,
  ],

  async run(args, terminal) {
    const address = readAddress(args);
    if (!address) throw new UsageError('--redis is missing.');
    const threads = readThreads(args, Math.min(availableParallelism(), MOST_THREADS));
    if (threads === 0) throw new UsageError('A worker needs --threads of 1 or more.');
    const given = [
      ...(args.options.get('definition') ?? []),
      ...DEFINITIONS.map(({ name }) => name),
    ];
    const robots = (await Promise.all(given.map(findDefinition))).map(({ name }) => name);
    const { serve } = await import('./cluster/serve.ts');

    const stopping = new AbortController();
    const stop = (): void => stopping.abort();
    for (const signal of SIGNALS) process.on(signal, stop);
    const runner = threadRunner(given, threads);
    try {
      const jobs = await serve({
        name: `${hostname()}/${process.pid}`,
        threads,
        runner,
        robots,
        address,
        signal: stopping.signal,
        report: (message) => terminal.report(message),
        onBeat: (done) => terminal.progress(() => `Jobs done: ${done}`),
      });
      if (args.options.has('json')) terminal.printJson({ jobs });
      else terminal.print([`Stopped. Jobs done: ${jobs}.`]);
    } finally {
      for (const signal of SIGNALS) process.off(signal, stop);
      await runner.close();
    }
  },
};
