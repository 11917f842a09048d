import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import {
  IllDefined,
  Refusal,
  conjuncts,
  givenType,
  locate,
  sequenceType,
  showType,
  showValue,
  textOf,
  validate,
  type ReadOptions,
} from '@viab/ir';
import { Evaluator, Machine } from '@viab/values';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { read, readExpression, readMachine } from './index.js';

function reading(text: string, options: ReadOptions = {}, path = 'M.mch') {
  const result = readMachine({ path, text }, options);
  validate(result.model);
  return result;
}

const machine = (clauses: string, options?: ReadOptions) => reading(`MACHINE M ${clauses} END`, options);
const warnings = (clauses: string, options?: ReadOptions) =>
  machine(clauses, options).diagnostics.map(({ code }) => code);

function errors(action: () => unknown) {
  try {
    action();
  } catch (cause) {
    if (cause instanceof Refusal) return cause.diagnostics;
    throw cause;
  }
  return [];
}

const codes = (clauses: string, options?: ReadOptions) =>
  errors(() => machine(clauses, options)).map(({ code }) => code);

function initialStates(clauses: string, options?: ReadOptions) {
  const { model, view } = machine(clauses, options);
  return new Machine(model).initialStates().map((state) => view.state(state));
}

function project(files: Record<string, string>, options: (folder: string) => ReadOptions = () => ({})) {
  const folder = mkdtempSync(join(tmpdir(), 'viab-b-'));
  try {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text);
    }
    const result = read(join(folder, Object.keys(files)[0]), options(folder));
    validate(result.model);
    return result;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

describe('types', () => {
  const typesOf = (clauses: string) => machine(clauses).model.constants.map(({ type }) => showType(type));

  test('an overloaded operator waits for a later conjunct', () => {
    expect(typesOf('CONSTANTS a, b, c PROPERTIES a = b * c & c = b - b & b = {TRUE}')).toEqual([
      'POW(BOOL*BOOL)',
      'POW(BOOL)',
      'POW(BOOL)',
    ]);
    expect(typesOf('CONSTANTS a, b PROPERTIES size(a ^ b) = 2 & b = "x"')).toEqual(['STRING', 'STRING']);
  });

  test('a field is typed once its record is', () => {
    expect(typesOf("CONSTANTS a, r PROPERTIES a = r'x & r = rec(x : TRUE)")[0]).toBe('BOOL');
  });

  test('a definition is typed afresh at each use', () => {
    expect(typesOf('DEFINITIONS one(x) == {x} CONSTANTS a, b PROPERTIES a = one(1) & b = one("s")')).toEqual([
      'POW(INTEGER)',
      'POW(STRING)',
    ]);
  });

  test('the pragma `type` pins a type', () => {
    expect(typesOf('CONSTANTS a /*@type POW(BOOL) */ PROPERTIES a = {}')).toEqual(['POW(BOOL)']);
  });

  test('an unknown name does not bring errors of inference in its wake', () => {
    expect(codes("CONSTANTS a PROPERTIES a = absent'x")).toEqual(['B010']);
  });
});

