// Compares the checker with a direct reading of the semantics, on small random graphs.
import { INTEGER, NOWHERE as span, build as b } from '@viab/ir';
import { Evaluator, exploreReference } from '@viab/values';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkGraph } from './properties.js';

const RUNS = Number(process.env.VIAB_RUNS ?? 600);
const SEED = Number(process.env.VIAB_SEED ?? 1);
const LONGEST_LASSO = 6;
const OPERATIONS = ['a', 'b', 'c'];
const s = b.declare('s', INTEGER);

// Graphs, actions and formulas are drawn as plain data, which the oracle reads and `modelOf` turns into a model.
const node = fc.nat(3);
const nodes = fc.subarray([0, 1, 2, 3]);
const systems = fc.record({
  initial: fc.subarray([0, 1], { minLength: 1 }),
  edges: fc.uniqueArray(fc.record({ from: node, operation: fc.constantFrom(...OPERATIONS), to: node }), {
    maxLength: 8,
    size: 'max',
    selector: JSON.stringify,
  }),
  paths: fc.constantFrom('finite', 'extended', 'stuttering'),
});
const actions = fc.record({
  operations: fc.option(fc.subarray(OPERATIONS, { minLength: 1 }), { nil: undefined }),
  moves: fc.boolean(),
});
const fairness = fc.record({
  strength: fc.constantFrom('weak', 'strong'),
  action: actions,
  enabled: fc.option(nodes, { nil: undefined, freq: 2 }),
});
const shape = (kinds, parts = {}) => fc.record({ kind: fc.constantFrom(...kinds), ...parts });
const stateAtoms = fc.oneof(
  { weight: 6, arbitrary: shape(['state'], { nodes }) },
  { weight: 2, arbitrary: shape(['enabled'], { action: actions }) },
  shape(['sink']),
  shape(['deterministic', 'controller'], { actions: fc.array(actions, { maxLength: 3 }) }),
);
const connectives = (operand) => [
  shape(['not'], { operand }),
  shape(['and', 'or'], { operands: fc.array(operand, { minLength: 2, maxLength: 3 }) }),
  shape(['implies', 'equivalent'], { left: operand, right: operand }),
];
const nest = (outer, inner, operand) =>
  operand.map((operand) => ({ kind: outer, operand: { kind: inner, operand } }));
const future = (operand) =>
  fc.oneof(
    shape(['next', 'always', 'eventually'], { operand }),
    shape(['until', 'weakUntil', 'release'], { left: operand, right: operand }),
  );

function linear(depth) {
  const atoms = fc.oneof(stateAtoms, stateAtoms, shape(['step'], { action: actions }));
  if (depth === 0) return atoms;
  const operand = linear(depth - 1);
  return fc.oneof(
    atoms,
    shape(['fair'], { fairness }),
    ...connectives(operand),
    { weight: 5, arbitrary: future(operand) },
    nest('always', 'eventually', operand),
    nest('eventually', 'always', operand),
    shape(['yesterday', 'historically', 'once'], { operand }),
    shape(['since', 'trigger'], { left: operand, right: operand }),
  );
}

function branching(depth) {
  if (depth === 0) return stateAtoms;
  const operand = branching(depth - 1);
  const via = fc.tuple(shape(['step'], { action: actions }), shape(['next'], { operand }));
  return fc.oneof(
    ...connectives(operand),
    { weight: 6, arbitrary: shape(['allPaths', 'somePath'], { operand: future(operand) }) },
    via.map((operands) => ({ kind: 'somePath', operand: { kind: 'and', operands } })),
    via.map(([left, right]) => ({ kind: 'allPaths', operand: { kind: 'implies', left, right } })),
  );
}

const among = (values) =>
  b.member(
    b.name(s),
    b.set(
      INTEGER,
      values.map((value) => b.integer(value)),
    ),
  );
