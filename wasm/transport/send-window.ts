// The ARQ window: symbols that may yet be needed, and what the receiver is known to have of them.
import { addressOf, allocate, release, strideOf } from '../memory';
import { createDecoder, Decoder, destroyDecoder } from './decoder';
import { Code } from './equation';
import { addMultiple, coefficient, padded } from './gf256';
import { createRing, destroyRing, Ring } from './ring';

/** @shared */
@unmanaged
export class SendWindow {
  symbols: Ring;
  /** The receiver's decoder without the payloads: it is fed whatever is acknowledged. */
  mirror: Decoder;

  /** Set by `survey`: how many more symbols the receiver needs, to solve all that were lost. */
  deficit: i32;
  /** The first lost symbol that it cannot solve yet, and the end of the last. */
  holesFirst: i32;
  holesEnd: i32;
  /** Sources on their way. */
  flying: i32;

  /** Returns where to write it. */
  append(bytes: i32, deadlineMs: f64): usize {
    const sequence = this.symbols.end;
    this.symbols.extendTo(sequence + 1);
    return this.symbols[sequence].fill(bytes, deadlineMs);
  }

  /** A copy has left (+1), or is given up for lost (−1). */
  countFlight(sequence: i32, change: i32): void {
    if (!this.symbols.has(sequence)) return;
    const slot = this.symbols[sequence];
    slot.flights = max(slot.flights + change, 0);
  }

  /** Drops the first symbols for as long as they have arrived, or are due before `arrivalMs`. */
  expire(arrivalMs: f64): void {
    const symbols = this.symbols;
    let first = symbols.first;
    while (first != symbols.end && (this.mirror.knows(first) || symbols[first].timeMs < arrivalMs))
      first++;
    this.dropTo(first);
  }

  dropTo(first: i32): void {
    this.symbols.dropTo(first);
    // Repairs that are on their way still cover what came before.
    this.mirror.dropTo(this.symbols.first - Code.Span);
  }

  /** Takes every symbol for lost, whatever was acknowledged. */
  distrust(): void {
    const symbols = this.symbols;
    destroyDecoder(this.mirror);
    this.mirror = createDecoder(symbols.first);
    for (let i = symbols.first; i != symbols.end; i++) symbols[i].flights = 0;
  }

  survey(): void {
    const symbols = this.symbols;
    this.deficit = this.flying = 0;
    this.holesFirst = this.holesEnd = symbols.first;
    for (let i = symbols.first; i != symbols.end; i++) {
      if (this.mirror.knows(i)) continue;
      if (symbols[i].flights > 0) {
        this.flying++;
        continue;
      }
      if (this.holesFirst == this.holesEnd) this.holesFirst = i;
      this.holesEnd = i + 1;
      if (!this.mirror.sees(i)) this.deficit++;
    }
  }

  /** The first symbol at or after `from` that counts in the deficit, or else the window's end. */
  nextLacking(from: i32): i32 {
    const symbols = this.symbols;
    let i = from - symbols.first > 0 ? from : symbols.first;
    while (i != symbols.end && (symbols[i].flights > 0 || this.mirror.sees(i))) i++;
    return i;
  }

  /** The size of a repair over these symbols, which is that of the longest. */
  repairBytes(first: i32, count: i32): i32 {
    let bytes = 0;
    for (let i = first; i != first + count; i++) bytes = max(bytes, this.symbols[i].bytes);
    return bytes;
  }

  encode(key: u32, first: i32, count: i32, out: usize): void {
    memory.fill(out, 0, padded(this.repairBytes(first, count)));
    for (let i = first; i != first + count; i++)
      addMultiple(out, this.symbols[i].data, coefficient(key, i), this.symbols[i].bytes);
  }
}

export function createSendWindow(first: i32): SendWindow {
  const window = changetype<SendWindow>(allocate(strideOf<SendWindow>()));
  window.symbols = createRing(first);
  window.mirror = createDecoder(first);
  return window;
}

export function destroySendWindow(window: SendWindow): void {
  destroyRing(window.symbols);
  destroyDecoder(window.mirror);
  release(addressOf(window));
}
