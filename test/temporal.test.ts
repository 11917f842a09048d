import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { read, readMachine } from '@viab/front-b';
import { showValue } from '@viab/ir';
import { check, violatedOn } from '@viab/temporal';
import { describe, expect, it } from 'vitest';
import { hasTool } from './support/tools.js';
import { ROOT, viab } from './support/viab.js';

const FIXTURES = Object.entries({ holds: 'ok', fails: 'temporal' }).flatMap(([kind, verdict]) => {
  const folder = join(ROOT, 'fixtures/temporal', kind);
  return readdirSync(folder).map((name) => ({ name, verdict, path: join(folder, name) }));
});

describe('models with fairness', () => {
  it.each(FIXTURES)('$name is $verdict', ({ path, verdict }) => {
    const { model } = read(path, {});
    const outcome = check(model);
    expect(outcome.verdict).toBe(verdict);
    if (outcome.trace) expect(violatedOn(model, outcome.trace)?.name).toBe('ASSERT_LTL');
  });

  it.skipIf(!hasTool('tlc')).each(FIXTURES)('$name is $verdict in TLC too', async ({ path, verdict }) => {
    const { stdout } = await viab(['check', path, '--engine', 'tlc', '--workers', '1', '--json']);
    expect(JSON.parse(stdout as string).verdict).toBe(verdict);
  });
});

const COUNT = 'up = SELECT x < 3 THEN x := x + 1 END';
const CYCLE = 'up = x := (x + 1) mod 4';
const GROW = 'up = x := x + 1';

function modelOf(definitions, operations, clauses = '') {
  const text = `MACHINE M DEFINITIONS VIAB_MAY_STOP == btrue; ${definitions} ${clauses}
    VARIABLES x INVARIANT x : INTEGER INITIALISATION x := 0 OPERATIONS ${operations} END`;
  return readMachine({ path: 'M.mch', text }, {}).model;
}

/** The verdict, the values of x along the trace with a star where the loop starts, and the codes of the messages. */
function answer(model, options = {}) {
  const { verdict, trace, diagnostics } = check(model, options);
  const values = trace?.states.map(
    ({ state }, i) => showValue(state.get('x')) + (i === trace.loop ? '*' : ''),
  );
  return [
    verdict,
    ...(values ?? []),
    ...diagnostics.map(({ code }) => code).filter((code) => /^L(?!010)/.test(code)),
  ].join(' ');
}

const ltl = (formula, more = '') => `${more} ASSERT_LTL == "${formula}"`;
const ctl = (formula, more = '') => `${more} ASSERT_CTL == "${formula}"`;
const paths = (semantics) => `VIAB_PATHS == "${semantics}";`;
const never = (claim, more = paths('extended')) => `${more} VIAB_NEVER == "${claim}"`;

