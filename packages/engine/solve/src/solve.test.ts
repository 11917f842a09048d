import { spawnSync } from 'node:child_process';
import { INTEGER, IllDefined, build, givenType, relationType, setType, showValue, NOWHERE } from '@viab/ir';
import type { Declaration, Expr, OperatorName } from '@viab/ir';
import { describe, expect, test } from 'vitest';
import { solve, toDimacs, type Problem, type SolveOptions } from './index.js';

const { integer, name, declare } = build;
const op = (operator: OperatorName, ...args: Expr[]) => build.op(operator, args);
const range = (low: number, high: number) => op('interval', integer(low), integer(high));
const hasCadical = spawnSync('cadical', ['--version']).status === 0;

const NODE = givenType('Node');
const nodes = build.carrier(NODE);
const signature = build.model({
  name: 'M',
  sets: [{ name: 'Node', elements: ['a', 'b', 'c', 'd'], deferred: true, span: NOWHERE }],
});
const problem = (unknowns: Declaration[], ...facts: Expr[]): Problem => ({
  signature,
  unknowns,
  predicate: build.and(facts),
});
const all = (question: Problem, options?: SolveOptions) =>
  solve(question, { limit: Infinity, ...options })
    .solutions.map((solution) => [...solution.values()].map(showValue).join(' '))
    .sort();

const [x, y] = [declare('x', INTEGER), declare('y', INTEGER)];
const f = declare('f', relationType(INTEGER, INTEGER));
const s = declare('s', setType(NODE));
const injection = (from: number, to: number) =>
  problem([f], build.member(name(f), op('totalInjections', range(1, from), range(1, to))));

describe.each(['z3', 'cadical'] as const)('with %s', (solver) => {
  const check = test.skipIf(solver === 'cadical' && !hasCadical);

  check('all solutions are found, once each', () => {
    expect(all(injection(2, 3), { solver })).toHaveLength(6);
    expect(solve(injection(4, 3), { solver })).toMatchObject({ solutions: [], ending: 'exhausted' });
    expect(solve(injection(3, 3), { solver, limit: 2 })).toMatchObject({
      solutions: { length: 2 },
      ending: 'limit',
    });
  });

  check('running out of time is not the absence of a solution, and the solver still works after it', () => {
    expect(solve(injection(19, 18), { solver, timeLimitSeconds: 1 })).toMatchObject({
      solutions: [],
      ending: 'time',
    });
    expect(solve(injection(3, 3), { solver }).solutions).toHaveLength(1);
  });
});

test('wide integers are multiplied and divided exactly', () => {
  const factors = problem(
    [x, y],
    build.member(name(x), range(-2000, 2000)),
    build.member(name(y), range(2, 2000)),
    build.equal(op('multiply', name(x), name(y)), integer(-1009 * 1013)),
    build.equal(op('divide', name(x), name(y)), integer(-1)),
  );
  expect(all(factors)).toEqual(['-1013 1009']);
});

test('symmetry is broken only on request, and only between elements that are alike', () => {
  const pairs = [build.equal(op('card', name(s)), integer(2))];
  expect(all(problem([s], ...pairs))).toHaveLength(6);
  expect(all(problem([s], ...pairs), { breakSymmetry: true })).toEqual(['{a,b}']);
  const withD = build.member(build.element('Node', 3), name(s));
  expect(all(problem([s], ...pairs, withD), { breakSymmetry: true })).toEqual(['{a,d}']);
  const withoutLeast = op('notMember', op('choose', nodes), name(s));
  expect(all(problem([s], ...pairs, withoutLeast), { breakSymmetry: true })).toHaveLength(3);
});

test('an outer existential may range over many sets, and its witnesses are no solutions', () => {
  const injects = build.member(
    name(f),
    op('totalInjections', range(1, 5), op('interval', integer(1), name(x))),
  );
  expect(all(problem([x], build.member(name(x), range(3, 6)), build.exists([f], injects)))).toEqual([
    '5',
    '6',
  ]);
});

test('a universal over many sets is unsupported, with its variable named', () => {
  const claim = build.forall(
    [f],
    build.member(name(f), op('relations', range(1, 5), range(1, 5))),
    op('less', op('card', name(f)), name(x)),
  );
  const { ending, reason } = solve(problem([x], build.member(name(x), range(0, 30)), claim));
  expect([ending, reason?.message]).toEqual(['unsupported', expect.stringContaining('`f` ranges over sets')]);
});

test('an unknown with no bound is unsupported', () => {
  expect(solve(problem([x], op('less', integer(0), name(x)))).ending).toBe('unsupported');
});

test('ill-defined values are reported, unless a conjunct rules them out', () => {
  const facts = [
    build.member(name(x), range(0, 3)),
    build.equal(op('divide', integer(6), name(x)), integer(3)),
  ];
  expect(() => all(problem([x], ...facts))).toThrow(IllDefined);
  expect(all(problem([x], ...facts, op('notEqual', name(x), integer(0))))).toEqual(['2']);
});

test('the clauses say what their variables mean', () => {
  expect(toDimacs(problem([s], op('notEqual', name(s), build.set(NODE, []))))).toBe(
    'c 1 s has a\nc 2 s has b\nc 3 s has c\nc 4 s has d\np cnf 4 1\n1 2 3 4 0\n',
  );
});
