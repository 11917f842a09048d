import { simulate, type Simulator } from '@viab/explore';
import {
  sameValue,
  type Expr,
  type Model,
  type Step,
  type Trace,
  type Valuation,
  type Value,
} from '@viab/ir';
import type { Runs } from './runs.js';

type Successors = ReturnType<Simulator['successors']>;

const MOST_REMEMBERED = 20_000;

const sameValues = (a: readonly Value[], b: readonly Value[]): boolean =>
  a.every((value, i) => sameValue(value, b[i]));
const sameStep = (a: Step, b: Step): boolean =>
  a.operation === b.operation && sameValues(a.args, b.args) && sameValues(a.results, b.results);

/** The model's own steps, for where the graph has lost them: to a constraint, or by merging states under a view. */
export class ConcreteSteps {
  private built?: Simulator;
  private readonly remembered = new Map<number, { state: Valuation; successors: Successors }>();

  constructor(
    private readonly model: Model,
    private readonly runs: Runs,
  ) {}

  get simulator(): Simulator {
    return (this.built ??= simulate(this.model));
  }

  from(number: number): { state: Valuation; successors: Successors } {
    let known = this.remembered.get(number);
    if (!known) {
      if (this.remembered.size >= MOST_REMEMBERED) this.remembered.clear();
      const state = this.runs.graph.valuation(number);
      this.remembered.set(number, (known = { state, successors: this.simulator.successors(state) }));
    }
    return known;
  }

  /** Evaluates a relation on the step that an edge stands for, whose target may only look like the edge's. */
  relates(relation: Expr, source: number, edge: number): boolean {
    const { graph, labels, targets } = this.runs;
    const { state, successors } = this.from(source);
    const after =
      labels[edge] < 0
        ? state
        : this.lookingLike(successors, graph.step(labels[edge]), graph.valuation(targets[edge]));
    if (!after) throw new Error('the state graph has an edge that the model lacks');
    return this.simulator.evaluate(relation, state, after) as boolean;
  }

  /** A run of the model that looks like the trace under the view, if there is one. */
  realise(trace: Trace): Trace | undefined {
    const states = [trace.states[0]];
    for (const { step, state: shown } of trace.states.slice(1)) {
      const before = states[states.length - 1].state;
      const state = step ? this.lookingLike(this.simulator.successors(before), step, shown) : before;
      if (!state) return undefined;
      states.push({ step, state });
    }
    return { ...trace, states };
  }

  private lookingLike(successors: Successors, step: Step, target: Valuation): Valuation | undefined {
    const view = (state: Valuation): Value => this.simulator.evaluate(this.model.stateIdentity!, state);
    const wanted = view(target);
    return successors.find((other) => sameStep(other.step, step) && sameValue(view(other.state), wanted))
      ?.state;
  }
}
