import type { Declaration, Expr } from './expressions.js';
import type { Span } from './source.js';
import type { Substitution } from './substitutions.js';
import type { Fairness, PathSemantics, TemporalProperty } from './temporal.js';
import type { Type } from './types.js';

/**
 * A flattened B machine with the properties to check.
 *
 * Names are any text; back ends rename what their language forbids. Sets, elements, free types, variants,
 * constants, variables and definitions share one name space, and no parameter, result or bound variable takes a
 * name from it. Bound variables may shadow each other. Operations have a name space of their own.
 */
export interface Model {
  readonly name: string;
  readonly span: Span;
  readonly sets: readonly GivenSet[];
  readonly freeTypes: readonly FreeType[];
  readonly definitions: readonly Definition[];
  /** Each solution of `assumptions` starts a part of the state space of its own. */
  readonly constants: readonly Declaration[];
  readonly assumptions: readonly Claim[];
  readonly variables: readonly Declaration[];
  /** Assigns every variable. */
  readonly initialisation: Substitution;
  readonly operations: readonly Operation[];
  /** Checked in order, so one may rely on those before it to be well-defined. */
  readonly invariants: readonly Claim[];
  /** Checked in every state, after the invariants. */
  readonly assertions: readonly Claim[];
  readonly goal?: Expr;
  /** Where this holds, a state with no successor is not a deadlock. TRUE turns the check off. */
  readonly mayStop?: Expr;
  /** A state outside it is checked for invariants and assertions, but is neither counted nor expanded. */
  readonly stateConstraint?: Expr;
  /** The same for the target of a step outside it; it may use `next`. */
  readonly stepConstraint?: Expr;
  /** States with the same value of this expression count as one (TLA+'s VIEW). */
  readonly stateIdentity?: Expr;
  /** Constant sets of permutations, each of one given set. States that they map to each other count as one. */
  readonly symmetries: readonly Expr[];
  readonly temporal: readonly TemporalProperty[];
  /** Assumed for every linear-time property. */
  readonly fairness: readonly Fairness[];
  /** What `--weak-fairness` adds to `fairness`, and what `--non-progress` checks in place of `temporal`. */
  readonly onRequest?: { readonly fairness?: readonly Fairness[]; readonly nonProgress?: TemporalProperty };
  readonly paths: PathSemantics;
  /** B's MININT and MAXINT: where an integer with no bound is tried, in a search that is then incomplete. */
  readonly integerWindow: { readonly min: bigint; readonly max: bigint };
  /** Makes the model a question: whether `assumptions` have a solution. It then has no state and no other property. */
  readonly question?: Question;
}

export interface Question {
  readonly name: string;
  /** The other answer is an `assertion` violation. Absent where either will do. */
  readonly expected?: 'sat' | 'unsat';
  /** The assumptions cover only part of what is asked, so having no solution leaves the answer unknown. */
  readonly partial?: boolean;
}

export interface GivenSet {
  readonly name: string;
  readonly span: Span;
  /** At least one. A deferred set is already sized, and has generated names here. */
  readonly elements: readonly string[];
  readonly deferred: boolean;
}

export interface FreeType {
  readonly name: string;
  readonly span: Span;
  /** A payload may mention the free type itself. */
  readonly variants: readonly { readonly name: string; readonly payload?: Type }[];
}

/**
 * A named formula over its parameters, the constants and the state variables as they are at the call.
 * A call of one that is not recursive means its body with the arguments put in, as with B's DEFINITIONS: an
 * argument that is not needed may be ill-defined. A recursive one evaluates its arguments first.
 */
export interface Definition {
  readonly name: string;
  readonly span: Span;
  readonly parameters: readonly Declaration[];
  readonly body: Expr;
}

export interface Claim {
  /** The source's name or label for it. */
  readonly name?: string;
  readonly predicate: Expr;
}

/** Runs the body for each value of the parameters that satisfies the guard. */
export interface Operation {
  readonly name: string;
  readonly span: Span;
  readonly parameters: readonly Declaration[];
  /** Assigned by the body; they label the step and are no part of the state. */
  readonly results: readonly Declaration[];
  readonly guard: Expr;
  readonly body: Substitution;
}
