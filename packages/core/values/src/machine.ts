import {
  AssertionFailed,
  Undecided,
  build,
  showValue,
  type Declaration,
  type Expr,
  type Model,
  type Operation,
  type Step,
  type Substitution,
  type SubstitutionOf,
  type Valuation,
  type Value,
} from '@viab/ir';
import { Evaluator, unassigned } from './evaluator.js';
import { Scope } from './scope.js';
import { LIMIT, combinations } from './sets.js';
import { solve } from './solve.js';

export interface Transition {
  readonly step: Step;
  readonly state: Valuation;
}

/** The assertion that failed is a substitution's, not a formula's. */
export class SubstitutionFailed extends AssertionFailed {}

/** One outcome of a substitution: what it assigned. */
type Writes = ReadonlyMap<string, Value>;

const NOTHING: Writes = new Map();
const merge = (parts: readonly Writes[]): Writes => new Map(parts.flatMap((part) => [...part]));
const keyOf = (writes: Writes): string =>
  JSON.stringify([...writes].map(([name, value]) => [name, showValue(value)]).sort());

function distinct<T>(items: readonly T[], key: (item: T) => string): T[] {
  return [...new Map(items.map((item) => [key(item), item])).values()];
}

function without(variables: readonly Declaration[], outcomes: readonly Writes[]): Writes[] {
  return outcomes.map(
    (writes) => new Map([...writes].filter(([name]) => !variables.some((local) => local.name === name))),
  );
}

/** The meaning of a model's substitutions and operations. */
export class Machine extends Evaluator {
  constructor(
    private readonly model: Model,
    budget?: number,
  ) {
    super(model, budget);
  }

  /** The solutions of the assumptions. */
  constants(): Valuation[] {
    const { constants, assumptions } = this.model;
    return this.solutions(constants, build.and(assumptions.map(({ predicate }) => predicate))).map(
      (values) => new Map(constants.map(({ name }, i) => [name, values[i]])),
    );
  }

  initialStates(solutions = this.constants()): Valuation[] {
    const states = solutions.flatMap((constants) =>
      this.run(this.model.initialisation, new Scope(constants)).map((writes) =>
        this.stateAfter(constants, writes),
      ),
    );
    return distinct(states, keyOf);
  }

  /** Distinct, in order of the operations; before any constraint or reduction. */
  successors(state: Valuation, operations: readonly Operation[] = this.model.operations): Transition[] {
    const transitions = operations.flatMap(({ name, parameters, results, guard, body }) =>
      solve(this, parameters, guard, new Scope(state)).flatMap((scope) =>
        this.run(body, scope).map((writes) => ({
          step: {
            operation: name,
            args: parameters.map((parameter) => scope.lookUp(parameter.name) as Value),
            results: results.map((result) => writes.get(result.name) ?? unassigned(result)),
          },
          state: this.stateAfter(state, writes),
        })),
      ),
    );
    return distinct(transitions, ({ step, state: after }) =>
      [step.operation, ...[...step.args, ...step.results].map(showValue), keyOf(after)].join('\n'),
    );
  }

  private stateAfter(before: Valuation, writes: Writes): Valuation {
    const { constants, variables } = this.model;
    return new Map(
      [...constants, ...variables].map((v) => [
        v.name,
        writes.get(v.name) ?? before.get(v.name) ?? unassigned(v),
      ]),
    );
  }

  private run(s: Substitution, scope: Scope): Writes[] {
    switch (s.kind) {
      case 'skip':
        return [NOTHING];
      case 'assign':
        return [new Map([[s.target.name, this.value(s.value, scope)]])];
      case 'parallel':
        return combinations(
          s.parts.map((part) => this.run(part, scope)),
          s.span,
        ).map(merge);
      case 'sequential':
        return s.parts.reduce(
          (outcomes, part) =>
            distinct(
              outcomes.flatMap((writes) => this.runAfter(writes, part, scope)),
              keyOf,
            ),
          [NOTHING],
        );
      case 'choice':
        return s.parts.flatMap((part) => this.run(part, scope));
      case 'if':
        return this.run(this.value(s.condition, scope) ? s.then : s.else, scope);
      case 'select':
        return this.value(s.guard, scope) ? this.run(s.body, scope) : [];
      case 'any':
        return solve(this, s.variables, s.where, scope).flatMap((inner) => this.run(s.body, inner));
      case 'var': {
        const inner = s.variables.reduce(
          (outer, local) => outer.withDelayed(local.name, () => unassigned(local)),
          scope,
        );
        return without(s.variables, this.run(s.body, inner));
      }
      case 'assert':
        this.require(s.condition, scope, `the ${s.role} is false`);
        return this.run(s.body, scope);
      case 'while':
        return this.loop(s, scope);
    }
  }

  private runAfter(earlier: Writes, s: Substitution, scope: Scope): Writes[] {
    return this.run(s, scope.withAll(earlier)).map((later) => merge([earlier, later]));
  }

  private require(condition: Expr, scope: Scope, message: string): void {
    if (!this.value(condition, scope)) throw new SubstitutionFailed(message, condition.span);
  }

  private loop(s: SubstitutionOf<'while'>, outer: Scope): Writes[] {
    const outcomes: Writes[] = [];
    const heads = new Map([[keyOf(NOTHING), NOTHING]]);
    for (const writes of heads.values()) {
      if (heads.size > LIMIT)
        throw new Undecided('the loop runs too long for the reference evaluator', s.span);
      const scope = outer.withAll(writes);
      this.require(s.invariant, scope, 'the loop invariant is false');
      if (!this.value(s.condition, scope)) {
        outcomes.push(writes);
        continue;
      }
      const measure = s.variant && build.integer(this.value(s.variant, scope) as bigint);
      if (measure)
        this.require(
          build.op('greaterEqual', [s.variant, build.integer(0)]),
          scope,
          'the variant is negative',
        );
      for (const later of this.runAfter(writes, s.body, outer)) {
        if (measure)
          this.require(
            build.op('less', [s.variant, measure]),
            outer.withAll(later),
            'the variant does not fall',
          );
        heads.set(keyOf(later), later);
      }
    }
    return outcomes;
  }
}
