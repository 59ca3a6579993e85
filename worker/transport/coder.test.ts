import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Coder, ReceiveWindow, SendWindow } from './coder.ts';

const coder = await Coder.create();

/** Shift and add, modulo x⁸ + x⁴ + x³ + x² + 1. */
function times(a, b) {
  let product = 0;
  for (; b; b >>= 1, a = (a << 1) ^ (a & 0x80 ? 0x11d : 0)) if (b & 1) product ^= a;
  return product;
}

function windowOf(symbols) {
  const window = new SendWindow(coder);
  for (const symbol of symbols) window.append(symbol, Infinity);
  return window;
}

/** The factors of a repair, read off by coding the unit vectors. */
function factors(key, from, count, total) {
  const unit = (i) => Uint8Array.from({ length: total }, (_, j) => Number(i === j));
  const window = windowOf(Array.from({ length: total }, (_, i) => unit(i)));
  const row = [...window.encode(key, window.first + from, count)];
  window.destroy();
  return row;
}

/** Which unknowns the rows determine, by Gauss-Jordan elimination. */
function determined(rows) {
  const reduced = [];
  const combine = (row, { pivot, row: other }) =>
    row.map((value, i) => times(value, other[pivot]) ^ times(other[i], row[pivot]));
  for (const given of rows) {
    const row = reduced.reduce(combine, given);
    const added = { row, pivot: row.findIndex(Boolean) };
    if (added.pivot < 0) continue;
    for (const other of reduced) other.row = combine(other.row, added);
    reduced.push(added);
  }
  return reduced.filter(({ row }) => row.filter(Boolean).length === 1).map(({ pivot }) => pivot);
}

it('codes a repair as the sum of products in the field of RFC 8681', () => {
  const symbols = fc.array(fc.uint8Array({ minLength: 1, maxLength: 70, size: 'max' }), {
    minLength: 1,
  });
  fc.assert(
    fc.property(symbols, fc.nat(65535), (sources, key) => {
      const row = factors(key, 0, sources.length, sources.length);
      const window = windowOf(sources);
      const repair = [...window.encode(key, window.first, sources.length)];
      window.destroy();
      expect(row).not.toContain(0);
      expect(repair).toHaveLength(Math.max(...sources.map(({ length }) => length)));
      expect(repair).toEqual(
        repair.map((_, at) => sources.reduce((sum, s, i) => sum ^ times(s[at] ?? 0, row[i]), 0)),
      );
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('solves what elimination can from any mix of sources and repairs, and never a wrong byte', () => {
  const COUNT = 12;
  const symbol = fc.uint8Array({ minLength: 1, maxLength: 40, size: 'max' });
  const sources = fc.array(symbol, { minLength: COUNT, maxLength: COUNT });
  const packet = fc.record({ from: fc.nat(COUNT - 1), span: fc.nat(COUNT), key: fc.nat(65535) });
  let [possible, solved] = [0, 0];
  fc.assert(
    fc.property(sources, fc.array(packet, { maxLength: 18, size: 'max' }), (symbols, packets) => {
      const [sender, receiver] = [windowOf(symbols), new ReceiveWindow(coder)];
      const rows = packets.map(({ from, span, key }) => {
        const [sequence, count] = [(sender.first + from) | 0, Math.min(span, COUNT - from)];
        if (span < 4) {
          receiver.addSource(sequence, symbols[from], 0);
          sender.sourceArrived(sequence);
        } else {
          receiver.addRepair(key, sequence, count, sender.encode(key, sequence, count).slice(), 0);
          sender.repairArrived(key, sequence, count);
        }
        return factors(key, from, span < 4 ? 1 : count, COUNT);
      });
      const expected = determined(rows);
      possible += expected.length;
      symbols.forEach((bytes, i) => {
        const sequence = (sender.first + i) | 0;
        expect(sender.hasArrived(sequence)).toBe(receiver.knows(sequence));
        if (!receiver.knows(sequence)) return;
        solved++;
        expect(expected).toContain(i);
        const found = [...receiver.symbol(sequence)];
        expect(found).toEqual(
          Array.from({ length: Math.max(found.length, bytes.length) }, (_, at) => bytes[at] ?? 0),
        );
      });
      sender.destroy();
      receiver.destroy();
    }),
    { seed: 2, numRuns: 300 },
  );
  // Equations that cancel by luck are not looked for.
  expect(solved / possible).toBeGreaterThan(0.99);
});
