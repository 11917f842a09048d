import { Interrupted, explore, interruptibly, type SearchOptions, type StateGraph } from '@viab/explore';
import { warning, type Diagnostic, type Model, type Outcome } from '@viab/ir';
import { checkGraph, type Finding } from './properties.js';
import { splitSafety } from './safety.js';

/** After a search that used up the time limit, the part that it found may still be checked for this share of it. */
const GRACE = 0.25;

/** Checks all that the model states: its safety properties, then its temporal ones. */
export function check(model: Model, options: SearchOptions = {}): Outcome {
  if (model.temporal.length === 0) return explore(model, options).outcome;
  const { watch, rest } = splitSafety(model);
  if (rest.length === 0) return explore(model, { ...options, watch }).outcome;

  const started = performance.now();
  const searched = { ...model, symmetries: [], temporal: rest };
  let early: Finding | undefined;
  // A look at the graph as it grows finds a near violation in a model that is huge or infinite.
  const onGraph = (part: StateGraph): boolean => {
    const finding = checkGraph(searched, part);
    if (finding.verdict !== 'ok' && finding.verdict !== 'incomplete') early = finding;
    return early !== undefined;
  };
  const { outcome, graph } = explore(searched, { ...options, watch, keepGraph: true, onGraph });
  if (early) return { ...outcome, ...early, diagnostics: [...early.diagnostics, ...caveats(model)] };
  if (!graph) return outcome;

  const limit = options.timeLimitSeconds;
  const timeLimitSeconds = limit && Math.max(limit - (performance.now() - started) / 1000, limit * GRACE);
  const finding = within({ ...options, timeLimitSeconds }, () => checkGraph(searched, graph));
  const verdict = finding.verdict === 'ok' ? outcome.verdict : finding.verdict;
  return {
    ...outcome,
    ...finding,
    verdict,
    diagnostics: [...finding.diagnostics, ...outcome.diagnostics, ...caveats(model)],
  };
}

function within(limits: SearchOptions, work: () => Finding): Finding {
  try {
    return interruptibly(work, limits);
  } catch (fault) {
    const isMemory =
      fault instanceof RangeError && /allocation failed|typed array length/.test(fault.message);
    if (!(fault instanceof Interrupted || isMemory)) throw fault;
    const reason = isMemory ? 'it ran out of memory' : fault.message;
    return {
      verdict: 'incomplete',
      diagnostics: [warning('L013', `the check of temporal properties stopped early: ${reason}`)],
    };
  }
}

function caveats({ symmetries, stateIdentity, stateConstraint, stepConstraint }: Model): Diagnostic[] {
  const constraint = stateConstraint ?? stepConstraint;
  return [
    symmetries[0] &&
      warning(
        'L020',
        'the symmetry is not used, since it can hide or invent a violation of liveness',
        symmetries[0].span,
        'check the liveness properties apart from the others to keep it for those',
      ),
    stateIdentity &&
      warning(
        'L021',
        'liveness is checked on merged states: the answer is right only if states with one view have the same futures and satisfy the same formulas',
        stateIdentity.span,
      ),
    constraint &&
      warning(
        'L022',
        'liveness is checked only on the runs that stay within the constraint',
        constraint.span,
      ),
  ].filter((diagnostic) => diagnostic !== undefined);
}
