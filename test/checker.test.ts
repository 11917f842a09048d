import { explore, simulate } from '@viab/explore';
import { readMachine } from '@viab/front-b';
import { showValue, textOf } from '@viab/ir';
import { describe, expect, test } from 'vitest';

const modelOf = (clauses) => readMachine({ path: 'M.mch', text: `MACHINE M ${clauses} END` }, {}).model;
const check = (clauses, options) => explore(modelOf(clauses), options).outcome;
const solve = (names, predicate, more = '') =>
  check(`DEFINITIONS VIAB_MAY_STOP == btrue ${more} CONSTANTS ${names} PROPERTIES ${predicate}`);
const counter = (operations, invariant = 'n : INTEGER') =>
  `VARIABLES n INVARIANT ${invariant} INITIALISATION n := 0 OPERATIONS ${operations}`;

describe('the planner finds every solution without listing a type', () => {
  test.each([
    ['x, y', 'x : NATURAL & y : NATURAL & x < y & y < 4', 6],
    ['x, y', 'x : NATURAL1 & y : NATURAL1 & x + y = 10', 9],
    ['x', 'x : INTEGER & 3 * x + 1 = 1000000', 1],
    ['x', 'x : NATURAL & x * x = 144', 1],
    ['x', 'x : INTEGER & x * x < 10', 7],
    ['x, y', 'x : NATURAL1 & y : NATURAL1 & x * y = 12', 6],
    ['x', 'x = 1 or x = 2 or x = 1', 2],
    ['x, b', 'b : BOOL & (b = TRUE => x = 1) & (b = FALSE => x = 2)', 2],
    ['x', '#y.(y : 1..5 & x = y / 2)', 3],
    ['x, y', 'x |-> y : {1 |-> 2, 2 |-> 3, 3 |-> 3} & x /= y', 2],
    ['r', "r : struct(a : NATURAL, b : BOOL) & r'a < 2", 4],
    ['s', 's : seq(BOOL) & size(s) <= 2', 7],
    ['f', 'f : 1..3 --> NATURAL & !i.(i : 1..3 => f(i) = i * i)', 1],
    ['f', 'f : BOOL --> INTEGER & f(TRUE) = 7 & f(FALSE) = -7', 1],
    ['f', 'f : INTEGER +-> BOOL & dom(f) = {5, 500}', 4],
    ['q', 'q : perm(1..8) & !(i, j).(i : 1..8 & j : 1..8 & i < j => q(i) - q(j) /: {i - j, j - i})', 92],
    ['x', 'x : {y | y : NATURAL & y mod 2 = 0} /\\ 1..9', 4],
    ['x', 'x : NATURAL - {0, 1} & x <= 3', 2],
    ['x', 'x : 2 ** 70 .. 2 ** 70 + 2', 3],
    ['s', 's <: 1..30 & card(s) = 2', 435],
    ['x', 'x : INTEGER & (x = 0 or (x : 0..3 & 6 / x = 2))', 2],
  ])('%s such that %s', (names, predicate, states) => {
    expect(solve(names, predicate)).toMatchObject({ verdict: 'ok', states });
  });

  test('assumptions with no solution name the conjunct that fails', () => {
    const { verdict, diagnostics } = solve('x', 'x : 1..3 & x > 1 & x * x = 5');
    expect([verdict, textOf(diagnostics[0].span)]).toEqual(['assumption', 'x * x = 5']);
  });
});

describe('infinite and recursive constants', () => {
  test.each([
    ['f', 'f = %x.(x : INTEGER | x + 1) & f : INTEGER --> INTEGER & f(41) = 42 & f[{1, 2}] = {2, 3}'],
    ['f', 'f = %x.(x : NATURAL | x * x) & f : NATURAL --> NATURAL & (f <+ {1 |-> 7})(1) = 7'],
    [
      'f',
      'f = %n.(n : NATURAL | IF n = 0 THEN 1 ELSE n * f(n - 1) END) & f(25) = 15511210043330985984000000',
    ],
    [
      'f',
      'f = {n, m | n : NATURAL & (n < 2 => m = n) & (n >= 2 => m = f(n - 1) + f(n - 2))} & f(60) = 1548008755920',
    ],
    ['s', 's = {x | x : NATURAL & x mod 2 = 0} & 4 : s & 5 /: s & s /\\ 1..5 = {2, 4} & s <: NATURAL'],
    [
      's',
      's = 9 & !x.(x : INTEGER => (x > 0 & x < s => x * x < 65)) & !y.(y : NATURAL => y > 3 or y * y < 10)',
    ],
    ['f', 'f : INTEGER <-> INTEGER & f = {0 |-> 0} \\/ %x.(x : NATURAL1 | 1 - f(x - 1)) & f(5) = 1'],
    ['f', 'f = {0 |-> 1} \\/ %x.(x : 1..5 | 2 * f(x - 1)) & f(5) = 32 & card(f) = 6'],
    ['s', 's = POW(1..100) & {7} : s & card(s) = 2 ** 100'],
    ['s', 's = 1 & NATURAL1 <<: NATURAL & NATURAL /: FIN(INTEGER) & NATURAL : POW(INTEGER)'],
    ['s', 's = 1 & LET t BE t = NATURAL IN 3 : t END & #u.(u = NATURAL1 & 0 /: u)'],
  ])('%s with %s', (names, predicate) => {
    expect(solve(names, predicate)).toMatchObject({ verdict: 'ok', states: 1 });
  });
});

