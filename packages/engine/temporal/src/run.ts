import { simulate, type StateGraph } from '@viab/explore';
import type { Expr, Model, TemporalProperty, Trace, Value } from '@viab/ir';
import { checkGraph } from './properties.js';
import { REPEAT } from './runs.js';

/**
 * The first linear-time property that one run of the model violates: a fair lasso, a run that ends, or a path
 * after which nothing can mend it. The trace must be one of the model's.
 */
export function violatedOn(model: Model, { states, loop }: Trace): TemporalProperty | undefined {
  const simulator = simulate(model);
  const last = states.length - 1;
  const ends =
    loop === undefined &&
    model.paths !== 'stuttering' &&
    simulator.successors(states[last].state).length === 0;
  const edgeCount = loop === last ? last + 1 : last;
  const size = loop === undefined || loop === last ? last + 1 : last;
  const evaluator =
    (formula: Expr) =>
    (state: number, after?: number): Value =>
      simulator.evaluate(formula, states[state].state, after === undefined ? undefined : states[after].state);

  // The steps that the run does not take are as if a constraint had removed them: they still count as enabled.
  const graph: StateGraph = {
    size,
    initialCount: 1,
    offsets: Int32Array.from({ length: size + 1 }, (_, state) => Math.min(state, edgeCount)),
    targets: Int32Array.from({ length: edgeCount }, (_, edge) => (edge + 1 < size ? edge + 1 : loop!)),
    labels: Int32Array.from({ length: edgeCount }, (_, edge) => (states[edge + 1]?.step ? edge : REPEAT)),
    labelCount: edgeCount,
    step: (label) => states[label + 1].step!,
    valuation: (state) => states[state].state,
    isComplete: () => true,
    isConstrained: (state) => !(ends && state === last),
    predicate: (formula) => evaluator(formula) as (state: number, after?: number) => boolean,
    evaluator,
  };
  const temporal = model.temporal.filter(({ logic }) => logic !== 'ctl');
  const { violated } = checkGraph(
    {
      ...model,
      temporal,
      stateIdentity: undefined,
      paths: model.paths === 'finite' ? 'finite' : 'extended',
      fairness: loop === undefined && !ends ? [] : model.fairness,
    },
    graph,
  );
  return temporal.find(({ name }) => name === violated);
}
