// The windows of wasm/transport, as classes.
import { Heap } from '../simulation/heap.ts';
import { unpackModule } from '../simulation/unpack-module.ts';
import { FIRST_NUMBER } from './bytes.ts';
import { BINARY } from './generated/binary.ts';
import {
  DecoderView,
  RingView,
  SendWindowView,
  SlotView,
  type Kernel,
} from './generated/layout.ts';
import { RAFT_LIMITS } from './limits.ts';

let compiled: Promise<WebAssembly.Module> | undefined;

/** An instance of the module, with room to pass one symbol in or out. */
export class Coder extends Heap<Kernel> {
  readonly staging = this.kernel.allocate(RAFT_LIMITS.symbolBytes + 16);

  static async create(): Promise<Coder> {
    compiled ??= WebAssembly.compile(unpackModule(BINARY));
    const { exports } = await WebAssembly.instantiate(await compiled);
    return new Coder(exports as unknown as Kernel);
  }

  /** Good until the next call into the module. */
  view(address: number, bytes: number): Uint8Array {
    return this.u8.subarray(address, address + bytes);
  }

  stage(bytes: Uint8Array): number {
    this.u8.set(bytes, this.staging);
    return this.staging;
  }
}

/** A run of symbols. Sequence numbers are 32-bit integers that wrap. */
abstract class Window {
  protected readonly coder: Coder;
  protected readonly kernel: Kernel;
  readonly #ring: RingView;

  constructor(coder: Coder, ring: number) {
    this.coder = coder;
    this.kernel = coder.kernel;
    this.#ring = new RingView(coder, ring);
  }

  get first(): number {
    return this.#ring.first;
  }

  get end(): number {
    return this.#ring.end;
  }

  get size(): number {
    return (this.end - this.first) | 0;
  }

  /** It must be in the window. The bytes are good until the next call into the module. */
  symbol(sequence: number): Uint8Array {
    const { data, bytes } = this.#slot(sequence);
    return this.coder.view(data, bytes);
  }

  /** Its deadline at the sender, and at the receiver when it became known. */
  timeOf(sequence: number): number {
    return this.#slot(sequence).timeMs;
  }

  #slot(sequence: number): SlotView {
    return new SlotView(this.coder, this.kernel.slotAt(this.#ring.address, sequence));
  }
}

export class ReceiveWindow extends Window {
  readonly #decoder: DecoderView;

  constructor(coder: Coder) {
    const decoder = new DecoderView(coder, coder.kernel.createDecoder(FIRST_NUMBER));
    super(coder, decoder.symbols);
    this.#decoder = decoder;
  }

  /** How many sources have come out of repairs since this was last called. */
  takeSolved(): number {
    const { solved } = this.#decoder;
    this.#decoder.solved = 0;
    return solved;
  }

  knows(sequence: number): boolean {
    return this.kernel.knows(this.#decoder.address, sequence) === 1;
  }

  /** Returns whether it was news. */
  addSource(sequence: number, data: Uint8Array, nowMs: number): boolean {
    const [{ address }, staged] = [this.#decoder, this.coder.stage(data)];
    this.#decoder.nowMs = nowMs;
    return this.kernel.addSource(address, sequence, staged, data.length) === 1;
  }

  addRepair(key: number, first: number, count: number, data: Uint8Array, nowMs: number): void {
    const [{ address }, staged] = [this.#decoder, this.coder.stage(data)];
    this.#decoder.nowMs = nowMs;
    this.kernel.addRepair(address, key, first, count, staged, data.length);
  }

  dropTo(first: number): void {
    this.kernel.forget(this.#decoder.address, first);
  }

  destroy(): void {
    this.kernel.destroyDecoder(this.#decoder.address);
  }
}

export type Survey = Readonly<
  Pick<SendWindowView, 'deficit' | 'holesFirst' | 'holesEnd' | 'flying'>
>;

/** See wasm/transport/send-window.ts for what each method does. */
export class SendWindow extends Window {
  destroyed = false;
  readonly #view: SendWindowView;

  constructor(coder: Coder) {
    const view = new SendWindowView(coder, coder.kernel.createSendWindow(FIRST_NUMBER));
    super(coder, view.symbols);
    this.#view = view;
  }

  append(symbol: Uint8Array, deadlineMs: number): void {
    const address = this.kernel.append(this.#view.address, symbol.length, deadlineMs);
    this.coder.u8.set(symbol, address);
  }

  countFlight(sequence: number, change: 1 | -1): void {
    this.kernel.countFlight(this.#view.address, sequence, change);
  }

  sourceArrived(sequence: number): void {
    this.kernel.addSource(this.#view.mirror, sequence, 0, 0);
  }

  repairArrived(key: number, first: number, count: number): void {
    this.kernel.addRepair(this.#view.mirror, key, first, count, 0, 0);
  }

  hasArrived(sequence: number): boolean {
    return this.kernel.knows(this.#view.mirror, sequence) === 1;
  }

  expire(arrivalMs: number): void {
    this.kernel.expire(this.#view.address, arrivalMs);
  }

  dropTo(first: number): void {
    this.kernel.dropTo(this.#view.address, first);
  }

  distrust(): void {
    this.kernel.distrust(this.#view.address);
  }

  survey(): Survey {
    this.kernel.survey(this.#view.address);
    return this.#view;
  }

  nextLacking(from: number): number {
    return this.kernel.nextLacking(this.#view.address, from);
  }

  repairBytes(first: number, count: number): number {
    return this.kernel.repairBytes(this.#view.address, first, count);
  }

  /** Good until the next call into the module. */
  encode(key: number, first: number, count: number): Uint8Array {
    this.kernel.encode(this.#view.address, key, first, count, this.coder.staging);
    return this.coder.view(this.coder.staging, this.repairBytes(first, count));
  }

  destroy(): void {
    this.destroyed = true;
    this.kernel.destroySendWindow(this.#view.address);
  }
}
