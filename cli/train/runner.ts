// Where the command line has a training's rollouts run.
import type { RobotDefinition } from '../../worker/learning/mpcnet/definition.ts';
import type { JobRunner } from '../../worker/learning/mpcnet/jobs.ts';
import { inProcessRunner } from '../../worker/learning/mpcnet/runners.ts';
import { readAddress } from '../cluster/address.ts';
import { UsageError, type Arguments } from '../command.ts';
import type { Terminal } from '../terminal.ts';
import { readThreads } from './options.ts';
import { threadRunner } from './threads.ts';

export async function openRunner(
  args: Arguments,
  definition: RobotDefinition,
  terminal: Terminal,
): Promise<JobRunner> {
  const [address, threads] = [readAddress(args), readThreads(args)];
  if (!address)
    return threads > 0 ? threadRunner([args.operand], threads) : inProcessRunner([definition]);
  if (args.options.has('threads'))
    throw new UsageError(
      'With --redis, give --threads to "sultana worker", here or on any machine.',
    );
  const { RedisRunner } = await import('../cluster/redis-runner.ts');
  return RedisRunner.connect(address, definition.name, (message) => terminal.report(message));
}
