import { BOOLEAN, INTEGER, STRING, pairType, sameType, setType, type Type } from './types.js';

/** A type that may hold the variables of an operator's signature. */
export type Scheme =
  | { readonly kind: 'integer' | 'boolean' | 'string' }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'set'; readonly element: Scheme }
  | { readonly kind: 'pair'; readonly left: Scheme; readonly right: Scheme };

export interface Operator {
  /** In ASCII B. */
  readonly spelling: string;
  /** `call` is `spelling(a, b)`; `special` is `f(x)` and `r[s]`. */
  readonly fixity: 'left' | 'right' | 'prefix' | 'postfix' | 'call' | 'constant' | 'special';
  /** Atelier B's priority: higher binds tighter. */
  readonly precedence: number;
  readonly parameters: readonly Scheme[];
  readonly result: Scheme;
  /** For a partial operator, what is wrong when it is ill-defined. */
  readonly undefinedWhen?: string;
  /** The ProB library file that declares it, if it is not part of the language. */
  readonly library?: string;
}

const [A, B, C, D] = ['a', 'b', 'c', 'd'].map((name): Scheme => ({ kind: 'variable', name }));
const Z: Scheme = { kind: 'integer' };
const P: Scheme = { kind: 'boolean' };
const S: Scheme = { kind: 'string' };
const set = (element: Scheme): Scheme => ({ kind: 'set', element });
const pair = (left: Scheme, right: Scheme): Scheme => ({ kind: 'pair', left, right });
const rel = (left: Scheme, right: Scheme): Scheme => set(pair(left, right));
const seq = (item: Scheme): Scheme => rel(Z, item);

function form(fixity: Operator['fixity']) {
  return (
    spelling: string,
    precedence: number,
    parameters: Scheme[],
    result: Scheme,
    undefinedWhen?: string,
  ): Operator => ({
    spelling,
    fixity,
    precedence,
    parameters,
    result,
    undefinedWhen,
  });
}

const infix = form('left');
const call = (spelling: string, parameters: Scheme[], result: Scheme, undefinedWhen?: string): Operator =>
  form('call')(spelling, 300, parameters, result, undefinedWhen);
const arrow = (spelling: string): Operator => infix(spelling, 125, [set(A), set(B)], set(rel(A, B)));
const bitwise = (spelling: string): Operator => ({
  ...call(spelling, [Z, Z], Z),
  library: 'LibraryBits.def',
});

const NOT_SEQUENCE = 'the argument is not a sequence';
const EMPTY_SEQUENCE = 'the argument is empty or not a sequence';
const BAD_LENGTH = 'the count is outside 0..size, or the argument is not a sequence';

