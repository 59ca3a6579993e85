import { wrap } from 'comlink';
import type { Importer } from '../../worker/studio/importer.ts';
import type { Session } from '../../worker/studio/session.ts';
import { reportFailure } from './problems.ts';

export function watched(worker: Worker, job: string): Worker {
  worker.addEventListener('error', (event) =>
    reportFailure(job, event.message || 'it did not load'),
  );
  return worker;
}

const simulation = watched(
  new Worker(new URL('../../worker/simulation.worker.ts', import.meta.url), { type: 'module' }),
  'The simulation',
);

// Calls wait in the channel until the worker has compiled the engine and listens.
const { port1, port2 } = new MessageChannel();
simulation.postMessage(undefined, [port2]);
export const session = wrap<Session>(port1);

/** A worker of its own, so that parsing a large drop stalls neither the physics nor the page. */
export const importer = wrap<Importer>(
  watched(
    new Worker(new URL('../../worker/import.worker.ts', import.meta.url), { type: 'module' }),
    'Reading files',
  ),
);
