// From a predicate over the state before and after to a substitution: equations become assignments, cases become
// IF and CHOICE, and only what is left is searched for with ANY.
import {
  build,
  children,
  conjuncts,
  freeNames,
  instantiate,
  isOperator,
  isTrue,
  mapChildren,
  someNode,
  substitute,
  type Declaration,
  type Expr,
  type Substitution,
} from '@viab/ir';
import type { Context } from './context.js';
import type { Facts } from './facts.js';
import { allOf, anyOf, isFalse, keyOf, negation, partsLike, someOf } from './logic.js';

/** Above this many cases, the rest of the predicate is left to the search. */
const MAX_CASES = 64;
/** A value with more nodes is named, if it is needed twice. */
const MAX_REPEATED_SIZE = 8;

export interface Problem {
  /** What to assign, and the unknown that stands for its new value. */
  readonly targets: readonly (readonly [Declaration, Declaration])[];
  readonly locals: readonly Declaration[];
  readonly predicate: Expr;
  /** The state schema, of the state after. */
  readonly obligation: Expr;
  readonly facts: Facts;
}

interface Goal {
  readonly unknowns: readonly Declaration[];
  readonly solved: readonly (readonly [Declaration, Expr])[];
  readonly pending: readonly Expr[];
  readonly obligations: readonly Expr[];
  readonly facts: Facts;
  readonly cases: number;
}

export const isBlocked = (s: Substitution): boolean => s.kind === 'choice' && s.parts.length === 0;

function guarded(guard: Expr, body: Substitution): Substitution {
  if (isFalse(guard)) return build.choice([]);
  if (isTrue(guard) || isBlocked(body)) return body;
  return body.kind === 'select'
    ? build.select(allOf([guard, body.guard]), body.body)
    : build.select(guard, body);
}

/** Where a substitution that `solve` made has an outcome. */
export function feasible(s: Substitution): Expr {
  switch (s.kind) {
    case 'select':
      return allOf([s.guard, feasible(s.body)]);
    case 'any':
      return someOf(s.variables, allOf([s.where, feasible(s.body)]));
    case 'choice':
      return anyOf(s.parts.map(feasible));
    case 'if':
      return anyOf([
        allOf([s.condition, feasible(s.then)]),
        allOf([negation(s.condition), feasible(s.else)]),
      ]);
    default:
      return build.TRUE;
  }
}

export function solve(problem: Problem, cx: Context): Substitution {
  return new Solver(problem, cx).step({
    unknowns: [...problem.targets.map(([, unknown]) => unknown), ...problem.locals],
    solved: [],
    pending: conjuncts(problem.predicate),
    obligations: conjuncts(problem.obligation),
    facts: problem.facts,
    cases: MAX_CASES,
  });
}

const isKnown = (e: Expr, { unknowns }: Pick<Goal, 'unknowns'>): boolean =>
  unknowns.every(({ name }) => !freeNames(e).has(name));

class Solver {
  /** Every name that the problem's formulas have, free or bound. */
  private readonly names = new Set<string>();

  constructor(
    private readonly problem: Problem,
    private readonly cx: Context,
  ) {
    const note = (e: Expr): void => {
      const own =
        e.kind === 'binder' ? e.variables : e.kind === 'let' ? [e.variable] : e.kind === 'name' ? [e] : [];
      for (const { name } of own) this.names.add(name);
      children(e).forEach(note);
    };
    [problem.predicate, problem.obligation].forEach(note);
    for (const { name } of [...problem.targets.flat(), ...problem.locals]) this.names.add(name);
  }

  step(start: Goal): Substitution {
    let goal = this.eliminate(start, 'pending');
    const split = goal.cases > 1 && goal.pending.some((e) => this.isCaseAnalysis(e, goal));
    if (!split) goal = this.eliminate(goal, 'obligations');

    const tests: Expr[] = [];
    const waiting: Expr[] = [];
    let { facts } = goal;
    for (const conjunct of goal.pending) {
      const reduced = isKnown(conjunct, goal) ? facts.reduce(conjunct) : conjunct;
      // What waits may be the reason why this is well-defined.
      if (isKnown(reduced, goal) && (waiting.length === 0 || facts.analysis.isTotal(reduced))) {
        tests.push(reduced);
        facts = facts.with(reduced);
      } else waiting.push(reduced);
    }
    const guard = allOf(tests);
    if (isFalse(guard)) return build.choice([]);
    const rest = { ...goal, pending: waiting, facts };
    return split ? guarded(guard, this.cases(rest)) : this.leaf(guard, rest);
  }

