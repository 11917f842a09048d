import { build, type Declaration, type Expr, type Model, type Trace, type Valuation } from '@viab/ir';
import { check } from '@viab/temporal';
import { literal, stateKey } from '@viab/values';
import type { Finding } from './judge.js';

/**
 * A step in TLA+ is a pair of states, and TLC names it after the first action that makes the pair. The run that
 * violates a property may need another operation there, or one that changes nothing. So this checks the model
 * confined to the trace's pairs of states; a constraint removes steps, but leaves them enabled for fairness.
 */
export function relabel(model: Model, { states }: Trace): (Finding & { trace: Trace }) | undefined {
  const isAt = (state: Valuation, names: readonly Declaration[], read: (of: Declaration) => Expr): Expr[] =>
    names
      .filter(({ name }) => state.has(name))
      .map((of) => build.equal(read(of), literal(state.get(of.name)!, of.type, model.freeTypes)));
  const now = (state: Valuation): Expr => build.and(isAt(state, model.variables, build.name));
  const next = (state: Valuation): Expr => build.and(isAt(state, model.variables, build.next));
  const steps = states.map(({ state }, i) =>
    build.and([now(state), build.or(states.slice(i, i + 2).map((target) => next(target.state)))]),
  );
  const constants = isAt(states[0].state, model.constants, build.name).map((predicate) => ({ predicate }));
  const { verdict, violated, diagnostics, trace } = check({
    ...model,
    assumptions: [...constants, ...model.assumptions],
    stateConstraint: build.or(states.map(({ state }) => now(state))),
    stepConstraint: build.and([model.stepConstraint ?? build.TRUE, build.or(steps)]),
    temporal: model.temporal.filter(({ logic }) => logic !== 'ctl'),
    invariants: [],
    assertions: [],
    goal: undefined,
    mayStop: build.TRUE,
    stateIdentity: undefined,
    symmetries: [],
  });
  const visited = new Set(states.map(({ state }) => stateKey(state)));
  if (verdict !== 'temporal' || !trace?.states.every(({ state }) => visited.has(stateKey(state))))
    return undefined;
  return {
    verdict,
    violated,
    diagnostics: diagnostics.filter(({ severity }) => severity === 'error'),
    trace,
  };
}
