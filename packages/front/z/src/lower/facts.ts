// Z asks the state schema of every state after a step. Most of it follows from the state before and from the
// guard, and testing it again would make a Z model slower than the same model in B.
import { guessInteger, isWholeType, type Analysis } from '@viab/analysis';
import {
  RELATION_SETS,
  SEQUENCE_SETS,
  SUBSET_SETS,
  build,
  conjuncts,
  isOperator,
  isTrue,
  sameType,
  type Expr,
  type ExprOf,
  type OperatorName,
} from '@viab/ir';
import { allOf, anyOf, implication, isFalse, keyOf, negation } from './logic.js';

const { TRUE, FALSE, op } = build;

const COMPARISONS: Partial<Record<OperatorName, (a: bigint, b: bigint) => boolean>> = {
  less: (a, b) => a < b,
  lessEqual: (a, b) => a <= b,
  greater: (a, b) => a > b,
  greaterEqual: (a, b) => a >= b,
};

const isLiteral = (e: Expr): boolean =>
  e.kind === 'integer' || e.kind === 'element' || (e.kind === 'construct' && e.args.length === 0);
const isEmpty = (e: Expr): boolean => (e.kind === 'set' || e.kind === 'sequence') && e.args.length === 0;
const MAX_DEPTH = 3;

/** What is known to hold at a point of an operation. */
export class Facts {
  private readonly keys: ReadonlySet<string>;

  constructor(
    readonly analysis: Analysis,
    private readonly known: readonly Expr[] = [],
  ) {
    this.keys = new Set(known.map((fact) => keyOf(fact)));
  }

  with(predicate: Expr): Facts {
    return isTrue(predicate) ? this : new Facts(this.analysis, [...this.known, ...conjuncts(predicate)]);
  }

  has(predicate: Expr): boolean {
    return this.keys.has(keyOf(predicate));
  }

  /** A predicate that is equivalent to this one wherever the facts hold and it is well-defined. */
  reduce(e: Expr): Expr {
    if (this.has(e)) return TRUE;
    if (this.has(negation(e))) return FALSE;
    if (e.kind !== 'operator') return e;
    const [a, b] = e.args;
    const reduced = (): Expr[] => e.args.map((arg) => this.reduce(arg));
    switch (e.operator) {
      case 'and':
        return allOf(reduced(), e.span);
      case 'or':
        return anyOf(reduced(), e.span);
      case 'not':
        return negation(this.reduce(a), e.span);
      case 'implies':
        return implication(this.reduce(a), this.reduce(b), e.span);
      case 'equal':
      case 'notEqual': {
        const same = this.areEqual(a, b);
        return same === undefined ? e : build.boolean(same === (e.operator === 'equal'));
      }
      case 'member':
        return this.within(a, b, e);
      case 'subset':
        return this.included(a, b, e);
    }
    const [x, y] = e.args.map((arg) => this.analysis.resolve(arg));
    const compare = COMPARISONS[e.operator];
    return compare && x.kind === 'integer' && y.kind === 'integer'
      ? build.boolean(compare(x.value, y.value))
      : e;
  }

  private areEqual(a: Expr, b: Expr): boolean | undefined {
    if (keyOf(a) === keyOf(b)) return true;
    const [x, y] = [a, b].map((e) => this.literalOf(e));
    return x && y ? keyOf(x) === keyOf(y) : undefined;
  }

  /** The literal that the expression is known to be, or that is the last one not ruled out. */
  private literalOf(e: Expr): Expr | undefined {
    const stated = [this.analysis.resolve(e), ...this.rightSides('equal', e)].find(isLiteral);
    if (stated || e.type.kind !== 'given') return stated;
    const { name } = e.type;
    const excluded = this.rightSides('notEqual', e).flatMap((other) =>
      other.kind === 'element' ? [other.index] : [],
    );
    if (excluded.length === 0) return undefined;
    const left = [...this.analysis.model.sets.find((set) => set.name === name)!.elements.keys()].filter(
      (i) => !excluded.includes(i),
    );
    return left.length === 1 ? build.element(name, left[0]) : undefined;
  }

  private rightSides(operator: OperatorName, left: Expr): Expr[] {
    const key = keyOf(left);
    return this.known.flatMap((fact) =>
      isOperator(fact, operator) && keyOf(fact.args[0]) === key ? [this.analysis.resolve(fact.args[1])] : [],
    );
  }

  /** Sets that are known to hold the item. */
  private owners(item: Expr, depth = 0): Expr[] {
    if (depth > MAX_DEPTH) return [];
    const applied = isOperator(item, 'apply', 'first', 'last') ? [op('range', [item.args[0]])] : [];
    return [...this.rightSides('member', item), ...applied].flatMap((set) => this.supersets(set, depth + 1));
  }

  /** Sets that are known to include the set, itself among them. */
  private supersets(set: Expr, depth = 0): Expr[] {
    if (depth > MAX_DEPTH) return [set];
    const side = isOperator(set, 'domain', 'range') ? set : undefined;
    const bases = this.owners(side?.args[0] ?? set, depth).flatMap((owner) => {
      if (owner.kind !== 'operator') return [];
      if (!side) return SUBSET_SETS[owner.operator] ? [owner.args[0]] : [];
      if (RELATION_SETS[owner.operator]) return [owner.args[side.operator === 'domain' ? 0 : 1]];
      return SEQUENCE_SETS[owner.operator] && side.operator === 'range' ? [owner.args[0]] : [];
    });
    const halves = isOperator(set, 'intersection')
      ? set.args
      : isOperator(set, 'difference')
        ? [set.args[0]]
        : [];
    const wider = [...bases, ...halves, ...this.rightSides('subset', set)];
    return [set, ...wider.flatMap((each) => this.supersets(this.analysis.resolve(each), depth + 1))];
  }

