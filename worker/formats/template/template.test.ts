import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MissingParametersError } from '../problem.ts';
import { parseXml, type XmlElement } from '../xml.ts';
import { exp, log } from './elementary.ts';
import { evaluate } from './expression.ts';
import { Templates, type Params } from './template.ts';

const HERE = { file: 't.xml', line: 1 };

function expand(content: string, params?: Params): XmlElement[] {
  const templates = new Templates(params);
  const { children } = templates.expand(parseXml(`<root>\n${content}</root>`, 't.xml'));
  templates.refuseUnset();
  return children;
}

function valuesOf(content: string, params?: Params): string[] {
  return expand(content, params).flatMap(({ attributes }) =>
    [...attributes.values()].map(({ value }) => value),
  );
}

function array(index: string, end: number | string, content: string): string {
  return `<array idx="@@${index}" start="1" end="${end}" increment="1">${content}</array>`;
}

test.each([
  ['1 + 2*3 - 8/4/2', 6],
  ['-(1 - 3) * -2', -4],
  ['2--1', 3],
  ['1e-3 + .5 + 2.', 2.501],
  ['sin(pi/6) + cos(0)', 1.5],
  ['log(exp(2)) * sqrt(9)', 6],
  ['{1 + 1} * 3', 6],
])('%s is %d', (text, value) => {
  expect(evaluate(text, HERE)).toBeCloseTo(value, 14);
});

test.each([
  ['1 +', 'ends too soon'],
  ['(1', 'ends too soon'],
  ['0,5', 'unexpected ","'],
  ['2 ** 3', 'unexpected "*"'],
  ['constructor(1)', 'unexpected "constructor"'],
  ['1/0', 'no finite value'],
  ['log(-1)', 'no finite value'],
  ['('.repeat(100_000), 'limit of 100 nested levels'],
  ['-'.repeat(100_000), 'limit of 100 nested levels'],
])('a bad expression is refused: %#', (text, message) => {
  expect(() => evaluate(text, HERE)).toThrow(message);
});

test('exp and log agree with the built-in ones to rounding', () => {
  const property = fc.property(fc.noBias(fc.integer({ min: -7e8, max: 7e8 })), (millionths) => {
    const power = Math.exp(millionths / 1e6);
    expect(Math.abs(exp(millionths / 1e6) / power - 1)).toBeLessThan(1e-15);
    expect(Math.abs(log(power) / Math.log(power) - 1)).toBeLessThan(1e-15);
  });
  fc.assert(property, { seed: 2026 });
});

test('the longest name wins, even inside a longer text', () => {
  const content = '<a name="@@side_@@side_b-x" x="-@@y {@@y*2}"/>';
  expect(valuesOf(content, { side: 'left', side_b: 'right', y: -1 })).toEqual([
    'left_right-x',
    '1 -2',
  ]);
});

test("a file's parameters beat the caller's, and may build on them", () => {
  const content = '<params><a value="1"/><c value="{@@a+@@b}"/></params><x v="@@a {2*@@c}"/>';
  expect(valuesOf(content, { a: 5, b: 2 })).toEqual(['1 6']);
});

test("a parameter's text is never markup or another parameter", () => {
  expect(valuesOf('<a name="@@p"/>', { p: '"/><b $& @@p' })).toEqual(['"/><b $& @@p']);
});

test('arrays include their end, nest, and keep the lines of the file', () => {
  const content = `<array idx="@@i" start="1" end="{@@n+2}" increment="2">\n${array('j', '@@i', '<a name="a@@i_@@j"/>')}</array>`;
  expect(valuesOf(content, { n: 1 })).toEqual(['a1_1', 'a3_1', 'a3_2', 'a3_3']);
  expect(expand(content, { n: 1 }).map(({ location }) => location.line)).toEqual([3, 3, 3, 3]);
});

test('braces that are no arithmetic stay', () => {
  const content =
    '<a name="{left} {2}" id="{3F2504E0-4F89-11D3}" json="{a: 1}"/><b name="b{1+1}"/>';
  expect(valuesOf(content)).toEqual(['{left} {2}', '{3F2504E0-4F89-11D3}', '{a: 1}', 'b2']);
});

test('one error names every unset parameter, inside an array of unknown length too', () => {
  const content = `<a x="{@@w*@@h} @@w"/>${array('i', '@@count', '<b x="@@i @@inner"/>')}`;
  expect(() => expand(content)).toThrow(MissingParametersError);
  expect(() => expand(content)).toThrow(
    expect.objectContaining({
      parameters: ['w', 'h', 'count', 'inner'],
      problem: expect.objectContaining({ line: 2 }),
    }),
  );
});

const DOUBLINGS = Array.from({ length: 40 }, (_, i) => `<p${i + 1}_ value="@@p${i}_@@p${i}_"/>`);

test.each([
  ['100,000 repeated elements', array('i', 1e12, '<a/>')],
  ['100,000 repeated elements', array('i', 1e12, '')],
  [
    '100,000 repeated elements',
    array('i', 999, array('j', 999, array('k', 999, '<a x="{@@k}"/>'))),
  ],
  ['100,000 repeated elements', array('i', 999, array('j', '{@@i}', '<a/>'))],
  ['characters of repeated text', array('i', 9999, `<a x="${'0 '.repeat(9999)}"/>`)],
  ['characters of repeated text', `<params><p0_ value="ab"/>${DOUBLINGS.join('')}</params>`],
  ['increment 0 is not positive', '<array idx="@@i" start="0" end="1" increment="0"/>'],
  ['1.5 is not a whole number', array('i', 1.5, '')],
  ['names no parameter', '<a x="@@"/>'],
  ['is not closed', '<a x="{1"/>'],
])('refuses with a place: %s', (message, content) => {
  expect(() => expand(content)).toThrow(new RegExp(`^t\\.xml:2:\\d+: .*${message}`));
});

test('leaves a stray placeholder in a Gazebo reference as text', () => {
  expect(valuesOf('<gazebo reference="wheel_{side}_joint"/>')).toEqual(['wheel_{side}_joint']);
});
