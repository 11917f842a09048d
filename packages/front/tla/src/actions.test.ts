import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { validate } from '@viab/ir';
import { Evaluator, Machine } from '@viab/values';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { read } from './index.js';

type State = readonly number[];

/** An action with its meaning as a relation; `k` is the innermost bound variable. */
interface Action {
  readonly text: string;
  readonly holds: (before: State, after: State, k: number) => boolean;
}

const NAMES = ['x', 'y', 'z'];
const RANGE = [0, 1, 2];
const STATES = RANGE.flatMap((x) => RANGE.flatMap((y) => RANGE.map((z) => [x, y, z])));
const variable = fc.nat(2);

const atoms = fc.tuple(variable, variable).chain(([i, j]) => {
  const [v, w] = [NAMES[i], NAMES[j]];
  return fc.constantFrom<Action>(
    { text: `${v}' = (${w} + k) % 3`, holds: (s, t, k) => t[i] === (s[j] + k) % 3 },
    { text: `${v}' \\in 0..${w}`, holds: (s, t) => t[i] <= s[j] },
    { text: `UNCHANGED ${v}`, holds: (s, t) => t[i] === s[i] },
    { text: `(${v}' \\in 1..2 /\\ ${w}' = ${v}')`, holds: (_, t) => t[i] > 0 && t[j] === t[i] },
    { text: `${v} <= ${j}`, holds: (s) => s[i] <= j },
    i + j === 0 ? { text: 'FALSE', holds: () => false } : { text: 'TRUE', holds: () => true },
  );
});

const { action: actions } = fc.letrec<{ action: Action }>((tie) => {
  const two = fc.tuple(tie('action'), tie('action'));
  const combined = two.chain(([a, b]) =>
    fc.constantFrom<Action>(
      { text: `(${a.text} /\\ ${b.text})`, holds: (...at) => a.holds(...at) && b.holds(...at) },
      { text: `(${a.text} \\/ ${b.text})`, holds: (...at) => a.holds(...at) || b.holds(...at) },
      {
        text: `(IF x = k THEN ${a.text} ELSE ${b.text})`,
        holds: (s, t, k) => (s[0] === k ? a : b).holds(s, t, k),
      },
      {
        text: `(\\E k \\in 1..y : ${a.text})`,
        holds: (s, t) => [1, 2].some((k) => k <= s[1] && a.holds(s, t, k)),
      },
    ),
  );
  return { action: fc.oneof({ maxDepth: 3 }, atoms, { arbitrary: combined, weight: 4 }) };
});

const folder = mkdtempSync(join(tmpdir(), 'viab-tla-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('the operations and ENABLED agree with the action as a relation', () => {
  const property = fc.property(fc.array(actions, { minLength: 1, maxLength: 3 }), (conjuncts) => {
    const settled = NAMES.map((name) => `${name}' \\in 0..2`);
    const next = `((${[...conjuncts.map(({ text }) => text), ...settled].join(' /\\ ')}) \\/ FALSE) /\\ x' # z'`;
    const body = `EXTENDS Naturals VARIABLES x, y, z k == 0 Init == x = 0 /\\ y = 0 /\\ z = 0
      Next == ${next} Can == ENABLED Next`;
    writeFileSync(join(folder, 'M.tla'), `---- MODULE M ----\n${body}\n====`);
    writeFileSync(join(folder, 'M.cfg'), 'INIT Init NEXT Next INVARIANT Can');
    const { model } = read(join(folder, 'M.tla'), {});
    validate(model);
    for (const before of STATES.filter((_, i) => i % 4 === 0)) {
      const valuation = new Map(NAMES.map((name, i) => [name, BigInt(before[i])]));
      const found = new Machine(model)
        .successors(valuation)
        .map(({ state }) => NAMES.map((name) => state.get(name)).join());
      const wanted = STATES.filter(
        (after) => after[0] !== after[2] && conjuncts.every(({ holds }) => holds(before, after, 0)),
      );
      expect([...new Set(found)].sort()).toEqual(wanted.map(String));
      expect(new Evaluator(model).evaluate(model.invariants[0].predicate, valuation)).toBe(wanted.length > 0);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 60 });
});
