import type { Diagnostic, Outcome, Reading, Trace, Verdict, View } from '@viab/ir';
import type * as api from '../api.js';

/** What a command answers: the library's report, with what only commands have. `--json` prints it whole. */
export interface Report extends Omit<api.Report, 'verdict' | 'diagnostics'> {
  readonly verdict: Verdict | 'different' | 'error';
  /** Of `solve`: values of the constants. */
  readonly solutions?: readonly Record<string, string>[];
  readonly files?: readonly string[];
  readonly entries?: readonly string[];
  /** A translation that was not written to a file. */
  readonly text?: string;
  readonly diagnostics: readonly Diagnostic[];
}

export type TraceEntry = api.TraceEntry;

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
