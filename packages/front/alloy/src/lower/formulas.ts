import { build, type Expr, type OperatorName } from '@viab/ir';
import { UNIV, type Term, type TermOf, type Variable } from '../resolve/entities.js';
import { Calls, lowerLet } from './calls.js';
import { conforms, quantified, totalOrder } from './declarations.js';
import { allDisjoint, counts, equal, not, op, relation, tuple, union, type Relation } from './relations.js';
import { isTemporalOperator } from './time.js';
import type { World } from './world.js';

/** A formula or a number is an `Expr` of that type. */
export type Lowered = Relation | Expr;

export const isRelation = (value: Lowered): value is Relation => 'arity' in value;

export interface Context {
  readonly instant: Expr;
  /** An argument of a temporal formula is read at the instant of each use. */
  readonly bindings: ReadonlyMap<Variable, (instant: Expr) => Lowered>;
}

export const binding = (
  context: Context,
  variable: Variable,
  value: (instant: Expr) => Lowered,
): Context => ({
  ...context,
  bindings: new Map(context.bindings).set(variable, value),
});

const CONNECTIVES = new Map<string, OperatorName>([
  ['implies', 'implies'],
  ['iff', 'equivalent'],
]);
const COMPARISONS = new Map<string, OperatorName>([
  ['<', 'less'],
  ['>', 'greater'],
  ['<=', 'lessEqual'],
  ['>=', 'greaterEqual'],
]);
const ARITHMETIC = new Set(['fun/add', 'fun/sub', 'fun/mul', 'fun/div', 'fun/rem', '<<', '>>', '>>>']);

const isUniv = (term: Term): boolean => term.kind === 'sig' && term.sig === UNIV;
const isReflexive = (term: Term): term is TermOf<'operator'> =>
  term.kind === 'operator' && term.operator === '*';

export class Lowering {
  private readonly calls = new Calls(this);

  constructor(
    readonly world: World,
    /** Whether a term has a temporal operator. */
    readonly isTemporal: (term: Term) => boolean,
  ) {}

  formula(term: Term, context: Context): Expr {
    return this.lower(term, context) as Expr;
  }

  relation(term: Term, context: Context): Relation {
    return this.asRelation(this.lower(term, context));
  }

  number(term: Term, context: Context): Expr {
    const value = this.lower(term, context);
    return isRelation(value) ? this.world.integers.toNumber(value) : value;
  }

  asRelation(value: Lowered): Relation {
    return isRelation(value) ? value : this.world.integers.toRelation(value);
  }

  lower(term: Term, context: Context): Lowered {
    const value = this.compute(term, context);
    const { span } = term;
    return isRelation(value) ? { ...value, set: { ...value.set, span } } : { ...value, span };
  }

  private compute(term: Term, context: Context): Lowered {
    const { world } = this;
    // prettier-ignore
    switch (term.kind) {
      case 'sig': return world.sig(term.sig, context.instant);
      case 'field': return world.field(term.field, context.instant);
      case 'variable': return context.bindings.get(term.variable)!(context.instant);
      case 'number': return world.integers.literal(term.value);
      case 'string': return tuple(world.string(term.value));
      case 'arrow': return world.relations.product(this.relation(term.args[0], context), this.relation(term.args[1], context));
      case 'let': return lowerLet(this, term, context);
      case 'call': return this.calls.lower(term, context);
      case 'quantified': return quantified(this, term, context);
      case 'operator': return term.type ? this.expression(term, context) : this.predicate(term, context);
    }
  }

  private predicate(term: TermOf<'operator'>, context: Context): Expr {
    const { operator, args } = term;
    const formulas = (): Expr[] => args.map((arg) => this.formula(arg, context));
    const relations = (): Relation[] => args.map((arg) => this.relation(arg, context));
    if (CONNECTIVES.has(operator)) return op(CONNECTIVES.get(operator)!, ...formulas());
    if (COMPARISONS.has(operator))
      return op(COMPARISONS.get(operator)!, ...args.map((arg) => this.number(arg, context)));
    if (isTemporalOperator(operator)) {
      const operands = args.map((arg) => (instant: Expr) => this.formula(arg, { ...context, instant }));
      return this.world.time!.operator(operator, context.instant, operands);
    }
    // prettier-ignore
    switch (operator) {
      case 'and': return build.and(formulas());
      case 'or': return build.or(formulas());
      case 'not': return not(formulas()[0]);
      case 'if': return build.conditional(...(formulas() as [Expr, Expr, Expr]));
      case 'in': return conforms(this, this.relation(args[0], context), args[1], context);
      case 'disj': return allDisjoint(relations());
      case 'pred/totalOrder': return totalOrder(this.world, relations());
      case '=': {
        const [a, b] = args.map((arg) => this.lower(arg, context));
        return isRelation(a) || isRelation(b) ? equal(this.asRelation(a), this.asRelation(b)) : build.equal(a, b);
      }
      default: return counts(operator, relations()[0]);
    }
  }

