import { explore, type SearchOptions } from '@viab/explore';
import { warning, type Diagnostic, type Model, type Outcome } from '@viab/ir';
import { Stopped, checkGraph } from './properties.js';
import { splitSafety } from './safety.js';

/** After a search that used up the time limit, the part that it found may still be checked for this share of it. */
const GRACE = 0.25;
const POLLS_BETWEEN_LOOKS = 1 << 14;

/** Checks all that the model states: its safety properties, then its temporal ones. */
export function check(model: Model, options: SearchOptions = {}): Outcome {
  if (model.temporal.length === 0) return explore(model, options).outcome;
  const { watch, rest } = splitSafety(model);
  if (rest.length === 0) return explore(model, { ...options, watch }).outcome;

  const started = performance.now();
  const searched = { ...model, symmetries: [], temporal: rest };
  const { outcome, graph } = explore(searched, { ...options, watch, keepGraph: true });
  if (!graph) return outcome;

  const limit = (options.timeLimitSeconds ?? Infinity) * 1000;
  const deadline = Math.max(started + limit, performance.now() + limit * GRACE);
  let polls = 0;
  const finding = checkGraph(searched, graph, () => {
    if (++polls % POLLS_BETWEEN_LOOKS !== 0) return;
    if (performance.now() > deadline) throw new Stopped('the time limit was reached');
  });
  const diagnostics = [...finding.diagnostics, ...outcome.diagnostics, ...caveats(model)];
  if (finding.verdict === 'ok' && outcome.verdict !== 'ok')
    return { ...outcome, diagnostics: [...outcome.diagnostics, ...caveats(model)] };
  return { ...outcome, ...finding, diagnostics };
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
