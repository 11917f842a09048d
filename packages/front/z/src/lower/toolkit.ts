// The meaning of the toolkit in B. A function has a rule for its applications, and a relation for its members;
// as a value in its own right, each is built from that rule and from its shape.
import {
  INTEGER,
  build,
  elementType,
  isOperator,
  pairType,
  sidesOf,
  type Expr,
  type OperatorName,
  type Span,
  type Type,
} from '@viab/ir';
import { SHAPES, type Shape } from '../types/toolkit.js';
import { introduce, overOne, type Env } from './context.js';
import { itemsOf } from './logic.js';

const { and, apply, conditional, equal, integer, member, op, or, pair } = build;

export interface Use {
  readonly env: Env;
  readonly span: Span;
  readonly actuals: () => Expr[];
}

type Rule = (args: Expr[], use: Use) => Expr;

const as =
  (operator: OperatorName): Rule =>
  (args, { span }) =>
    op(operator, args, span);
const table = (rows: Record<string, Rule>): ReadonlyMap<string, Rule> => new Map(Object.entries(rows));
const dom = (relation: Expr): Expr => op('domain', [relation]);
const size = (sequence: Expr): Expr => op('size', [sequence]);
const empty = (like: Expr): Expr => build.set(elementType(like.type), [], like.span);
const [ZERO, ONE] = [integer(0), integer(1)];

/** A definition of its own, which keeps the translation readable. */
const helper =
  (name: string, parameters: readonly string[], body: (args: Expr[], use: Use) => Expr): Rule =>
  (args, use) =>
    use.env.cx.helper(
      name,
      Object.fromEntries(parameters.map((each, i) => [each, args[i]])),
      use.span,
      (env, ...names) => body(names, { ...use, env }),
    );

/** The function on the set's members that pass the test. */
const mapping = (
  set: Expr,
  { env, span }: Use,
  image: (x: Expr) => Expr,
  test: (x: Expr) => Expr = () => build.TRUE,
): Expr =>
  overOne('x', elementType(set.type), env, span, (x, item) =>
    build.lambda([x], and([member(item, set), test(item)]), image(item), span),
  );

function isNatural(e: Expr): boolean {
  if (isOperator(e, 'add', 'multiply')) return e.args.every(isNatural);
  return e.kind === 'integer' ? e.value >= 0n : isOperator(e, 'card', 'size', 'modulo');
}

const isPositive = (e: Expr): boolean => e.kind === 'integer' && e.value > 0n;
const bothPlain = (a: Expr, b: Expr): Expr => and([op('greaterEqual', [a, ZERO]), op('greater', [b, ZERO])]);

/** Z's quotient is rounded down, and B's toward zero. */
const floorDiv = helper('floor_div', ['a', 'b'], ([a, b], { span }) => {
  const quotient = op('divide', [a, b], span);
  const sameSign = op('equivalent', [op('less', [a, ZERO]), op('less', [b, ZERO])]);
  return conditional(
    or([sameSign, equal(op('multiply', [quotient, b]), a)]),
    quotient,
    op('subtract', [quotient, ONE]),
  );
});

const floorMod = helper('floor_mod', ['a', 'b'], ([a, b], use) =>
  conditional(
    bothPlain(a, b),
    op('modulo', [a, b], use.span),
    op('subtract', [a, op('multiply', [b, floorDiv([a, b], use)])]),
  ),
);

const squash = helper('squash', ['f'], ([f], { env, span }) => {
  const [[i, j]] = introduce(
    [
      ['i', INTEGER],
      ['j', INTEGER],
    ],
    env,
    span,
  );
  const [at, before] = [build.name(i), build.name(j)];
  const rank = op('card', [
    build.comprehension([j], and([member(before, dom(f)), op('lessEqual', [before, at])])),
  ]);
  return build.binder('collect', [i], member(at, dom(f)), pair(rank, apply(f, at, span)), span);
});

const count = helper('bag_count', ['bag', 'x'], ([bag, x]) =>
  conditional(member(x, dom(bag)), apply(bag, x), ZERO),
);

const items = helper('bag_items', ['s'], ([s], use) =>
  mapping(op('range', [s]), use, (x) => op('card', [op('restrictRange', [s, build.set(x.type, [x])])])),
);

