// What membership in each kind of set means, in simpler terms. With these rules no set has to be listed to be tested.
import {
  RELATION_SETS,
  SEQUENCE_SETS,
  SUBSET_SETS,
  build,
  elementType,
  expectType,
  freeNames,
  instantiate,
  isOperator,
  mapChildren,
  sidesOf,
  substitute,
  type Declaration,
  type Expr,
  type ExprOf,
  type Type,
} from '@viab/ir';
import type { Analysis } from './analysis.js';
import { isName, isSurelyInfinite, isWholeType } from './sizes.js';

const { and, equal, integer, member, name, not, op, or, pair } = build;

export const leftOf = (e: Expr): Expr => (isOperator(e, 'pair') ? e.args[0] : op('left', [e]));
export const rightOf = (e: Expr): Expr => (isOperator(e, 'pair') ? e.args[1] : op('right', [e]));
const card = (set: Expr): Expr => op('card', [set]);
const subset = (a: Expr, b: Expr): Expr => op('subset', [a, b]);

function isAtom(e: Expr): boolean {
  return ['name', 'next', 'integer', 'boolean', 'string', 'element'].includes(e.kind);
}

/** Gives `use` a stand-in for the value that is cheap to repeat. */
export function share(analysis: Analysis, value: Expr, use: (atom: Expr) => Expr): Expr {
  if (isAtom(value) || analysis.isHuge(value)) return use(value);
  if (isOperator(value, 'pair')) {
    return share(analysis, value.args[0], (left) =>
      share(analysis, value.args[1], (right) => use(pair(left, right))),
    );
  }
  const variable = analysis.fresh('value', value.type, value.span);
  return build.letIn(variable, value, use(name(variable)));
}

/** The components of a tuple of this many variables. */
export function componentsOf(tuple: Expr, count: number): Expr[] {
  return count === 1 ? [tuple] : [...componentsOf(leftOf(tuple), count - 1), rightOf(tuple)];
}

/** The binder under variable names that nothing else uses. */
export function renameApart(analysis: Analysis, e: ExprOf<'binder'>): ExprOf<'binder'> {
  const variables = e.variables.map((variable) =>
    analysis.fresh(variable.name, variable.type, variable.span),
  );
  const names = variables.map((variable) => name(variable));
  return {
    ...e,
    variables,
    where: instantiate(e.variables, names, e.where),
    body: instantiate(e.variables, names, e.body),
  };
}

function isTupleOf(e: Expr, variables: readonly Declaration[]): boolean {
  const last = variables[variables.length - 1].name;
  if (variables.length === 1) return isName(e, last);
  return isOperator(e, 'pair') && isName(e.args[1], last) && isTupleOf(e.args[0], variables.slice(0, -1));
}

export const isComprehension = (e: ExprOf<'binder'>): boolean =>
  e.binder === 'collect' && isTupleOf(e.body, e.variables);

/** A name, or a tuple of names, for a member of a set of this type. */
export function freshPattern(analysis: Analysis, type: Type, at: Expr): [Declaration[], Expr] {
  const variables = (type.kind === 'pair' ? [type.left, type.right] : [type]).map((part) =>
    analysis.fresh('element', part, at.span),
  );
  return [variables, build.tupleOf(variables)];
}

/** `{x | x : set}` with the membership spelled out, if there is a rule for it. */
export function asComprehension(analysis: Analysis, set: Expr): Expr | undefined {
  const [variables, pattern] = freshPattern(analysis, elementType(set.type), set);
  const where = spellMembership(analysis, pattern, set);
  return where && build.comprehension(variables, where, set.span);
}

/** `item : set` in simpler terms, if there is a rule for this kind of set. */
export function spellMembership(analysis: Analysis, item: Expr, set: Expr): Expr | undefined {
  const rule = ruleFor(analysis, set);
  if (!rule) return undefined;
  return share(analysis, item, (x) => {
    // A rule may not look at every operand, so those that may be ill-defined are evaluated first.
    const first: [Declaration, Expr][] = [];
    const strict = set.kind === 'operator' || set.kind === 'set' || set.kind === 'struct';
    const safe = mapChildren(set, (operand) => {
      if (!strict || analysis.isTotal(operand) || analysis.isSymbolic(operand)) return operand;
      const variable = analysis.fresh('operand', operand.type, operand.span);
      first.push([variable, operand]);
      return name(variable);
    });
    const body = (safe === set ? rule : ruleFor(analysis, safe))?.(x) ?? member(x, safe);
    return first.reduceRight((inner, [variable, value]) => build.letIn(variable, value, inner), body);
  });
}

type Rule = (item: Expr) => Expr;

