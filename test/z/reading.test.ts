import { join } from 'node:path';
import { read } from '@viab/front-z';
import { describe, expect, test } from 'vitest';
import { inFolder } from '../support/viab.js';
import { ISO, readZ, refusalOf, tex, zed } from './support.js';

const S = tex`S \defs [ x: \nat ]`;
const box = (environment: string, text: string) => `\\begin{${environment}}${text}\\end{${environment}}\n`;

describe('accepts', () => {
  test.each([
    ['layout', zed(tex`a == 1 + \\ \t1 \quad 2~\, {} \\ \t2 + 3. \also b == a,`)],
    [
      'comments and hidden lines',
      `50\\% of it % \\begin{zed}\n%% ${box('zed', '[A] % [A]\n%% \\\\ [B]\n')}${zed('c == B')}`,
    ],
    ['an unchecked box', `%%unchecked\n${zed(tex`\ldots`)}${zed('[A]')}`],
    [
      'Z that is only quoted',
      `${box('verbatim', zed('x ='))}\\verb|\\begin{zed}| \\newcommand{\\open}{\\begin{zed}}${zed('[A]')}`,
    ],
    ['the syntax environment', box('syntax', tex`T & ::= & a \\ & | & b \ldata T \rdata`)],
    ['ignored macros', `%%ignore \\pad\n${zed(tex`a == \pad 1`)}`],
    ['a macro as a name', zed(tex`\alpha == 1`, tex`\alpha + 1 = 2`)],
    ['a subscript beside an underscore', zed(tex`x_1 == 1`, tex`x\_1 == \{ x_1 \}`)],
    [
      'a postfix operator',
      `%%postop \\twice\n${box('axdef', tex`\_ \twice: \nat \fun \nat \where 1 \twice = 2`)}`,
    ],
    [
      'a Delta of its own',
      zed(S, tex`\Delta S \defs [ S; S'; n: \nat ]`, tex`T \defs [ \Delta S | n = x' ]`),
    ],
    ['a conjecture', ISO + zed(tex`[X] \vdash? \forall x: X @ x = x`)],
    ['a name of the bag toolkit in ISO Z', ISO + zed('count == 1')],
  ])('%s', (_, text) => expect(refusalOf(text)).toBe('accepted'));
});

