import { INTEGER, NOWHERE, Refusal, build, showValue, type Model, type View } from '@viab/ir';
import { randomModel } from '@viab/random';
import { check } from '@viab/temporal';
import { describe, expect, test } from 'vitest';
import { readTrace, replayTrace, writeTrace } from './index.js';

const view: View = {
  state: (state) => Object.fromEntries(Array.from(state, ([name, value]) => [name, showValue(value)])),
  step: ({ operation, args }) => ({
    operation,
    parameters: Object.fromEntries(args.map(showValue).entries()),
  }),
  bounds: [],
};

const replay = (model: Model, text: string) =>
  replayTrace({ model, view }, readTrace({ path: 'trace', text }));

const declared = build.declare('n', INTEGER);
const n = build.name(declared);
const set = (value: number) => build.assign(declared, build.integer(value));
const at = (value: number) => build.equal(n, build.integer(value));

/** 0 -pick-> 1, 2 or 3; 3 -finish-> 4, which breaks the invariant; 2 -reset-> 0; 1 is a deadlock. */
const FORK = build.model({
  name: 'Fork',
  variables: [declared],
  initialisation: set(0),
  invariants: [{ name: 'Small', predicate: build.not(at(4)) }],
  operations: [
    build.operation({ name: 'pick', guard: at(0), body: build.choice([set(1), set(2), set(3)]) }),
    build.operation({ name: 'finish', guard: at(3), body: set(4) }),
    build.operation({ name: 'reset', guard: at(2), body: set(0) }),
  ],
});

const own = (trace: unknown[], rest = {}) =>
  JSON.stringify({ format: 'viab-trace', version: 1, ...rest, trace });
const tlcStates = (...values: number[]) =>
  values.map((value, i) => `State ${i + 1}: <A line 1>\nn = ${value}\n\n`).join('');
const valuesOf = (text: string) => replay(FORK, text).trace.states.map(({ state }) => Number(state.get('n')));

test('operation names alone are followed by backtracking', () => {
  expect(valuesOf(own(['pick', 'reset', 'pick', 'finish']))).toEqual([0, 2, 0, 3, 4]);
});

test('a counterexample that leaves choices open is searched for its violation', () => {
  const model = { ...FORK, mayStop: build.TRUE, invariants: [{ predicate: build.not(at(3)) }] };
  expect(replay(model, own(['pick'])).verdict).toBe('ok');
  expect(replay(model, own(['pick'], { verdict: 'invariant' })).verdict).toBe('invariant');
});

test('a step that no choice leads to is named, after the longest start that can be followed', () => {
  const { verdict, trace, diagnostics } = replay(FORK, own(['pick', 'reset', 'finish']));
  expect([verdict, trace.states.length]).toEqual(['error', 3]);
  expect(diagnostics[0].message).toMatch(/^step 3 \(finish\) .* not enabled/);
});

test('a value that differs is named', () => {
  expect(replay(FORK, tlcStates(0, 2, 7)).diagnostics[0].message).toMatch(
    /^step 2 .* n is 7 in the trace but 0/,
  );
});

test('a lasso must close', () => {
  expect(replay(FORK, `${tlcStates(0, 2)}Back to state 1: <A>\n`).trace.loop).toBe(0);
  expect(replay(FORK, `${tlcStates(0, 2, 0, 3)}Back to state 2: <A>\n`).verdict).toBe('error');
});

test('a state repeats only where the paths of the model allow it', () => {
  const stutter = `${tlcStates(0, 2)}State 3: Stuttering\n`;
  expect(replay(FORK, stutter).verdict).toBe('error');
  expect(replay({ ...FORK, paths: 'stuttering' }, stutter)).toMatchObject({
    verdict: 'ok',
    trace: { loop: 1 },
  });
  expect(replay(FORK, tlcStates(0, 0)).verdict).toBe('error');
});

