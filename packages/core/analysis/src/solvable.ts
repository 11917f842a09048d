// Rewrites binders and choices so that the planner can bound their variables.
import {
  build,
  conjuncts,
  isOperator,
  mapSubstitution,
  partsOf,
  substitute,
  type Declaration,
  type Expr,
  type ExprOf,
  type Substitution,
  type SubstitutionOf,
} from '@viab/ir';
import type { Analysis } from './analysis.js';
import { renameApart } from './membership.js';
import { HUGE } from './sizes.js';

/** A bound variable that only names a set too large to list, and the problem with that set put in its place. */
interface Alias {
  readonly replacement: ReadonlyMap<string, Expr>;
  readonly reads: ReadonlySet<string>;
  readonly variables: readonly Declaration[];
  readonly where: Expr;
}

function findAlias(analysis: Analysis, variables: readonly Declaration[], where: Expr): Alias | undefined {
  const all = conjuncts(where);
  for (const conjunct of all) {
    if (!isOperator(conjunct, 'equal')) continue;
    const [left, value] = conjunct.args;
    const variable = variables.find(({ name }) => left.kind === 'name' && left.name === name);
    if (!variable || !analysis.isHuge(value) || analysis.reads(value).has(variable.name)) continue;
    const replacement = new Map([[variable.name, value]]);
    const rest = substitute(build.and(all.filter((other) => other !== conjunct)), replacement);
    return {
      replacement,
      reads: analysis.reads(value),
      variables: variables.filter((other) => other !== variable),
      where: rest,
    };
  }
  return undefined;
}

function binderWithoutAliases(analysis: Analysis, e: ExprOf<'binder'>): ExprOf<'binder'> {
  const alias =
    (e.binder === 'forall' || e.binder === 'exists' || e.binder === 'collect') &&
    findAlias(analysis, e.variables, e.where);
  if (!alias) return e;
  return binderWithoutAliases(analysis, {
    ...e,
    variables: alias.variables,
    where: alias.where,
    body: substitute(e.body, alias.replacement),
  });
}

/** The same binder in the form that is easiest to solve. */
export function solvableBinder(analysis: Analysis, source: ExprOf<'binder'>): ExprOf<'binder'> {
  const e = binderWithoutAliases(analysis, source);
  if (e.binder !== 'forall' || analysis.plan(e.variables, e.where).size <= HUGE) return e;
  // The premises of the body may bound what the range does not.
  const body = analysis.resolve(e.body);
  const narrowed = (premise: Expr, rest: Expr, more: readonly Declaration[] = []): ExprOf<'binder'> =>
    solvableBinder(analysis, {
      ...e,
      variables: [...e.variables, ...more],
      where: build.and([e.where, premise]),
      body: rest,
    });
  if (isOperator(body, 'implies')) return narrowed(body.args[0], body.args[1]);
  if (body.kind === 'binder' && body.binder === 'forall') {
    const inner = renameApart(analysis, body);
    return narrowed(inner.where, inner.body, inner.variables);
  }
  return body.kind === 'boolean' ? e : narrowed(build.not(body), build.FALSE);
}

export function choiceWithoutAliases(analysis: Analysis, s: SubstitutionOf<'any'>): SubstitutionOf<'any'> {
  const alias = findAlias(analysis, s.variables, s.where);
  if (!alias) return s;
  const touches = (name: string): boolean => alias.reads.has(name) || alias.replacement.has(name);
  const disturbs = (part: Substitution): boolean =>
    ('variables' in part && part.variables.some(({ name }) => touches(name))) ||
    (part.kind === 'sequential' || part.kind === 'while'
      ? [...analysis.effects(part).writes].some(touches)
      : false) ||
    partsOf(part).some(disturbs);
  if (disturbs(s.body)) return s;
  const replace = (part: Substitution): Substitution =>
    mapSubstitution(part, (e) => substitute(e, alias.replacement), replace);
  return choiceWithoutAliases(analysis, {
    ...s,
    variables: alias.variables,
    where: alias.where,
    body: replace(s.body),
  });
}
