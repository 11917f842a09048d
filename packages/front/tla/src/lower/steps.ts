// What an action does, in TLC's order of evaluation, and the two ways of writing that in B.
import {
  build,
  conjuncts,
  freeNames,
  isOperator,
  mapChildren,
  substitute,
  sameExpr,
  type Declaration,
  type Expr,
  type Span,
  type Substitution,
} from '@viab/ir';

import { both, choice, either, isFalse } from '../types/logic.js';

export type Step =
  | { readonly kind: 'test'; readonly predicate: Expr }
  | {
      readonly kind: 'assert';
      readonly predicate: Expr;
      readonly role: 'assertion' | 'precondition';
      readonly span: Span;
    }
  /** Goes on for each solution. */
  | { readonly kind: 'pick'; readonly variables: readonly Declaration[]; readonly where: Expr }
  | { readonly kind: 'let'; readonly variable: Declaration; readonly value: Expr }
  /**
   * With a condition, the first branch or the second; without, any. The steps after it follow each branch, and
   * see the variables in `binds`.
   */
  | {
      readonly kind: 'branch';
      readonly condition?: Expr;
      readonly branches: readonly Step[][];
      binds: readonly Declaration[];
    };

type Branch = Extract<Step, { kind: 'branch' }>;

/** Past this many cases, what follows a branching is not copied into its branches. */
const MOST_CASES = 24;

export function someStep(steps: readonly Step[], test: (step: Step) => boolean): boolean {
  return steps.some(
    (step) => test(step) || (step.kind === 'branch' && step.branches.some((inner) => someStep(inner, test))),
  );
}

/** Notes, in each branching among the steps, which of the variables it binds. */
export function markBound(steps: readonly Step[], variables: readonly Declaration[]): void {
  const binds = (step: Step, variable: Declaration): boolean =>
    step.kind === 'let'
      ? step.variable === variable
      : step.kind === 'pick' && step.variables.includes(variable);
  for (const step of steps) {
    if (step.kind !== 'branch') continue;
    step.binds = variables.filter((variable) => someStep([step], (inner) => binds(inner, variable)));
    for (const inner of step.branches) markBound(inner, step.binds);
  }
}

function formulaOf(step: Step): Expr | undefined {
  return step.kind === 'pick'
    ? step.where
    : step.kind === 'let'
      ? step.value
      : step.kind === 'branch'
        ? step.condition
        : step.predicate;
}

const reads = (steps: readonly Step[], { name }: Declaration): boolean =>
  someStep(steps, (step) => {
    const formula = formulaOf(step);
    return formula !== undefined && freeNames(formula).has(name);
  });

function cases(steps: readonly Step[]): number {
  const ways = (step: Step): number =>
    step.kind === 'branch' ? step.branches.reduce((sum, inner) => sum + cases(inner), 0) : 1;
  return steps.reduce((all, step) => all * ways(step), 1);
}

const isCheapToCopy = (branch: Branch, rest: readonly Step[]): boolean =>
  cases(rest) === 1 || cases([branch, ...rest]) <= MOST_CASES;

/** Putting `x` for the next value of an unchanged `x` leaves `x /= x` in the test for a change. */
function withoutSelfComparisons(e: Expr): Expr {
  if (isOperator(e, 'notEqual'))
    return e.args[0].kind === 'name' && sameExpr(e.args[0], e.args[1]) ? build.FALSE : e;
  if (isOperator(e, 'or')) return either(e.args.map(withoutSelfComparisons), e.span);
  return isOperator(e, 'and') || e.kind === 'if' ? mapChildren(e, withoutSelfComparisons) : e;
}

/** Whether the steps can be taken. The variables in `given` are bound outside; the others are quantified. */
export function asPredicate(steps: readonly Step[], given: readonly Declaration[] = []): Expr {
  const [step, ...rest] = steps;
  if (!step) return build.TRUE;
  const after = (): Expr => asPredicate(rest, given);
  const quantified = (variables: readonly Declaration[], where: Expr): Expr => {
    const own = variables.filter((variable) => !given.includes(variable));
    return own.length === 0 ? where : build.exists(own, where);
  };
  switch (step.kind) {
    case 'test':
      return blocks(step.predicate) ? step.predicate : both([step.predicate, after()]);
    case 'assert':
      return after();
    case 'pick':
      return quantified(step.variables, both([step.where, after()]));
    case 'let': {
      const { variable, value } = step;
      if (given.includes(variable)) return both([build.equal(build.name(variable), value), after()]);
      const body = after();
      const isReadOnce = rest.filter((later) => reads([later], variable)).length <= 1;
      const isCheap = value.kind === 'name' || (isReadOnce && given.length === 0);
      return isCheap
        ? withoutSelfComparisons(substitute(body, new Map([[variable.name, value]])))
        : quantified([variable], both([build.equal(build.name(variable), value), body]));
    }
    case 'branch': {
      const { condition, branches, binds } = step;
      const combine = (parts: Expr[]): Expr =>
        condition ? choice(condition, parts[0], parts[1]) : either(parts);
      const needed = binds.filter((variable) => reads(rest, variable));
      if (needed.length > 0 && isCheapToCopy(step, rest))
        return combine(branches.map((inner) => asPredicate([...inner, ...rest], given)));
      return quantified(
        needed,
        both([combine(branches.map((inner) => asPredicate(inner, [...given, ...needed]))), after()]),
      );
    }
  }
}