describe('definitions', () => {
  test('a bound name captures as in ProB, with a warning', () => {
    const clauses =
      'DEFINITIONS above(x) == #y.(y : 1..9 & y < x) CONSTANTS y, b PROPERTIES y = 5 & b = bool(above(y))';
    expect(warnings(clauses)).toEqual(['B061']);
    expect(initialStates(clauses)).toEqual([{ y: '5', b: 'FALSE' }]);
  });

  test('EXPRESSIONS and PREDICATES hold definitions', () => {
    expect(
      initialStates('CONSTANTS a EXPRESSIONS two == 2 PREDICATES fits == a = two PROPERTIES fits'),
    ).toEqual([{ a: '2' }]);
  });

  test('definitions that double without end are refused', () => {
    const doubling = Array.from({ length: 40 }, (_, i) => `d${i + 1} == d${i} + d${i}`).join('; ');
    expect(codes(`DEFINITIONS d0 == 1; ${doubling} ASSERTIONS d40 > 0`)).toEqual(['B014']);
  });

  test("a machine's copy of a library declaration has the library's meaning", () => {
    const declared = 'SORT(X) == []; EXTERNAL_FUNCTION_SORT(T) == POW(T) --> seq(T)';
    expect(initialStates(`DEFINITIONS ${declared} CONSTANTS a PROPERTIES a = first(SORT({4, 3}))`)).toEqual([
      { a: '3' },
    ]);
  });

  test('a library function with no meaning is typed and external', () => {
    const clauses = (argument: string) =>
      `DEFINITIONS "LibraryStrings.def" ASSERTIONS STRING_IS_INT(${argument})`;
    expect(machine(clauses('"1"')).model.assertions[0].predicate).toMatchObject({
      kind: 'external',
      name: 'STRING_IS_INT',
    });
    expect(codes(clauses('1'))).toEqual(['B020']);
  });

  test('the properties cannot read a variable through a called definition', () => {
    expect(
      codes('DEFINITIONS /*@definition */ now == x PROPERTIES now = 1 VARIABLES x INITIALISATION x := 1'),
    ).toEqual(['B012']);
  });
});

describe('bounds and options', () => {
  const sizes = (clauses: string, options?: ReadOptions) =>
    machine(clauses, options).model.sets.map(({ elements }) => elements.length);

  test('an option wins over a definition, and the properties over both', () => {
    const clauses =
      'DEFINITIONS scope_A == 5; SET_PREF_DEFAULT_SETSIZE == 3 SETS A; B; C; D PROPERTIES card(C) = 7 & card(D) <= 2';
    expect(sizes(clauses)).toEqual([5, 3, 7, 2]);
    expect(sizes(clauses, { setSize: 4 })).toEqual([4, 4, 7, 2]);
    expect(sizes(clauses, { defines: { scope_B: '6' } })).toEqual([5, 6, 7, 2]);
  });

  test('constants that differ need room, and name the elements if they are all of them', () => {
    const different = 'a /= b & b /= c & not(a = c)';
    expect(sizes(`SETS S CONSTANTS a, b, c PROPERTIES a : S & ${different}`)).toEqual([3]);
    const { model } = machine(`SETS S CONSTANTS a, b, c PROPERTIES S = {a, b, c} & ${different}`);
    expect([model.sets[0].elements, model.constants]).toEqual([['a', 'b', 'c'], []]);
  });

  test('generated names avoid declared ones, and must exist', () => {
    expect(machine('SETS S; T = {S2}').model.sets[0].elements).toEqual(['S_1', 'S_2']);
    expect(codes('SETS S ASSERTIONS S3 : S')).toEqual(['B010']);
    expect(codes('DEFINITIONS scope_S == 0 SETS S')).toEqual(['B040']);
  });

  test('the view lists only the bounds that matter', () => {
    expect(machine('SETS S; T PROPERTIES card(T) = 1 & 0 : NAT', { maxInt: 9n }).view.bounds).toEqual([
      'card(S) = 2',
      'MAXINT = 9',
    ]);
    expect(machine('PROPERTIES 0 : NATURAL').view.bounds).toEqual([]);
  });

  test('-D replaces a definition or a plain equation, and narrows anything else', () => {
    const clauses = 'DEFINITIONS N == 1 CONSTANTS a, b, c PROPERTIES a = N & b = 2 & c : 1..b';
    expect(initialStates(clauses, { defines: { N: '7', b: '9', c: '4 + 4' } })).toEqual([
      { a: '7', b: '9', c: '8' },
    ]);
    expect(codes(clauses, { defines: { d: '1' } })).toEqual(['B041']);
    expect(codes(clauses, { defines: { b: 'TRUE' } })).toEqual(['B020']);
  });
});

