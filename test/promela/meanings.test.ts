// PROMELA_ASK_SPIN=1 npx vitest run test/promela/meanings.test.ts also has real Spin confirm the answers.
import { describe, expect, test } from 'vitest';
import { hasTool } from '../support/tools.js';
import { inFolder } from '../support/viab.js';
import { checkText } from './check.js';
import { MEANINGS } from './meanings.js';
import { UNOPTIMISED, buildPan, runPan } from './pan.js';

const answerOf = ({ verdict, states }: { verdict: string; states: number }) =>
  verdict === 'ok' ? states : verdict;

test.each(MEANINGS)('%s', (_, answer, text) => expect(answerOf(checkText(text))).toBe(answer));

describe.skipIf(!process.env.PROMELA_ASK_SPIN || !hasTool('spin'))('real Spin', () => {
  test.each(MEANINGS)('%s', (_, answer, text) =>
    inFolder({ 'model.pml': `${text}\n` }, async (folder) => {
      expect(await buildPan(folder, 'model.pml', UNOPTIMISED, ['-DSAFETY'])).toBe(true);
      expect(answerOf(await runPan(folder, 'model.pml', []))).toBe(answer);
    }),
  );
});

describe('errors that Spin finds as it runs', () => {
  test.each([
    ['byte a[2]; init { a[a[0] + 2] = 1 }', 'assertion', 'invalid array index'],
    ['proctype p() { run p(); end: false } init { run p() }', 'assertion', 'too many processes'],
    ['chan c = [0] of { bit }; init { d_step { skip; c!1 } }', 'assertion', 'rendezvous cannot start inside'],
    ['byte x; init { assert(1 % x < 2) }', 'well-definedness', 'division by zero'],
    ['byte x; init { x / 0 == 0 }', 'well-definedness', 'division by zero'],
  ])('%s is reported even without assertions', (text, verdict, message) => {
    const outcome = checkText(text, { selection: { assertions: false } });
    expect(outcome.verdict).toBe(verdict);
    expect(outcome.diagnostics[0].message).toContain(message);
  });
});

test('a hidden variable that carries a value stays in the state, with a warning', () => {
  const { verdict, warnings } = checkText('hidden byte h; init { h = 1; assert(h == 1) }');
  expect([verdict, ...warnings.map(({ code }) => code)]).toEqual(['ok', 'P020']);
});

test('a process whose pid is known has scalar variables, and the others share a table', () => {
  const kinds = (text: string) => new Set(checkText(text).model.variables.map(({ type }) => type.kind));
  const worker = 'proctype w() { byte k; k++ }';
  expect(kinds(`${worker} init { byte i; for (i : 1 .. 3) { run w() } }`)).not.toContain('set');
  expect(
    kinds(`${worker} byte n[2] = 3; init { do :: n[0] > 0 -> n[0]--; run w() :: else -> break od }`),
  ).toContain('set');
});

test('a very long atomic sequence', () => {
  const { verdict, states } = checkText(
    `int x; init { atomic { ${'x++; '.repeat(1500)} }; assert(x == 1500) }`,
  );
  expect([verdict, states]).toEqual(['ok', 4]);
});
