// Raft's erasure coder beside a Reed-Solomon coder in WebAssembly, on one block of symbols.
import { randomBytes } from 'node:crypto';
import { createRequire } from 'node:module';
import type * as Peer from '@digitaldefiance/reed-solomon-erasure.wasm';
import { Coder, ReceiveWindow, SendWindow } from '../worker/transport/coder.ts';
import { race, report, type Runner } from './measure.ts';

// Its ES module looks for its binary through `__dirname`, which only CommonJS has.
const { ReedSolomonErasure } = createRequire(import.meta.url)(
  '@digitaldefiance/reed-solomon-erasure.wasm',
) as typeof Peer;

const [SOURCES, REPAIRS, SYMBOL_BYTES] = [32, 8, 1200];
const SOURCE_BYTES = SOURCES * SYMBOL_BYTES;
const BLOCKS = { encode: 300, decode: 40 };
const WARM_UP = 5000;
const TARGET = 10;
/** As many sources as can be made up, which is the most work. */
const LOST = [1, 4, 5, 6, 13, 20, 27, 31];

/** Both work in place on a block in JavaScript's memory: its sources, and then its repairs. */
interface BlockCoder {
  encode(block: Uint8Array): void;
  decode(block: Uint8Array): void;
  /** Before each round of decoding, and not timed. */
  prepare?(): void;
}

const emptyBlock = (): Uint8Array => new Uint8Array((SOURCES + REPAIRS) * SYMBOL_BYTES);
const symbolOf = (block: Uint8Array, index: number): Uint8Array =>
  block.subarray(index * SYMBOL_BYTES, (index + 1) * SYMBOL_BYTES);

function ourCoder(coder: Coder): BlockCoder {
  return {
    encode(block) {
      const window = new SendWindow(coder);
      for (let i = 0; i < SOURCES; i++) window.append(symbolOf(block, i), Infinity);
      for (let key = 0; key < REPAIRS; key++)
        symbolOf(block, SOURCES + key).set(window.encode(key, window.first, SOURCES));
      window.destroy();
    },
    decode(block) {
      const window = new ReceiveWindow(coder);
      const { first } = window;
      for (let i = 0; i < SOURCES; i++)
        if (!LOST.includes(i)) window.addSource((first + i) | 0, symbolOf(block, i), 0);
      for (let key = 0; key < REPAIRS; key++)
        window.addRepair(key, first, SOURCES, symbolOf(block, SOURCES + key), 0);
      for (const i of LOST) symbolOf(block, i).set(window.symbol((first + i) | 0));
      window.destroy();
    },
  };
}

function peerCoder(): BlockCoder {
  const peer = ReedSolomonErasure.fromCurrentDirectorySync();
  const present = Array.from({ length: SOURCES + REPAIRS }, (_, i) => !LOST.includes(i));
  let decoders: Peer.ReedSolomonErasure[] = [];
  return {
    // In 1.0.2 an instance's second `reconstruct` fails, so each block gets one of its own, warmed up.
    prepare() {
      decoders = Array.from({ length: BLOCKS.decode }, () =>
        ReedSolomonErasure.fromCurrentDirectorySync(),
      );
      for (const decoder of decoders) decoder.encode(emptyBlock(), SOURCES, REPAIRS);
    },
    encode: (block) => peer.encode(block, SOURCES, REPAIRS),
    decode(block) {
      const result = decoders.pop()!.reconstruct(block, SOURCES, REPAIRS, present);
      if (result !== ReedSolomonErasure.RESULT_OK)
        throw new Error(`The peer failed with ${result}.`);
    },
  };
}

export async function benchCoder(): Promise<void> {
  const coders = [ourCoder(await Coder.create()), peerCoder()];
  const sources = randomBytes(SOURCE_BYTES);
  const blocks = coders.map(emptyBlock);
  for (const block of blocks) block.set(sources);

  /** Each round first wipes the symbols that it must make. */
  const time = (work: keyof typeof BLOCKS, made: number[]): number[] => {
    const runners = coders.map((coder, i): Runner => ({
      reset() {
        for (const index of made) symbolOf(blocks[i], index).fill(0);
        if (work === 'decode') coder.prepare?.();
      },
      step: () => coder[work](blocks[i]),
      state: () => blocks[i],
    }));
    return race(runners, BLOCKS[work]).map(
      ({ stepsPerSecond }) => (stepsPerSecond * SOURCE_BYTES) / 1e6,
    );
  };
  const encoding = time(
    'encode',
    Array.from({ length: REPAIRS }, (_, i) => SOURCES + i),
  );
  // The peer's rounds must be short, too short for the compiler to have finished with ours.
  for (let i = 0; i < WARM_UP; i++) coders[0].decode(blocks[0]);
  const decoding = time('decode', LOST);
  if (!blocks.every((block) => sources.equals(block.subarray(0, SOURCE_BYTES))))
    throw new Error('The sources did not come back from the repairs.');

  const figure = ([ours, peer]: number[]): string =>
    `${(ours / peer).toFixed(1)}× Reed-Solomon (${ours.toFixed(0)} against ${peer.toFixed(0)} MB/s of source)`;
  const isMet = encoding[0] >= TARGET * encoding[1];
  report(
    `Encoding ${SOURCES} + ${REPAIRS} symbols`,
    figure(encoding),
    `at least ${TARGET}×`,
    isMet,
  );
  // Fresh instances slow the peer down. Its encoding is the same arithmetic, and bounds what it could do.
  const bound = `${(decoding[0] / encoding[1]).toFixed(1)}× if it decoded as fast as it encodes`;
  console.log(`${`Decoding ${LOST.length} lost sources`.padEnd(28)} ${figure(decoding)}; ${bound}`);
}