const actionOf = ({ operations, moves }) => ({
  operations,
  relation: moves ? b.op('notEqual', [b.name(s), b.next(s)]) : undefined,
});
const fairnessOf = ({ strength, action, enabled }) => ({
  span,
  strength,
  action: actionOf(action),
  enabled: enabled && among(enabled),
});
const formulaOf = (f) => ({
  kind: f.kind,
  span,
  predicate: f.nodes && among(f.nodes),
  action: f.action && actionOf(f.action),
  actions: f.actions?.map(actionOf),
  fairness: f.fairness && fairnessOf(f.fairness),
  operands: f.operands?.map(formulaOf),
  ...Object.fromEntries(['operand', 'left', 'right'].map((part) => [part, f[part] && formulaOf(f[part])])),
});

function modelOf({ initial, edges, paths }, property, conditions = []) {
  const goTo = (value) => b.assign(s, b.integer(value));
  return b.model({
    name: 'Graph',
    variables: [s],
    initialisation: b.choice(initial.map(goTo)),
    operations: OPERATIONS.map((name) =>
      b.operation({
        name,
        body: b.choice(
          edges
            .filter((edge) => edge.operation === name)
            .map(({ from, to }) => b.select(among([from]), goTo(to))),
        ),
      }),
    ),
    mayStop: b.TRUE,
    paths,
    temporal: [{ name: 'P', span, ...property }],
    fairness: conditions.map(fairnessOf),
  });
}

/** The model's graph by the reference evaluator; each state in `cut` keeps only its first edge. */
function graphOf(model, cut = []) {
  const { states, initialCount, edges: whole } = exploreReference(model);
  const isComplete = (state) => !cut.includes(Number(states[state].get('s')));
  const edges = whole.map((list, state) => (isComplete(state) ? list : list.slice(0, 1)));
  const evaluator = (formula) => (state, after) =>
    new Evaluator(model).evaluate(formula, states[state], states[after]);
  return {
    size: states.length,
    initialCount,
    offsets: Int32Array.from(
      { length: states.length + 1 },
      (_, state) => edges.slice(0, state).flat().length,
    ),
    targets: Int32Array.from(edges.flat(), ({ target }) => target),
    labels: Int32Array.from(edges.flat(), ({ step }) => OPERATIONS.indexOf(step.operation)),
    labelCount: OPERATIONS.length,
    step: (label) => ({ operation: OPERATIONS[label], args: [], results: [] }),
    valuation: (state) => states[state],
    isComplete,
    isConstrained: () => false,
    predicate: evaluator,
    evaluator,
  };
}

function stepsFrom({ edges, paths }, from) {
  const own = edges.filter((edge) => edge.from === from);
  return paths === 'stuttering' || (paths === 'extended' && own.length === 0)
    ? [...own, { from, to: from }]
    : own;
}

/** Every run that begins with these steps and ends, or closes a loop, within `room` more. */
function* runsFrom(system, start, steps = [], room = LONGEST_LASSO) {
  const at = steps.at(-1)?.to ?? start;
  const options = stepsFrom(system, at);
  if (options.length === 0) yield { steps: [...steps, { from: at }] };
  for (const [loop, step] of steps.entries()) if (step.from === at) yield { steps, loop };
  for (const step of room > 0 ? options : []) yield* runsFrom(system, start, [...steps, step], room - 1);
}

