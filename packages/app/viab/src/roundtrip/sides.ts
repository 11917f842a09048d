// A model as the comparison sees it: what holds in each state, and which steps leave it.
import { simulate } from '@viab/explore';
import {
  AssertionFailed,
  IllDefined,
  showValue,
  type Claim,
  type Expr,
  type Model,
  type Step,
  type Valuation,
  type Verdict,
} from '@viab/ir';
import { stateKey } from '@viab/values';

export interface Exit<State> {
  /** In the source's terms; absent into an initial state. */
  readonly step?: Step;
  readonly state: State;
  /** A constraint keeps the search from going on there. */
  readonly isOutside?: boolean;
}

export interface Observation<State> {
  /** The violations that show here. */
  readonly findings: readonly Verdict[];
  readonly exits: readonly Exit<State>[];
}

export interface Side<State> {
  /** The initial states, as the exits of a place before them. */
  start(): Observation<State>;
  observe(state: State, isOutside: boolean): Observation<State>;
  /** Equal for states that count as one. */
  identity(state: State): string;
  /** In the source's names and values. Constants that a translation has defined away are missing. */
  meaning(state: State): Valuation;
  /** Whether an infinite set was cut, so that exits may be missing. */
  readonly wasCut: boolean;
}

/** How to read a translation in the terms of its source. */
export interface Decoder {
  state(state: Valuation): Valuation;
  step(step: Step, before: Valuation, after: Valuation): Step;
}

export const AS_IT_IS: Decoder = { state: (state) => state, step: (step) => step };

function attempt<T>(findings: Verdict[], compute: () => T): T | undefined {
  try {
    return compute();
  } catch (fault) {
    if (!(fault instanceof IllDefined || fault instanceof AssertionFailed)) throw fault;
    findings.push(fault instanceof IllDefined ? 'well-definedness' : 'assertion');
    return undefined;
  }
}

export function sideOf(model: Model, decoder: Decoder): Side<Valuation> {
  const simulator = simulate(model);
  const holds = (e: Expr, state: Valuation, after?: Valuation): boolean =>
    simulator.evaluate(e, state, after) === true;
  const isOutside = (state: Valuation, before?: Valuation): boolean =>
    (model.stateConstraint !== undefined && !holds(model.stateConstraint, state)) ||
    (model.stepConstraint !== undefined &&
      before !== undefined &&
      !holds(model.stepConstraint, before, state));

  function judge(state: Valuation): Verdict | undefined {
    const isFalse = ({ predicate }: Claim): boolean => !holds(predicate, state);
    if (model.invariants.some(isFalse)) return 'invariant';
    if (model.assertions.some(isFalse)) return 'assertion';
    return model.goal && !isOutside(state) && holds(model.goal, state) ? 'goal' : undefined;
  }

  function exitsOf(before: Valuation, findings: Verdict[]): Exit<Valuation>[] {
    const successors = simulator.successors(before);
    if (successors.length === 0 && !(model.mayStop && holds(model.mayStop, before)))
      findings.push('deadlock');
    return successors.map(({ step, state }) => ({
      step: decoder.step(step, before, state),
      state,
      isOutside: isOutside(state, before),
    }));
  }

  return {
    start() {
      const findings: Verdict[] = [];
      const exits = attempt(findings, () =>
        simulator.initialStates().map((state) => ({ state, isOutside: isOutside(state) })),
      );
      return { findings, exits: exits ?? [] };
    },
    observe(state, outside) {
      const findings: Verdict[] = [];
      const verdict = attempt(findings, () => judge(state));
      if (verdict) findings.push(verdict);
      return { findings, exits: (outside ? [] : attempt(findings, () => exitsOf(state, findings))) ?? [] };
    },
    identity(state) {
      const view = model.stateIdentity && attempt([], () => simulator.evaluate(model.stateIdentity!, state));
      if (view === undefined) return stateKey(state);
      return [view, ...model.constants.map(({ name }) => state.get(name)!)].map(showValue).join(' ');
    },
    meaning: decoder.state,
    get wasCut() {
      return simulator.wasCut;
    },
  };
}
