import type { Declaration, Expr } from '@viab/ir';

/**
 * How to find the values of some variables that satisfy a predicate. Each step mentions only what earlier
 * steps have bound. Steps may also bind helper variables, under names that are not otherwise in use.
 */
export interface Plan {
  readonly steps: readonly PlanStep[];
  /** Whether one solution may be found more than once. */
  readonly repeats: boolean;
  /** A guess at the number of candidates tried; `Infinity` if a variable has no bound. */
  readonly size: number;
}

export type PlanStep = {
  /** It runs ahead of a conjunct that may guard it, so its being ill-defined proves nothing. */
  readonly hoisted?: boolean;
} & (
  | { readonly kind: 'test'; readonly predicate: Expr; readonly tentative?: boolean }
  | { readonly kind: 'bind'; readonly variable: Declaration; readonly value: Expr }
  | {
      readonly kind: 'each';
      readonly variable: Declaration;
      readonly set: Expr;
      /** For a set of functions: holds of every part of a function that the later steps accept. */
      readonly viable?: Expr;
      /** For a set of subsets: the later steps accept none with more members than this. */
      readonly largest?: Expr;
    }
  /** Nothing bounds the variable, or an integer on one side only or too widely. Later steps test all that is known of it. */
  | {
      readonly kind: 'unbounded';
      readonly variable: Declaration;
      readonly lower?: Expr;
      readonly upper?: Expr;
      /** An infinite set that holds it. */
      readonly within?: Expr;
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
    }
);

export interface PlanOptions {
  /**
   * Add `viable` and `tentative` tests, which only narrow the search: a later step tests the same again, and
   * one that is ill-defined counts as passed.
   */
  readonly prune?: boolean;
}

/** The formulas that a step evaluates itself, apart from those of its branches. */
export function formulasOfStep(step: PlanStep): Expr[] {
  switch (step.kind) {
    case 'test':
      return [step.predicate];
    case 'bind':
      return [step.value];
    case 'each':
      return [step.set];
    case 'unbounded':
      return [step.lower, step.upper, step.within].filter((e) => e !== undefined);
    case 'if':
      return [step.condition];
    case 'either':
      return [];
  }
}

export function someStep(steps: readonly PlanStep[], test: (step: PlanStep) => boolean): boolean {
  return steps.some(
    (step) => test(step) || ('branches' in step && step.branches.some((branch) => someStep(branch, test))),
  );
}

export function mapSteps(steps: readonly PlanStep[], change: (step: PlanStep) => PlanStep): PlanStep[] {
  return steps.map((step) => {
    if (step.kind === 'either')
      return { ...step, branches: step.branches.map((branch) => mapSteps(branch, change)) };
    if (step.kind !== 'if') return change(step);
    return change({
      ...step,
      branches: [mapSteps(step.branches[0], change), mapSteps(step.branches[1], change)],
    });
  });
}