describe('claims', () => {
  test('each conjunct is a claim, and a label names one', () => {
    const { model } = machine(
      'PROPERTIES 1 = 1 & /*@label "both" */ (2 = 2 & 3 = 3) & /*@label last */ 4 = 4',
    );
    expect(model.assumptions.map(({ name, predicate }) => [name, conjuncts(predicate).length])).toEqual([
      [undefined, 1],
      ['both', 2],
      ['last', 1],
    ]);
  });

  test('a closure on integers that is counted is refused, since tools differ on it', () => {
    const clauses = 'CONSTANTS n PROPERTIES n = card(closure({1 |-> 2}))';
    expect(codes(clauses)).toEqual(['B023']);
  });

  test('a GOAL that is no predicate is not a goal', () => {
    expect(warnings('DEFINITIONS GOAL == {1}')).toEqual(['B065']);
  });
});

describe('projects', () => {
  const CONTEXT = 'MACHINE C CONSTANTS k PROPERTIES k = 1 END';

  test('machines are found on the search path, in packages and in another case', () => {
    const sees = 'MACHINE M SEES C END';
    const found = [
      project({ 'M.mch': sees, 'lib/C.mch': CONTEXT }, (folder) => ({ searchPath: [join(folder, 'lib')] })),
      project({ 'a/b/M.mch': `/*@package a.b */ /*@import-package lib */ ${sees}`, 'lib/C.mch': CONTEXT }),
      project({ 'M.mch': sees, 'c.MCH': CONTEXT }),
    ];
    expect(found.map(({ model }) => model.constants[0].name)).toEqual(['k', 'k', 'k']);
  });

  test('names that collide out of sight are kept apart', () => {
    const { model } = project({
      'M.mch': 'MACHINE M SEES N CONSTANTS k PROPERTIES k = TRUE END',
      'N.mch': 'MACHINE N SEES C PROPERTIES k > 0 END',
      'C.mch': CONTEXT,
    });
    expect(model.constants.map(({ name, type }) => `${name}:${showType(type)}`)).toEqual([
      'C.k:INTEGER',
      'k:BOOL',
    ]);
  });

  test('a machine cannot be included twice under one name', () => {
    const files = {
      'M.mch': 'MACHINE M INCLUDES N, C END',
      'N.mch': 'MACHINE N INCLUDES C END',
      'C.mch': CONTEXT,
    };
    expect(errors(() => project(files)).map(({ code }) => code)).toEqual(['B016']);
  });

  test('a refinement keeps the precondition and the operations that it can', () => {
    const { model, diagnostics } = project({
      'R.ref':
        'REFINEMENT R REFINES A VARIABLES x INVARIANT x <= y INITIALISATION x := 0 OPERATIONS set(n) = x := n END',
      'A.mch': `MACHINE A VARIABLES x, y INVARIANT x : 0..1 & y : NAT INITIALISATION x, y := 0, 1
        OPERATIONS set(n) = PRE n : 0..1 & n <= y THEN x := n END; clear = x := 0; grow = y := y + 1 END`,
    });
    expect(model.operations.map(({ name }) => name)).toEqual(['set', 'clear']);
    expect(conjuncts(model.operations[0].guard).map(({ span }) => textOf(span))).toEqual(['n : 0..1']);
    expect(model.invariants.map(({ predicate }) => textOf(predicate.span))).toEqual(['x : 0..1']);
    expect(diagnostics.map(({ code }) => code).sort()).toEqual(['B062', 'B063', 'B067']);
  });

  test('a refinement that only fixes sets and constants keeps the whole behaviour', () => {
    const { model, diagnostics } = project({
      'R.ref': 'REFINEMENT R REFINES A CONSTANTS a, b PROPERTIES S = {a, b} & a /= b END',
      'A.mch':
        'MACHINE A SETS S VARIABLES x INVARIANT x : S INITIALISATION x :: S OPERATIONS go = x :: S END',
    });
    expect([model.operations.length, model.invariants.length, diagnostics]).toEqual([1, 1, []]);
    expect(new Machine(model).initialStates()).toHaveLength(2);
  });

  test("an abstraction's called definition cannot read a variable that is gone", () => {
    const files = {
      'R.ref': 'REFINEMENT R REFINES A OPERATIONS go = skip END',
      'A.mch': 'MACHINE A DEFINITIONS /*@definition */ now == x VARIABLES x INITIALISATION x := 0 END',
    };
    expect(errors(() => project(files)).map(({ code }) => code)).toEqual(['B006']);
  });

  test('only the library constants that are used join the model', () => {
    expect(
      machine('SEES LibraryMath ASSERTIONS abs(-1) = 1').model.constants.map(({ name }) => name),
    ).toEqual(['abs']);
  });

  test('a result that a callee leaves unassigned does not pass for the old value', () => {
    const { model } = project({
      'M.mch':
        'MACHINE M INCLUDES N VARIABLES x INITIALISATION x := 0 OPERATIONS go = x <-- maybe(FALSE) END',
      'N.mch': 'MACHINE N OPERATIONS r <-- maybe(b) = IF b = TRUE THEN r := 1 END END',
    });
    const runner = new Machine(model);
    expect(() => runner.successors(runner.initialStates()[0])).toThrow(IllDefined);
  });

  test('a preference lets operations call each other, but never themselves', () => {
    const allowed = 'DEFINITIONS SET_PREF_ALLOW_LOCAL_OPERATION_CALLS == TRUE';
    const { model, view } = machine(`${allowed} VARIABLES x INITIALISATION x := 1
      OPERATIONS main = x <-- inner; r <-- inner = BEGIN r := 5 ; r := r + x END`);
    const runner = new Machine(model);
    expect(view.state(runner.successors(runner.initialStates()[0])[0].state)).toEqual({ x: '6' });
    expect(codes(`${allowed} OPERATIONS again = again`)).toEqual(['B015']);
  });
});

