// The module built from wasm/control. For the site, scripts/site/defer-parts.ts makes BINARY a fetch.
import { Heap } from '../simulation/heap.ts';
import { unpackModule } from '../simulation/unpack-module.ts';
import { BINARY } from './generated/binary.ts';
import type { Kernel } from './generated/layout.ts';

let compiled: WebAssembly.Module | undefined;

/** `evaluate` works out the terms of a problem that is posed on the host. */
export function instantiateControl(evaluate = (..._args: number[]): void => {}): Heap<Kernel> {
  compiled ??= new WebAssembly.Module(unpackModule(BINARY));
  const { exports } = new WebAssembly.Instance(compiled, { host: { evaluate } });
  return new Heap(exports as unknown as Kernel);
}
