import { simulate, type Simulator } from '@viab/explore';
import {
  AssertionFailed,
  IllDefined,
  Undecided,
  showValue,
  type Expr,
  type Model,
  type Operation,
  type Step,
  type Valuation,
  type Value,
} from '@viab/ir';
import { stateKey } from '@viab/values';

/** A way to go on. An initial state has no `before`, and a repeat of the state before has no step. */
export interface Move {
  readonly before?: Valuation;
  readonly step?: Step;
  readonly state: Valuation;
}

export type Fault = IllDefined | AssertionFailed | Undecided;

export const isFault = (cause: unknown): cause is Fault =>
  cause instanceof IllDefined || cause instanceof AssertionFailed || cause instanceof Undecided;

/** The moves that could be computed, and what went wrong in computing others. */
export interface Moves {
  readonly moves: readonly Move[];
  readonly fault?: Fault;
  /** Whether an infinite set was cut, so that moves may be missing. */
  readonly cut: boolean;
}

/** Steps through a model, and turns faults into answers. */
export class Stepper {
  /** Of the whole model, under `undefined`, and of each narrowed operation. */
  private readonly simulators = new Map<Operation | undefined, Simulator>();

  constructor(readonly model: Model) {}

  private simulator(only?: Operation): Simulator {
    const key = only && !this.model.operations.includes(only) ? only : undefined;
    if (!this.simulators.has(key))
      this.simulators.set(key, simulate(key ? { ...this.model, operations: [key] } : this.model));
    return this.simulators.get(key)!;
  }

  private attempt(only: Operation | undefined, compute: (simulator: Simulator) => Move[]): Moves {
    try {
      const simulator = this.simulator(only);
      return { moves: compute(simulator), cut: simulator.wasCut };
    } catch (fault) {
      if (!isFault(fault)) throw fault;
      return { moves: [], fault, cut: false };
    }
  }

  initial(): Moves {
    return this.attempt(undefined, (simulator) => simulator.initialStates().map((state) => ({ state })));
  }

  /** `only` may be a narrowed copy of an operation. A fault in one operation does not hide the steps of the others. */
  successors(before: Valuation, only?: Operation): Moves {
    const found = this.attempt(only, (simulator) =>
      simulator.successors(before, only?.name).map((move) => ({ ...move, before })),
    );
    if (!found.fault || only) return found;
    const parts = this.model.operations.map((operation) => this.successors(before, operation));
    return { ...found, moves: parts.flatMap((part) => part.moves), cut: parts.some((part) => part.cut) };
  }

  /** Whether the state certainly has no successor. */
  isFinal(state: Valuation): boolean {
    const { moves, fault, cut } = this.successors(state);
    return moves.length === 0 && !fault && !cut;
  }

  evaluate(formula: Expr, state: Valuation): Value {
    return this.simulator().evaluate(formula, state);
  }

  holds(formula: Expr, state: Valuation): boolean {
    return this.evaluate(formula, state) === true;
  }

  /** Equal for states that count as one. */
  identity(state: Valuation): string {
    const { stateIdentity } = this.model;
    return stateIdentity ? showValue(this.evaluate(stateIdentity, state)) : stateKey(state);
  }
}