  /** Uses up the equations that give an unknown its value. */
  private eliminate(start: Goal, source: 'pending' | 'obligations'): Goal {
    for (let goal = this.opened(start); ; goal = this.opened(goal)) {
      const found = goal[source].map((e) => definitionIn(e, goal));
      const at = found.findIndex((definition) => definition !== undefined);
      if (at < 0) return goal;
      const [variable, value] = found[at]!;
      const put = (e: Expr): Expr => substitute(e, new Map([[variable.name, value]]));
      const before = goal[source].slice(0, at);
      const uses = (e: Expr): boolean => freeNames(e).has(variable.name);
      // The value is first needed where the equation stood, after the conjuncts that guard it.
      const others = [
        ...before.filter((e) => !uses(e)),
        ...before.filter(uses),
        ...goal[source].slice(at + 1),
      ];
      const next = { ...goal, [source]: others };
      goal = {
        ...next,
        unknowns: goal.unknowns.filter((unknown) => unknown !== variable),
        solved: [...goal.solved, [variable, value]],
        pending: next.pending.map(put),
        obligations: next.obligations.map(put),
      };
    }
  }

  /** Opens the conjuncts that hide equations: existentials, local definitions, and equations of bindings. */
  private opened(goal: Goal): Goal {
    const unknowns = [...goal.unknowns];
    const open = (e: Expr): Expr[] => {
      if (isKnown(e, { unknowns })) return [e];
      if (isOperator(e, 'and')) return e.args.flatMap(open);
      if (isOperator(e, 'equal')) {
        const [pattern, value] = isKnown(e.args[0], { unknowns }) ? e.args.toReversed() : e.args;
        const parts = isKnown(value, { unknowns }) ? partsLike(pattern, value) : undefined;
        return parts
          ? children(pattern).flatMap((part, i) => open(build.equal(part, parts[i], e.span)))
          : [e];
      }
      if (e.kind !== 'let' && (e.kind !== 'binder' || e.binder !== 'exists')) return [e];
      if (!someNode(e, (node) => this.mayDefine(node, { unknowns }))) return [e];
      const [bound, body] =
        e.kind === 'let'
          ? [[e.variable], allOf([build.equal(build.name(e.variable), e.value), e.body])]
          : [e.variables, e.where];
      const lifted = bound.map((variable) => this.lift(variable, e, goal, unknowns));
      unknowns.push(...lifted);
      return open(
        instantiate(
          bound,
          lifted.map((variable) => build.name(variable)),
          body,
        ),
      );
    };
    return { ...goal, pending: goal.pending.flatMap(open), unknowns };
  }

  /** A bound variable keeps its name unless something else in the goal has it too. */
  private lift(
    variable: Declaration,
    binder: Expr,
    goal: Goal,
    unknowns: readonly Declaration[],
  ): Declaration {
    const others = [...goal.pending, ...goal.obligations].filter((e) => e !== binder);
    const isUsed = [...unknowns, ...goal.solved.map(([each]) => each)].some(
      ({ name }) => name === variable.name,
    );
    return isUsed || others.some((e) => binds(e, variable.name)) ? this.fresh(variable) : variable;
  }

  private fresh({ name, type, span }: Declaration): Declaration {
    const variable = this.cx.local(name, type, span, (each) => this.names.has(each));
    this.names.add(variable.name);
    return variable;
  }

  private mayDefine(e: Expr, goal: Pick<Goal, 'unknowns'>): boolean {
    const isTarget = (side: Expr): boolean =>
      (side.kind === 'name' || side.kind === 'record' || isOperator(side, 'pair')) && !isKnown(side, goal);
    return isOperator(e, 'equal') && e.args.some(isTarget);
  }

  private isCaseAnalysis(e: Expr, goal: Goal): boolean {
    const isCases = isOperator(e, 'or') || (isOperator(e, 'implies') && isKnown(e.args[0], goal));
    return isCases && someNode(e, (node) => this.mayDefine(node, goal));
  }

  private cases(goal: Goal): Substitution {
    const at = goal.pending.findIndex((e) => this.isCaseAnalysis(e, goal));
    const analysis = goal.pending[at];
    const instead = (part: Expr, ways: number, facts = goal.facts): Substitution =>
      this.step({
        ...goal,
        pending: goal.pending.toSpliced(at, 1, ...conjuncts(part)),
        facts,
        cases: goal.cases / ways,
      });
    const parts = children(analysis);
    const settled = parts.filter((part) => isKnown(part, goal));

    if (settled.length > 0) {
      const condition = goal.facts.reduce(
        isOperator(analysis, 'implies') ? parts[0] : negation(anyOf(settled)),
      );
      const rest = anyOf(parts.filter((part) => !settled.includes(part)));
      if (condition.kind === 'boolean') return instead(condition.value ? rest : build.TRUE, 1);
      const then = instead(rest, 2, goal.facts.with(condition));
      const otherwise = instead(build.TRUE, 1.2, goal.facts.with(negation(condition)));
      if (isBlocked(then)) return guarded(negation(condition), otherwise);
      return isBlocked(otherwise) ? guarded(condition, then) : build.ifThen(condition, then, otherwise);
    }

    const isCommon = (e: Expr): boolean =>
      goal.facts.analysis.isTotal(e) &&
      parts.every((part) => conjuncts(part).some((other) => keyOf(other) === keyOf(e)));
    const common = conjuncts(parts[0]).filter(isCommon);
    if (common.length === 0)
      return build.choice(parts.map((part) => instead(part, parts.length)).filter((s) => !isBlocked(s)));
    return instead(
      allOf([...common, anyOf(parts.map((part) => allOf(conjuncts(part).filter((e) => !isCommon(e)))))]),
      1,
    );
  }

