import type { Diagnostic } from './diagnostics.js';
import type { Model } from './model.js';
import type { Valuation, Value } from './values.js';

export type Verdict =
  | 'ok'
  | 'invariant'
  | 'deadlock'
  | 'assertion'
  | 'temporal'
  | 'well-definedness'
  | 'assumption'
  | 'goal'
  | 'incomplete';

/** One firing of an operation. */
export interface Step {
  readonly operation: string;
  readonly args: readonly Value[];
  readonly results: readonly Value[];
}

export interface Trace {
  /** The first has no step; nor has a repeat of the state before. */
  readonly states: readonly { readonly step?: Step; readonly state: Valuation }[];
  /** In a lasso, the index of the earlier state that the last one equals; the last index if it repeats for ever. */
  readonly loop?: number;
}

/** What any engine answers. */
export interface Outcome {
  readonly verdict: Verdict;
  readonly states: number;
  readonly transitions: number;
  readonly trace?: Trace;
  /** The name of the property or claim that was violated, if it has one. */
  readonly violated?: string;
  /** What was violated and where, or what an incomplete search left out. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Which kinds of property count, as the options that steer a check say. */
export interface Selection {
  readonly deadlock?: boolean;
  readonly invariant?: boolean;
  readonly assertions?: boolean;
  readonly goal?: boolean;
  readonly temporal?: boolean;
  /** These two switch on what `Model.onRequest` holds. */
  readonly weakFairness?: boolean;
  readonly nonProgress?: boolean;
}

/** Shows a model's states and steps in the source's own names and notation. */
export interface View {
  state(state: Valuation): Record<string, string>;
  step(step: Step, before: Valuation, after: Valuation): ShownStep;
  /** A state as tables, for a language whose values are relations. The first row of each is its heading. */
  tables?(
    state: Valuation,
  ): readonly { readonly title?: string; readonly rows: readonly (readonly string[])[] }[];
  /** The stated bounds of the model, such as `card(PID) = 2`, for the report. */
  readonly bounds: readonly string[];
  /** How the source was read, where that takes a choice, for the report. */
  readonly structure?: readonly string[];
}

export interface ShownStep {
  readonly operation: string;
  readonly parameters?: Record<string, string>;
  readonly results?: Record<string, string>;
  /** More about the step, such as its process, line and statement. */
  readonly detail?: string;
  /** For a step that runs statements of processes, each of them in order. */
  readonly events?: readonly ShownEvent[];
}

export interface ShownEvent {
  readonly process: string;
  /** `file:line` */
  readonly location: string;
  readonly statement: string;
  /** What it prints. */
  readonly output?: string;
  readonly message?: {
    readonly direction: 'send' | 'receive';
    readonly channel: string;
    readonly text: string;
  };
}

/** The options that shape a model; each language reads those that concern it. */
export interface ReadOptions {
  readonly config?: string;
  readonly searchPath?: readonly string[];
  readonly maxInt?: bigint;
  readonly minInt?: bigint;
  readonly setSize?: number;
  readonly defines?: Readonly<Record<string, string>>;
  /** Formulas given in place of the file's own. */
  readonly ltl?: readonly string[];
  readonly ctl?: readonly string[];
  /** The temporal property to check, for languages where that choice changes the model. */
  readonly property?: string;
  readonly weakFairness?: boolean;
  readonly nonProgress?: boolean;
  readonly selection?: Selection;
  /** Z's initial schema. */
  readonly init?: string;
  /** Only diagnostics are wanted, so a text that is well-formed but cannot be run may give an empty model. */
  readonly lintOnly?: boolean;
}

export interface Reading {
  readonly model: Model;
  readonly view: View;
  /** For a file of several models, such as one for each Alloy command, those after the first. */
  readonly others?: readonly Pick<Reading, 'model' | 'view'>[];
  /** Warnings; errors are thrown as a `Refusal`. */
  readonly diagnostics: readonly Diagnostic[];
}

/** What every front end exports as `read`. */
export type Reader = (path: string, options: ReadOptions) => Reading;

export interface Translation {
  readonly files: readonly { readonly name: string; readonly text: string }[];
  /** The names of the files to check. */
  readonly entries: readonly string[];
  readonly diagnostics: readonly Diagnostic[];
}

/** What every back end exports as `write`. */
export type Writer = (model: Model) => Translation;
