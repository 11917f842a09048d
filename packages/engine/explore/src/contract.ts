import type { Claim, Expr, Outcome, Step, Valuation, Value } from '@viab/ir';

export interface Progress {
  readonly states: number;
  readonly transitions: number;
  /** Found but not yet expanded. */
  readonly waiting: number;
  readonly depth: number;
}

export interface SearchOptions {
  /** Past either limit the result is `incomplete`. */
  readonly maxStates?: number;
  readonly timeLimitSeconds?: number;
  /** Ctrl-C ends the search as `incomplete`, where otherwise it ends the process. */
  readonly interruptible?: boolean;
  /** Called about once a second. */
  readonly onProgress?: (progress: Progress) => void;
  /** Record the transitions, for the temporal checker and for comparing models. */
  readonly keepGraph?: boolean;
  /**
   * With `keepGraph`, shown the graph so far when 100,000 states are expanded and at each eightfold growth. The graph
   * is valid during the call only. Answering true ends the search, as `incomplete`.
   */
  readonly onGraph?: (graph: StateGraph) => boolean;
  /**
   * Temporal properties that need no cycle search, checked on the way and reported as `temporal`: of initial
   * states, of all states, and of all steps (with `next`), before any constraint or reduction applies.
   */
  readonly watch?: {
    readonly initial: readonly Claim[];
    readonly state: readonly Claim[];
    readonly step: readonly Claim[];
  };
}

export interface Exploration {
  readonly outcome: Outcome;
  /** With `keepGraph`, when the verdict is `ok` or `incomplete` and there is a state. */
  readonly graph?: StateGraph;
}

/** States are numbered from 0 in breadth-first order. Formulas may throw `IllDefined` or `Undecided`. */
export interface StateGraph {
  readonly size: number;
  /** The initial states are those below this number. */
  readonly initialCount: number;
  /** The edges of state `s` are those from `offsets[s]` up to `offsets[s + 1]`; no two are alike. */
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
  /** Equal labels are equal steps; they are numbered from 0 up to `labelCount`. */
  readonly labels: Int32Array;
  readonly labelCount: number;
  step(label: number): Step;
  valuation(state: number): Valuation;
  /** False where a limit or a cut may have left out some of the state's edges. */
  isComplete(state: number): boolean;
  /** Whether a state or step constraint removed one of the state's edges. */
  isConstrained(state: number): boolean;
  /** Compiles a formula; `next` in it reads the second state. */
  predicate(formula: Expr): (state: number, after?: number) => boolean;
  evaluator(formula: Expr): (state: number, after?: number) => Value;
}

/** Runs a model one step at a time, for replay and animation. It throws `IllDefined`, `AssertionFailed` or `Undecided`. */
export interface Simulator {
  initialStates(): Valuation[];
  /** Distinct, in order of the operations, or of the one named; before any constraint or reduction. */
  successors(state: Valuation, operation?: string): { readonly step: Step; readonly state: Valuation }[];
  evaluate(formula: Expr, state: Valuation, after?: Valuation): Value;
  /** Whether an infinite set has been cut, so that some answer may have been short. */
  readonly wasCut: boolean;
}