/** `targets` maps the name of each variable's next value to the variable. */
export function asSubstitution(
  steps: readonly Step[],
  targets: ReadonlyMap<string, Declaration>,
): Substitution {
  return new SubstitutionWriter(targets).write(steps, []);
}

class SubstitutionWriter {
  constructor(private readonly targets: ReadonlyMap<string, Declaration>) {}

  /** Assignments wait in `pending` until all tests are passed. */
  write(steps: readonly Step[], pending: readonly Substitution[]): Substitution {
    const [step, ...rest] = steps;
    if (!step) return build.parallel(pending);
    switch (step.kind) {
      case 'test':
        return this.guarded([], step.predicate, rest, pending);
      case 'assert':
        return {
          kind: 'assert',
          role: step.role,
          condition: step.predicate,
          body: this.write(rest, pending),
          span: step.span,
        };
      case 'pick':
        return this.guarded(step.variables, step.where, rest, [
          ...pending,
          ...step.variables.flatMap((one) => this.assign(one)),
        ]);
      case 'let': {
        const { variable, value } = step;
        if (!reads(rest, variable)) return this.write(rest, [...pending, ...this.assign(variable, value)]);
        const assigned = this.assign(variable, value.kind === 'name' ? value : undefined);
        return this.guarded([variable], build.equal(build.name(variable), value), rest, [
          ...pending,
          ...assigned,
        ]);
      }
      case 'branch':
        return this.branch(step, rest, pending);
    }
  }

  private assign(next: Declaration, value = build.name(next)): Substitution[] {
    const target = this.targets.get(next.name);
    return !target || (value.kind === 'name' && value.name === target.name)
      ? []
      : [build.assign(target, value)];
  }

  private guarded(
    variables: readonly Declaration[],
    where: Expr,
    steps: readonly Step[],
    pending: readonly Substitution[],
  ): Substitution {
    const { tests, rest } = leadingTests(steps);
    const last = [where, ...tests].findIndex(blocks);
    if (last >= 0) return build.any(variables, both([where, ...tests.slice(0, last)]), build.skip());
    return build.any(variables, both([where, ...tests]), this.write(rest, pending));
  }

  private branch(step: Branch, rest: readonly Step[], pending: readonly Substitution[]): Substitution {
    const { condition, branches, binds } = step;
    const combine = (parts: Substitution[]): Substitution =>
      condition ? build.ifThen(condition, parts[0], parts[1]) : build.choice(parts);
    const contains = (...kinds: Step['kind'][]): boolean =>
      someStep([step], ({ kind }) => kinds.includes(kind));
    if (
      !contains('test', 'pick', 'assert') &&
      !binds.some((variable) => reads(rest, variable)) &&
      !someStep(rest, ({ kind }) => kind !== 'let' && kind !== 'branch')
    ) {
      return build.parallel([
        ...pending,
        combine(branches.map((inner) => this.write(inner, []))),
        this.write(rest, []),
      ]);
    }
    if (isCheapToCopy(step, rest) || contains('assert')) {
      return combine(branches.map((inner) => this.write([...inner, ...rest], pending)));
    }
    return this.write(
      [{ kind: 'pick', variables: binds, where: asPredicate([step], binds) }, ...rest],
      pending,
    );
  }
}

/** The steps after such a test are never reached, and may read values that its branch does not settle. */
export const blocks = (predicate: Expr): boolean => conjuncts(predicate).some(isFalse);

export function leadingTests(steps: readonly Step[]): { tests: Expr[]; rest: readonly Step[] } {
  const tests: Expr[] = [];
  for (const step of steps) {
    if (step.kind !== 'test') break;
    tests.push(step.predicate);
  }
  return { tests, rest: steps.slice(tests.length) };
}
