import { describe, expect, test, vi } from 'vitest';
import { ParameterContainer } from './container.ts';
import { checkValue, ParameterError } from './parameter.ts';

function tree(text = '') {
  const root = new ParameterContainer();
  root.load(text);
  return root;
}

describe('access', () => {
  test('the root is one tree, and a new container another', () => {
    expect(ParameterContainer.getRoot()).toBe(ParameterContainer.getRoot());
    ParameterContainer.getRoot().parameter('shared', 1);
    expect(tree().find('shared')).toBeUndefined();
  });

  test('containers and parameters are created when asked for, and listed', () => {
    const root = tree();
    const kp = root.container('gains').parameter('kp', 40);
    root.container('empty');
    expect(root.container('gains').parameter('kp', 99)).toBe(kp);
    expect([kp.path, kp.name, kp.dtype, kp.value]).toEqual(['gains/kp', 'kp', 'double', 40]);
    expect(root.containerNames()).toEqual(['gains', 'empty']);
    expect(root.container('gains').parameterNames()).toEqual(['kp']);
    expect(root.container('gains').describe()).toEqual([
      { path: 'kp', dtype: 'double', value: 40, default: 40 },
    ]);
    expect(root.find('gains/kd')).toBeUndefined();
  });

  test('a parameter with no default cannot be read until it is given a value', () => {
    const root = tree();
    const late = root.parameter('late');
    expect(() => late.value).toThrow('parameter "late": it has no value');
    expect([late.hasValue, root.describe()]).toEqual([false, []]);
    late.value = 3;
    expect(late.asNumber()).toBe(3);
  });

  test('a key with a slash is listed whole, and reached either way', () => {
    const root = tree('joy/gui: {listen: true}');
    expect(root.containerNames()).toEqual(['joy/gui']);
    expect(root.readOnly().container('joy').container('gui').parameter('listen').value).toBe(true);
    root.container('joy/gui').parameter('listen').value = false;
    expect(root.find('joy/gui/listen').value).toBe(false);
  });

  test('a read-only view follows the tree, and neither creates nor changes', () => {
    const root = tree('gains: {kp: 1}');
    const view = root.readOnly();
    const kp = view.container('gains').parameter('kp');
    root.assign({ 'gains/kp': 2 });
    expect(kp.value).toBe(2);
    expect(() => view.container('gains').parameter('kd', 1)).toThrow('no such parameter');
    expect(() => view.container('limits')).toThrow('no such container');
    for (const change of [
      () => (kp.value = 3),
      () => kp.reset(),
      () => kp.setOptions([1]),
      () => view.assign({ 'gains/kp': 3 }),
      () => view.declare('x', { value: 1 }),
      () => view.load('x: 1'),
    ]) {
      expect(change).toThrow('read-only');
    }
  });

  test('names that objects inherit are ordinary names', () => {
    const root = tree('__proto__: {polluted: 1}\nconstructor: 2');
    expect(root.describe().map(({ path }) => path)).toEqual(['__proto__/polluted', 'constructor']);
    expect(root.find('toString')).toBeUndefined();
    expect({}).not.toHaveProperty('polluted');
  });
});