describe('a search that leaves something out is never ok', () => {
  test('a parameter with no bound is named', () => {
    const { verdict, diagnostics } = check(counter('set(k) = PRE k : NATURAL THEN n := k mod 2 END'));
    expect([verdict, diagnostics[0].message]).toEqual([
      'incomplete',
      'cannot enumerate `k`: it has no upper bound',
    ]);
  });

  test('a violation within the window is still found', () => {
    expect(check(counter('set(k) = PRE k : NATURAL THEN n := k END', 'n /= 2')).verdict).toBe('invariant');
  });

  test('a state whose steps may lie outside the window is no deadlock', () => {
    expect(check(counter('set(k) = PRE k : NATURAL & k mod 100 = 99 THEN n := k END')).verdict).toBe(
      'incomplete',
    );
  });

  test('a quantifier over all integers is settled only by an instance', () => {
    expect(check(counter('a = skip', 'n : INTEGER & !k.(k : NATURAL => k mod 7 /= 6 + n)')).verdict).toBe(
      'incomplete',
    );
    expect(check(counter('a = skip', 'n : INTEGER & !k.(k : NATURAL => k mod 7 /= 2 + n)')).verdict).toBe(
      'invariant',
    );
  });

  test('a range that is finite but endless is cut too', () => {
    const { verdict, diagnostics } = solve('y', 'y : 1..1000000000000000 & y * y * y = 10 ** 42');
    expect([verdict, diagnostics[0].message]).toEqual([
      'incomplete',
      'cannot enumerate `y`: its range is too large',
    ]);
  });

  test('a step that spins for ever is no deadlock', () => {
    const { verdict, diagnostics } = check(counter('spin = WHILE n < 2 DO n := 1 - n INVARIANT btrue END'));
    expect([verdict, diagnostics[0].message]).toEqual(['incomplete', 'this loop does not seem to end']);
  });

  test.each([{ maxStates: 100 }, { timeLimitSeconds: 0.05 }])('%o', (limit) => {
    expect(check(counter('up = n := n + 1'), limit).verdict).toBe('incomplete');
  });
});

describe('verdicts come with a shortest trace', () => {
  const moves = 'one = PRE n < 9 THEN n := n + 1 END; three = PRE n < 7 THEN n := n + 3 END';
  test.each([
    ['invariant', counter(moves, 'n : 0..6'), '0 1 4 7'],
    ['deadlock', counter(moves), '0 3 6 9'],
    ['assertion', `${counter(moves)} ASSERTIONS n /= 4`, '0 1 4'],
    ['goal', `${counter(moves)} DEFINITIONS GOAL == n = 6`, '0 3 6'],
    ['well-definedness', counter(`${moves}; bad = SELECT 1 / (n - 3) = 5 THEN skip END`), '0 3'],
    ['assertion', counter(`${moves}; bad = ASSERT n /= 2 THEN skip END`), '0 1 2'],
    ['assertion', counter('spin = WHILE n < 3 DO skip INVARIANT n : 0..3 VARIANT 3 - n END'), '0'],
  ])('%s', (verdict, clauses, values) => {
    const outcome = check(clauses);
    expect(outcome.verdict).toBe(verdict);
    expect(outcome.trace.states.map(({ state }) => showValue(state.get('n'))).join(' ')).toBe(values);
  });
});

test('a step that two ways lead to counts once', () => {
  const simulator = simulate(
    modelOf(counter('r <-- pick = ANY k WHERE k : 1..40 THEN r, n := k mod 2, 1 END')),
  );
  const steps = simulator.successors(simulator.initialStates()[0]);
  expect(steps.map(({ step }) => step.results)).toEqual([[1n], [0n]]);
});
