import type { Diagnostic, Outcome, Reading, ShownStep, Trace, Verdict, View } from '@viab/ir';
import type { Check } from '../api.js';

/** A state of a trace with the step that led to it, in the source's own names and notation. */
export interface TraceEntry extends Partial<ShownStep> {
  readonly state: Record<string, string>;
}

/** What a command answers. `--json` prints it whole. */
export interface Report {
  readonly verdict: Verdict | 'different' | 'error';
  /** The name of the property that was violated. */
  readonly violated?: string;
  readonly states?: number;
  readonly transitions?: number;
  readonly bounds?: readonly string[];
  /** How the source was understood as a machine, where it does not say so itself. */
  readonly structure?: readonly string[];
  readonly trace?: readonly TraceEntry[];
  /** In a lasso, the index of the earlier entry whose state the last one equals; the last index if it repeats. */
  readonly loop?: number;
  readonly checks?: readonly Check[];
  /** Of `solve`: values of the constants. */
  readonly solutions?: readonly Record<string, string>[];
  /** Of a replay: how many steps of the trace the model followed. */
  readonly steps?: number;
  readonly files?: readonly string[];
  readonly entries?: readonly string[];
  /** A translation that was not written to a file. */
  readonly text?: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** What an engine or a replay answers. */
export type Result = Partial<Omit<Outcome, 'verdict'>> &
  Pick<Report, 'diagnostics'> & { readonly verdict: Verdict | 'error' };

export function showTrace({ states }: Trace, view: View): TraceEntry[] {
  return states.map(({ step, state }, i) => ({
    ...(step && i > 0 && view.step(step, states[i - 1].state, state)),
    state: view.state(state),
  }));
}

/** The outcome's own diagnostics come first, since they explain the verdict. */
export function reportOf(outcome: Result, { view, diagnostics }: Reading): Report & Pick<Result, 'verdict'> {
  const { verdict, violated, states, transitions, trace } = outcome;
  return {
    verdict,
    violated,
    states,
    transitions,
    bounds: view.bounds,
    structure: view.structure,
    trace: trace && showTrace(trace, view),
    loop: trace?.loop,
    diagnostics: [...outcome.diagnostics, ...diagnostics],
  };
}

export function exitStatus({ verdict }: Report): number {
  return verdict === 'ok' ? 0 : verdict === 'error' ? 2 : verdict === 'incomplete' ? 3 : 1;
}