// prettier-ignore
const TABLE = {
  /** `and` and `or` take two or more operands. They and `implies` evaluate from the left, and stop once decided. */
  and: infix('&', 40, [P, P], P),
  or: infix('or', 40, [P, P], P),
  implies: infix('=>', 30, [P, P], P),
  equivalent: infix('<=>', 60, [P, P], P),
  not: call('not', [P], P),
  /** TRUE; a false operand is an `assertion` violation. */
  asserted: { ...call('ASSERT_TRUE', [P], P, 'the assertion is false'), library: 'LibraryProB.def' },
  equal: infix('=', 60, [A, A], P),
  notEqual: infix('/=', 60, [A, A], P),
  member: infix(':', 60, [A, set(A)], P),
  notMember: infix('/:', 60, [A, set(A)], P),
  subset: infix('<:', 60, [set(A), set(A)], P),
  notSubset: infix('/<:', 60, [set(A), set(A)], P),
  properSubset: infix('<<:', 60, [set(A), set(A)], P),
  notProperSubset: infix('/<<:', 60, [set(A), set(A)], P),
  less: infix('<', 60, [Z, Z], P),
  lessEqual: infix('<=', 60, [Z, Z], P),
  greater: infix('>', 60, [Z, Z], P),
  greaterEqual: infix('>=', 60, [Z, Z], P),

  add: infix('+', 180, [Z, Z], Z),
  subtract: infix('-', 180, [Z, Z], Z),
  multiply: infix('*', 190, [Z, Z], Z),
  /** Truncates toward zero. */
  divide: infix('/', 190, [Z, Z], Z, 'division by zero'),
  modulo: infix('mod', 190, [Z, Z], Z, 'the dividend is negative or the divisor is not positive'),
  power: form('right')('**', 200, [Z, Z], Z, 'the exponent is negative'),
  negate: form('prefix')('-', 210, [Z], Z),
  min: call('min', [set(Z)], Z, 'the set is empty'),
  max: call('max', [set(Z)], Z, 'the set is empty'),
  /** The three bitwise operators use two's complement of unbounded width. */
  bitAnd: bitwise('BAND'),
  bitOr: bitwise('BOR'),
  bitXor: bitwise('BXOR'),

  naturals: form('constant')('NATURAL', 300, [], set(Z)),
  positives: form('constant')('NATURAL1', 300, [], set(Z)),
  interval: infix('..', 170, [Z, Z], set(Z)),
  union: infix('\\/', 160, [set(A), set(A)], set(A)),
  intersection: infix('/\\', 160, [set(A), set(A)], set(A)),
  difference: infix('-', 180, [set(A), set(A)], set(A)),
  product: infix('*', 190, [set(A), set(B)], rel(A, B)),
  subsets: call('POW', [set(A)], set(set(A))),
  nonEmptySubsets: call('POW1', [set(A)], set(set(A))),
  finiteSubsets: call('FIN', [set(A)], set(set(A))),
  nonEmptyFiniteSubsets: call('FIN1', [set(A)], set(set(A))),
  card: call('card', [set(A)], Z, 'the set is infinite'),
  unionOf: call('union', [set(set(A))], set(A)),
  intersectionOf: call('inter', [set(set(A))], set(A), 'the set is empty'),
  /** The least member, in the order of `compareValues`. */
  choose: { ...call('CHOOSE', [set(A)], A, 'there is nothing to choose from'), library: 'CHOOSE.def' },

  pair: infix('|->', 160, [A, B], pair(A, B)),
  left: call('prj1', [pair(A, B)], A),
  right: call('prj2', [pair(A, B)], B),

  relations: arrow('<->'),
  totalRelations: arrow('<<->'),
  surjectiveRelations: arrow('<->>'),
  totalSurjectiveRelations: arrow('<<->>'),
  partialFunctions: arrow('+->'),
  totalFunctions: arrow('-->'),
  partialInjections: arrow('>+>'),
  totalInjections: arrow('>->'),
  partialSurjections: arrow('+->>'),
  totalSurjections: arrow('-->>'),
  partialBijections: arrow('>+>>'),
  totalBijections: arrow('>->>'),

  domain: call('dom', [rel(A, B)], set(A)),
  range: call('ran', [rel(A, B)], set(B)),
  identity: call('id', [set(A)], rel(A, A)),
  inverse: form('postfix')('~', 230, [rel(A, B)], rel(B, A)),
  restrictDomain: infix('<|', 160, [set(A), rel(A, B)], rel(A, B)),
  subtractDomain: infix('<<|', 160, [set(A), rel(A, B)], rel(A, B)),
  restrictRange: infix('|>', 160, [rel(A, B), set(B)], rel(A, B)),
  subtractRange: infix('|>>', 160, [rel(A, B), set(B)], rel(A, B)),
  override: infix('<+', 160, [rel(A, B), rel(A, B)], rel(A, B)),
  image: form('special')('[]', 240, [rel(A, B), set(A)], set(B)),
  /** Defined where the relation maps the argument to exactly one value, whatever it does elsewhere. */
  apply: form('special')('()', 240, [rel(A, B), A], B, 'the argument is outside the domain, or has several values'),
  compose: infix(';', 20, [rel(A, B), rel(B, C)], rel(A, C)),
  directProduct: infix('><', 160, [rel(A, B), rel(A, C)], rel(A, pair(B, C))),
  parallelProduct: infix('||', 20, [rel(A, B), rel(C, D)], rel(pair(A, C), pair(B, D))),
  /** B's `closure(r)` is `id(carrier) \/ closure1(r)`. */
  transitiveClosure: call('closure1', [rel(A, A)], rel(A, A)),
  /** `iterate(r, 0)` is the identity on the whole type. */
  iterate: call('iterate', [rel(A, A), Z], rel(A, A), 'the count is negative'),
  toFunction: call('fnc', [rel(A, B)], rel(A, set(B))),
  toRelation: call('rel', [rel(A, set(B))], rel(A, B)),

  sequences: call('seq', [set(A)], set(seq(A))),
  nonEmptySequences: call('seq1', [set(A)], set(seq(A))),
  injectiveSequences: call('iseq', [set(A)], set(seq(A))),
  nonEmptyInjectiveSequences: call('iseq1', [set(A)], set(seq(A))),
  permutations: call('perm', [set(A)], set(seq(A))),
  size: call('size', [seq(A)], Z, NOT_SEQUENCE),
  concatenate: infix('^', 160, [seq(A), seq(A)], seq(A), NOT_SEQUENCE),
  prepend: infix('->', 160, [A, seq(A)], seq(A), NOT_SEQUENCE),
  append: infix('<-', 160, [seq(A), A], seq(A), NOT_SEQUENCE),
  reverse: call('rev', [seq(A)], seq(A), NOT_SEQUENCE),
  first: call('first', [seq(A)], A, EMPTY_SEQUENCE),
  last: call('last', [seq(A)], A, EMPTY_SEQUENCE),
  front: call('front', [seq(A)], seq(A), EMPTY_SEQUENCE),
  tail: call('tail', [seq(A)], seq(A), EMPTY_SEQUENCE),
  flatten: call('conc', [seq(seq(A))], seq(A), NOT_SEQUENCE),
  take: infix('/|\\', 160, [seq(A), Z], seq(A), BAD_LENGTH),
  drop: infix('\\|/', 160, [seq(A), Z], seq(A), BAD_LENGTH),

  /** Counts code points. */
  stringSize: call('size', [S], Z),
  stringConcatenate: infix('^', 160, [S, S], S),
} satisfies Record<string, Operator>;

