import { locate } from '@viab/ir';
import { expect, test } from 'vitest';
import { ExpansionBudget } from './lexemes.js';
import { Preprocessor } from './preprocess.js';
import { classify, implySemicolons } from './words.js';

const expand = (text: string) => new Preprocessor([], new ExpansionBudget()).run([{ path: 'm.pml', text }]);
const words = (lexemes: { text: string }[]) => lexemes.map(({ text }) => text).join(' ');

test.each([
  ['#define N 3\nN + N', '3 + 3'],
  ['#define F(a, b) b - a\nF((1, 2), F(3,\n4))', '4 - 3 - ( 1 , 2 )'],
  ['#define F (a)\nF(1)', '( a ) ( 1 )'],
  ['#define F(a) a\nF + F(F)(2)', 'F + F ( 2 )'],
  ['#define G F\n#define F(a) [a]\nG(1)', '[ 1 ]'],
  ['#define x x + 1\nx', 'x + 1'],
  ['#define N 1\n#undef N\nN', 'N'],
  ['#define N 2\n#define JOIN(a, b) a ## b\nJOIN(p, N) JOIN(, N)', 'pN 2'],
  ['#define SAY(e) #e\nSAY(a  < b)', '"a < b"'],
  ['#define P(f, ...) f(__VA_ARGS__)\nP(g, 1, 2)', 'g ( 1 , 2 )'],
  ['#define LONG a \\\n b /* c\n d */ e\nLONG', 'a b e'],
  ['#define N 4\n1..N "N" // N', '1 .. 4 "N"'],
  ["#if 0\nit's not code\n#if 1/0\n#endif\n#elif defined N || !defined(M)\nyes\n#else\nno\n#endif", 'yes'],
  ['#if (1 ? 0x10 : 0) == 020 && (0 && 1 / 0) == UNKNOWN\nyes\n#endif', 'yes'],
  ['#ifndef N\n#define N 1\n#endif\n#ifdef N\nN\n#endif', '1'],
])('%j expands to %j', (text, expected) => expect(words(expand(text))).toBe(expected));

test('what a macro gives is placed at its use, and its arguments where they stand', () => {
  const places = expand('#define F(a) x a\n\n  F(y)').map(({ span }) => locate(span));
  expect(places).toMatchObject([
    { line: 3, column: 3 },
    { line: 3, column: 5 },
  ]);
});

test.each([
  ['{ a\nb }', '{ a ; b }'],
  ['{ a +\nb\n&& c }', '{ a + b && c }'],
  ['{ (a\n- b) }', '{ ( a - b ) }'],
  ['{ a >\nb\nc?<d>\ne }', '{ a > b ; c ? < d > ; e }'],
  ['{ { a } b; { c }\nunless d }', '{ { a } ; b ; { c } unless d }'],
  ['ltl { a\nU b }', 'ltl { a U b }'],
])('%j has the semicolons of %j', (text, expected) =>
  expect(words(implySemicolons(classify(expand(text))))).toBe(expected),
);