export function bagOf(type: Type, members: readonly Expr[], env: Env, span: Span): Expr {
  if (members.length > 1) return items([build.sequence(type, members)], { env, span, actuals: () => [] });
  return build.set(
    pairType(type, INTEGER),
    members.map((item) => pair(item, ONE)),
    span,
  );
}

function concatenate([s, t]: Expr[], { span }: Use): Expr {
  if (t.kind === 'sequence' && t.args.length === 1) return op('append', [s, t.args[0]], span);
  return s.kind === 'sequence' && s.args.length === 1
    ? op('prepend', [s.args[0], t], span)
    : op('concatenate', [s, t], span);
}

const negate: Rule = ([n], { span }) =>
  n.kind === 'integer' ? integer(-n.value, span) : op('negate', [n], span);

const iterate: Rule = ([n], { env, span, actuals }) => {
  const [base] = actuals();
  return overOne('r', op('identity', [base]).type, env, span, (r, relation) => {
    const forward = op('iterate', [relation, n], span);
    const backward = op('iterate', [op('inverse', [relation]), op('negate', [n])], span);
    const otherwise = conditional(equal(n, ZERO), op('identity', [base]), backward);
    return build.lambda(
      [r],
      build.TRUE,
      isPositive(n) ? forward : conditional(op('greater', [n, ZERO]), forward, otherwise),
      span,
    );
  });
};

const FUNCTIONS = table({
  '-': negate,
  '\\negate _': negate,
  succ: ([n], { span }) => op('add', [n, ONE], span),
  '_ + _': as('add'),
  '_ - _': as('subtract'),
  '_ * _': as('multiply'),
  '_ \\div _': (args, use) => (args.every(isNatural) ? as('divide') : floorDiv)(args, use),
  '_ \\mod _': (args, use) =>
    (isNatural(args[0]) && isPositive(args[1]) ? as('modulo') : floorMod)(args, use),
  '_ \\upto _': as('interval'),
  min: as('min'),
  max: as('max'),

  '_ \\cup _': as('union'),
  '_ \\cap _': as('intersection'),
  '_ \\setminus _': as('difference'),
  '_ \\symdiff _': ([a, b], { span }) =>
    op('union', [op('difference', [a, b]), op('difference', [b, a])], span),
  '\\bigcup': as('unionOf'),
  '\\bigcap': ([sets], { span, actuals }) =>
    conditional(equal(sets, empty(sets)), actuals()[0], op('intersectionOf', [sets], span), span),
  '\\#': as('card'),
  '\\# _': as('card'),

  first: ([left]) => left,
  second: ([, right]) => right,
  '_ \\mapsto _': as('pair'),
  '\\dom': as('domain'),
  '\\ran': as('range'),
  '_ \\comp _': as('compose'),
  '_ \\circ _': ([second, first], { span }) => op('compose', [first, second], span),
  '_ \\dres _': as('restrictDomain'),
  '_ \\ndres _': as('subtractDomain'),
  '_ \\rres _': as('restrictRange'),
  '_ \\nrres _': as('subtractRange'),
  '_ \\oplus _': as('override'),
  '_ \\inv': as('inverse'),
  '_ \\plus': as('transitiveClosure'),
  '_ \\star': ([r], { span, actuals }) =>
    op('union', [op('identity', actuals(), span), op('transitiveClosure', [r])], span),
  '_ \\limg _ \\rimg': as('image'),
  iter: iterate,
  '\\bsup': iterate,

  '_ \\cat _': concatenate,
  head: as('first'),
  last: as('last'),
  tail: as('tail'),
  front: as('front'),
  rev: as('reverse'),
  '\\dcat': as('flatten'),
  squash,
  '_ \\filter _': ([s, set], use) => squash([op('restrictRange', [s, set], use.span)], use),
  '_ \\extract _': ([set, s], use) => squash([op('restrictDomain', [set, s], use.span)], use),

  count: ([bag], use) => {
    const [base] = use.actuals();
    return overOne('x', sidesOf(bag.type).left, use.env, use.span, (x, item) =>
      build.lambda(
        [x],
        base.kind === 'carrier' ? build.TRUE : member(item, base),
        count([bag, item], use),
        use.span,
      ),
    );
  },
  items,
  '_ \\bcount _': count,
  '_ \\uplus _': helper('bag_union', ['a', 'b'], ([a, b], use) =>
    mapping(op('union', [dom(a), dom(b)]), use, (x) => op('add', [count([a, x], use), count([b, x], use)])),
  ),
  '_ \\uminus _': helper('bag_difference', ['a', 'b'], ([a, b], use) => {
    const counts = (x: Expr): Expr[] => [apply(a, x), count([b, x], use)];
    return mapping(
      dom(a),
      use,
      (x) => op('subtract', counts(x)),
      (x) => op('greater', counts(x)),
    );
  }),
  '_ \\otimes _': helper('bag_scale', ['n', 'bag'], ([n, bag], use) =>
    mapping(
      dom(bag),
      use,
      (x) => op('multiply', [n, apply(bag, x)]),
      () => op('greater', [n, ZERO]),
    ),
  ),
});

