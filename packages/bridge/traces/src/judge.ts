import {
  AssertionFailed,
  Undecided,
  error,
  excerpt,
  warning,
  type Claim,
  type Outcome,
  type Valuation,
} from '@viab/ir';
import { isFault, type Fault, type Stepper } from './stepper.js';

export type Finding = Pick<Outcome, 'verdict' | 'violated' | 'diagnostics'>;

export function findingOf(fault: Fault): Finding {
  if (fault instanceof Undecided) {
    return { verdict: 'incomplete', diagnostics: [warning('R012', fault.message, fault.span, fault.help)] };
  }
  const verdict = fault instanceof AssertionFailed ? 'assertion' : 'well-definedness';
  return { verdict, diagnostics: [error('R020', fault.message, fault.span)] };
}

function guarded(judge: () => Finding | undefined): Finding | undefined {
  try {
    return judge();
  } catch (cause) {
    if (!isFault(cause)) throw cause;
    return findingOf(cause);
  }
}

/** The first invariant or assertion that the state violates. */
export function judgeState(stepper: Stepper, state: Valuation): Finding | undefined {
  function firstFalse(verdict: 'invariant' | 'assertion', claims: readonly Claim[]): Finding | undefined {
    const claim = claims.find(({ predicate }) => !stepper.holds(predicate, state));
    if (!claim) return undefined;
    const { span } = claim.predicate;
    const message = `the ${verdict} ${claim.name ?? `\`${excerpt(span)}\``} is violated`;
    return { verdict, violated: claim.name, diagnostics: [error('R020', message, span)] };
  }
  const { invariants, assertions } = stepper.model;
  return guarded(() => firstFalse('invariant', invariants) ?? firstFalse('assertion', assertions));
}

/** All that makes the state the end of a counterexample: the goal, a step that fails, or a deadlock. */
export function judgeEnd(stepper: Stepper, state: Valuation): Finding[] {
  const { goal, mayStop, stateConstraint } = stepper.model;
  const reached = (): Finding | undefined =>
    goal && (!stateConstraint || stepper.holds(stateConstraint, state)) && stepper.holds(goal, state)
      ? {
          verdict: 'goal',
          diagnostics: [{ ...error('R020', 'the goal is reached', goal.span), severity: 'note' }],
        }
      : undefined;
  const stuck = (): Finding | undefined => {
    const { moves, fault, cut } = stepper.successors(state);
    if (fault) return findingOf(fault);
    if (moves.length > 0 || (mayStop && stepper.holds(mayStop, state))) return undefined;
    if (!cut)
      return { verdict: 'deadlock', diagnostics: [error('R020', 'no step is possible in the last state')] };
    const message = 'no step was found in the last state, but an infinite set was cut in looking for one';
    return { verdict: 'incomplete', diagnostics: [warning('R012', message)] };
  };
  return [guarded(reached), guarded(stuck)].filter((finding) => finding !== undefined);
}