describe('assignment', () => {
  test.each([
    [{ value: 1, min: 0, max: 3 }, 3.01, '3.01 is above the maximum of 3'],
    [{ value: 1, min: 0, max: 3 }, -1, '-1 is below the minimum of 0'],
    [{ value: 1 }, NaN, 'NaN is not a number'],
    [{ value: 1 }, '2', '"2" is not a number'],
    [{ value: 1 }, null, 'nothing is not a number'],
    [{ value: 1 }, [1], 'expected one value of dtype double, not a list'],
    [{ value: 1, dtype: 'int' }, 1.5, '1.5 is not a whole number'],
    [{ value: 1, dtype: 'int' }, 2 ** 31, '2147483648 does not fit in 32 bits'],
    [{ value: 1n }, 2n ** 63n, '9223372036854775808 does not fit in 64 bits'],
    [{ value: true }, 1, '1 is not true or false'],
    [{ value: 'trot', options: ['walk', 'trot'] }, 'run', '"run" is not one of "walk", "trot"'],
    [{ value: [1], min: 0, max: 1 }, [0, 2], 'item 2: 2 is above the maximum of 1'],
    [{ value: [1], dtype: 'vector' }, 1, 'expected a list of dtype vector<double>, not 1'],
    [{ value: ['a'] }, ['a', 1], 'item 2: 1 is not text'],
    [{ value: [true] }, [[true]], 'item 1: a list is not true or false'],
    [{ value: [1] }, new Float64Array(100_001), 'a list may have at most 100,000 items'],
    [{ value: 1, readOnly: true }, 1, 'it is read-only'],
  ])('refusal %#: the editor and the tree give the same reason', (declaration, value, reason) => {
    const parameter = tree().declare('x', declaration);
    const before = parameter.describe();
    expect(checkValue(structuredClone(before), value)).toBe(reason);
    expect(() => (parameter.value = value)).toThrow(new ParameterError('x', reason));
    expect(parameter.describe()).toEqual(before);
  });

  test('bounds include their ends, and can be set from code like options', () => {
    const x = tree().declare('x', { value: 1, min: 0, max: 3 });
    for (const end of [0, 3]) x.value = end;
    x.setBounds(0, 10);
    x.setOptions(['1.0', 10]);
    for (const option of [1, 10]) x.value = option;
    expect(() => (x.value = 2)).toThrow('not one of');
    expect(() => x.setBounds(2, 1)).toThrow('no number lies between');
    expect(() => x.setBounds(NaN, 1)).toThrow('no number lies between');
  });

  test('a list cannot be changed behind the checks', () => {
    const given = [1, 2];
    const list = tree().declare('list', { value: given, min: 0, max: 5, options: [1, 2] });
    given[0] = 99;
    list.asNumbers()[0] = 99;
    list.asVector()[0] = 99;
    expect(() => (list.value[0] = 99)).toThrow(TypeError);
    expect(() => list.describe().options.push('99')).toThrow(TypeError);
    expect(list.value).toEqual([1, 2]);
  });

  test('several values are assigned together or not at all', () => {
    const root = tree('a: {value: 1, dtype: int}\nb: {value: 1, dtype: int, min: 0, max: 5}');
    const seen = [];
    root.onChange(() => seen.push(root.describe().map(({ value }) => value)));
    expect(() => root.assign({ a: 2, b: 6 })).toThrow('"b": 6 is above');
    expect(() => root.assign({ a: 2, c: 6 })).toThrow('"c": there is no such parameter');
    root.assign({ a: 3, b: 4 });
    expect(seen).toEqual([
      [3, 4],
      [3, 4],
    ]);
  });
});

test('reads cast to any compatible type, and refuse the rest', () => {
  const root = tree('{n: 1.0, v: 1.10, on: yes, text: "2.5", big: 9007199254740993, list: [1, 0]}');
  const read = (name) => root.parameter(name);
  expect([read('n').dtype, read('n').asInteger(), read('n').asBoolean()]).toEqual([
    'undefined',
    1,
    true,
  ]);
  expect([read('v').asNumber(), read('v').asString()]).toEqual([1.1, '1.10']);
  expect([read('on').value, read('on').asBoolean()]).toEqual(['yes', true]);
  expect(read('text').asNumber()).toBe(2.5);
  expect(read('big').asBigInt()).toBe(9007199254740993n);
  expect(read('list').asVector()).toEqual(Float64Array.of(1, 0));
  expect([read('list').asStrings(), read('list').asBooleans()]).toEqual([
    ['1', '0'],
    [true, false],
  ]);
  expect(() => read('v').asInteger()).toThrow('1.1 is not a whole number');
  expect(() => read('big').asInteger()).toThrow('too large');
  expect(() => read('on').asNumber()).toThrow('"yes" is not a number');
  expect(() => read('list').asNumber()).toThrow('expected one value');
});

