import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Refusal, textOf, validate, type Diagnostic, type ReadOptions } from '@viab/ir';
import { Machine, exploreReference } from '@viab/values';
import { afterAll, describe, expect, test } from 'vitest';
import { read } from './index.js';

const tla = String.raw;
const root = mkdtempSync(join(tmpdir(), 'viab-tla-'));
afterAll(() => rmSync(root, { recursive: true }));

const STEPS = 'INIT Init NEXT Next';
const module = (name: string, body: string) => `---- MODULE ${name} ----\n${body}\n====\n`;

function readFiles(files: Record<string, string>, options: (folder: string) => ReadOptions = () => ({})) {
  const folder = mkdtempSync(join(root, 'case-'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const reading = read(join(folder, 'M.tla'), options(folder));
  validate(reading.model);
  return reading;
}

const readBody = (body: string, config = '', options: ReadOptions = {}) =>
  readFiles(
    { 'M.tla': module('M', `EXTENDS Integers, Sequences, TLC\n${body}`), 'M.cfg': config },
    () => options,
  );

/** The code, then the text at each place that the diagnostic names. */
const gist = ({ code, span, related = [] }: Diagnostic) => [
  code,
  ...[span!, ...related.map((one) => one.span)].map(textOf),
];

function refusalOf(attempt: () => unknown) {
  try {
    attempt();
  } catch (cause) {
    if (cause instanceof Refusal) return gist(cause.diagnostics[0]);
    throw cause;
  }
  return 'accepted';
}

const verdicts = ({ model }: ReturnType<typeof read>) =>
  exploreReference(model).violations.map(({ verdict }) => verdict);

describe('refusals', () => {
  test.each([
    ['a stray character', 'A == 1 ; 2', '', ['T001', ';']],
    ['an unclosed comment', '(* (* *)', '', ['T001', '(*']],
    ['a missing operand', 'A == 1 +\nB == 2', '', ['T002', '==']],
    ['a proof without QED', 'THEOREM TRUE <1>1. TRUE', '', ['T002', '<1>1.']],
    ['bullets out of line', 'A == /\\ TRUE\n     \\/ TRUE\n     /\\ TRUE', '', ['T003', '/\\', '\\/']],
    ['an item that falls out of its list', 'A == /\\ IF TRUE\n  THEN 1 ELSE 2', '', ['T003', 'THEN', '/\\']],
    ['operators of one rank', 'A == 1 + 2 % 3', '', ['T003', '%', '+']],
    ['a missing module', 'I == INSTANCE Absent', '', ['T010', 'Absent']],
    ['an unknown name', 'A == B', '', ['T011', 'B']],
    ['recursion that is not declared', 'F(n) == F(n)', '', ['T011', 'F']],
    ['a second definition', 'A == 1 A == 2', '', ['T012', 'A', 'A']],
    ['too many arguments', 'F(n) == n A == F(1, 2)', '', ['T013', 'F(1, 2)']],
    ['an instance without a replacement', `${module('N', 'CONSTANT c')} INSTANCE N`, '', ['T014', 'N']],
    [
      'untranslated PlusCal',
      '(* --algorithm A begin skip; end algorithm *)',
      'SPECIFICATION Spec',
      ['T015', '--algorithm'],
    ],
    ['a bad configuration', '', 'INVARIANTE A', ['T020', 'INVARIANTE']],
    ['a name that only the configuration has', 'VARIABLE x', STEPS, ['T021', 'Init']],
    ['an unassigned constant', 'CONSTANT N', '', ['T022', 'N']],
    [
      'a circular replacement',
      'A == 1 B == A C == B ASSUME A = 1',
      'CONSTANT A <- C',
      ['T023', expect.any(String)],
    ],
    ['INIT without NEXT', 'VARIABLE x Init == x = 0', 'INIT Init', ['T024', 'Init']],
    [
      'a symmetry of numbers',
      "VARIABLE x Init == x = 0 Next == x' = x S == Permutations(1..2)",
      `${STEPS} SYMMETRY S`,
      ['T025', 'Permutations(1..2)'],
    ],
    ['a string in a sum', 'CONSTANT N ASSUME N + 1 > 0', 'CONSTANT N = "two"', ['T030', 'N', '"two"']],
    ['a field that is never there', 'R == [a |-> 1] ASSUME R.b = 1', '', ['T030', '.b', '[a |-> 1]']],
    ['a refusal inside a built-in', 'ASSUME JavaTime > 0', '', ['T031', 'JavaTime']],
    ['a constant that varies', 'CONSTANT C VARIABLE x D == x', 'CONSTANT C <- D', ['T021', 'D']],
    ['a real number', 'ASSUME 1.5 > 1', '', ['T031', '1.5']],
    ['a register', 'ASSUME TLCGet(1) = 0', '', ['T031', 'TLCGet(1)']],
    ['a variable with no set', tla`ASSUME \E n : n = 1`, '', ['T032', 'n']],
    [
      'a prime in an invariant',
      "VARIABLE x Init == x = 0 Next == x' = x",
      `${STEPS} INVARIANT Next`,
      ['T034', "x'"],
    ],
    [
      'a value read too early',
      tla`VARIABLE x Init == x = 0 Next == x' > x /\ x' \in 1..2`,
      STEPS,
      ['T040', 'x'],
    ],
    [
      'a variable left open',
      tla`VARIABLES x, y Init == x = 0 /\ y = 0 Next == x' = 1`,
      STEPS,
      ['T041', 'Next'],
    ],
  ])('%s', (_, body, config, expected) => {
    expect(refusalOf(() => readBody(body, config))).toEqual(expected);
  });
});

describe('what may be dead is a warning, and fails when it is reached', () => {
  const counter = (next: string) =>
    readBody(tla`VARIABLES x, y Init == x = 0 /\ y = 0 Next == ${next}`, STEPS);

  test.each([
    [9, []],
    [0, ['well-definedness']],
  ])('under the condition x = %i', (n, expected) => {
    const clash = counter(tla`x' = (IF x = ${n} THEN x + "one" ELSE x) /\ y' = y`);
    expect(clash.diagnostics.map(gist)).toEqual([['T030', '"one"', '"one"']]);
    expect(verdicts(clash)).toEqual(expected);
    const open = counter(tla`x' = x /\ (x # ${n} => y' = y)`);
    expect(open.diagnostics.map(gist)).toEqual([['T041', 'Next']]);
    expect(verdicts(open)).toEqual(expected);
  });

  test('an action that is surely blocked needs no values', () => {
    expect(counter(tla`(\E n \in {1} : FALSE /\ x' = n) \/ UNCHANGED <<x, y>>`).diagnostics).toEqual([]);
  });
});

describe('operations', () => {
  const { model, view } = readBody(
    tla`CONSTANT P VARIABLES pc, log
      Init == pc = [p \in P |-> "idle"] /\ log = <<>>
      Move(p, to) == pc[p] # to /\ pc' = [pc EXCEPT ![p] = to] /\ UNCHANGED log
      Start(p) == Move(p, "busy")
      Note == \E <<n, p>> \in {1} \X P : log = <<>> /\ log' = <<[n |-> n, who |-> p]>> /\ UNCHANGED pc
      Next == (\E p \in P : Start(p)) \/ Note`,
    `${STEPS} CONSTANT P = {a}`,
  );

  test('each action is one, and writes only what it changes', () => {
    expect(model.operations).toMatchObject([
      {
        name: 'Start',
        parameters: [{ name: 'p' }],
        body: { target: { name: 'pc' }, value: { operator: 'override' } },
      },
      { name: 'Note', body: { kind: 'assign', target: { name: 'log' } } },
    ]);
  });

  test('steps and states are shown in TLA+ notation', () => {
    const machine = new Machine(model);
    const [start] = machine.initialStates();
    expect(
      machine.successors(start).map(({ step, state }) => [view.step(step, start, state), view.state(state)]),
    ).toEqual([
      [
        { operation: 'Start', parameters: { p: 'a' } },
        { pc: '(a :> "busy")', log: '<<>>' },
      ],
      [
        { operation: 'Note', parameters: { 'n, p': '<<1, a>>' } },
        { pc: '(a :> "idle")', log: '<<[n |-> 1, who |-> a]>>' },
      ],
    ]);
  });

  test.each([
    [
      'branches that settle variables in different orders',
      tla`(((x' = 1 \/ y' = 2) /\ x' \in 0..1 /\ y' \in 1..2) \/ (x' = 7 /\ y' = 7)) /\ x' # y'`,
      ['0 2', '1 2'],
    ],
    [
      'two compositions in one conjunction',
      tla`((x' = 1) \cdot (x' = x + 1)) /\ ((x' = 5) \cdot (y' = x))`,
      ['2 5'],
    ],
  ])('%s', (_, action, successors) => {
    const reading = readBody(
      tla`VARIABLES x, y Init == x = 0 /\ y = 0 Next == ${action} Inv == ENABLED Next`,
      `${STEPS} INVARIANT Inv`,
    );
    const { states, violations } = exploreReference(reading.model);
    expect(states.map((state) => `${state.get('x')} ${state.get('y')}`).sort()).toEqual([
      '0 0',
      ...successors,
    ]);
    expect(violations).toEqual([]);
  });

  test('composed actions take one step', () => {
    const composed = readBody(
      tla`VARIABLE x Init == x = 0 Up == x < 5 /\ x' = x + 1 Next == Up \cdot Up Inv == (ENABLED Next) = (x < 4)`,
      `${STEPS} INVARIANT Inv CHECK_DEADLOCK FALSE`,
    );
    const { states, violations } = exploreReference(composed.model);
    expect([states.map((state) => state.get('x')), violations]).toEqual([[0n, 2n, 4n], []]);
  });
});

describe('configuration', () => {
  const COUNTER = "EXTENDS Naturals CONSTANT N VARIABLE x Init == x = 0 Next == x' = (x + 1) % N";
  const count = ({ model }: ReturnType<typeof read>) => exploreReference(model).states.length;

  test('-D overrides the file', () => {
    const files = { 'M.tla': module('M', COUNTER), 'M.cfg': `${STEPS} CONSTANT N = 2` };
    expect(count(readFiles(files, () => ({ defines: { N: '5' } })))).toBe(5);
  });

  test('without one, the customary names are checked, with a warning', () => {
    const reading = readFiles({ 'M.tla': module('M', COUNTER) }, () => ({ defines: { N: '3' } }));
    expect([count(reading), reading.diagnostics.map(gist)]).toEqual([3, [['T024', 'M']]]);
  });

  test('it may follow the module, and modules may be on the search path', () => {
    const files = {
      'M.tla': `${module('M', 'EXTENDS Counter')}---- CONFIG M ----\n${STEPS} CONSTANT N = 4\n====`,
      'lib/Counter.tla': module('Counter', COUNTER),
    };
    expect(count(readFiles(files, (folder) => ({ searchPath: [join(folder, 'lib')] })))).toBe(4);
  });

  test('a replacement may use what it replaces, and an operator may be given point by point', () => {
    const body = 'CONSTANT F(_) A == 1 B == A + F(0) + F(1) ASSUME A = 8';
    expect(verdicts(readBody(body, 'CONSTANT A <- B F(0) = 3 F(1) = 4'))).not.toContain('assumption');
    expect(verdicts(readBody(body, 'CONSTANT A <- B F(0) = 3 F(1) = 5'))).toContain('assumption');
  });

  test('an alias shows the fields that one state settles', () => {
    const { model, view } = readBody(
      "VARIABLE x Init == x = 2 Next == x' = x Shown == [double |-> 2 * x, later |-> x']",
      `${STEPS} ALIAS Shown`,
    );
    expect(view.state(new Machine(model).initialStates()[0])).toEqual({ double: '4' });
  });

  test('--no-assertions makes Assert true', () => {
    const body = 'VARIABLE x Init == x = 0 Next == x\' = IF Assert(x > 0, "positive") THEN 0 ELSE 1';
    expect(verdicts(readBody(body, STEPS))).toEqual(['assertion']);
    expect(verdicts(readBody(body, STEPS, { selection: { assertions: false } }))).toEqual([]);
  });
});