test('the verdict is that of the model, not the one claimed', () => {
  expect(replay(FORK, own(['pick', 'finish']))).toMatchObject({ verdict: 'invariant', violated: 'Small' });
  const stuck = [{ operation: 'pick', state: { n: '1' } }];
  expect(replay(FORK, own(stuck)).verdict).toBe('ok');
  expect(replay(FORK, own(stuck, { verdict: 'invariant' })).verdict).toBe('deadlock');
  const { verdict, diagnostics } = replay(FORK, own(['pick', 'reset'], { verdict: 'deadlock' }));
  expect([verdict, diagnostics[0].code]).toEqual(['ok', 'R013']);
});

test("where TLC's name for a step hides the violation, the other operations that make the step are tried", () => {
  const flip = (name: string) =>
    build.operation({ name, body: build.assign(declared, build.op('subtract', [build.integer(1), n])) });
  const span = NOWHERE;
  const often = {
    kind: 'eventually',
    span,
    operand: { kind: 'step', span, action: { operations: ['A'] } },
  } as const;
  const temporal = [
    { name: 'Often', span, logic: 'ltl', formula: { kind: 'always', span, operand: often } },
  ] as const;
  const lasso = `${tlcStates(0, 1)}Back to state 1: <A>\n`;
  expect(replay({ ...FORK, temporal, operations: [flip('A')] }, lasso).verdict).toBe('ok');
  const { verdict, trace } = replay({ ...FORK, temporal, operations: [flip('A'), flip('B')] }, lasso);
  expect([verdict, trace.states.at(-1)!.step!.operation]).toEqual(['temporal', 'B']);
});

test('a fault in another operation does not hide a step', () => {
  const failing = build.operation({ name: 'fail', body: build.assertion(build.FALSE) });
  const model = { ...FORK, operations: [failing, ...FORK.operations] };
  expect(replay(model, own(['pick', 'finish'])).verdict).toBe('invariant');
  expect(replay(model, own(['fail'])).verdict).toBe('assertion');
});

describe('a trace that is cut anywhere', () => {
  const itf = JSON.stringify({ vars: ['n'], states: [0, 3, 4].map((value) => ({ n: value })) });
  const tlc = `Error: Invariant Small is violated.\n${tlcStates(0, 3, 4)}`.trimEnd();

  test.each([own(['pick', { operation: 'finish' }]), itf, tlc])('is never taken for a whole one', (text) => {
    expect(replay(FORK, text).verdict).toBe('invariant');
    for (let length = 0; length < text.length; length++) {
      try {
        expect(replay(FORK, text.slice(0, length)).verdict).toBe('error');
      } catch (cause) {
        if (!(cause instanceof Refusal)) throw cause;
      }
    }
  });

  test('names the step', () => {
    expect(() => replay(FORK, itf.slice(0, itf.indexOf('3')))).toThrow(/truncated.* step 1/);
  });
});

test.each([
  [own(['pick'], { version: 2 }), /version 2/],
  [own([{}, { operation: 1.5 }]), /step 1 .* malformed/],
  [own([{}, { operaton: 'pick' }]), /unknown key "operaton"/],
  [own([{}], { loop: 3 }), /loops back to 3/],
  ['{"states": [{"n": {"#bigint": "x"}}]}', /initial state .* not an integer/],
  ['{"trace": [}]}', /not valid JSON/],
  [tlcStates(0, 2).replace('State 2', 'State 3'), /lacks step 1/],
  ['Model checking completed. No error has been found.', /no trace/],
])('%s is refused', (text, message) => expect(() => replay(FORK, text)).toThrow(message));

test('the counterexamples of random models replay from ITF, to the same verdict', () => {
  let replayed = 0;
  for (let seed = 1; seed <= 30; seed++) {
    const model = randomModel(seed);
    const { verdict, trace } = check(model, { maxStates: 2000 });
    if (
      !trace ||
      !['invariant', 'temporal'].includes(verdict) ||
      model.temporal.some(({ logic }) => logic === 'ctl')
    )
      continue;
    const text = writeTrace('itf', { model, view }, trace, { verdict });
    expect(replay(model, text).verdict, `seed ${seed}`).toBe(verdict);
    replayed++;
  }
  expect(replayed).toBeGreaterThan(2);
});