  private expression({ operator, args }: TermOf<'operator'>, context: Context): Lowered {
    const { world } = this;
    const { integers } = world;
    const identity = (): Relation => relation(2, op('identity', world.sig(UNIV, context.instant).set));
    if (ARITHMETIC.has(operator))
      return integers.arithmetic(operator, this.number(args[0], context), this.number(args[1], context));
    // The one difference of sets that Alloy reads as a subtraction.
    const isNumber = (arg: Term, value: bigint): boolean => arg.kind === 'number' && arg.value === value;
    if (operator === '-' && isNumber(args[0], 0n) && isNumber(args[1], -integers.min))
      return integers.literal(integers.min);
    // prettier-ignore
    switch (operator) {
      case 'fun/min': return integers.literal(integers.min);
      case 'fun/max': return integers.literal(integers.max);
      case 'fun/next': return integers.successors();
      case 'iden': return identity();
      case 'int': return this.number(args[0], context);
      case "'": return this.lower(args[0], { ...context, instant: world.time!.next(context.instant) });
      case 'if': return this.conditional(args, context);
      case '.': return this.join(args[0], args[1], context);
    }
    const [a, b] = args.map((arg) => this.relation(arg, context));
    const binary = (name: OperatorName, arity = a.arity): Relation => relation(arity, op(name, a.set, b.set));
    // prettier-ignore
    switch (operator) {
      case '#': return integers.wrap(op('card', a.set));
      case '+': return union(a, b);
      case '-': return binary('difference');
      case '&': return binary('intersection');
      case '++': return a.arity === 1 ? union(a, b) : binary('override');
      case '<:': return binary(b.arity === 1 ? 'intersection' : 'restrictDomain', b.arity);
      case ':>': return world.relations.restrictRange(a, b);
      case '~': return relation(2, op('inverse', a.set));
      case '^': return closure(a);
      case '*': return union(closure(a), identity());
      default: return a;
    }
  }

  /** Keeps `univ`, and so the integers, out of the machine where a join does not need it. */
  private join(left: Term, right: Term, context: Context): Relation {
    const { relations, isUniverseFixed } = this.world;
    const of = (term: Term): Relation => this.relation(term, context);
    const arity = (term: Term): number => term.type![0].length;
    if (isUniverseFixed) {
      if (isUniv(left)) return relation(arity(right) - 1, op('range', of(right).set));
      if (isUniv(right) && arity(left) === 2) return relation(1, op('domain', of(left).set));
      if (isReflexive(right)) {
        const start = of(left);
        return union(start, relations.join(start, closure(of(right.args[0]))));
      }
      if (isReflexive(left)) {
        const end = of(right);
        return union(end, relations.join(closure(of(left.args[0])), end));
      }
    }
    return relations.join(of(left), of(right));
  }

  /** Whether Alloy keeps it as a number rather than as a set; if a first branch is, the second is summed. */
  private isPrimitive(term: Term, isResult = false): boolean {
    if (term.kind === 'let') return this.isPrimitive(term.body, isResult);
    if (term.kind === 'variable')
      return !!term.variable.value && this.isPrimitive(term.variable.value, isResult);
    if (term.kind === 'call') return this.isPrimitive(this.world.specification.bodyOf(term.routine), true);
    if (term.kind === 'operator' && term.operator === 'if') return this.isPrimitive(term.args[1]);
    // A function's result is made a set, unless it is a conditional.
    if (isResult) return false;
    if (term.kind === 'quantified') return term.quantifier === 'sum';
    return (
      term.kind === 'operator' &&
      (ARITHMETIC.has(term.operator) || ['#', 'fun/min', 'fun/max'].includes(term.operator))
    );
  }

  private conditional([test, ...branches]: readonly Term[], context: Context): Lowered {
    const condition = this.formula(test, context);
    const isSummed = this.isPrimitive(branches[0]);
    const [then, otherwise] = branches.map((branch) =>
      isSummed ? this.number(branch, context) : this.lower(branch, context),
    );
    if (!isRelation(then) && !isRelation(otherwise)) return build.conditional(condition, then, otherwise);
    const [a, b] = [then, otherwise].map((value) => this.asRelation(value));
    return relation(a.arity, build.conditional(condition, a.set, b.set));
  }
}

const closure = ({ set }: Relation): Relation => relation(2, op('transitiveClosure', set));
