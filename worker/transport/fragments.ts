// A symbol holds several small messages, or a piece of a large one. Zeros may follow its last
// fragment, as they do in a symbol that comes out of a repair.
import { Reader, type Writer } from './bytes.ts';

export interface Fragment {
  /** Its message's. They count up through a symbol. */
  number: number;
  sentTick: number;
  isFirst: boolean;
  isLast: boolean;
  data: Uint8Array;
}

const [LAST, FIRST, PRESENT] = [1, 2, 4];
export const SYMBOL_HEADER = 4;
export const LONGEST_FRAGMENT_HEADER = 3 + 4;

export function writeFragment(writer: Writer, fragment: Fragment): void {
  const { number, sentTick, isFirst, isLast, data } = fragment;
  if (writer.length === 0) writer.u32(number);
  writer.varint((data.length << 3) | PRESENT | (isFirst ? FIRST : 0) | (isLast ? LAST : 0));
  writer.u32(sentTick).raw(data);
}

/** The data are views of the symbol. */
export function readFragments(symbol: Uint8Array): Fragment[] {
  const reader = new Reader(symbol);
  const fragments: Fragment[] = [];
  for (let number = reader.i32(); reader.left > 0; number = (number + 1) | 0) {
    const header = reader.varint();
    if (!(header & PRESENT)) break;
    const [isFirst, isLast] = [(header & FIRST) !== 0, (header & LAST) !== 0];
    const sentTick = reader.i32();
    fragments.push({ number, sentTick, isFirst, isLast, data: reader.raw(header >>> 3) });
  }
  return fragments;
}
