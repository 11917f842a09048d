import type { Declaration, Expr, Undecided, Valuation } from '@viab/ir';
import type { Signature } from '@viab/values';

export interface Problem {
  readonly signature: Signature;
  readonly unknowns: readonly Declaration[];
  readonly predicate: Expr;
  /** The values of the other names that the predicate reads. */
  readonly known?: Valuation;
}

export type SolverName = 'z3' | 'cadical';

export interface SolveOptions {
  /** How many solutions are wanted; 1 unless given. */
  readonly limit?: number;
  /** Leave out solutions that only rename elements of a given set. Never for solutions that are counted. */
  readonly breakSymmetry?: boolean;
  /** Unless given, the one that VIAB_SOLVER names; else CaDiCaL for one solution if it is on the PATH; else Z3. */
  readonly solver?: SolverName;
  readonly timeLimitSeconds?: number;
}

export interface Answer {
  /** Distinct, and each confirmed by the reference evaluator. */
  readonly solutions: readonly Valuation[];
  /**
   * - `exhausted`: there is no other solution.
   * - `limit`: as many were found as were wanted.
   * - `time`: the time ran out.
   * - `unsupported`: the problem cannot be put to a SAT solver, or a solution cannot be confirmed.
   */
  readonly ending: 'exhausted' | 'limit' | 'time' | 'unsupported';
  /** Why, for `time` and `unsupported`. */
  readonly reason?: Undecided;
}
