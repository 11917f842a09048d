import { expect, test } from 'vitest';
import { matches, parseTranscript } from './transcript.js';

test('a transcript is its files and commands, in order', () => {
  const markdown = "Why.\n```b file=M.mch\nMACHINE M\n```\n```\n% viab x --ltl 'G {a}'\none\n% cat y\n```\n";
  expect(parseTranscript(markdown)).toMatchObject([
    { file: 'M.mch', text: 'MACHINE M\n' },
    { words: ['viab', 'x', '--ltl', 'G {a}'], expected: 'one\n', start: markdown.indexOf('one') },
    { words: ['cat', 'y'], expected: '' },
  ]);
});

test.each([
  ['a\n...\nd\n', 'a\nb\nc\nd\n', true],
  ['a...c\n', 'abbc\n', true],
  ['a...c\n', 'a\nc\n', false],
  ['a.c\n', 'abc\n', false],
  ['a\n', 'a\nb\n', false],
  ['a\n...\n', 'a\nb\n[exit 1]\n', false],
  ['...\n[exit 1]\n', 'a\n[exit 1]\n', true],
])('%j against %j', (expected, actual, result) => expect(matches(expected, actual)).toBe(result));
