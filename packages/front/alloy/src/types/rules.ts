// For each operator: its type from those of its operands, and what part of each operand matters to a wanted type.
import { refuse, type Span } from '@viab/ir';
import {
  isArrowWithMultiplicity,
  multiplicityOf,
  type Term,
  type Type,
  type Variable,
} from '../resolve/entities.js';
import * as types from './relational.js';
import {
  ALL_PAIRS,
  INTEGERS,
  intersection,
  isEmpty,
  ofArity,
  ofCommonArity,
  overlaps,
  showType,
} from './relational.js';

/** `undefined` is the type of a formula. */
export type Sort = Type | undefined;

interface Rule {
  readonly operands: 'formulas' | 'relations';
  /** The empty list where the operands do not fit. */
  readonly type: (...operands: Type[]) => Sort;
  readonly relevant?: (wanted: Type, ...operands: Type[]) => Type[];
  /** What the operands must be. */
  readonly needs?: string;
}

const MISFIT: Type = [];
const SAME_ARITY = 'operands of the same arity';
const orElse = (preferred: Type, fallback: Type): Type => (isEmpty(preferred) ? fallback : preferred);
const narrowed = (wanted: Type, ...operands: Type[]): Type[] =>
  operands.map((type) => intersection(type, wanted));
const comparable = (...operands: Type[]): Sort =>
  operands.reduce(ofCommonArity).length > 0 ? undefined : MISFIT;

const onIntegers = (result: Sort): Rule => ({
  operands: 'relations',
  type: (...operands) => (operands.every((type) => overlaps(type, INTEGERS)) ? result : MISFIT),
  relevant: (_, ...operands) => operands.map(() => INTEGERS),
  needs: 'integers',
});
const relational = (needs: string, type: Rule['type'], relevant?: Rule['relevant']): Rule => ({
  operands: 'relations',
  type,
  relevant,
  needs,
});

function restriction(column: 0 | -1): Rule {
  const inOrder = (a: Type, b: Type): Type[] => (column === 0 ? [b, a] : [a, b]);
  return relational(
    `a set on its ${column === 0 ? 'left' : 'right'}`,
    (a, b) => types.restrict(inOrder(a, b)[0], inOrder(a, b)[1], column),
    (wanted, a, b) => {
      const [relation, set] = inOrder(a, b);
      const kept = intersection(types.restrict(relation, set, column), wanted);
      if (isEmpty(kept)) return inOrder(ofCommonArity(relation, wanted), ofArity(set, 1));
      return inOrder(kept, column === 0 ? types.columns(kept, 0, 1) : types.columns(kept, -1));
    },
  );
}

/** The pairs that may lie on a path between wanted ends. */
function onPaths(wanted: Type, type: Type): Type[] {
  const reach = types.closure(type);
  const from = types.columns(ofArity(wanted, 2), 0, 1);
  const to = types.columns(ofArity(wanted, 2), 1);
  const starts = types.normal([...from, ...types.join(from, reach)]);
  const ends = types.normal([...to, ...types.join(reach, to)]);
  return [orElse(intersection(type, types.product(starts, ends)), ofArity(type, 2))];
}