  private leaf(guard: Expr, goal: Goal): Substitution {
    const { facts } = goal;
    const isTyping = (e: Expr): boolean =>
      isOperator(e, 'member') && e.args[0].kind === 'name' && !isKnown(e, goal);
    const obligations = goal.obligations.map((e) => (isKnown(e, goal) ? facts.reduce(e) : e));
    const all = conjuncts(allOf([guard, ...obligations.filter(isTyping), ...goal.pending, ...obligations]));
    if (all.some(isFalse)) return build.choice([]);

    const values = new Map(goal.solved.map(([{ name }, value]) => [name, value]));
    const assigned = this.problem.targets
      .map(([target, unknown]) => ({ target, value: values.get(unknown.name) ?? build.name(unknown) }))
      .filter(({ target, value }) => value.kind !== 'name' || value.name !== target.name);
    const { variables, definitions, rewrite } = this.shared(goal, [
      ...all,
      ...assigned.map(({ value }) => value),
    ]);

    const unknowns = [...variables, ...goal.unknowns];
    const tests = all.map(rewrite);
    const firstOpen = tests.findIndex((e) => !isKnown(e, { unknowns }));
    const isEarly = (e: Expr, i: number): boolean =>
      firstOpen < 0 || i < firstOpen || (isKnown(e, { unknowns }) && facts.analysis.isTotal(e));
    const where = allOf([...definitions, ...tests.filter((e, i) => !isEarly(e, i))]);
    const parts = assigned.map(({ target, value }) => ({ target, value: rewrite(value) }));
    const needed = unknowns.filter(({ name }) =>
      [where, ...parts.map(({ value }) => value)].some((e) => freeNames(e).has(name)),
    );
    const body = build.parallel(parts.map(({ target, value }) => build.assign(target, value)));
    return guarded(
      allOf(tests.filter(isEarly)),
      needed.length > 0 ? build.any(needed, where, body) : guarded(where, body),
    );
  }

  /** Names the assigned values that are costly and needed more than once. */
  private shared(
    goal: Goal,
    formulas: readonly Expr[],
  ): { variables: Declaration[]; definitions: Expr[]; rewrite: (e: Expr) => Expr } {
    const uses = new Map<Expr, number>();
    const count = (e: Expr): void => {
      uses.set(e, (uses.get(e) ?? 0) + 1);
      if (uses.get(e) === 1) children(e).forEach(count);
    };
    formulas.forEach(count);
    const sizeOf = (e: Expr): number => children(e).reduce((sum, child) => sum + sizeOf(child), 1);
    const isCostly = (e: Expr): boolean => sizeOf(e) > (e.type.kind === 'set' ? 2 : MAX_REPEATED_SIZE);
    const isAssigned = (variable: Declaration): boolean =>
      this.problem.targets.some(([, unknown]) => unknown === variable);

    const names = new Map<Expr, Expr>();
    const rewrite = (e: Expr): Expr => names.get(e) ?? mapChildren(e, rewrite);
    const variables: Declaration[] = [];
    const definitions: Expr[] = [];
    for (const [unknown, value] of goal.solved) {
      if ((uses.get(value) ?? 0) < 2 || names.has(value) || !isCostly(value)) continue;
      // A local's value may be needed, and defined, only under a condition.
      if (goal.facts.analysis.isHuge(value) || !(isAssigned(unknown) || goal.facts.analysis.isTotal(value)))
        continue;
      if (goal.unknowns.length > 0 && !goal.facts.analysis.isTotal(value)) continue;
      const variable = formulas.some((e) => binds(e, unknown.name)) ? this.fresh(unknown) : unknown;
      variables.push(variable);
      definitions.push(build.equal(build.name(variable), rewrite(value)));
      names.set(value, build.name(variable));
    }
    return { variables, definitions, rewrite };
  }
}

const binds = (e: Expr, name: string): boolean =>
  someNode(e, (node) =>
    (node.kind === 'let' ? [node.variable] : node.kind === 'binder' ? node.variables : []).some(
      (each) => each.name === name,
    ),
  );

function definitionIn(e: Expr, goal: Goal): readonly [Declaration, Expr] | undefined {
  if (!isOperator(e, 'equal')) return undefined;
  for (const [left, value] of [e.args, e.args.toReversed()]) {
    const variable = left.kind === 'name' ? goal.unknowns.find(({ name }) => name === left.name) : undefined;
    if (variable && isKnown(value, goal)) return [variable, value];
  }
  return undefined;
}
