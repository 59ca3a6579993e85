// The receiving window of a sliding-window linear code, solved by elimination as symbols come.
//
// At most one equation begins at each unknown. Of two that do, the one that ends sooner stays, so a
// narrow repair is never mixed with later losses, and solves its own as soon as it can.
import { addressOf, allocate, release, strideOf } from '../memory';
import { createEquation, eliminate, Equation } from './equation';
import { coefficient } from './gf256';
import { createRing, destroyRing, Ring } from './ring';

/** @shared */
@unmanaged
export class Decoder {
  symbols: Ring;
  /** Sources that came out of repairs. */
  solved: i32;
  equations: i32;
  /** No equation ends after this. */
  reach: i32;
  nowMs: f64;

  @inline knows(sequence: i32): bool {
    return this.symbols.has(sequence) && this.symbols[sequence].data != 0;
  }

  /** Whether it is known, or will be once the unknowns after it are. */
  @inline sees(sequence: i32): bool {
    if (!this.symbols.has(sequence)) return false;
    return this.symbols[sequence].data != 0 || this.symbols[sequence].equation != 0;
  }

  /** Returns whether it was news. */
  addSource(sequence: i32, data: usize, bytes: i32): bool {
    if (sequence - this.symbols.first < 0 || this.knows(sequence)) return false;
    this.symbols.extendTo(sequence + 1);
    const pivot = this.take(sequence);
    memory.copy(this.symbols[sequence].fill(bytes, this.nowMs), data, bytes);
    if (addressOf(pivot)) this.insert(pivot);
    if (this.equations > 0 && sequence - this.reach < 0) this.backSubstitute();
    return true;
  }

  addRepair(key: u32, first: i32, count: i32, data: usize, bytes: i32): void {
    if (first - this.symbols.first < 0) return;
    const end = first + count;
    this.symbols.extendTo(end);
    let unknown = first;
    while (unknown != end && this.knows(unknown)) unknown++;
    if (unknown == end) return;

    const equation = createEquation(first, end, bytes);
    memory.copy(equation.payload, data, bytes);
    for (let i = first; i != end; i++) equation[i] = coefficient(key, i);
    if (this.equations == 0 || end - this.reach > 0) this.reach = end;
    const solved = this.solved;
    this.insert(equation);
    if (this.solved != solved) this.backSubstitute();
  }

  /** Forgets all before `first`. */
  dropTo(first: i32): void {
    const symbols = this.symbols;
    for (let i = symbols.first; i - first < 0 && i != symbols.end; i++)
      release(addressOf(this.take(i)));
    symbols.dropTo(first);
  }

  /** Removes the equation that begins here, if there is one. */
  private take(sequence: i32): Equation {
    const slot = this.symbols[sequence];
    const equation = changetype<Equation>(slot.equation);
    if (slot.equation) this.equations--;
    slot.equation = 0;
    return equation;
  }

  private substituteKnown(equation: Equation): void {
    for (let i = equation.first; i != equation.end; i++) {
      const slot = this.symbols[i];
      if (slot.data && equation[i] != 0) equation.substitute(i, slot.data, slot.bytes);
    }
  }

  /** Reduces it until it finds a place, gives a source, or turns out to say nothing new. */
  private insert(equation: Equation): void {
    this.substituteKnown(equation);
    while (equation.trim() > 0) {
      const first = equation.first;
      const slot = this.symbols[first];
      const pivot = changetype<Equation>(slot.equation);
      if (slot.equation && pivot.end - equation.end <= 0) {
        equation = eliminate(equation, pivot);
        this.substituteKnown(equation);
        continue;
      }
      equation.normalize();
      this.take(first);
      if (equation.end - first == 1) {
        memory.copy(slot.fill(equation.bytes, this.nowMs), equation.payload, equation.bytes);
        release(addressOf(equation));
        this.solved++;
      } else {
        slot.equation = addressOf(equation);
        this.equations++;
      }
      if (!addressOf(pivot)) return;
      equation = pivot;
      this.substituteKnown(equation);
    }
    release(addressOf(equation));
  }

  /** From the last equation to the first, since each involves only what lies after its own. */
  private backSubstitute(): void {
    const symbols = this.symbols;
    for (let i = this.reach - 1; this.equations > 0 && i - symbols.first >= 0; i--) {
      if (!symbols[i].equation) continue;
      const equation = changetype<Equation>(symbols[i].equation);
      this.substituteKnown(equation);
      if (equation.trim() == 1) this.insert(this.take(i));
    }
  }
}

export function createDecoder(first: i32): Decoder {
  const decoder = changetype<Decoder>(allocate(strideOf<Decoder>()));
  decoder.symbols = createRing(first);
  return decoder;
}

export function destroyDecoder(decoder: Decoder): void {
  decoder.dropTo(decoder.symbols.end);
  destroyRing(decoder.symbols);
  release(addressOf(decoder));
}