const disjointFamily = helper('disjoint', ['family'], ([family], { env, span }) =>
  overOne('p', elementType(family.type), env, span, (p, one, inner) =>
    overOne('q', p.type, inner, span, (q, other) => {
      const [[i, a], [j, b]] = [itemsOf(one, 2), itemsOf(other, 2)];
      const distinct = and([member(one, family), member(other, family), op('notEqual', [i, j])]);
      return build.forall([p, q], distinct, equal(op('intersection', [a, b]), empty(a)), span);
    }),
  ),
);

const disjoint: Rule = ([family], use) => {
  if (family.kind !== 'sequence') return disjointFamily([family], use);
  const pairs = family.args.flatMap((a, i) =>
    family.args.slice(i + 1).map((b) => op('intersection', [a, b], use.span)),
  );
  return and(
    pairs.map((common) => equal(common, empty(common), use.span)),
    use.span,
  );
};

/** That the test holds of `t` cut at some place. In this form a search can find the part, and not only check it. */
const atSomeCut = (
  operator: 'take' | 'drop',
  t: Expr,
  { env, span }: Use,
  test: (part: Expr, env: Env) => Expr,
): Expr =>
  overOne('n', INTEGER, env, span, (n, place, inner) =>
    build.exists(
      [n],
      and([member(place, op('interval', [ZERO, size(t)])), test(op(operator, [t, place]), inner)]),
      span,
    ),
  );

const segment = helper('is_segment', ['s', 't'], ([s, t], use) =>
  atSomeCut('drop', t, use, (rest, env) =>
    atSomeCut('take', rest, { ...use, env }, (part) => equal(s, part)),
  ),
);

const RELATIONS = table({
  '_ < _': as('less'),
  '_ \\leq _': as('lessEqual'),
  '_ \\geq _': as('greaterEqual'),
  '_ > _': as('greater'),
  '_ \\neq _': as('notEqual'),
  '_ \\notin _': as('notMember'),
  '_ \\subseteq _': as('subset'),
  '_ \\subset _': as('properSubset'),
  '\\disjoint _': disjoint,
  '_ \\partition _': ([family, set], use) => {
    const listed = family.kind === 'sequence' && family.args.length > 0;
    const all = listed
      ? family.args.reduce((a, b) => op('union', [a, b]))
      : op('unionOf', [op('range', [family])]);
    return and([disjoint([family], use), equal(all, set, use.span)], use.span);
  },
  '_ \\prefix _': helper('is_prefix', ['s', 't'], ([s, t], use) =>
    atSomeCut('take', t, use, (part) => equal(s, part)),
  ),
  '_ \\suffix _': helper('is_suffix', ['s', 't'], ([s, t], use) =>
    atSomeCut('drop', t, use, (part) => equal(s, part)),
  ),
  '_ \\inseq _': segment,
  '_ \\infix _': segment,
  '_ \\inbag _': ([x, bag], { span }) => member(x, dom(bag), span),
  '_ \\subbageq _': helper('is_subbag', ['a', 'b'], ([a, b], use) =>
    overOne('x', sidesOf(a.type).left, use.env, use.span, (x, item) =>
      build.forall(
        [x],
        member(item, dom(a)),
        op('lessEqual', [apply(a, item), count([b, item], use)]),
        use.span,
      ),
    ),
  ),
});

