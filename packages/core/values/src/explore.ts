import {
  AssertionFailed,
  IllDefined,
  Undecided,
  showValue,
  type Expr,
  type Model,
  type Step,
  type Valuation,
  type Verdict,
} from '@viab/ir';
import { Machine, SubstitutionFailed } from './machine.js';

export interface Violation {
  readonly verdict: Verdict;
  /** Where it shows; absent if that is before the first state. */
  readonly state?: Valuation;
  /** The fewest steps that lead there. */
  readonly depth: number;
  /** It arose inside a formula, where another order of evaluation might not meet it. */
  readonly isInFormula?: boolean;
}

export interface ReferenceGraph {
  /** In breadth-first order. */
  readonly states: readonly Valuation[];
  readonly initialCount: number;
  readonly edges: readonly (readonly { readonly step: Step; readonly target: number }[])[];
  /** All that some order of search could meet first, nearest first; temporal properties are not among them. */
  readonly violations: readonly Violation[];
}

/** Equal for equal states of one model, whatever the order of their names. */
export function stateKey(state: Valuation): string {
  return [...state]
    .map(([name, value]) => `${name}=${showValue(value)}`)
    .sort()
    .join(' ');
}

/**
 * The whole state graph, searched on past violations, under the model's constraints but with no reduction by
 * symmetry or state identity. It throws `Undecided` past `maxStates`, or the evaluator's `budget`.
 */
export function exploreReference(model: Model, maxStates = 10_000, budget?: number): ReferenceGraph {
  const machine = new Machine(model, budget);
  const states: Valuation[] = [];
  const depths: number[] = [];
  const numbers = new Map<string, number>();
  const violations: Violation[] = [];

  function attempt<T>(place: Omit<Violation, 'verdict'>, compute: () => T): T | undefined {
    try {
      return compute();
    } catch (fault) {
      if (!(fault instanceof IllDefined || fault instanceof AssertionFailed)) throw fault;
      violations.push({
        verdict: fault instanceof IllDefined ? 'well-definedness' : 'assertion',
        ...place,
        isInFormula: !(fault instanceof SubstitutionFailed),
      });
      return undefined;
    }
  }

  function judge(state: Valuation): Verdict | undefined {
    const isFalse = ({ predicate }: { predicate: Expr }): boolean => !machine.evaluate(predicate, state);
    if (model.invariants.some(isFalse)) return 'invariant';
    if (model.assertions.some(isFalse)) return 'assertion';
    return undefined;
  }

  /** The state's number, unless a constraint leaves it out. */
  function visit(state: Valuation, depth: number, before?: Valuation): number | undefined {
    const key = stateKey(state);
    const place = { state, depth };
    const holds = (e: Expr | undefined, ...where: [Valuation, Valuation?]): boolean =>
      !e || attempt(place, () => machine.evaluate(e, ...where)) === true;
    const inside =
      holds(model.stateConstraint, state) && (!before || holds(model.stepConstraint, before, state));
    if (!numbers.has(key)) {
      const verdict = attempt(place, () => judge(state));
      if (verdict) violations.push({ verdict, ...place });
      if (!inside) return undefined;
      if (model.goal && holds(model.goal, state)) violations.push({ verdict: 'goal', ...place });
      if (states.length >= maxStates)
        throw new Undecided(`there are more than ${maxStates} states`, model.span);
      numbers.set(key, states.push(state) - 1);
      depths.push(depth);
    }
    return inside ? numbers.get(key) : undefined;
  }

  const solutions = attempt({ depth: 0 }, () => machine.constants());
  if (solutions?.length === 0) violations.push({ verdict: 'assumption', depth: 0 });
  for (const solution of solutions ?? []) {
    for (const state of attempt({ depth: 0 }, () => machine.initialStates([solution])) ?? []) visit(state, 0);
  }
  const initialCount = states.length;

  const edges: { step: Step; target: number }[][] = [];
  for (const [source, state] of states.entries()) {
    const place = { state, depth: depths[source] };
    const found = model.operations.map((operation) =>
      attempt(place, () => machine.successors(state, [operation])),
    );
    const mayStop = (): unknown => (model.mayStop ? machine.evaluate(model.mayStop, state) : false);
    if (found.every((transitions) => transitions?.length === 0) && attempt(place, mayStop) === false) {
      violations.push({ verdict: 'deadlock', ...place });
    }
    edges[source] = found.flatMap((transitions = []) =>
      transitions.flatMap(({ step, state: after }) => {
        const target = visit(after, place.depth + 1, state);
        return target === undefined ? [] : [{ step, target }];
      }),
    );
  }
  return { states, initialCount, edges, violations: violations.sort((a, b) => a.depth - b.depth) };
}
