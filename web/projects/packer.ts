import { wrap } from 'comlink';
import { SourceError } from '../../worker/formats/problem.ts';
import type { Refusal } from '../../worker/studio/drop.ts';
import type { Packer } from '../../worker/studio/packer.ts';

let running: { packer: Packer; broken: Promise<never> } | undefined;

function start(): NonNullable<typeof running> {
  const worker = new Worker(new URL('../../worker/project.worker.ts', import.meta.url), {
    type: 'module',
  });
  const broken = new Promise<never>((_, reject) =>
    worker.addEventListener('error', () => {
      worker.terminate();
      running = undefined;
      reject(new Error('the worker that packs files did not load'));
    }),
  );
  return { packer: wrap<Packer>(worker) as Packer, broken };
}

/** Throws a refusal as the error that it was. */
export function accepted<T>(outcome: T): Exclude<T, Refusal> {
  if (typeof outcome !== 'object' || !outcome || !('problem' in outcome))
    return outcome as Exclude<T, Refusal>;
  const { file, line, column, cause, remedy } = (outcome as Refusal).problem;
  throw new SourceError({ file, line, column }, cause, remedy);
}

/** The worker starts with its first job, and again after it has failed. */
export async function pack<T>(job: (packer: Packer) => Promise<T>): Promise<Exclude<T, Refusal>> {
  const { packer, broken } = (running ??= start());
  return accepted(await Promise.race([job(packer), broken]));
}