function ruleFor(analysis: Analysis, set: Expr): Rule | undefined {
  if (isWholeType(set)) return () => build.TRUE;
  switch (set.kind) {
    case 'set':
      return (x) => or(set.args.map((arg) => equal(x, arg)));
    case 'struct': {
      const { fields } = expectType(elementType(set.type), 'record');
      return (x) => and(set.args.map((arg, i) => member(build.field(x, fields[i].name), arg)));
    }
    case 'if':
      return (x) => build.conditional(set.condition, member(x, set.then), member(x, set.else));
    case 'let':
      return (x) => {
        const variable = analysis.fresh(set.variable.name, set.variable.type, set.variable.span);
        return build.letIn(
          variable,
          set.value,
          member(x, instantiate([set.variable], [name(variable)], set.body)),
        );
      };
    case 'call':
      return (x) => callRule(analysis, x, set);
    case 'binder':
      return (x) => binderRule(analysis, x, set);
    case 'operator':
      return combinatorialRule(analysis, set) ?? operatorRule(analysis, set);
    default:
      return undefined;
  }
}

function callRule(analysis: Analysis, x: Expr, set: ExprOf<'call'>): Expr {
  const { definitions } = analysis;
  const byName = [x, ...set.args].some((arg) => analysis.isSymbolic(arg));
  if (byName && !definitions.isRecursive(set.name)) return member(x, definitions.unfold(set));
  const { parameters, body } = definitions.get(set.name);
  const test = definitions.derive(set.name, 'has', () => {
    const item = analysis.fresh('element', x.type, set.span);
    return { parameters: [...parameters, item], body: member(name(item), body) };
  });
  return build.call(test, [...set.args, x], set.span);
}

function binderRule(analysis: Analysis, x: Expr, set: ExprOf<'binder'>): Expr {
  const { variables, where, body } = set;
  if (isComprehension(set)) return instantiate(variables, componentsOf(x, variables.length), where);
  if (set.binder === 'lambda') {
    const components = componentsOf(leftOf(x), variables.length);
    return and([
      instantiate(variables, components, where),
      equal(rightOf(x), instantiate(variables, components, body)),
    ]);
  }
  const apart = renameApart(analysis, set);
  if (set.binder === 'intersection') return build.forall(apart.variables, apart.where, member(x, apart.body));
  return build.exists(
    apart.variables,
    and([apart.where, (set.binder === 'union' ? member : equal)(x, apart.body)]),
  );
}

/** The domain of a lambda, without its body. */
export function lambdaDomain(analysis: Analysis, e: Expr): Expr | undefined {
  const fn = analysis.resolve(e);
  if (fn.kind !== 'binder' || fn.binder !== 'lambda') return undefined;
  const { variables, where } = fn;
  const plain =
    isOperator(where, 'member') &&
    isTupleOf(where.args[0], variables) &&
    !variables.some((v) => freeNames(where.args[1]).has(v.name));
  return plain ? where.args[1] : build.comprehension(variables, where, fn.span);
}

function combinatorialRule(analysis: Analysis, set: ExprOf<'operator'>): Rule | undefined {
  const [from, to] = set.args;
  const when = (condition: boolean | undefined, predicate: () => Expr): Expr =>
    condition ? predicate() : build.TRUE;
  const maplets = (r: Expr, keys: Expr, values: Expr): Expr => {
    if (analysis.isHuge(r)) return and([subset(op('domain', [r]), keys), subset(op('range', [r]), values)]);
    const [variables, maplet] = freshPattern(analysis, elementType(r.type), set);
    return build.forall(
      variables,
      member(maplet, r),
      and([member(leftOf(maplet), keys), member(rightOf(maplet), values)]),
    );
  };
  /** Given that one side of the relation lies within the set. */
  const covers = (r: Expr, side: 'domain' | 'range', whole: Expr): Expr =>
    analysis.isHuge(r) || analysis.size(whole) === Infinity
      ? subset(whole, op(side, [r]))
      : equal(card(op(side, [r])), card(whole));
  const distinct = (r: Expr, side: 'domain' | 'range'): Expr => {
    if (!analysis.isHuge(r)) return equal(card(op(side, [r])), card(r));
    if (side === 'domain' && lambdaDomain(analysis, r)) return build.TRUE;
    const oriented = side === 'domain' ? r : op('inverse', [r]);
    const { left, right } = sidesOf(oriented.type);
    const variables = [left, right, right].map((type) => analysis.fresh('element', type, r.span));
    const [key, a, b] = variables.map((variable) => name(variable));
    return build.forall(
      variables,
      and([member(pair(key, a), oriented), member(pair(key, b), oriented)]),
      equal(a, b),
    );
  };

  const relation = RELATION_SETS[set.operator];
  if (relation) {
    return (r) =>
      and([
        when(relation.functional, () => distinct(r, 'domain')),
        maplets(r, from, to),
        when(relation.total, () => covers(r, 'domain', from)),
        when(relation.injective, () => distinct(r, 'range')),
        when(relation.surjective, () => covers(r, 'range', to)),
      ]);
  }
  const sequence = SEQUENCE_SETS[set.operator];
  if (sequence) {
    return (s) =>
      isSurelyInfinite(analysis, s)
        ? build.FALSE
        : and([
            when(sequence.nonEmpty, () => op('greater', [card(s), integer(0)])),
            distinct(s, 'domain'),
            maplets(s, op('interval', [integer(1), card(s)]), from),
            when(sequence.injective, () => distinct(s, 'range')),
            when(sequence.surjective, () => covers(s, 'range', from)),
          ]);
  }
  const subsets = SUBSET_SETS[set.operator];
  if (!subsets) return undefined;
  // Counting a set is the way to find that it is finite.
  const finite = (s: Expr): Expr =>
    isSurelyInfinite(analysis, s) ? build.FALSE : op('greaterEqual', [card(s), integer(0)]);
  return (s) =>
    and([
      when(subsets.finite && analysis.size(s) === Infinity, () => finite(s)),
      subset(s, from),
      when(subsets.nonEmpty, () => op('notEqual', [s, build.set(elementType(s.type), [])])),
    ]);
}

