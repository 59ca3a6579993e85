// A repair symbol with the known sources taken out: Σ cᵢ xᵢ = payload, over the unknown xᵢ.
import { addressOf, allocate, release, strideOf } from '../memory';
import { addMultiple, inverse, padded, scale } from './gf256';

/** @shared */
export enum Code {
  /** The most symbols that one repair covers. */
  Span = 256,
}

/** Its coefficients follow it, by sequence number modulo the span, and then its payload. */
@unmanaged
export class Equation {
  /** Its unknowns lie in [first, end). */
  first: i32;
  end: i32;
  bytes: i32;

  @inline get coefficients(): usize {
    return addressOf(this) + strideOf<Equation>();
  }

  @inline get payload(): usize {
    return this.coefficients + Code.Span;
  }

  @inline @operator('[]') get(sequence: i32): u32 {
    return load<u8>(this.coefficients + (sequence & (Code.Span - 1)));
  }

  @inline @operator('[]=') set(sequence: i32, value: u32): void {
    store<u8>(this.coefficients + (sequence & (Code.Span - 1)), value);
  }

  /** A symbol that is longer than the payload has only padding beyond it. */
  @inline substitute(sequence: i32, data: usize, bytes: i32): void {
    addMultiple(this.payload, data, this[sequence], min(bytes, this.bytes));
    this[sequence] = 0;
  }

  /** Narrows it to its unknowns, and returns how many symbols lie between the first and last. */
  trim(): i32 {
    while (this.first != this.end && this[this.first] == 0) this.first++;
    while (this.first != this.end && this[this.end - 1] == 0) this.end--;
    return this.end - this.first;
  }

  /** Makes the first coefficient 1. */
  @inline normalize(): void {
    scale(this.coefficients, inverse(this[this.first]), Code.Span + this.bytes);
  }
}

@inline
function sizeFor(bytes: i32): usize {
  return strideOf<Equation>() + Code.Span + padded(bytes);
}

export function createEquation(first: i32, end: i32, bytes: i32): Equation {
  const equation = changetype<Equation>(allocate(sizeFor(bytes)));
  equation.first = first;
  equation.end = end;
  equation.bytes = bytes;
  return equation;
}

/** Takes its first unknown out by a normalised `pivot` that ends no later. It may move in memory. */
export function eliminate(equation: Equation, pivot: Equation): Equation {
  if (pivot.bytes > equation.bytes) {
    const longer = createEquation(equation.first, equation.end, pivot.bytes);
    memory.copy(longer.coefficients, equation.coefficients, Code.Span + equation.bytes);
    release(addressOf(equation));
    equation = longer;
  }
  const factor = equation[equation.first];
  addMultiple(equation.coefficients, pivot.coefficients, factor, Code.Span + pivot.bytes);
  return equation;
}
