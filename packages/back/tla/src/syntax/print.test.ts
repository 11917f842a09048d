import { Namer, render } from '@viab/pretty';
import { expect, test } from 'vitest';
import { Printer } from './print.js';
import { spellingBeside } from './spelling.js';
import {
  and,
  conditional,
  implies,
  infix,
  integer,
  not,
  or,
  over,
  prefix,
  set,
  text,
  type Tla,
} from './tree.js';

const [a, b, c] = ['a', 'b', 'c'].map((name) => text(name));
const print = (node: Tla, width = 100) =>
  render(new Printer(new Namer(spellingBeside(new Set()))).formula(node), 0, width);

test.each([
  [infix(infix(a, '-', b), '-', c), 'a - b - c'],
  [infix(a, '-', infix(b, '-', c)), 'a - (b - c)'],
  [infix(infix(a, '*', b), '+', c), 'a * b + c'],
  [infix(infix(a, '%', b), '+', c), '(a % b) + c'],
  [infix(infix(a, '\\cup', b), '\\cap', c), '(a \\cup b) \\cap c'],
  [infix(infix(a, '\\X', b), '\\X', c), '(a \\X b) \\X c'],
  [infix(integer(-7), '\\div', b), '(-7) \\div b'],
  [infix(a, '-', integer(-1)), 'a - -1'],
  [prefix('-', integer(-1)), '-(-1)'],
  [integer(-(2n ** 31n)), '-2147483647 - 1'],
  [infix(prefix('SUBSET', a), '\\', b), '(SUBSET a) \\ b'],
  [and([or([a, b]), c]), '(a \\/ b) /\\ c'],
  [and([infix(a, '=', conditional(a, b, c)), c]), '(a = IF a THEN b ELSE c) /\\ c'],
  [and([c, infix(a, '=', conditional(a, b, c))]), 'c /\\ a = IF a THEN b ELSE c'],
  [not(infix(a, '\\in', b)), 'a \\notin b'],
  [set([infix(a, '\\in', b)]), '{(a \\in b)}'],
])('parentheses stand only where they are needed: %#', (node, expected) =>
  expect(print(node)).toBe(expected),
);

test('a bound name is changed where it would hide another, or is reserved', () => {
  const nested = over('\\A', 'x', a, (x) =>
    over('\\E', 'x', b, (y) => over('\\A', 'Len', c, (z) => set([x, y, z]))),
  );
  expect(print(nested)).toBe('\\A x \\in a : \\E x_1 \\in b : \\A Len_1 \\in c : {x, x_1, Len_1}');
});

test('a long junction is a bulleted list, closed off from an operator that follows', () => {
  const [first, second] = ['first', 'second'].map((name) => text(name));
  expect(print(implies(and([first, or([first, second])]), c), 16).split('\n')).toEqual([
    '(/\\ first',
    ' /\\ \\/ first',
    '    \\/ second) =>',
    '  c',
  ]);
});