describe('refuses', () => {
  test.each([
    ['Only prose.', 'Z001 1:1 there is no Z in spec.tex'],
    [
      'a\n\\begin{zed} [A]\n\\begin{zed}',
      'Z002 2:1 this `zed` environment is not closed: \\begin{zed} comes first',
    ],
    [
      '\\begin{axdef} x: \\nat % \\end{axdef}',
      'Z002 1:1 this `axdef` environment is not closed: the file ends first',
    ],
    [box('zsection', tex`\SECTION a \parents lost`), 'Z003 1:37 cannot find the section `lost`'],
    [zed('[A]') + box('circus', tex`\circchannel c`), 'Z004 4:1 this is a Circus document'],
    [zed('a == #'), 'Z010 2:6 `#` cannot stand in a formula'],
    [zed('MAX_SIZE == 1'), 'Z010 2:1 the `_` in `MAX_SIZE`'],
    [zed('a == (1 + )'), 'Z011 2:11 unexpected `)`'],
    [zed('a == 1 +'), 'Z011 3:1 unexpected end'],
    [zed('a == { 1 }'), 'Z011 2:6 unexpected `{`'],
    [zed(tex`a == \langle 1 \rbag`), 'Z011 2:16 `\\rbag` does not close `\\langle`'],
    [zed('a == 4 / 2'), 'Z011 2:6 `/` stands only in a renaming'],
    [zed(tex`S' \defs [ x: \nat ]`), 'Z011 2:1 the name of a schema cannot be decorated'],
    [`%%inop \\op\n${zed('[A]')}`, 'Z012 1:8 `%%inop` must end with a priority'],
    [box('axdef', tex`\_ \op \_: \nat`), 'Z012 1:14 the word beside this'],
    [zed(tex`a == 1 \times 2`), 'Z013 2:8 unknown macro `\\times`'],
    [zed(tex`a == \mbox{b}`), 'Z013 2:6 unknown macro `\\mbox`'],
    [zed('a == b', 'b == 1'), 'Z020 2:6 `b` is not declared'],
    [zed(tex`T \defs [ x: \nat; y: 1 \upto x ]`), 'Z020 2:31 `x` is not declared'],
    [zed(S, 'S'), 'Z020 3:1 `x`, a component of this schema, is not declared here'],
    [zed(tex`T \defs [ \Xi U ]`), 'Z020 2:11 there is no schema `U`'],
    [zed('[A]', 'B ::= A'), 'Z021 3:7 `A` is already declared, at spec.tex:2'],
    [zed('max == 3'), 'Z021 2:1 `max` is already declared, in the toolkit'],
    [zed(tex`1 = \{1\}`), 'Z022 2:1 the sides of this equation have different types, ℤ and ℙ ℤ'],
    [zed(tex`a == \{1\} \cup 2`), 'Z022 2:17 this operand of `\\cup` has type ℤ, where ℙ ℤ is needed'],
    [zed(tex`(1, 2, 3) = ((1, 2), 3)`), 'Z022 2:1 the sides'],
    [zed(S, tex`T \defs S \lor [ x: \power \nat ]`), 'Z022 3:9 `x` is declared with two types'],
    [zed(S, tex`T \defs [ x': \power \nat ] \semi S`), "Z022 3:9 `x'` has type ℙ ℤ"],
    [ISO + zed(tex`\{1\} = \emptyset = \{\{1\}\}`), 'Z022 2:9 the sides'],
    [zed('1 + 1'), 'Z023 2:1 expected a predicate'],
    [zed('a == 1 = 1'), 'Z023 2:6 expected an expression'],
    [zed(tex`T \defs 1`), 'Z023 2:9 expected a schema'],
    [zed(tex`\emptyset = \emptyset`), 'Z024 2:1 the type of this is not determined'],
    [zed(S, tex`T \defs S \hide (y)`), 'Z025 3:18 the schema has no component `y` to hide'],
    [zed(S, tex`T \defs S[z/y]`), 'Z025 3:13 the schema has no component `y` to rename'],
    [zed(S, tex`\forall s: S @ s.y = 1`), 'Z025 3:16 this has type [x: ℤ], which has no component `y`'],
    [zed(tex`G[X] \defs [ x: X ]`, tex`T \defs [ G | x = 1 ]`), 'Z026 3:11 `G` takes one generic parameter'],
  ])('%j', (text, expected) => expect(refusalOf(text).slice(0, expected.length)).toBe(expected));
});

test('a line that only looks like a directive is warned of', () => {
  const { diagnostics } = readZ(`%%inpo \\op 3\n${zed('[A]')}`, { lintOnly: true });
  expect(diagnostics.map(({ code }) => code)).toEqual(['Z005']);
});

describe('other files', () => {
  const lint = (files: Record<string, string>, folders: string[] = []) =>
    inFolder(files, (root) =>
      read(join(root, 'main.tex'), { lintOnly: true, searchPath: folders.map((each) => join(root, each)) }),
    );
  const section = (header: string) => box('zsection', `\\SECTION ${header}`);

  test('\\input is followed, and a missing file is warned of', async () => {
    const files = {
      'main.tex': `\\input{parts/types}\n\\input figure\n${zed('b == A')}`,
      'parts/types.tex': zed('[A]'),
    };
    expect((await lint(files)).diagnostics.map(({ message }) => message)).toEqual([
      'cannot find `figure`, so any Z in it is left out',
    ]);
  });

  test('a file may not include itself', () =>
    expect(lint({ 'main.tex': '\\input{main}' })).rejects.toThrow('needed in order to read itself'));

  test('a section sees its parents, which may be on the search path, and not its siblings', async () => {
    const parent = { 'lib/base.tex': section('base') + zed('[A]') };
    const siblings = `${section('left \\parents base')}${zed('x == A')}${section('right \\parents base')}`;
    expect((await lint({ ...parent, 'main.tex': siblings + zed('x == 1') }, ['lib'])).diagnostics).toEqual(
      [],
    );
    await expect(lint({ ...parent, 'main.tex': siblings + zed('y == x') }, ['lib'])).rejects.toThrow(
      '`x` is not declared',
    );
  });
});