describe('temporal formulas', () => {
  const STATE = 'VARIABLES x INITIALISATION x := 0 OPERATIONS a(p) = PRE p : BOOL THEN skip END; b = skip';
  const shapeOf = (node: unknown): string => {
    const { kind, operand, operands, left, right } = node as Record<string, unknown>;
    const parts = ((operands as unknown[]) ?? [operand, left, right]).filter(Boolean);
    return parts.length > 0 ? `${kind}(${parts.map(shapeOf).join(' ')})` : String(kind);
  };

  test.each([
    [
      'ltl',
      'GF[b] => not e(a) U true & sink',
      'implies(always(eventually(step)) and(until(not(enabled) state) sink))',
    ],
    [
      'ltl',
      'Xe(b) || !deadlock(a, b) -> <>{x = 0}',
      'implies(or(next(enabled) not(not(or(enabled enabled)))) eventually(state))',
    ],
    ['ltl', 'SEF => #n.({n : 0..1} & G{x = n})', 'implies(and(fair fair) exists(always(state)))'],
    ['ctl', 'E true U AX e(b)', 'somePath(until(state allPaths(next(enabled))))'],
    ['ctl', 'A(EF true U sink)', 'allPaths(until(somePath(eventually(state)) sink))'],
    ['ctl', 'AX[b] true', 'allPaths(implies(step next(state)))'],
  ])('%s %s', (logic, text, shape) => {
    const [property] = machine(STATE, { [logic]: [text] }).model.temporal;
    expect('formula' in property && shapeOf(property.formula)).toBe(shape);
  });

  test('an error has its column, also after escapes', () => {
    const [inOption] = errors(() => machine(STATE, { ltl: ['G [a(1)]'] }));
    expect(locate(inOption.span!)).toEqual({ file: '--ltl', line: 1, column: 6 });
    const [inString] = errors(() => machine(String.raw`DEFINITIONS ASSERT_LTL == "{\"a\" = absent}"`));
    expect(textOf(inString.span!)).toBe('absent');
  });

  test('a faulty formula stops only a check that needs it', () => {
    const clauses = `DEFINITIONS ASSERT_LTL_1 == "G [c]"; ASSERT_LTL_2 == "true" ${STATE}`;
    expect(codes(clauses)).toEqual(['B010']);
    expect(codes(clauses, { property: 'ASSERT_LTL_1' })).toEqual(['B010']);
    expect(warnings(clauses, { property: 'ASSERT_LTL_2' })).toEqual(['B010']);
    expect(warnings(clauses, { lintOnly: true })).toEqual(['B010']);
    expect(warnings(clauses, { selection: { temporal: false } })).toEqual([]);
  });

  test('fairness, step predicates and never claims travel as definitions', () => {
    const { model } = machine(`DEFINITIONS
      VIAB_FAIRNESS == "WF(b) & !q.({q : BOOL} => SF(a(q) BA({x /= x$0}), {x = 0}))";
      VIAB_STEP_SCOPE == x > x$0;
      /*@label "claim" */ VIAB_NEVER == "start: {x = 0} -> bad; accepting bad: {btrue} -> bad" ${STATE}`);
    expect(model.fairness).toMatchObject([
      { strength: 'weak', action: { operations: ['b'] } },
      {
        strength: 'strong',
        each: { variables: [{ name: 'q' }] },
        action: { args: [{ name: 'q' }] },
        enabled: { operator: 'equal' },
      },
    ]);
    expect(model.stepConstraint).toMatchObject({ args: [{ kind: 'next' }, { kind: 'name' }] });
    expect(model.temporal).toMatchObject([
      { name: 'claim', automaton: { states: [{ edges: [{ target: 1 }] }, { role: 'accepting' }] } },
    ]);
  });
});

