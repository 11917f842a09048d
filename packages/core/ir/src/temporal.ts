import type { Declaration, Expr } from './expressions.js';
import type { Span } from './source.js';

/**
 * Which runs a model has.
 * - `finite` (ProB): a run ends in a state with no successor. No step leaves that state, so `next` and `step`
 *   are false in it; the other operators range over the states that the run has.
 * - `extended` (Spin): that last state repeats for ever.
 * - `stuttering` (TLA+): any state may repeat, any number of times or for ever.
 *
 * A run that leaves a state or step constraint does not count, and a state does not end a run just because a
 * constraint removed its successors. A path that is bad however it goes on is a violation all the same.
 */
export type PathSemantics = 'finite' | 'extended' | 'stuttering';

/** A set of steps. A repeated state is a step of no operation. */
export interface Action {
  /** Steps of any of these; absent for every step, repeats included. */
  readonly operations?: readonly string[];
  /** The values of the first parameters of each of `operations`, read in the state before; `undefined` is any. */
  readonly args?: readonly (Expr | undefined)[];
  /** Over the state before and, through `next`, the state after. */
  readonly relation?: Expr;
}

/** Names bound around a temporal formula; `where` is over constants and the names bound further out. */
export interface Quantification {
  readonly variables: readonly Declaration[];
  readonly where: Expr;
}

/** Weak: `FG enabled => GF step`. Strong: `GF enabled => GF step`. */
export interface Fairness {
  readonly span: Span;
  readonly strength: 'weak' | 'strong';
  readonly action: Action;
  /** Where the action counts as enabled; by default, as the formula `enabled` says. */
  readonly enabled?: Expr;
  /** One condition for each solution. */
  readonly each?: Quantification;
}

export type Formula = { readonly span: Span } & (
  | { readonly kind: 'state'; readonly predicate: Expr }
  /** The step out of this state is one of the action's. */
  | { readonly kind: 'step'; readonly action: Action }
  /** The model has such a step from this state, whether or not a constraint removes it. */
  | { readonly kind: 'enabled'; readonly action: Action }
  /** Every step from this state leads back to it. */
  | { readonly kind: 'sink' }
  /** At most one (`deterministic`) or exactly one (`controller`) of the actions is enabled. */
  | { readonly kind: 'deterministic' | 'controller'; readonly actions: readonly Action[] }
  /** May stand anywhere in a linear-time formula. */
  | { readonly kind: 'fair'; readonly fairness: Fairness }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Formula[] }
  | { readonly kind: UnaryConnective; readonly operand: Formula }
  | { readonly kind: BinaryConnective; readonly left: Formula; readonly right: Formula }
  | { readonly kind: 'forall' | 'exists'; readonly over: Quantification; readonly operand: Formula }
);

export type UnaryConnective =
  | 'not'
  | 'next'
  | 'always'
  | 'eventually'
  /** False in the first state. */
  | 'yesterday'
  | 'historically'
  | 'once'
  /**
   * CTL's path quantifiers, each directly around one future operator. `EX[op] f` is `somePath` around
   * `step and next f`, and `AX[op] f` is `allPaths` around `step implies next f`. `AX f` is `not EX not f`, so
   * it holds where a run ends.
   */
  | 'allPaths'
  | 'somePath';

/** `a release b` is `not (not a until not b)`, and `a trigger b` is `not (not a since not b)`. */
export type BinaryConnective =
  'implies' | 'equivalent' | 'until' | 'weakUntil' | 'release' | 'since' | 'trigger';

/** A Büchi automaton that accepts the bad runs, as a never claim does. State 0 is initial. */
export interface Automaton {
  readonly states: readonly {
    readonly name: string;
    /** A run that passes `accepting` states for ever, or reaches a `final` one, is a violation. */
    readonly role: 'plain' | 'accepting' | 'final';
    /** One whose guard holds is taken in each state of the run, before the model's step; with none, the run is dropped. */
    readonly edges: readonly { readonly guard: Expr; readonly target: number }[];
  }[];
}

export type TemporalProperty = { readonly name: string; readonly span: Span } & (
  | { readonly logic: 'ltl' | 'ctl'; readonly formula: Formula }
  | { readonly logic: 'never'; readonly automaton: Automaton }
);
