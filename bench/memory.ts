import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** The heap, and what lies outside it, which includes WebAssembly's memories. */
export function heldMegabytes(): number {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  // The second frees the buffers that the first found unused.
  collect();
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}