describe('values', () => {
  test('what is declared as a sequence is shown as one', () => {
    const clauses =
      'VARIABLES s, f INVARIANT s : BOOL +-> seq(NAT) & f : 1..1 --> NAT INITIALISATION s, f := {TRUE |-> [2, 1]}, [3]';
    expect(initialStates(clauses)).toEqual([{ s: '{(TRUE|->[2,1])}', f: '{(1|->3)}' }]);
  });

  test('an expression is read against a model', () => {
    const { model } = machine('SETS ID FREETYPES T = none, some(ID)');
    expect(showValue(new Evaluator(model).evaluate(readExpression('{some(ID2), none}', model)))).toBe(
      '{none,some(ID2)}',
    );
    expect(showType(readExpression('[]', model, sequenceType(givenType('ID'))).type)).toBe('POW(INTEGER*ID)');
    expect(errors(() => readExpression('1', model, givenType('ID')))[0].code).toBe('B020');
  });
});

describe('bad text', () => {
  test.each([
    ['', 'B002'],
    ['MACHINE M /* END', 'B001'],
    ['MACHINE M ASSERTIONS "a = 1 END', 'B001'],
    ['MACHINE M ASSERTIONS 1 ? 2 END', 'B001'],
    ['MACHINE M SETS A SETS B END', 'B003'],
    ['REFINEMENT M END', 'B003'],
    ['MACHINE M ASSERTIONS 1.5 = 1.5 END', 'B006'],
    ['MACHINE M FREETYPES T = more(T) END', 'B020'],
    [`MACHINE M ASSERTIONS ${'('.repeat(20_000)}btrue${')'.repeat(20_000)} END`, 'V002'],
  ])('case %#', (text, code) => expect(errors(() => reading(text))[0].code).toBe(code));

  test('a damaged machine gives a valid model or a refusal, never a crash', () => {
    const folder = resolve(import.meta.dirname, '../../../../fixtures/b/should-pass');
    const paths = readdirSync(folder)
      .filter((name) => name.includes('.'))
      .map((name) => join(folder, name));
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { minLength: 1, maxLength: 2 });
    const property = fc.property(fc.constantFrom(...paths), edits, (path, changes) => {
      const pieces = readFileSync(path, 'utf8').match(/\w+\s*|[^\w\s]+\s*/g)!;
      // A piece gives way to another of its kind, so that most results get past the parser.
      for (const [at, from, remove] of changes) {
        const place = at % pieces.length;
        const alike = pieces.filter(
          (piece) => /^\w/.test(piece) === /^\w/.test(pieces[place]) && !/^[A-Z]{2}/.test(piece),
        );
        pieces[place] = remove && from % 4 === 0 ? '' : `${alike[from % alike.length]} `;
      }
      for (const { message } of errors(() => reading(pieces.join(''), {}, path)))
        expect(message).not.toMatch(/undefined/);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