const integers: Rule = (_, { span }) => build.carrier(INTEGER, span);
const nonZero: Rule = (_, { span }) =>
  op('difference', [build.carrier(INTEGER), build.set(INTEGER, [ZERO])], span);
const bags: Rule = ([set], { span }) => op('partialFunctions', [set, op('positives', [])], span);
const nothing: Rule = ([set], { span }) => ({ ...empty(set), span });

const finite =
  (arrow: OperatorName): Rule =>
  (sets, { span }) => {
    const all = op(arrow, sets, span);
    if (elementType(sets[0].type).kind === 'given') return all;
    return op('intersection', [all, op('finiteSubsets', [op('product', sets)])], span);
  };

/** These take the generic actuals. */
const SETS = table({
  '\\num': integers,
  '\\arithmos': integers,
  '\\num₁': nonZero,
  '\\nat': as('naturals'),
  '\\nat₁': as('positives'),
  '\\emptyset': nothing,
  '\\empty': nothing,
  '\\power₁ _': as('nonEmptySubsets'),
  '\\finset _': as('finiteSubsets'),
  '\\finset₁ _': as('nonEmptyFiniteSubsets'),
  '_ \\rel _': as('relations'),
  '_ \\pfun _': as('partialFunctions'),
  '_ \\fun _': as('totalFunctions'),
  '_ \\pinj _': as('partialInjections'),
  '_ \\inj _': as('totalInjections'),
  '_ \\psurj _': as('partialSurjections'),
  '_ \\surj _': as('totalSurjections'),
  '_ \\bij _': as('totalBijections'),
  '_ \\ffun _': finite('partialFunctions'),
  '_ \\finj _': finite('partialInjections'),
  '\\id _': as('identity'),
  '\\seq _': as('sequences'),
  '\\seq₁ _': as('nonEmptySequences'),
  '\\iseq _': as('injectiveSequences'),
  '\\bag _': bags,
});

const SHAPE_RULES: Readonly<Record<Exclude<Shape['kind'], 'formal'>, Rule>> = {
  integers,
  naturals: as('naturals'),
  divisors: nonZero,
  sets: as('subsets'),
  nonEmptySets: as('nonEmptySubsets'),
  finiteSets: as('finiteSubsets'),
  sequences: as('sequences'),
  nonEmptySequences: as('nonEmptySequences'),
  bags,
  pairs: as('product'),
  functions: as('partialFunctions'),
};

function setOf(shape: Shape, use: Use): Expr {
  if (shape.kind === 'formal') return use.actuals()['XYZ'.indexOf(shape.name)];
  const parts = 'of' in shape ? [shape.of] : 'from' in shape ? [shape.from, shape.to] : [];
  return SHAPE_RULES[shape.kind](
    parts.map((part) => setOf(part, use)),
    use,
  );
}

/** What a function takes, or a relation holds. */
function argumentShape(name: string): Shape {
  const shape = SHAPES.get(name)!;
  return 'from' in shape ? shape.from : 'of' in shape ? shape.of : shape;
}

const ruleOn =
  (rules: ReadonlyMap<string, Rule>) =>
  (name: string, argument: Expr, use: Use): Expr | undefined =>
    rules.get(name)?.(itemsOf(argument, argumentShape(name).kind === 'pairs' ? 2 : 1), use);

export const applyToolkit = ruleOn(FUNCTIONS);
export const relateToolkit = ruleOn(RELATIONS);

export function toolkitValue(name: string, use: Use): Expr {
  const set = SETS.get(name);
  if (set) return set(use.actuals(), use);
  const domain = setOf(argumentShape(name), use);
  return overOne('x', elementType(domain.type), use.env, use.span, (x, item, env) => {
    const result = applyToolkit(name, item, { ...use, env });
    if (result) return build.lambda([x], member(item, domain), result, use.span);
    return build.comprehension(
      [x],
      and([member(item, domain), relateToolkit(name, item, { ...use, env })!]),
      use.span,
    );
  });
}
