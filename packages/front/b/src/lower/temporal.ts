import {
  INTEGER,
  build,
  refuse,
  textOf,
  type Action,
  type Automaton,
  type BinaryConnective,
  type Expr,
  type Fairness,
  type Formula,
  type OperatorName,
  type Span,
  type UnaryConnective,
} from '@viab/ir';
import type * as ast from '../parse/ast.js';
import { isFuture } from '../parse/temporal.js';
import { expectType, suggestion, type Scope } from '../resolve/scope.js';
import { declareLocals } from './binders.js';
import { signatureOf } from './calls.js';
import { expression, predicate } from './formulas.js';
import type { Lower } from './frame.js';

const UNARY = new Map(
  Object.entries<UnaryConnective>({
    not: 'not',
    X: 'next',
    G: 'always',
    F: 'eventually',
    Y: 'yesterday',
    H: 'historically',
    O: 'once',
    A: 'allPaths',
    E: 'somePath',
  }),
);
const BINARY = new Map(
  Object.entries<BinaryConnective>({
    '=>': 'implies',
    '<=>': 'equivalent',
    U: 'until',
    W: 'weakUntil',
    R: 'release',
    S: 'since',
    T: 'trigger',
  }),
);
/** How the value after a step compares with the value before. */
const CHANGES = new Map(
  Object.entries<OperatorName>({
    unchanged: 'equal',
    changed: 'notEqual',
    increasing: 'greater',
    decreasing: 'less',
  }),
);

const isWord = (formula: ast.Temporal, ...words: string[]): boolean =>
  'word' in formula && words.includes(formula.word);

/** Refuses the operators that the logic lacks. In CTL, each A or E stands directly before one of X F G U W R. */
export function checkLogic(formula: ast.Temporal, logic: 'ltl' | 'ctl', quantified = false): void {
  const { span } = formula;
  const future = isFuture(formula);
  const quantifier = isWord(formula, 'A', 'E');
  if (logic === 'ltl' && (quantifier || (formula.kind === 'prefix' && formula.step))) {
    refuse('B050', 'this is CTL, not LTL', span, 'use ASSERT_CTL or --ctl');
  }
  if (logic === 'ctl' && future !== quantified) {
    refuse(
      'B050',
      future ? 'in CTL this needs A or E before it' : 'A and E stand directly before X, F, G or an until',
      span,
    );
  }
  if (logic === 'ctl' && isWord(formula, 'Y', 'H', 'O', 'S', 'T', 'WF', 'SF', 'WEF', 'SEF')) {
    refuse('B050', 'CTL has no past operators and no fairness', span, 'use ASSERT_LTL or --ltl');
  }
  const operands =
    formula.kind === 'infix' ? [formula.left, formula.right] : 'operand' in formula ? [formula.operand] : [];
  for (const operand of operands) checkLogic(operand, logic, quantifier);
}

export function checkTemporal(formula: ast.Temporal, scope: Scope, universal = false): Lower<Formula> {
  const { span } = formula;
  switch (formula.kind) {
    case 'atom':
      return checkAtom(formula.word, scope, span);
    case 'onFormula':
      return checkOnFormula(formula.word, formula.formula, scope, span);
    case 'onActions':
      return checkOnActions(formula, scope);
    case 'prefix': {
      const operand = checkTemporal(formula.operand, scope, formula.word === 'A');
      const plain: Lower<Formula> = (frame) => ({
        kind: UNARY.get(formula.word)!,
        operand: operand(frame),
        span,
      });
      if (!formula.step) return plain;
      const action = checkAction(formula.step, scope);
      return (frame) => {
        const step: Formula = { kind: 'step', action: action(frame), span };
        return universal
          ? { kind: 'implies', left: step, right: plain(frame), span }
          : { kind: 'and', operands: [step, plain(frame)], span };
      };
    }
    case 'infix': {
      const sides = [formula.left, formula.right].map((side) => checkTemporal(side, scope));
      return (frame) => {
        const [left, right] = sides.map((side) => side(frame));
        if (BINARY.has(formula.word)) return { kind: BINARY.get(formula.word)!, left, right, span };
        const kind = formula.word === '&' ? 'and' : 'or';
        return { kind, operands: [...(left.kind === kind ? left.operands : [left]), right], span };
      };
    }
    default: {
      const [inner, bound] = declareLocals(formula.variables, scope);
      const where = predicate(formula.where, { ...inner, reads: 'nothing' });
      const operand = checkTemporal(formula.operand, inner);
      return (outer) => {
        const [frame, variables] = outer.bind(bound);
        return {
          kind: formula.kind,
          over: { variables, where: where.lower(frame) },
          operand: operand(frame),
          span,
        };
      };
    }
  }
}

function checkAtom(word: string, scope: Scope, span: Span): Lower<Formula> {
  // Asked late, since an inherited operation may yet be dropped.
  const operations = (): string[] => [...scope.namespace.offered.keys()];
  switch (word) {
    case 'true':
    case 'false':
      return () => ({ kind: 'state', predicate: build.boolean(word === 'true', span), span });
    case 'goal':
      return checkOnFormula('{', { kind: 'name', text: 'GOAL', span }, scope, span);
    case 'sink':
      return () => ({ kind: 'sink', span });
    case 'deadlock':
      return () => ({
        kind: 'not',
        operand: { kind: 'enabled', action: { operations: operations() }, span },
        span,
      });
    case 'WEF':
    case 'SEF':
      return () => ({
        kind: 'and',
        operands: operations().map((name) => fair(word, { operations: [name] }, span)),
        span,
      });
    default:
      return refuse('B006', `\`${word}\` is not supported in temporal formulas`, span);
  }
}

