// The entry point of a thread that performs a training's jobs.
import { parentPort, workerData } from 'node:worker_threads';
import type { Job } from '../../worker/learning/mpcnet/jobs.ts';
import { Performer } from '../../worker/learning/mpcnet/performer.ts';
import { findDefinition } from './definitions.ts';

const performer = new Performer(await Promise.all((workerData as string[]).map(findDefinition)));
parentPort!.on('message', (job: Job) => {
  void performer.perform(job).then((result) => parentPort!.postMessage(result));
});
