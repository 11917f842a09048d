import { build, conjuncts, freeNames, type Expr } from '@viab/ir';
import type { Formula } from '../parse/ast.js';
import type { Project, Scope } from '../resolve/scope.js';
import { predicate } from './formulas.js';
import type { Typed } from './frame.js';

const REPLACED = new WeakMap<Project, ReadonlySet<string>>();

/** The first of these names that is a variable of an abstraction, and no part of the state. */
export function replacedAmong(names: Iterable<string>, project: Project): string | undefined {
  if (!REPLACED.has(project)) {
    const variables = project.declared.filter((entity) => entity.kind === 'variable' && !entity.live);
    REPLACED.set(project, new Set(variables.map(({ name }) => name)));
  }
  return [...names].find((name) => REPLACED.get(project)!.has(name));
}

/** The conjuncts that speak only of the state that is explored. */
export function concretePart(
  claim: Expr,
  project: Project,
  onDropped?: (conjunct: Expr, name: string) => void,
): Expr {
  if (!replacedAmong(freeNames(claim), project)) return claim;
  const kept = conjuncts(claim).filter((conjunct) => {
    const name = replacedAmong(freeNames(conjunct), project);
    if (name) onDropped?.(conjunct, name);
    return !name;
  });
  return build.and(kept, claim.span);
}

/** A predicate that may tie a refinement to its abstraction; the user is told of what is left unchecked. */
export function gluingPredicate(formula: Formula, scope: Scope): Typed {
  const { project, namespace } = scope;
  const typed = predicate(formula, { ...scope, reads: 'gluing' });
  const warn = (conjunct: Expr, name: string): void => {
    if (!namespace.live) return;
    const message = `this is not checked: \`${name}\` is a variable of the abstraction, and only the refinement is explored`;
    project.report.warn('B062', message, conjunct.span);
  };
  return { ...typed, lower: (frame) => concretePart(typed.lower(frame), project, warn) };
}