function fair(word: string, action: Action, span: Span, enabled?: Expr): Formula {
  return {
    kind: 'fair',
    fairness: { span, strength: word.startsWith('W') ? 'weak' : 'strong', action, enabled },
    span,
  };
}

function checkOnFormula(word: string, formula: ast.Formula, scope: Scope, span: Span): Lower<Formula> {
  if (word === '{') {
    const { lower } = predicate(formula, scope);
    return (frame) => ({ kind: 'state', predicate: lower(frame), span });
  }
  const step =
    (relation: Lower<Expr>): Lower<Formula> =>
    (frame) => ({ kind: 'step', action: { relation: relation(frame) }, span });
  if (word === 'BA') return step(predicate(formula, { ...scope, reads: 'step' }).lower);
  const before = expression(formula, scope, word.endsWith('creasing') ? INTEGER : undefined);
  const after = expression(formula, { ...scope, reads: 'step', rebindsState: true }, before.type);
  return step((frame) => build.op(CHANGES.get(word)!, [after.lower(frame), before.lower(frame)], span));
}

function checkOnActions(
  { word, span, ...formula }: ast.Temporal & { kind: 'onActions' },
  scope: Scope,
): Lower<Formula> {
  const checked = formula.actions.map((action) => checkAction(action, scope));
  const enabled = formula.enabled && predicate(formula.enabled, scope);
  return (frame) => {
    const actions = checked.map((action) => action(frame));
    if (word === 'deterministic' || word === 'controller') return { kind: word, actions, span };
    if (word === 'WF' || word === 'SF') return fair(word, actions[0], span, enabled?.lower(frame));
    const atoms = actions.map((action): Formula => ({
      kind: word === '[' ? 'step' : 'enabled',
      action,
      span,
    }));
    if (word !== 'deadlock') return atoms[0];
    return {
      kind: 'not',
      operand: atoms.length === 1 ? atoms[0] : { kind: 'or', operands: atoms, span },
      span,
    };
  };
}

function checkAction(action: ast.Action, scope: Scope): Lower<Action> {
  const { offered } = scope.namespace;
  const named = action.operations?.filter(
    ({ name }) => name.text !== 'none' || name.quoted || offered.has('none'),
  );
  const args = named?.find((each) => each.args.length > 0)?.args ?? [];
  const written = (formulas: readonly ast.Formula[]): string =>
    formulas.map(({ span }) => textOf(span)).join();
  const values = args.map((argument) =>
    argument.kind === 'name' && argument.text === '_' ? undefined : expression(argument, scope),
  );
  for (const { name, args: own } of named ?? []) {
    const operation = offered.get(name.text);
    if (!operation)
      refuse(
        'B010',
        `there is no operation \`${name.text}\``,
        name.span,
        suggestion(name.text, offered.keys()),
      );
    if (written(own) !== written(args))
      refuse('B050', 'the operations of one action must have the same arguments', action.span);
    if (args.length > operation.parameters.length)
      refuse('B050', `this does not fit \`${signatureOf(operation)}\``, action.span);
    values.forEach((value, i) => value && expectType(scope, value, operation.parameters[i].type));
  }
  const relation = action.relation && predicate(action.relation, { ...scope, reads: 'step' });
  return (frame) => ({
    ...(named && { operations: named.map(({ name }) => name.text) }),
    ...(values.length > 0 && { args: values.map((value) => value?.lower(frame)) }),
    ...(relation && { relation: relation.lower(frame) }),
  });
}

/** The conditions in a conjunction of `WF` and `SF`, which may be quantified. */
export function fairnessIn(formula: Formula): Fairness[] {
  if (formula.kind === 'fair') return [formula.fairness];
  if (formula.kind === 'and') return formula.operands.flatMap(fairnessIn);
  if (formula.kind !== 'forall')
    return refuse('B050', 'only WF, SF, `&` and `!` can state fairness', formula.span);
  const { variables, where } = formula.over;
  return fairnessIn(formula.operand).map((fairness) => ({
    ...fairness,
    each: {
      variables: [...variables, ...(fairness.each?.variables ?? [])],
      where: build.and([where, fairness.each?.where ?? build.TRUE]),
    },
  }));
}

export function checkAutomaton(states: readonly ast.AutomatonState[], scope: Scope): Lower<Automaton> {
  const indexOf = ({ text }: ast.Name): number => states.findIndex(({ name }) => name.text === text);
  const checked = states.map(({ name, role, edges }, i) => {
    if (indexOf(name) < i) scope.project.report.duplicate(name, states[indexOf(name)].name);
    if (role && role.text !== 'accepting' && role.text !== 'final')
      refuse('B050', 'a state is `accepting`, `final` or plain', role.span);
    const typed = edges.map(({ guard, target }) => {
      if (indexOf(target) < 0) refuse('B010', `the automaton has no state \`${target.text}\``, target.span);
      return { guard: predicate(guard, scope), target: indexOf(target) };
    });
    return {
      name: name.text,
      role: (role?.text ?? 'plain') as 'plain' | 'accepting' | 'final',
      edges: typed,
    };
  });
  return (frame) => ({
    states: checked.map((state) => ({
      ...state,
      edges: state.edges.map(({ guard, target }) => ({ guard: guard.lower(frame), target })),
    })),
  });
}