function operatorRule(analysis: Analysis, set: ExprOf<'operator'>): Rule | undefined {
  const [a, b] = set.args;
  const some = (type: Type, predicate: (y: Expr) => Expr): Expr => {
    const variable = analysis.fresh('element', type, set.span);
    return build.exists([variable], predicate(name(variable)));
  };
  switch (set.operator) {
    case 'naturals':
      return (x) => op('greaterEqual', [x, integer(0)]);
    case 'positives':
      return (x) => op('greaterEqual', [x, integer(1)]);
    case 'interval':
      return (x) => and([op('greaterEqual', [x, a]), op('lessEqual', [x, b])]);
    case 'union':
      return (x) => or([member(x, a), member(x, b)]);
    case 'intersection':
      return (x) => and([member(x, a), member(x, b)]);
    case 'difference':
      return (x) => and([member(x, a), not(member(x, b))]);
    case 'product':
      return (x) => and([member(leftOf(x), a), member(rightOf(x), b)]);
    case 'unionOf': {
      const sets = analysis.resolve(a);
      if (sets.kind === 'set') return (x) => or(sets.args.map((arg) => member(x, arg)));
      if (sets.kind === 'binder' && sets.binder === 'collect')
        return (x) => member(x, { ...sets, binder: 'union', type: set.type });
      return (x) => some(set.type, (s) => and([member(s, a), member(x, s)]));
    }
    case 'domain': {
      const domain = lambdaDomain(analysis, a);
      return (x) => (domain ? member(x, domain) : some(sidesOf(a.type).right, (y) => member(pair(x, y), a)));
    }
    case 'range':
      return (y) => some(sidesOf(a.type).left, (x) => member(pair(x, y), a));
    case 'identity':
      return (p) => and([member(leftOf(p), a), equal(leftOf(p), rightOf(p))]);
    case 'inverse':
      return (p) => member(pair(rightOf(p), leftOf(p)), a);
    case 'restrictDomain':
      return (p) => and([member(leftOf(p), a), member(p, b)]);
    case 'subtractDomain':
      return (p) => and([not(member(leftOf(p), a)), member(p, b)]);
    case 'restrictRange':
      return (p) => and([member(p, a), member(rightOf(p), b)]);
    case 'subtractRange':
      return (p) => and([member(p, a), not(member(rightOf(p), b))]);
    case 'override':
      return (p) => or([member(p, b), and([not(member(leftOf(p), op('domain', [b]))), member(p, a)])]);
    case 'image':
      return (y) => some(elementType(b.type), (x) => and([member(x, b), member(pair(x, y), a)]));
    case 'compose':
      return (p) =>
        some(sidesOf(a.type).right, (y) =>
          and([member(pair(leftOf(p), y), a), member(pair(y, rightOf(p)), b)]),
        );
    case 'directProduct':
      return (p) =>
        and([
          member(pair(leftOf(p), leftOf(rightOf(p))), a),
          member(pair(leftOf(p), rightOf(rightOf(p))), b),
        ]);
    case 'parallelProduct':
      return (p) =>
        and([leftOf, rightOf].map((side, i) => member(pair(side(leftOf(p)), side(rightOf(p))), set.args[i])));
    case 'iterate':
      if (b.kind !== 'integer' || b.value < 0n || b.value > 16n) return undefined;
      return (p) =>
        b.value === 0n
          ? equal(leftOf(p), rightOf(p))
          : member(p, op('compose', [op('iterate', [a, integer(b.value - 1n)]), a]));
    default:
      return undefined;
  }
}

/** The body of a `let` with the value put in. */
export const inlineLet = (e: ExprOf<'let'>): Expr =>
  substitute(e.body, new Map([[e.variable.name, e.value]]));
