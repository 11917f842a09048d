import type { Span, Verdict } from '@viab/ir';
import type { Term } from './term.js';

/** A state with the step that led to it. Whatever a trace leaves out is left open. */
export interface RecordedStep<V> {
  readonly span?: Span;
  readonly operation?: string;
  readonly parameters?: ReadonlyMap<string, V>;
  readonly results?: ReadonlyMap<string, V>;
  readonly state: ReadonlyMap<string, V>;
  /** Variables that keep their values. */
  readonly unchanged?: readonly string[];
  /** B predicates over the parameters, the results and the state after the step. */
  readonly predicates?: readonly string[];
  readonly detail?: string;
}

/** What a trace says about the run as a whole. */
interface Ending {
  /** As in a `Trace`. */
  readonly loop?: number;
  /** The violation that the trace claims to show; `some` where it does not say which. */
  readonly claim?: Verdict | 'some';
  /** The file lacks the end that its writer would have given it. */
  readonly cutShort?: boolean;
  /** The bounds of the model that it was made from. */
  readonly bounds?: readonly string[];
}

/** A trace as it was read, before it has met a model. The first step is the initial state. */
export type Recording = Ending &
  (
    | { readonly format: 'viab' | 'prob'; readonly steps: readonly RecordedStep<string>[] }
    | { readonly format: 'tlc' | 'tlc-json' | 'itf'; readonly steps: readonly RecordedStep<Term>[] }
  );

export const stepName = (index: number): string => (index === 0 ? 'the initial state' : `step ${index}`);