describe('the checker', () => {
  it.each([
    ['ends a run at a deadlock', ltl('G X true'), COUNT, 'temporal 0 1 2 3'],
    ['repeats the last state', ltl('G X true', paths('extended')), COUNT, 'ok'],
    ['marks a last state that repeats', ltl('GF {x = 0}', paths('extended')), COUNT, 'temporal 0 1 2 3*'],
    ['lets any state stutter', ltl('F {x = 1}', paths('stuttering')), COUNT, 'temporal 0*'],
    ['gives a bad prefix with no loop', ltl('G({x = 1} => X {x = 0})'), CYCLE, 'temporal 0 1 2'],
    ['looks into the past', ltl('G({x = 0} => not O {x = 3})'), CYCLE, 'temporal 0 1 2 3 0'],
    [
      'writes a lasso with its loop once',
      ltl('F({x = 1} & X X X X X X X X {x = 0})'),
      CYCLE,
      'temporal 0* 1 2 3 0',
    ],
    ['matches arguments', ltl('G([set(2)] => X {x = 2})'), 'set(v) = PRE v : 1..2 THEN x := v END', 'ok'],
    [
      'reads arguments in the state',
      ltl('G not [set(x)]'),
      'set(v) = PRE v : 1..2 THEN x := v END',
      'temporal 0 1 1',
    ],
    ['evaluates only the atoms that are needed', ltl('G([up] => X {6 / x > 1})'), COUNT, 'ok'],
    ['reports an ill-defined atom', ltl('F {6 / (2 - x) = 0}'), COUNT, 'well-definedness 0 1 2 L015'],

    [
      'accepts with a never claim',
      never('a: {btrue} -> a, {x = 3} -> b; accepting b: {x = 3} -> b'),
      COUNT,
      'temporal 0 1 2 3*',
    ],
    ['drops the runs that a claim cannot follow', never('accepting a: {x < 3} -> a'), CYCLE, 'ok'],
    [
      'stops at the final state of a claim',
      never('a: {btrue} -> a, {x = 2} -> b; final b:'),
      CYCLE,
      'temporal 0 1 2',
    ],
    [
      'assumes fairness for a claim',
      never('accepting a: {x = 0} -> a', 'VIAB_FAIRNESS == "WF(up)";'),
      `${CYCLE}; idle = skip`,
      'ok',
    ],

    ['gives a CTL witness', ctl('EF({x = 2} & EX {x = 3})'), CYCLE, 'ok 0 1 2 3 L011'],
    [
      'gives a CTL counterexample through two operators',
      ctl('AG({x = 2} => AF {x = 9})'),
      CYCLE,
      'temporal 0* 1 2 3 0',
    ],
    [
      'knows what linear time cannot say',
      ctl('AG EF {x = 0}'),
      `${COUNT}; back = SELECT x = 2 THEN x := 0 END`,
      'temporal 0 1 2 3',
    ],

    ['does not end a run at a constraint', ltl('G X true', 'SCOPE == x < 3;'), GROW, 'ok L022'],
    [
      'counts a step out of the constraint as enabled',
      ltl('WF(up) => F {x = 9}', `SCOPE == x < 3; ${paths('stuttering')}`),
      GROW,
      'ok L022',
    ],
    [
      'leaves CTL open where a constraint matters',
      ctl('EF {x = 9}', 'SCOPE == x < 3;'),
      GROW,
      'incomplete L012 L022',
    ],
    [
      'relates the real states under a view',
      ltl('GF BA({x = x$0 + 1})', 'VIAB_VIEW == x mod 2;'),
      GROW,
      'ok L021',
    ],
    [
      'shows a real run under a view',
      ltl('FG {x mod 2 = 0}', 'VIAB_VIEW == x mod 2;'),
      GROW,
      'temporal 0* 1 2 L021',
    ],
  ])('%s', (_, definitions, operations, expected) =>
    expect(answer(modelOf(definitions, operations))).toBe(expected),
  );

  it('expands a quantifier for each solution of the constants', () => {
    const model = (formula) =>
      modelOf(ltl(formula), 'up = SELECT x < k THEN x := x + 1 END', 'CONSTANTS k PROPERTIES k : 1..3');
    expect(answer(model('!i.({i : 0..k} => F {x = i})'))).toBe('ok');
    expect(answer(model('!i.({i : 0..(2 * k - 1)} => F {x = i})'))).toBe('temporal 0 1 2');
  });

  it('sets a symmetry aside, which would invent a cycle here', () => {
    const text = `MACHINE M SETS S = {a, b} DEFINITIONS VIAB_SYMMETRY == S >->> S; ${ltl('!s.({s : S} => GF {x = s})')}
      VARIABLES x INVARIANT x : S INITIALISATION x :: S OPERATIONS swap = x :: S - {x} END`;
    expect(answer(readMachine({ path: 'M.mch', text }, {}).model)).toBe('ok L020');
  });

  it('never says ok after a cut, but reports a violation in the part that it saw', () => {
    expect(answer(modelOf(ltl('GF {x > 0}'), GROW), { maxStates: 50 })).toBe('incomplete');
    expect(answer(modelOf(ltl('F {x < 0}'), GROW), { maxStates: 50 })).toBe('incomplete');
    expect(answer(modelOf(ltl('F {x < 0}'), `${GROW}; reset = x := 0`), { maxStates: 50 })).toBe(
      'temporal 0* 0',
    );
  });

  it('checks an invariant or a step property on the way, so that an infinite model is no obstacle', () => {
    expect(answer(modelOf(ltl('G {x < 2} & GF {x = 0}'), GROW))).toBe('temporal 0 1 2');
    expect(answer(modelOf(ltl('G BA({x < 3 or x = x$0})', paths('stuttering')), GROW))).toBe(
      'temporal 0 1 2 3',
    );
  });

  it('finds a near cycle in an infinite model', () => {
    expect(answer(modelOf(ltl('F {x < 0}'), `${GROW}; back = SELECT x = 2 THEN x := 1 END`))).toBe(
      'temporal 0 1* 2 1',
    );
  });

  it('follows a cycle of 200,000 states with no recursion', () => {
    const { verdict, trace } = check(modelOf(ltl('F {x < 0}'), 'up = x := (x + 1) mod 200000'));
    expect([verdict, trace.states.length, trace.loop]).toEqual(['temporal', 200_001, 0]);
  });

  it('takes 300 strong fairness conditions in its stride', () => {
    const model = modelOf(
      ltl('!i.({i : 0..299} => SF(up(i))) => GF {x = 300}'),
      'up(n) = PRE n = x & x < 300 THEN x := x + 1 END; fall = x := 0',
    );
    expect(answer(model)).toBe('ok');
  });

  it('does not take an unfair lasso for a counterexample', () => {
    const operations = `${CYCLE}; idle = skip`;
    const { trace } = check(modelOf(ltl('F {x = 1}'), operations));
    expect(violatedOn(modelOf(ltl('F {x = 1}'), operations), trace)).toBeDefined();
    expect(violatedOn(modelOf(ltl('WF(up) => F {x = 1}'), operations), trace)).toBeUndefined();
  });
});
