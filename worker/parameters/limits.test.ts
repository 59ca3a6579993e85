// The limits of a parameter file, each from just beyond it.
import { expect, it, onTestFinished, vi } from 'vitest';
import { Parser } from 'yaml';
import { expectLimit } from '../../testing/limits.ts';
import { ParameterContainer } from './container.ts';
import { parseYaml } from './yaml-tree.ts';

const load = (text) => new ParameterContainer().load(text);
const parse = (text) => parseYaml(text, 'a.yaml');
const list = (count, item) => `[${Array(count).fill(item).join()}]`;

it('2 MB', () => expectLimit(2 * 2 ** 20, 'at most 2 MB', (bytes) => load('#'.repeat(bytes))));

it('64 levels', () =>
  expectLimit(64, 'nested more than 64', (depth) =>
    load(`${'{a: '.repeat(depth)}1${'}'.repeat(depth)}`),
  ));

it('a path of 1,024 characters', () =>
  expectLimit(1024, '1,024 characters', (length) =>
    load(`${'k'.repeat(512)}: {${'k'.repeat(length - 513)}: 1}`),
  ));

it('a list of 100,000 items', () => {
  const root = new ParameterContainer();
  expect(() => root.load(`a: ${list(100_001, 1)}`)).toThrow(
    'at most 100,000 items. Keep large data',
  );
  expect(root.describe()).toEqual([]);
});

it('500,000 keys and values, with aliases expanded', () =>
  expectLimit(500_000, 'more than 500,000 keys and values', (count) =>
    // The outer list, 499 of 1,000 with their items, and the rest one by one.
    parse(`[&a ${list(999, 1)}, ${'*a,'.repeat(498)} ${'1,'.repeat(count - 499_001)}]`),
  ));

it('32,000,000 characters, with aliases expanded', () =>
  expectLimit(32_000_000, 'more than 32,000,000 characters', (count) =>
    parse(`[&a ${'x'.repeat(100_000)}, ${'*a,'.repeat(318)} ${'x'.repeat(count - 31_900_000)}]`),
  ));

it('counts the keys and values of a long file before the slow parser sees it', () => {
  const next = vi.spyOn(Parser.prototype, 'next');
  onTestFinished(() => next.mockRestore());
  expect(() => parse('a:\n'.repeat(250_001))).toThrow(/^a.yaml:250001: .* more than 500,000 keys/);
  expect(next).not.toHaveBeenCalled();
});
