// The atomic propositions, evaluated only where a formula asks for them.
import {
  AssertionFailed,
  IllDefined,
  Undecided,
  freeNames,
  sameValue,
  someNode,
  type Action,
  type Expr,
  type Model,
  type Step,
  type Value,
} from '@viab/ir';
import { ConcreteSteps } from './concrete.js';
import { ExprNumbers } from './keys.js';
import { END, NO_EDGE, type Runs } from './runs.js';

export const NO = 1;
export const YES = 2;
/** The search was cut here, so neither the atom nor its negation may be relied on. */
export const UNKNOWN = 3;
export type Truth = typeof NO | typeof YES | typeof UNKNOWN;

export interface Atom {
  readonly key: string;
  /** Whether it speaks of the step out of the state. */
  readonly readsStep: boolean;
  value(state: number, edge: number): Truth;
}

/** An atom was ill-defined in a reachable state. */
export class AtomFault extends Error {
  constructor(
    readonly fault: IllDefined | AssertionFailed,
    readonly state: number,
  ) {
    super(fault.message);
  }
}

type StepTest = (step: Step, state: number) => boolean;

const truth = (holds: boolean): Truth => (holds ? YES : NO);

export class Atoms {
  readonly concrete: ConcreteSteps;
  /** Why some atom had no value, if one had none. */
  undecided?: Undecided;
  private readonly numbers = new ExprNumbers();
  private readonly known = new Map<string, Atom>();
  private readonly evaluators = new Map<number, (state: number) => Value>();

  constructor(
    readonly model: Model,
    readonly runs: Runs,
  ) {
    this.concrete = new ConcreteSteps(model, runs);
  }

  evaluator(e: Expr): (state: number) => Value {
    // The arguments of a quantified action are many and mostly literals, which are not worth compiling.
    if (e.kind === 'integer' || e.kind === 'boolean' || e.kind === 'string') return () => e.value;
    const number = this.numbers.of(e);
    if (!this.evaluators.has(number)) this.evaluators.set(number, this.runs.graph.evaluator(e));
    return this.evaluators.get(number)!;
  }

  state(predicate: Expr): Atom {
    return this.cached(`state ${this.numbers.of(predicate)}`, false, () => {
      const holds = this.runs.graph.predicate(predicate);
      return (state) => truth(holds(state));
    });
  }

  /** The run ends in this state. */
  get end(): Atom {
    const { offsets, labels, paths, graph } = this.runs;
    return this.atom('end', false, () => (state) => {
      if (offsets[state] < offsets[state + 1]) return truth(labels[offsets[state]] === END);
      return paths !== 'finite' || graph.isConstrained(state) ? NO : UNKNOWN;
    });
  }

  step(action: Action): Atom {
    return this.atom(`step ${this.keyOf(action)}`, true, () => {
      const { labels } = this.runs;
      const fits = this.labelTest(action);
      const relation = action.relation && this.relation(action.relation);
      return (state, edge) => {
        if (edge === NO_EDGE) return UNKNOWN;
        const value = fits(state, labels[edge]);
        return value === YES && relation ? relation.value(state, edge) : value;
      };
    });
  }

  enabled(action: Action): Atom {
    return this.cached(`enabled ${this.keyOf(action)}`, false, () =>
      this.someStep(this.step(action).value, this.stepTest(action), action.relation),
    );
  }

  /** Some step leads to another state; `changes` says so of the variables. */
  leaves(changes: Expr): Atom {
    const { targets } = this.runs;
    return this.cached('leaves', false, () =>
      this.someStep(
        (state, edge) => truth(targets[edge] !== state),
        () => true,
        changes,
      ),
    );
  }

  /** Looks at a state's edges, and then at the steps that a constraint removed. */
  private someStep(ofEdge: Atom['value'], fits: StepTest, relation?: Expr): (state: number) => Truth {
    const { offsets, graph } = this.runs;
    const removed = (state: number): boolean => {
      const { state: before, successors } = this.concrete.from(state);
      return successors.some(
        ({ step, state: after }) =>
          fits(step, state) && (!relation || this.concrete.simulator.evaluate(relation, before, after)),
      );
    };
    return (state) => {
      let otherwise: Truth = graph.isComplete(state) ? NO : UNKNOWN;
      for (let edge = offsets[state]; edge < offsets[state + 1]; edge++) {
        const value = ofEdge(state, edge);
        if (value === YES) return YES;
        if (value === UNKNOWN) otherwise = UNKNOWN;
      }
      return otherwise === NO && graph.isConstrained(state) ? truth(removed(state)) : otherwise;
    };
  }

  private relation(relation: Expr): Atom {
    return this.cached(`relation ${this.numbers.of(relation)}`, true, () => {
      if (this.model.stateIdentity)
        return (state, edge) => truth(this.concrete.relates(relation, state, edge));
      const { graph, targets } = this.runs;
      const holds = graph.predicate(relation);
      return (state, edge) => truth(holds(state, targets[edge]));
    });
  }

  private stepTest({ operations, args = [] }: Action): StepTest {
    if (!operations) return () => true;
    const wanted = args.map((arg) => arg && this.evaluator(arg));
    return (step, state) =>
      operations.includes(step.operation) &&
      wanted.every((value, i) => !value || sameValue(value(state), step.args[i]));
  }

  private labelTest(action: Action): (state: number, label: number) => Truth {
    if (!action.operations) return (_, label) => truth(label !== END);
    const { graph } = this.runs;
    const fits = this.stepTest(action);
    const test = (state: number, label: number): Truth => truth(fits(graph.step(label), state));
    const verdicts = action.args?.some((arg) => arg && !isClosed(arg))
      ? undefined
      : new Uint8Array(graph.labelCount);
    return (state, label) => {
      if (label < 0) return NO;
      return verdicts
        ? ((verdicts[label] ||= this.guarded(state, label, test)) as Truth)
        : this.guarded(state, label, test);
    };
  }

  private keyOf({ operations, args = [], relation }: Action): string {
    return JSON.stringify([operations, [relation, ...args].map((e) => e && this.numbers.of(e))]);
  }

  private atom(key: string, readsStep: boolean, build: () => Atom['value']): Atom {
    if (!this.known.has(key)) this.known.set(key, { key, readsStep, value: build() });
    return this.known.get(key)!;
  }

  private cached(key: string, readsStep: boolean, build: () => Atom['value']): Atom {
    return this.atom(key, readsStep, () => {
      const compute = build();
      const values = new Uint8Array(readsStep ? this.runs.targets.length : this.runs.size);
      return (state, edge) =>
        (values[readsStep ? edge : state] ||= this.guarded(state, edge, compute)) as Truth;
    });
  }

  private guarded(state: number, edge: number, compute: Atom['value']): Truth {
    try {
      return compute(state, edge);
    } catch (fault) {
      if (fault instanceof IllDefined || fault instanceof AssertionFailed) throw new AtomFault(fault, state);
      if (!(fault instanceof Undecided)) throw fault;
      this.undecided ??= fault;
      return UNKNOWN;
    }
  }
}

/** Whether a formula plainly has one value in all states. */
export const isClosed = (e: Expr): boolean =>
  freeNames(e).size === 0 && !someNode(e, (node) => node.kind === 'call' || node.kind === 'next');