/** The truth of a formula at the start of a run. The loop is unrolled until past operators have settled. */
function holdsOn(system, { steps: once, loop: entry }, formula) {
  const cycle = entry === undefined ? [] : once.slice(entry);
  const steps = [...once, ...Array(4).fill(cycle).flat()];
  const after = (i) =>
    i + 1 < steps.length ? i + 1 : cycle.length > 0 ? steps.length - cycle.length : undefined;
  const onward = (i) =>
    steps
      .map((_, j) => j)
      .filter((j) => j >= i)
      .concat(cycle.map((_, j) => steps.length - cycle.length + j));
  const backward = (i) => steps.map((_, j) => i - j).filter((j) => j >= 0);
  const each = (test) => steps.map((step, i) => test(i, step));
  const not = (values) => values.map((value) => !value);
  const until = (order, left, right) =>
    each((i) => right[order(i).find((j) => right[j] || !left[j])] ?? false);
  const finallyOn = (order, values) => each((i) => order(i).some((j) => values[j]));
  const globallyOn = (order, values) => not(finallyOn(order, not(values)));
  const fits = ({ operations, moves }, { from, operation, to }) =>
    to !== undefined && (!operations || operations.includes(operation)) && (!moves || from !== to);
  const enabled = (action, from) => stepsFrom(system, from).some((step) => fits(action, step));

  function values(f) {
    if (f.kind === 'allPaths' || f.kind === 'somePath')
      return each((_, { from }) => holdsIn(system, from, f));
    const [p, l, r] = [f.operand, f.left, f.right].map((part) => part && values(part));
    const count = (from) => f.actions.filter((action) => enabled(action, from)).length;
    // prettier-ignore
    switch (f.kind) {
      case 'state': return each((_, { from }) => f.nodes.includes(from));
      case 'step': return each((_, step) => fits(f.action, step));
      case 'enabled': return each((_, { from }) => enabled(f.action, from));
      case 'sink': return each((_, { from }) => stepsFrom(system, from).every(({ to }) => to === from));
      case 'deterministic': return each((_, { from }) => count(from) <= 1);
      case 'controller': return each((_, { from }) => count(from) === 1);
      case 'not': return not(p);
      case 'and': return f.operands.map(values).reduce((x, y) => each((i) => x[i] && y[i]));
      case 'or': return f.operands.map(values).reduce((x, y) => each((i) => x[i] || y[i]));
      case 'implies': return each((i) => !l[i] || r[i]);
      case 'equivalent': return each((i) => l[i] === r[i]);
      case 'next': return each((i) => p[after(i)] ?? false);
      case 'yesterday': return each((i) => p[i - 1] ?? false);
      case 'eventually': return finallyOn(onward, p);
      case 'always': return globallyOn(onward, p);
      case 'once': return finallyOn(backward, p);
      case 'historically': return globallyOn(backward, p);
      case 'until': return until(onward, l, r);
      case 'since': return until(backward, l, r);
      case 'release': return not(until(onward, not(l), not(r)));
      case 'trigger': return not(until(backward, not(l), not(r)));
      case 'weakUntil': return values({ kind: 'or', operands: [{ ...f, kind: 'until' }, { kind: 'always', operand: f.left }] });
      case 'fair': {
        const { strength, action, enabled: nodes } = f.fairness;
        const wrap = (outer, inner, operand) => ({ kind: outer, operand: { kind: inner, operand } });
        const can = nodes ? { kind: 'state', nodes } : { kind: 'enabled', action };
        const left = strength === 'weak' ? wrap('eventually', 'always', can) : wrap('always', 'eventually', can);
        return values({ kind: 'implies', left, right: wrap('always', 'eventually', { kind: 'step', action }) });
      }
    }
  }
  return values(formula)[0];
}

const known = new WeakMap();

/** A quantified CTL formula in a state: on four states, lassos of four steps decide it. */
function holdsIn(system, from, formula) {
  const cache = known.get(system) ?? known.set(system, new Map()).get(system);
  const results = cache.get(formula) ?? cache.set(formula, []).get(formula);
  if (results[from] === undefined) {
    const runs = [...runsFrom(system, from, [], 4)];
    const test = (run) => holdsOn(system, run, formula.operand);
    const endsHere = formula.operand.kind === 'next' && stepsFrom(system, from).length === 0;
    results[from] = formula.kind === 'somePath' ? runs.some(test) : endsHere || runs.every(test);
  }
  return results[from];
}

/** The runs that a trace stands for, having checked that it is one of the system's. */
function runsOf(system, { states, loop }) {
  const at = states.map(({ state }) => Number(state.get('s')));
  const steps = states
    .slice(1)
    .map(({ step }, i) => ({ from: at[i], to: at[i + 1], ...(step && { operation: step.operation }) }));
  if (loop === steps.length) steps.push({ from: at[loop], to: at[loop] });
  expect(system.initial).toContain(at[0]);
  for (const step of steps) expect(stepsFrom(system, step.from)).toContainEqual(step);
  if (loop === undefined) return [...runsFrom(system, at[0], steps, 4)];
  expect(at.at(-1)).toBe(at[loop]);
  return [{ steps, loop }];
}

