// Plans for conjuncts with structure of their own: disjunctions, conditionals, existentials and calls.
import {
  INTEGER,
  SEQUENCE_SETS,
  build,
  conjuncts,
  instantiate,
  isOperator,
  mapChildren,
  someNode,
  substitute,
  type Declaration,
  type Expr,
} from '@viab/ir';
import type { Analysis } from './analysis.js';
import { inlineLet, renameApart } from './membership.js';
import { formulasOfStep, mapSteps, type PlanStep } from './plan.js';
import type { Problem, Rated } from './problem.js';
import { isName } from './sizes.js';
import { isPartialNode } from './totality.js';

export type Solve = (variables: readonly Declaration[], pending: readonly Expr[]) => Rated;

const { equal, member, name, op } = build;

/** Whether `open` has a way with this conjunct. */
export function isCompound(problem: Problem, e: Expr): boolean {
  if (e.kind === 'call') return !problem.analysis.definitions.isRecursive(e.name);
  if (e.kind === 'if') return problem.isKnown(e.condition);
  if (isOperator(e, 'implies')) return problem.isKnown(e.args[0]);
  return e.kind === 'let' || isOperator(e, 'or') || (e.kind === 'binder' && e.binder === 'exists');
}

/** Solves `before & e & after` for the variables by going into `e`. */
export function open(
  problem: Problem,
  solve: Solve,
  variables: readonly Declaration[],
  before: readonly Expr[],
  e: Expr,
  after: readonly Expr[],
): Rated {
  const { analysis } = problem;
  const instead = (part: Expr, more: readonly Declaration[] = []): Rated =>
    solve([...more, ...variables], [...before, ...conjuncts(part), ...after]);
  const conditional = (condition: Expr, then: Expr, otherwise: Expr): Rated => {
    const [yes, no] = [instead(then), instead(otherwise)];
    const hoisted = before.length > 0 && !analysis.isTotal(condition);
    return {
      steps: [{ kind: 'if', condition, branches: [yes.steps, no.steps], binds: variables, hoisted }],
      size: Math.max(yes.size, no.size),
      cost: Math.max(yes.cost, no.cost),
      repeats: yes.repeats || no.repeats,
    };
  };

  switch (e.kind) {
    case 'call':
      return instead(analysis.definitions.unfold(e));
    case 'if':
      return conditional(e.condition, e.then, e.else);
    case 'let': {
      if (analysis.isSymbolic(e.value)) return instead(inlineLet(e));
      const variable = analysis.fresh(e.variable.name, e.variable.type, e.variable.span);
      return instead(
        build.and([equal(name(variable), e.value), instantiate([e.variable], [name(variable)], e.body)]),
        [variable],
      );
    }
    case 'binder': {
      const apart = renameApart(analysis, e);
      return { ...instead(build.and([apart.where, apart.body]), apart.variables), repeats: true };
    }
  }
  if (!isOperator(e, 'or', 'implies')) throw new Error(`a ${e.kind} cannot be opened`);
  const [first, ...rest] = e.args;
  if (e.operator === 'implies') return conditional(first, rest[0], build.TRUE);
  if (problem.isKnown(first)) return conditional(first, build.TRUE, build.or(rest));

  const branches = e.args.map((disjunct) => instead(disjunct));
  const guarded = branches.map(({ steps }, i) =>
    i === 0 || analysis.isTotal(e.args[i])
      ? steps
      : guardByEarlier(analysis, steps, variables, e.args.slice(0, i)),
  );
  return {
    steps: [{ kind: 'either', branches: guarded, binds: variables }],
    size: branches.reduce((sum, branch) => sum + branch.size, 0),
    cost: branches.reduce((sum, branch) => sum + branch.cost, 0),
    repeats: true,
  };
}

/**
 * A disjunct need be well-defined only where those before it are false. So in its branch a partial test of the
 * whole solution is skipped where they hold, and other partial steps over the solution prove nothing by failing.
 */
