import { BINARY } from './generated/binary.ts';
import type { Kernel } from './generated/layout.ts';
import { Heap } from './heap.ts';
import { unpackModule } from './unpack-module.ts';

let compiled: Promise<WebAssembly.Module> | undefined;

/** A fresh instance of the engine. The module is compiled once. */
export async function instantiateKernel(): Promise<Heap> {
  compiled ??= WebAssembly.compile(unpackModule(BINARY));
  const { exports } = await WebAssembly.instantiate(await compiled);
  return new Heap(exports as unknown as Kernel);
}
