import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { toCsv } from '../../../worker/formats/csv.ts';
import { Trace } from './trace.ts';

function traceOf(values: number[], capacity?: number): Trace {
  const trace = new Trace(capacity);
  values.forEach((value, i) => trace.add(i + 1, value));
  return trace;
}

describe('a trace', () => {
  it('keeps the latest samples, and no more', () => {
    const property = fc.property(fc.array(fc.double(), { size: 'medium' }), (values) => {
      expect(traceOf(values, 16).between(0, Infinity).values).toEqual(values.slice(-16));
    });
    fc.assert(property, { seed: 1 });
  });

  it('never runs backwards', () => {
    const trace = traceOf([5, 6]);
    trace.add(1.5, 7);
    expect(trace.between(0, 9).times).toEqual([1, 2, 2]);
    expect([0.5, 1.9, 9].map((time) => trace.valueAt(time))).toEqual([NaN, 5, 7]);
  });

  it('is outlined in few points, with every spike and gap', () => {
    const values = Array.from({ length: 50_000 }, (_, i) => Math.sin(i));
    Object.assign(values, { 777: 9, 30_001: -9, 40_000: NaN });
    const outline = traceOf(values).outline(0, 50_000, 100);
    expect(outline.values.length).toBeLessThanOrEqual(303);
    expect(outline.values).toEqual(expect.arrayContaining([9, -9, NaN]));
    expect(outline.times).toEqual(outline.times.toSorted((a, b) => a - b));
  });

  it('leaves its copy as it was', () => {
    const trace = traceOf([1, 2], 2);
    const copy = trace.copy();
    trace.add(3, 3);
    expect(copy.between(0, 9).values).toEqual([1, 2]);
  });
});

describe('CSV', () => {
  it('has a row for each moment, with every digit', () => {
    const csv = toCsv([
      { title: 'a', times: [10, 11, 11, 13], values: [0.1 + 0.2, -2, 3, NaN] },
      { title: 'b', times: [10, 10.5], values: [1e-9, 5] },
    ]);
    expect(csv.split('\r\n')).toEqual([
      '"time (s)","a","b"',
      '0.000000,0.30000000000000004,1e-9',
      '0.500000,,5',
      '1.000000,-2,',
      '1.000000,3,',
      '',
    ]);
  });

  it.each([
    ['=1+1', `"'=1+1"`],
    [' @SUM(A1)', `"' @SUM(A1)"`],
    ['-a', `"'-a"`],
    ['a","=b', '"a"",""=b"'],
  ])('keeps the title %j as text', (title, cell) => {
    expect(toCsv([{ title, times: [], values: [] }])).toBe(`"time (s)",${cell}\r\n`);
  });
});
