import { expect, test } from 'vitest';
import {
  Namer,
  align,
  applied,
  bracketed,
  group,
  ifBroken,
  indent,
  join,
  line,
  newline,
  render,
} from './index.js';

const words = ['alpha', 'beta', 'gamma', 'delta'];

test('a group takes all of its line breaks or none', () => {
  const doc = group('if', indent(line, join(line, words)));
  expect(render(doc, 0, 25)).toBe('if alpha beta gamma delta');
  expect(render(doc, 0, 24)).toBe('if\n  alpha\n  beta\n  gamma\n  delta');
});

test('text that follows a group on its line counts toward the width', () => {
  expect(render([group('a', line, 'b'), ')))'], 0, 5)).toBe('a\nb)))');
});

test('a list fills its lines, under its first item', () => {
  expect(render(['S = ', bracketed('{', words, '}')], 0, 18)).toBe('S = {alpha, beta,\n     gamma, delta}');
  expect(render(applied('function', words), 0, 18)).toBe('function(\n  alpha, beta,\n  gamma, delta)');
});

test('bullets line up wherever the list starts', () => {
  const list = (items: string[]) =>
    group(
      align(
        join(
          line,
          items.map((item) => [ifBroken('/\\ '), item]),
        ),
      ),
    );
  expect(render(['IF ', list(words.slice(0, 2))], 0, 10)).toBe('IF /\\ alpha\n   /\\ beta');
});

test('a newline breaks the groups around it, and blank lines carry no spaces', () => {
  expect(render(group('a', line, 'b', newline, newline, 'c'), 2)).toBe('  a\n  b\n\n  c');
});

test('a very long list needs no deep recursion', () => {
  const items = Array.from({ length: 100_000 }, (_, i) => String(i));
  expect(
    render(bracketed('{', items, '}'))
      .split('\n')
      .every((text) => text.length <= 100),
  ).toBe(true);
});

test('a repaired name never displaces one that needs no repair', () => {
  const namer = new Namer<string>({
    repair: (name) => name.replace('.', '_'),
    isReserved: (name) => name === 'IF',
  });
  const wishes = ['a.b', 'a_b', 'IF', 'IF_1'];
  namer.declare(wishes.map((name) => [name, name]));
  expect(wishes.map((name) => namer.name(name, name))).toEqual(['a_b_1', 'a_b', 'IF_2', 'IF_1']);
  expect(namer.suggest('x', (name) => name === 'x')).toBe('x_1');
});
