import { NOWHERE, error } from '@viab/ir';
import { expect, test } from 'vitest';
import { showDiagnostic } from './diagnostics.js';

function shown(text: string, part: string, length = part.length) {
  const start = text.indexOf(part);
  const span = { source: { path: 'M.mch', text }, start, end: start + length };
  return showDiagnostic(error('B001', 'wrong', span, 'mend it')).split('\n');
}

test('the place, the line, the carets and the way out', () => {
  expect(shown('one\n\t𝔹 two three\n', 'two')).toEqual([
    'error[B001]: wrong',
    ' --> M.mch:2:4',
    '2 |     𝔹 two three',
    '  |       ^^^',
    'help: mend it',
    '',
  ]);
});

test('a span of several lines is marked on its first, and an empty one gets a caret', () => {
  expect(shown('a bc\nde', 'bc\nde')[3]).toBe('  |   ^^');
  expect(shown('a bc', 'bc', 0)[3]).toBe('  |   ^');
});

test('a long line is cut around the place', () => {
  const [, , line, carets] = shown(`${'x'.repeat(5000)}here${'y'.repeat(5000)}`, 'here');
  expect(line.length).toBeLessThan(170);
  expect(carets.indexOf('^^^^')).toBe(line.indexOf('here'));
});

test('control characters do not reach the terminal', () => {
  expect(shown('a \x1b[2J b', 'b').join()).not.toContain('\x1b');
});

test('a node with no source has no place', () => {
  expect(showDiagnostic(error('C001', 'wrong', NOWHERE))).toBe('error[C001]: wrong\n');
});