const allRuns = (system) =>
  system.initial.flatMap((start) => [
    ...runsFrom(system, start, [], system.paths === 'stuttering' ? 4 : LONGEST_LASSO),
  ]);
const assuming = (conditions, right) =>
  conditions.reduce(
    (right, fairness) => ({ kind: 'implies', left: { kind: 'fair', fairness }, right }),
    right,
  );

function forAll(numRuns, arbitraries, verdictOf) {
  const counts = { ok: 0, temporal: 0, incomplete: 0 };
  fc.assert(
    fc.property(...arbitraries, (...drawn) => void counts[verdictOf(...drawn)]++),
    { seed: SEED, numRuns },
  );
  expect(Math.min(counts.ok, counts.temporal)).toBeGreaterThan(numRuns / 10);
}

describe('linear time', () => {
  function agrees(system, formula, conditions, cut) {
    const model = modelOf(system, { logic: 'ltl', formula: formulaOf(formula) }, conditions);
    const { verdict, trace } = checkGraph(model, graphOf(model, cut));
    const holds = (run) => holdsOn(system, run, assuming(conditions, formula));
    if (verdict === 'temporal') expect(runsOf(system, trace).find(holds)).toBeUndefined();
    else if (!cut) expect([verdict, allRuns(system).find((run) => !holds(run))]).toEqual(['ok', undefined]);
    return verdict;
  }

  it('agrees on any formula, and each counterexample is a run that violates it', () => {
    forAll(RUNS, [systems, linear(3), fc.array(fairness, { maxLength: 2 })], agrees);
  });

  it('agrees on combinations of many fairness conditions', () => {
    const fair = fc.oneof(
      shape(['fair'], { fairness }),
      nest('eventually', 'always', linear(0)),
      nest('always', 'eventually', linear(0)),
    );
    forAll(
      RUNS / 3,
      [
        systems,
        fc.oneof(...connectives(fc.oneof(fair, ...connectives(fair)))),
        fc.array(fairness, { maxLength: 4 }),
      ],
      agrees,
    );
  });

  it('reports only true counterexamples from a graph that was cut', () => {
    forAll(RUNS / 2, [systems, linear(3), fc.array(fairness, { maxLength: 2 }), nodes], agrees);
  });
});

describe('branching time', () => {
  it('agrees, and on a graph that was cut is right whenever it answers', () => {
    forAll(RUNS / 2, [systems, branching(3), fc.oneof(fc.constant([]), nodes)], (system, formula, cut) => {
      const model = modelOf(system, { logic: 'ctl', formula: formulaOf(formula) });
      const { verdict, trace } = checkGraph(model, graphOf(model, cut));
      const holds = system.initial.every((from) => holdsOn(system, { steps: [{ from }] }, formula));
      if (cut.length === 0 || verdict !== 'incomplete') expect(verdict).toBe(holds ? 'ok' : 'temporal');
      if (trace) expect(runsOf(system, trace)).not.toHaveLength(0);
      return verdict;
    });
  });

  it('shows a run that bears out the answer', () => {
    forAll(
      RUNS / 3,
      [systems, shape(['allPaths', 'somePath'], { operand: future(stateAtoms) })],
      (system, formula) => {
        const model = modelOf(system, { logic: 'ctl', formula: formulaOf(formula) });
        const { verdict, trace } = checkGraph(model, graphOf(model));
        const isWitness = formula.kind === 'somePath';
        if (trace && isWitness === (verdict === 'ok')) {
          for (const run of runsOf(system, trace))
            expect(holdsOn(system, run, formula.operand)).toBe(isWitness);
        }
        return verdict;
      },
    );
  });
});
