import type { Declaration, Expr } from '@viab/ir';
import type { Analysis } from './analysis.js';
import type { Plan } from './plan.js';

/** What is left to plan: the variables with no value yet, and the conjuncts not yet used, in their order. */
export class Problem {
  readonly unbound: Map<string, Declaration>;
  /** The conjuncts that are used up, and so hold. */
  readonly settled: Expr[] = [];

  constructor(
    readonly analysis: Analysis,
    variables: Iterable<Declaration>,
    public pending: Expr[],
  ) {
    this.unbound = new Map([...variables].map((variable) => [variable.name, variable]));
  }

  isKnown(e: Expr): boolean {
    for (const name of this.analysis.reads(e)) if (this.unbound.has(name)) return false;
    return true;
  }

  unknownsOf(e: Expr): Declaration[] {
    return [...this.analysis.reads(e)].flatMap((name) => this.unbound.get(name) ?? []);
  }

  /** The unbound variable that the expression is, if it is one. */
  variable(e: Expr): Declaration | undefined {
    return e.kind === 'name' ? this.unbound.get(e.name) : undefined;
  }
}

/** A plan with the effort that it is thought to take, by which plans are compared. */
export interface Rated extends Plan {
  readonly cost: number;
}

/** A way to bind some of the variables. */
export interface Move extends Rated {
  readonly binds: readonly Declaration[];
  /** The last pending conjunct whose parts it evaluates; -1 for none. */
  readonly source: number;
  /** What is left of that conjunct afterwards; all of it, if absent. */
  readonly residue?: readonly Expr[];
}