export type OperatorName = keyof typeof TABLE;

export const OPERATORS: Readonly<Record<OperatorName, Operator>> = TABLE;

/** What a set of relations between two sets asks of its members. */
export interface RelationTraits {
  readonly functional?: boolean;
  readonly total?: boolean;
  readonly injective?: boolean;
  readonly surjective?: boolean;
}

export const RELATION_SETS: Readonly<Partial<Record<OperatorName, RelationTraits>>> = {
  relations: {},
  totalRelations: { total: true },
  surjectiveRelations: { surjective: true },
  totalSurjectiveRelations: { total: true, surjective: true },
  partialFunctions: { functional: true },
  totalFunctions: { functional: true, total: true },
  partialInjections: { functional: true, injective: true },
  totalInjections: { functional: true, total: true, injective: true },
  partialSurjections: { functional: true, surjective: true },
  totalSurjections: { functional: true, total: true, surjective: true },
  partialBijections: { functional: true, injective: true, surjective: true },
  totalBijections: { functional: true, total: true, injective: true, surjective: true },
};

/** What a set of sequences over a set asks of its members. */
export const SEQUENCE_SETS: Readonly<
  Partial<
    Record<
      OperatorName,
      { readonly nonEmpty?: boolean; readonly injective?: boolean; readonly surjective?: boolean }
    >
  >
> = {
  sequences: {},
  nonEmptySequences: { nonEmpty: true },
  injectiveSequences: { injective: true },
  nonEmptyInjectiveSequences: { nonEmpty: true, injective: true },
  permutations: { injective: true, surjective: true },
};

/** What a set of subsets asks of its members. */
export const SUBSET_SETS: Readonly<
  Partial<Record<OperatorName, { readonly nonEmpty?: boolean; readonly finite?: boolean }>>
> = {
  subsets: {},
  nonEmptySubsets: { nonEmpty: true },
  finiteSubsets: { finite: true },
  nonEmptyFiniteSubsets: { nonEmpty: true, finite: true },
};

function match(scheme: Scheme, type: Type, bound: Map<string, Type>): boolean {
  switch (scheme.kind) {
    case 'variable':
      return sameType(bound.get(scheme.name) ?? (bound.set(scheme.name, type), type), type);
    case 'set':
      return type.kind === 'set' && match(scheme.element, type.element, bound);
    case 'pair':
      return (
        type.kind === 'pair' && match(scheme.left, type.left, bound) && match(scheme.right, type.right, bound)
      );
    default:
      return scheme.kind === type.kind;
  }
}

function instantiate(scheme: Scheme, bound: Map<string, Type>): Type {
  switch (scheme.kind) {
    case 'variable':
      return bound.get(scheme.name)!;
    case 'set':
      return setType(instantiate(scheme.element, bound));
    case 'pair':
      return pairType(instantiate(scheme.left, bound), instantiate(scheme.right, bound));
    default:
      return { integer: INTEGER, boolean: BOOLEAN, string: STRING }[scheme.kind];
  }
}

/** The operator's type on operands of these types, if they fit. */
export function resultType(name: OperatorName, operands: readonly Type[]): Type | undefined {
  if (name === 'and' || name === 'or') {
    return operands.length >= 2 && operands.every((type) => type.kind === 'boolean') ? BOOLEAN : undefined;
  }
  const { parameters, result } = OPERATORS[name];
  const bound = new Map<string, Type>();
  const fits =
    parameters.length === operands.length && parameters.every((p, i) => match(p, operands[i], bound));
  return fits ? instantiate(result, bound) : undefined;
}