  private isNatural(e: Expr): boolean {
    if (isOperator(e, 'add', 'multiply')) return e.args.every((arg) => this.isNatural(arg));
    const isFromZero = (set: Expr): boolean =>
      isOperator(set, 'naturals', 'positives') ||
      (isOperator(set, 'interval') && (guessInteger(this.analysis, set.args[0]) ?? -1) >= 0);
    return (
      isOperator(e, 'card', 'size', 'modulo') ||
      (guessInteger(this.analysis, e) ?? -1) >= 0 ||
      this.owners(e).some(isFromZero)
    );
  }

  private within(item: Expr, named: Expr, whole: Expr = build.member(item, named)): Expr {
    const set = this.analysis.resolve(named);
    if (this.isWhole(set) || this.owners(item).some((owner) => keyOf(owner) === keyOf(set))) return TRUE;
    if (item.kind === 'if')
      return [item.then, item.else].every((branch) => isTrue(this.within(branch, named))) ? TRUE : whole;
    if (set.kind === 'struct' && item.kind === 'record')
      return allOf(item.args.map((field, i) => this.within(field, set.args[i])));
    if (set.kind !== 'operator') return whole;
    const [a, b] = set.args;
    if (set.operator === 'naturals') return this.isNatural(item) ? TRUE : whole;
    if (set.operator === 'interval' && item.kind === 'integer') {
      const inside = this.reduce(allOf([op('lessEqual', [a, item]), op('lessEqual', [item, b])]));
      return isTrue(inside) || isFalse(inside) ? inside : whole;
    }
    if (set.operator === 'intersection') return allOf([this.within(item, a), this.within(item, b)]);
    if (set.operator === 'product' && isOperator(item, 'pair'))
      return allOf([this.within(item.args[0], a), this.within(item.args[1], b)]);
    if (set.operator === 'subsets' || (set.operator === 'finiteSubsets' && !this.analysis.isHuge(item)))
      return this.included(item, a);
    if (set.operator === 'relations') return this.included(item, op('product', [a, b]));
    if (set.operator === 'sequences') return this.withinSequences(item, set) ?? whole;
    return (RELATION_SETS[set.operator]?.functional ? this.withinFunctions(item, set) : undefined) ?? whole;
  }

  private isWhole(set: Expr): boolean {
    const resolved = this.analysis.resolve(set);
    return isOperator(resolved, 'product', 'subsets', 'relations')
      ? resolved.args.every((arg) => this.isWhole(arg))
      : isWholeType(resolved);
  }

  private withinSequences(item: Expr, set: ExprOf<'operator'>): Expr | undefined {
    const [base] = set.args;
    if (item.kind === 'sequence' || isEmpty(item))
      return allOf((item as ExprOf<'sequence'>).args.map((each) => this.within(each, base)));
    if (isOperator(item, 'concatenate', 'append', 'prepend'))
      return allOf(item.args.map((arg) => this.within(arg, sameType(arg.type, item.type) ? set : base)));
    return isOperator(item, 'tail', 'front', 'reverse') && isTrue(this.within(item.args[0], set))
      ? TRUE
      : undefined;
  }

  private withinFunctions(item: Expr, set: ExprOf<'operator'>): Expr | undefined {
    const { total, injective, surjective } = RELATION_SETS[set.operator]!;
    if (surjective) return undefined;
    if (isEmpty(item)) return total ? undefined : TRUE;
    if (item.kind !== 'operator') return undefined;
    const isOne = (e: Expr): boolean => isTrue(this.within(e, set));
    const [a, b] = item.args;
    if (!total && isOperator(item, 'restrictDomain', 'subtractDomain')) return isOne(b) ? TRUE : undefined;
    if (!total && isOperator(item, 'restrictRange', 'subtractRange', 'difference'))
      return isOne(a) ? TRUE : undefined;

    if (injective || !isOperator(item, 'override', 'union') || b.kind !== 'set' || !isOne(a))
      return undefined;
    const keys = b.args.flatMap((maplet) => (isOperator(maplet, 'pair') ? [maplet.args[0]] : []));
    const differ = (x: Expr, y: Expr): boolean =>
      [
        [x, y],
        [y, x],
      ].some((both) => isTrue(this.reduce(op('notEqual', both))));
    if (
      keys.length < b.args.length ||
      !keys.every((key, i) => keys.slice(0, i).every((other) => differ(key, other)))
    )
      return undefined;
    const domains = [op('domain', [a]), ...this.equalsOf(op('domain', [a]))];
    const areNew = keys.every((key) => domains.some((domain) => this.has(op('notMember', [key, domain]))));
    return item.operator === 'override' || areNew ? this.included(b, op('product', set.args)) : undefined;
  }

  private equalsOf(e: Expr): Expr[] {
    return this.known.flatMap((fact) =>
      isOperator(fact, 'equal') && fact.args.some((side) => keyOf(side) === keyOf(e)) ? fact.args : [],
    );
  }

  private included(part: Expr, named: Expr, whole: Expr = op('subset', [part, named])): Expr {
    const set = this.analysis.resolve(named);
    if (this.isWhole(set) || this.supersets(part).some((each) => keyOf(each) === keyOf(set))) return TRUE;
    if (part.kind === 'set') return allOf(part.args.map((item) => this.within(item, named)));
    return isOperator(part, 'union') ? allOf(part.args.map((half) => this.included(half, named))) : whole;
  }
}