describe('declaring', () => {
  test('keeps what a file gave, and warns where that is out of range', () => {
    const root = tree('\nspeed: 5.3\nserial: 007');
    const speed = root.declare('speed', { value: 4, min: 3, max: 5, unit: 'm/s' });
    expect(speed.describe()).toMatchObject({
      dtype: 'double',
      value: 5.3,
      default: 5.3,
      unit: 'm/s',
    });
    expect(root.declare('serial', { value: '' }).value).toBe('007');
    expect(root.warnings()).toMatchObject([{ line: 2, cause: expect.stringContaining('above') }]);
    speed.value = 4;
    expect(root.warnings()).toEqual([]);
    speed.reset();
    expect(speed.value).toBe(5.3);
  });

  test("refuses a file's value of the wrong kind, at its line", () => {
    expect(() => tree('\nkp: 0,5').declare('kp', { value: 1 })).toThrow(
      /params.yaml:2:5: .*with a point/,
    );
    expect(() => tree('kp: .nan').declare('kp', { value: 1, min: 0 })).toThrow('NaN');
  });

  test("never widens a file's bounds, and can change its own", () => {
    const root = tree('speed: {value: 1, dtype: double, min: -5, max: 2}');
    expect(root.declare('speed', { value: 1, min: 0, max: 3 })).toMatchObject({ min: 0, max: 2 });
    root.assign({ speed: 1.5 });
    expect(root.declare('speed', { value: 1, min: -1, max: 3 })).toMatchObject({
      min: -1,
      value: 1.5,
    });
  });

  test('keeps an assigned value only if the new rules allow it', () => {
    const root = tree('gain: {value: 1, dtype: int}');
    expect(root.declare('gain', { value: 0.5 })).toMatchObject({ dtype: 'double', value: 1 });
    root.parameter('kp').value = 40;
    expect(root.declare('kp', { value: 10, max: 50 }).value).toBe(40);
    expect(root.declare('kp', { value: 10, max: 20 }).value).toBe(10);
  });

  test('refuses a declaration that contradicts itself', () => {
    expect(() => tree().declare('x', { value: 9, max: 1 })).toThrow('cannot be declared');
    expect(() => tree().declare('x', { value: 'a', min: 0 })).toThrow('cannot have bounds');
    expect(() => tree().declare('x', { value: 1, dtype: 'real' })).toThrow('no dtype "real"');
    expect(() => tree().declare('', { value: 1 })).toThrow('cannot be empty');
  });
});

describe('notices', () => {
  test('a container hears of new parameters, values and rules in its own subtree', () => {
    const root = tree();
    const [onTree, onValue] = [vi.fn(), vi.fn()];
    const stop = root.container('a').onChange(onTree);
    root.container('ab').parameter('x', 1);
    const x = root.container('a').container('b').parameter('x', 1);
    x.onChange(onValue);
    x.value = 2;
    x.value = 2;
    x.setBounds(0, 5);
    stop();
    x.value = 3;
    expect(onTree.mock.calls.map(([{ path, value, max }]) => [path, value, max])).toEqual([
      ['b/x', 1, undefined],
      ['b/x', 2, undefined],
      ['b/x', 2, 5],
    ]);
    expect(onValue.mock.calls).toEqual([[2], [3]]);
  });

  test('a listener that throws silences no other', () => {
    const x = tree().parameter('x', 1);
    const later = vi.fn();
    x.onChange(() => {
      throw new Error('broken listener');
    });
    x.onChange(later);
    expect(() => (x.value = 2)).toThrow('broken listener');
    expect(later).toHaveBeenCalledWith(2);
  });

  test('after a listener corrects a value, the last notice has the correction', () => {
    const x = tree().parameter('x', 1);
    const later = vi.fn();
    x.onChange((value) => (x.value = Math.min(value, 5)));
    x.onChange(later);
    x.value = 9;
    expect(later).toHaveBeenLastCalledWith(5);
  });
});

test('a string has at most 2,097,152 characters', () => {
  const note = new ParameterContainer().declare('note', { value: '' });
  expect(() => (note.value = 'x'.repeat(2 ** 21 + 1))).toThrow('at most 2,097,152 characters');
});