const TABLE: readonly (readonly [operators: string, rule: Rule])[] = [
  [
    'and,or,iff,implies,not,until,releases,since,triggered,always,eventually,after,historically,once,before',
    { operands: 'formulas', type: () => undefined },
  ],
  ['<,>,<=,>=', onIntegers(undefined)],
  ['<<,>>,>>>,fun/add,fun/sub,fun/mul,fun/div,fun/rem', onIntegers(INTEGERS)],
  [
    'int',
    relational(
      'a set',
      (a) => (ofArity(a, 1).length > 0 ? INTEGERS : MISFIT),
      (_, a) => [orElse(intersection(a, INTEGERS), ofArity(a, 1))],
    ),
  ],
  ['#,fun/min,fun/max', relational('', () => INTEGERS)],
  ['fun/next', relational('', () => types.product(INTEGERS, INTEGERS))],
  ['iden', relational('', () => ALL_PAIRS)],
  ['no,some,lone,one', relational('', () => undefined)],
  [
    "',set of,exactly of",
    relational(
      '',
      (a) => a,
      (wanted) => [wanted],
    ),
  ],
  [
    'one of,lone of,some of',
    relational(
      'a set',
      (a) => ofArity(a, 1),
      (wanted) => [wanted],
    ),
  ],
  [
    '=',
    relational(SAME_ARITY, comparable, (_, a, b) => [
      orElse(intersection(a, b), ofCommonArity(a, b)),
      orElse(intersection(a, b), ofCommonArity(b, a)),
    ]),
  ],
  ['in', relational(SAME_ARITY, comparable, (_, a, b) => [ofCommonArity(a, b), intersection(b, a)])],
  [
    'disj',
    relational(SAME_ARITY, comparable, (_, ...all) => all.map((type) => all.reduce(ofCommonArity, type))),
  ],
  [
    'pred/totalOrder',
    relational(
      'two sets and a binary relation',
      (...all) =>
        all.length === 3 && all.every((type, i) => ofArity(type, i === 2 ? 2 : 1).length > 0)
          ? undefined
          : MISFIT,
      (_, set) => [ofArity(set, 1), ofArity(set, 1), types.product(ofArity(set, 1), ofArity(set, 1))],
    ),
  ],
  ['+,++', relational(SAME_ARITY, types.union, narrowed)],
  ['&', relational(SAME_ARITY, intersection, narrowed)],
  ['-', relational(SAME_ARITY, ofCommonArity, (wanted, _, b) => [wanted, intersection(b, wanted)])],
  [
    '.',
    relational('a relation of two or more columns on one side', types.join, (wanted, a, b) =>
      types.joinedParts(a, b, wanted),
    ),
  ],
  [
    '->',
    relational('', types.product, (wanted, a, b) => {
      const parts = a.flatMap((row) =>
        intersection(types.product([row], b), wanted).map((whole) => [
          whole.slice(0, row.length),
          whole.slice(row.length),
        ]),
      );
      return [a, b].map((type, i) => orElse(types.normal(parts.map((part) => part[i])), type));
    }),
  ],
  ['<:', restriction(0)],
  [':>', restriction(-1)],
  [
    '~',
    relational('a binary relation', types.transpose, (wanted, a) => [
      intersection(a, types.transpose(wanted)),
    ]),
  ],
  ['^', relational('a binary relation', types.closure, onPaths)],
  ['*', relational('a binary relation', (a) => (ofArity(a, 2).length > 0 ? ALL_PAIRS : MISFIT), onPaths)],
];
const RULES = new Map(
  TABLE.flatMap(([operators, rule]) => operators.split(',').map((operator) => [operator, rule])),
);

export const takesFormulas = (operator: string): boolean => RULES.get(operator)?.operands === 'formulas';

/** The type of the operator on such operands; the empty list where they do not fit. */
export function sortOf(operator: string, operands: readonly Sort[]): Sort {
  if (operator === 'if') {
    const [condition, then, otherwise] = operands;
    return condition || !then !== !otherwise ? MISFIT : then && types.union(then, otherwise!);
  }
  const rule = RULES.get(operator)!;
  if (operands.some((type) => !type !== (rule.operands === 'formulas'))) return MISFIT;
  return rule.type(...(operands as Type[]));
}

export function relevantSorts(operator: string, wanted: Sort, operands: readonly Sort[]): readonly Sort[] {
  if (operator === 'if') return operands.map((type) => type && intersection(type, wanted ?? []));
  const relevant = RULES.get(operator)!.relevant?.(wanted ?? [], ...(operands as Type[]));
  return operands.map((type, i) => (relevant?.[i].length ? relevant[i] : type));
}

export function misfit(operator: string, operands: readonly Sort[], span: Span): never {
  const rule = RULES.get(operator);
  const needs = !rule
    ? 'a formula, and then two formulas or two relations of the same arity'
    : rule.operands === 'formulas' || operands.includes(undefined)
      ? rule.operands
      : rule.needs;
  const name = operator === 'if' ? 'implies … else' : operator.replace(/ of$/, '');
  return refuse('A020', `\`${name}\` needs ${needs}, but has ${operands.map(showType).join(' and ')}`, span);
}

export function refuseMultiplicity(term: Term): Term {
  if (multiplicityOf(term) || isArrowWithMultiplicity(term))
    refuse('A021', 'a multiplicity belongs in a declaration, or to the right of `in`', term.span);
  return term;
}

export function operatorTerm(operator: string, args: readonly Term[], span: Span): Term {
  const operands = args.map((arg) => arg.type);
  const type = sortOf(operator, operands);
  if (type?.length === 0) misfit(operator, operands, span);
  args.forEach((arg, i) => (operator === 'in' && i === 1) || refuseMultiplicity(arg));
  return { kind: 'operator', operator, args, type, span };
}

/** A set with no multiplicity means `one` of it. */
export const withMultiplicity = (bound: Term): Term =>
  multiplicityOf(bound) || types.arityOf(bound.type!) > 1
    ? bound
    : operatorTerm('one of', [bound], bound.span);

/** The type of a function's result, once its parameters have the types of the arguments. */
export function retyped(term: Term, actual: ReadonlyMap<Variable, Type>): Sort {
  if (term.kind === 'variable') return actual.get(term.variable) ?? term.type;
  if (term.kind !== 'operator' && term.kind !== 'arrow') return term.type;
  const type = sortOf(
    term.kind === 'arrow' ? '->' : term.operator,
    term.args.map((arg) => retyped(arg, actual)),
  );
  return type?.length === 0 ? term.type : type;
}
