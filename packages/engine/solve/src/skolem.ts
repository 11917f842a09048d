// An existential that is under no universal becomes an unknown, so it is not expanded and may range over sets.
import type { Analysis } from '@viab/analysis';
import {
  build,
  conjuncts,
  instantiate,
  isOperator,
  type Declaration,
  type Expr,
  type ExprOf,
} from '@viab/ir';

export interface Unknown {
  readonly variable: Declaration;
  /** Conjuncts that hold wherever its value matters. */
  readonly facts: readonly Expr[];
}

export class Skolemiser {
  readonly witnesses: Unknown[] = [];
  private readonly found = [new WeakMap<Expr, boolean>(), new WeakMap<Expr, boolean>()];

  constructor(private readonly analysis: Analysis) {}

  /** Conjuncts that hold for some values of the witnesses exactly when the predicate has the given truth. */
  split(e: Expr, truth = true): Expr[] {
    if (e.kind === 'call' && !this.analysis.definitions.isRecursive(e.name) && e.args.length === 0)
      return this.split(this.analysis.definitions.unfold(e), truth);
    if (isOperator(e, 'and') && truth) return e.args.flatMap((arg) => this.split(arg));
    return [...conjuncts(this.rewrite(e, truth))];
  }

  private hasWitness(e: Expr, truth: boolean): boolean {
    const known = this.found[Number(truth)];
    if (!known.has(e)) known.set(e, this.lookForWitness(e, truth));
    return known.get(e)!;
  }

  private lookForWitness(e: Expr, truth: boolean): boolean {
    const { definitions } = this.analysis;
    if (e.kind === 'binder') return e.binder === (truth ? 'exists' : 'forall');
    if (e.kind === 'let') return this.hasWitness(e.body, truth);
    if (e.kind === 'if') return this.hasWitness(e.then, truth) || this.hasWitness(e.else, truth);
    if (e.kind === 'call')
      return !definitions.isRecursive(e.name) && this.hasWitness(definitions.get(e.name).body, truth);
    if (!isOperator(e, 'and', 'or', 'not', 'implies')) return false;
    return e.args.some((arg, i) => this.hasWitness(arg, truth !== isNegated(e, i)));
  }

  /** The predicate or its negation, with witnesses for the existentials. */
  private rewrite(e: Expr, truth: boolean): Expr {
    const plain = (): Expr => (truth ? e : build.not(e, e.span));
    if (!this.hasWitness(e, truth)) return plain();
    switch (e.kind) {
      case 'call':
        return this.rewrite(this.analysis.definitions.unfold(e), truth);
      case 'let': {
        // A `let` is strict, which an equation of its value with itself preserves.
        const strictness = this.analysis.isTotal(e.value) ? [] : [build.equal(e.value, e.value)];
        return build.and(
          [...strictness, this.rewrite(instantiate([e.variable], [e.value], e.body), truth)],
          e.span,
        );
      }
      case 'if':
        return { ...e, then: this.rewrite(e.then, truth), else: this.rewrite(e.else, truth) };
      case 'binder':
        return this.witness(e, truth);
      case 'operator': {
        const args = e.args.map((arg, i) => this.rewrite(arg, truth !== isNegated(e, i)));
        return (e.operator === 'and') === truth ? build.and(args, e.span) : build.or(args, e.span);
      }
      default:
        return plain();
    }
  }

  private witness(e: ExprOf<'binder'>, truth: boolean): Expr {
    const variables = e.variables.map(({ name, type, span }) => this.analysis.fresh(name, type, span));
    const named = (part: Expr): Expr =>
      instantiate(
        e.variables,
        variables.map((variable) => build.name(variable)),
        part,
      );
    const place = this.witnesses.length;
    const facts = [...this.split(named(e.where)), ...this.split(named(e.body), truth)];
    this.witnesses.splice(place, 0, ...variables.map((variable) => ({ variable, facts })));
    return build.and(facts, e.span);
  }
}

const isNegated = ({ operator }: ExprOf<'operator'>, index: number): boolean =>
  operator === 'not' || (operator === 'implies' && index === 0);
