import {
  AssertionFailed,
  BOOLEAN,
  INTEGER,
  IllDefined,
  NOWHERE,
  Undecided,
  build as b,
  freeType,
  pairType,
  setType,
  showValue,
} from '@viab/ir';
import { describe, expect, it } from 'vitest';
import { Evaluator, Machine, exploreReference, literal } from './index.js';

const n = b.integer;
const op = (name, ...args) => b.op(name, args);
const ints = (...items) =>
  b.set(
    INTEGER,
    items.map((item) => n(item)),
  );
const list = (...items) =>
  b.sequence(
    INTEGER,
    items.map((item) => n(item)),
  );
const rel = (...pairs) =>
  b.set(
    pairType(INTEGER, INTEGER),
    pairs.map(([l, r]) => b.pair(n(l), n(r))),
  );
const [x, y] = ['x', 'y'].map((name) => b.declare(name, INTEGER));
const [X, Y] = [b.name(x), b.name(y)];
const range = (low, high) => op('interval', n(low), n(high));
const broken = op('divide', n(1), n(0));

const tree = {
  name: 'Tree',
  span: NOWHERE,
  variants: [{ name: 'leaf' }, { name: 'node', payload: setType(freeType('Tree')) }],
};
const callOf = (name, ...args) => ({ kind: 'call', name, args, type: INTEGER, span: NOWHERE });
const definitions = [
  { name: 'firstOf', span: NOWHERE, parameters: [x, y], body: X },
  {
    name: 'factorial',
    span: NOWHERE,
    parameters: [x, y],
    body: b.conditional(
      b.equal(X, n(0)),
      n(1),
      op('multiply', X, callOf('factorial', op('subtract', X, n(1)), Y)),
    ),
  },
];
const evaluator = new Evaluator({ sets: [], freeTypes: [tree], definitions });

describe('formulas', () => {
  it.each([
    ['-3', op('divide', n(-7), n(2))],
    ['18446744073709551616', op('power', n(2), n(64))],
    ['-1', op('power', n(-1), n(10n ** 20n + 1n))],
    ['6', op('card', op('totalInjections', ints(1, 2), ints(1, 2, 3)))],
    ['7', op('card', op('totalSurjectiveRelations', ints(1, 2), ints(1, 2)))],
    ['16', op('card', op('injectiveSequences', ints(1, 2, 3)))],
    ['{(1|->2),(1|->3),(2|->3)}', op('transitiveClosure', rel([1, 2], [2, 3]))],
    ['{(1|->2),(2|->1)}', op('iterate', rel([1, 2], [2, 1]), n(5))],
    ['{(1|->5),(2|->3)}', op('override', rel([1, 2], [1, 4], [2, 3]), rel([1, 5]))],
    ['3', b.apply(rel([1, 2], [1, 4], [2, 3]), n(2))],
    ['{(1|->9)}', op('drop', list(7, 8, 9), n(2))],
    ['TRUE', b.member(list(1, 2), op('sequences', op('naturals')))],
    ['FALSE', b.member(rel([1, 2]), op('totalFunctions', op('naturals'), op('naturals')))],
    ['49', b.apply(b.lambda([x], b.member(X, op('naturals')), op('multiply', X, X)), n(7))],
    ['{1,2}', b.comprehension([x], b.and([op('less', X, n(3)), op('greater', X, n(0))]))],
    [
      '{(1|->2),(2|->3)}',
      b.comprehension([x, y], b.and([b.equal(Y, op('add', X, n(1))), b.member(X, range(1, 2))])),
    ],
    ['3', b.binder('sum', [x], b.member(X, range(1, 3)), n(1))],
    ['FALSE', b.and([b.FALSE, b.equal(broken, n(1))])],
    ['1', callOf('firstOf', n(1), broken)],
    ['120', callOf('factorial', n(5), n(0))],
  ])('evaluates to %s', (text, formula) => expect(showValue(evaluator.evaluate(formula))).toBe(text));

  it.each([
    ['a negative dividend', op('modulo', n(-1), n(2))],
    ['two values', b.apply(rel([1, 2], [1, 3]), n(1))],
    ['a gap in a sequence', op('size', rel([2, 1]))],
    ['an infinite set', op('card', op('naturals'))],
    ['an unused let', b.letIn(x, broken, n(1))],
    ['an unused argument of a recursive call', callOf('factorial', n(0), broken)],
    [
      'a later solution',
      b.exists([x], b.and([b.member(X, range(-1, 0)), op('less', op('divide', n(1), X), n(0))])),
    ],
  ])('is ill-defined with %s', (_, formula) => expect(() => evaluator.evaluate(formula)).toThrow(IllDefined));

  it('does not guess at an unbounded variable', () => {
    expect(() => evaluator.evaluate(b.exists([x], op('greater', X, n(0))))).toThrow(Undecided);
  });

  it('writes a value as a formula that evaluates to it', () => {
    const empty = b.construct(tree, 'node', [b.set(freeType('Tree'), [])]);
    const formula = b.record([{ name: 'a', value: b.pair(empty, b.set(BOOLEAN, [b.TRUE])) }]);
    expect(literal(evaluator.evaluate(formula), formula.type, [tree])).toEqual(formula);
  });
});

describe('machines', () => {
  const machine = (body, parts = {}) =>
    b.model({
      name: 'M',
      variables: [x, y],
      initialisation: b.parallel([b.assign(x, n(0)), b.assign(y, n(1))]),
      operations: [b.operation({ name: 'go', body })],
      ...parts,
    });
  const outcomes = (body) => {
    const reference = new Machine(machine(body));
    return reference.successors(reference.initialStates()[0]).map(({ state }) => [...state.values()].join());
  };
  const increment = b.assign(x, op('add', X, n(1)));
  const loop = (body, variant) => ({
    kind: 'while',
    condition: op('less', X, n(3)),
    body,
    invariant: b.TRUE,
    variant,
    span: NOWHERE,
  });

  it('tells parallel from sequential composition', () => {
    expect(outcomes(b.parallel([b.assign(x, Y), b.assign(y, X)]))).toEqual(['1,0']);
    expect(outcomes(b.sequential([b.assign(x, Y), b.assign(y, X)]))).toEqual(['1,1']);
  });

  it('drops the runs that never leave a loop, unless a variant forbids them', () => {
    const body = b.choice([b.skip(), increment, b.assign(x, op('add', X, n(2)))]);
    expect(outcomes(loop(body, undefined))).toEqual(['3,1', '4,1']);
    expect(() => outcomes(loop(body, op('subtract', n(3), X)))).toThrow(AssertionFailed);
  });

  it('finds each violation with its depth', () => {
    const invariants = [{ predicate: op('notEqual', X, n(1)) }];
    const graph = exploreReference(machine(b.select(op('less', X, n(2)), increment), { invariants }));
    expect(graph.states).toHaveLength(3);
    expect(graph.violations).toMatchObject([
      { verdict: 'invariant', depth: 1 },
      { verdict: 'deadlock', depth: 2 },
    ]);
  });

  it('neither counts nor expands a state outside the constraint', () => {
    const graph = exploreReference(machine(increment, { stateConstraint: op('less', X, n(4)) }));
    expect([graph.states.length, graph.violations]).toEqual([4, []]);
  });
});
