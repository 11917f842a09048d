import type { Declaration, Expr } from '@viab/ir';

/**
 * How to find the values of some variables that satisfy a predicate. Each step mentions only what earlier
 * steps have bound. Steps may also bind helper variables, under names that are not otherwise in use.
 */
export interface Plan {
  readonly steps: readonly PlanStep[];
  /** Whether one solution may be found more than once. */
  readonly repeats: boolean;
}

export type PlanStep =
  | { readonly kind: 'test'; readonly predicate: Expr }
  | { readonly kind: 'bind'; readonly variable: Declaration; readonly value: Expr }
  | {
      readonly kind: 'each';
      readonly variable: Declaration;
      readonly set: Expr;
      /** For a set of functions: holds of every part of a function that the later steps accept. */
      readonly viable?: Expr;
    }
  /** Nothing bounds the variable, or an integer on one side only. Later steps test all that is known of it. */
  | {
      readonly kind: 'unbounded';
      readonly variable: Declaration;
      readonly lower?: Expr;
      readonly upper?: Expr;
    }
  /** In `if` and `either`, every branch binds `binds`; its other variables are local to it. */
  | {
      readonly kind: 'if';
      readonly condition: Expr;
      readonly branches: readonly [readonly PlanStep[], readonly PlanStep[]];
      readonly binds: readonly Declaration[];
    }
  | {
      readonly kind: 'either';
      readonly branches: readonly (readonly PlanStep[])[];
      readonly binds: readonly Declaration[];
    };
