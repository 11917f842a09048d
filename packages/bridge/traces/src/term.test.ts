import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { agreesExactly, agreesLoosely } from './agree.js';
import { parseTerm } from './parse-term.js';
import { showTerm, type Term } from './term.js';

const term = (text: string) => parseTerm(text)!;

const { any: terms } = fc.letrec<{ any: Term }>((tie) => ({
  any: fc.oneof(
    { maxDepth: 3 },
    fc.bigInt(),
    fc.boolean(),
    fc.string(),
    fc.constantFrom('p1', 'nil').map((name) => ({ kind: 'name' as const, name })),
    fc.array(tie('any'), { maxLength: 3 }).map((items) => ({ kind: 'set' as const, items })),
    fc
      .uniqueArray(fc.tuple(tie('any'), tie('any')), { maxLength: 3, selector: ([key]) => showTerm(key) })
      .map((entries) => ({ kind: 'function' as const, entries })),
  ),
}));

test('what is shown reads back as the same value', () => {
  const readsBack = (value: Term) => showTerm(term(showTerm(value))) === showTerm(value);
  fc.assert(fc.property(terms, readsBack), { seed: 1, numRuns: 300 });
});

test.each(['', '{1, 2', '<<1 2>>', '[a |-> ]', '(1 :> 2 @@ 3)', '"open', '1 2', '1..x', '0..99999999999'])(
  '%j is no value',
  (text) => expect(parseTerm(text)).toBeUndefined(),
);

test.each([
  ['{2, 1}', '1..2', true],
  ['(1 :> "a" @@ 2 :> "b")', '<<"a", "b">>', true],
  ['("a" :> 1 @@ "b" :> -2)', '[b |-> -2,\n   a |-> 1]', true],
  ['<<1, 2>>', '<<2, 1>>', false],
  ['p1', '"p1"', false],
  ['{}', '<<>>', false],
  ['TRUE', '"TRUE"', false],
])('in TLA+, %s = %s is %s', (a, b, same) => expect(agreesExactly(term(a), term(b))).toBe(same));

describe('a value from JSON', () => {
  const array = (...items: Term[]): Term => ({ kind: 'array', items });
  const object = (fields: Record<string, Term>): Term => ({
    kind: 'object',
    entries: Object.entries(fields),
  });

  test.each<[Term, string, boolean]>([
    [array(2n, 1n), '{1, 2}', true],
    [array(2n, 1n), '<<2, 1>>', true],
    [array(2n, 1n), '<<1, 2>>', false],
    [array(1n, 1n), '{1, 2}', false],
    [array('a'), '{<<1, "a">>}', true],
    ['p1', 'p1', true],
    ['ModelValue_p1', 'p1', true],
    ['1', '1', false],
    [object({ p1: true }), '(p1 :> TRUE)', true],
    [object({ '<<0, 1>>': 5n }), '(<<0, 1>> :> 5)', true],
    [object({ '0': 5n }), '{<<0, 5>>}', true],
    [object({ a: 1n }), '[a |-> 1, b |-> 2]', false],
  ])('case %#', (recorded, actual, agrees) => expect(agreesLoosely(recorded, term(actual))).toBe(agrees));
});