function guardByEarlier(
  analysis: Analysis,
  steps: readonly PlanStep[],
  variables: readonly Declaration[],
  earlier: readonly Expr[],
): PlanStep[] {
  const bound = new Set<string>();
  const isAtRisk = (step: PlanStep): boolean =>
    formulasOfStep(step).some((formula) =>
      someNode(
        formula,
        (node) => isPartialNode(analysis, node) && [...analysis.reads(node)].some((read) => bound.has(read)),
      ),
    );
  const note = (step: PlanStep): void => {
    for (const variable of 'variable' in step ? [step.variable] : 'binds' in step ? step.binds : [])
      bound.add(variable.name);
  };
  return steps.flatMap((step) => {
    const solved = variables.every((variable) => bound.has(variable.name));
    if (step.kind === 'test' && solved && isAtRisk(step)) {
      return { ...step, predicate: build.or([...earlier, step.predicate]) };
    }
    return mapSteps([step], (inner) => {
      const marked = isAtRisk(inner) ? { ...inner, hoisted: true } : inner;
      note(inner);
      return marked;
    });
  });
}

/** Solves the problem over the parts of a variable, which may have bounds where the whole has none. */
export function restate(problem: Problem, solve: Solve, variable: Declaration): Rated | undefined {
  const { analysis, pending } = problem;
  const { type, span } = variable;
  const others = [...problem.unbound.values()];

  if (type.kind === 'pair' || type.kind === 'record') {
    const types = type.kind === 'pair' ? [type.left, type.right] : type.fields.map((field) => field.type);
    const parts = types.map((part) => analysis.fresh(variable.name, part, span));
    const names = parts.map((part) => name(part));
    const whole: Expr =
      type.kind === 'pair' ? build.tuple(names) : { kind: 'record', args: names, type, span };
    // A definition that reads the variable would still see it as a whole.
    const split = pending.map((conjunct) => project(substitute(conjunct, new Map([[variable.name, whole]]))));
    if (split.some((conjunct) => analysis.reads(conjunct).has(variable.name))) return undefined;
    const plan = solve([...parts, ...others.filter((other) => other !== variable)], split);
    return { ...plan, steps: [...plan.steps, { kind: 'bind', variable, value: whole }] };
  }

  const at = pending.findIndex(
    (e) =>
      isOperator(e, 'member') &&
      isName(e.args[0], variable.name) &&
      e.args[1].kind === 'operator' &&
      e.args[1].operator in SEQUENCE_SETS,
  );
  if (at < 0) return undefined;
  const length = analysis.fresh('length', INTEGER, span);
  const measure = (e: Expr): Expr => {
    if (isOperator(e, 'size', 'card') && isName(e.args[0], variable.name)) return name(length);
    return e.kind === 'operator' ? mapChildren(e, measure) : e;
  };
  const measured = pending.map(measure);
  if (measured.every((conjunct, i) => conjunct === pending[i])) return undefined;
  const items = (pending[at] as Expr & { args: Expr[] }).args[1] as Expr & { args: Expr[] };
  const shape = op('totalFunctions', [op('interval', [build.integer(1), name(length)]), items.args[0]]);
  return solve(
    [length, ...others],
    measured.toSpliced(at, 0, member(name(length), op('naturals', [])), member(name(variable), shape)),
  );
}

/** Takes fields and components straight from the constructors that `restate` put in. */
function project(e: Expr): Expr {
  const inner = mapChildren(e, project);
  if (inner.kind === 'field' && inner.record.kind === 'record' && inner.record.type.kind === 'record') {
    return inner.record.args[inner.record.type.fields.findIndex((field) => field.name === inner.field)];
  }
  if (isOperator(inner, 'left', 'right') && isOperator(inner.args[0], 'pair'))
    return inner.args[0].args[inner.operator === 'left' ? 0 : 1];
  return inner;
}
