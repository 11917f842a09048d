import {
  NOWHERE,
  build,
  conjuncts,
  freshName,
  substitute,
  sameExpr,
  type Declaration,
  type Expr,
  type Operation,
  type Quantification,
  type Substitution,
} from '@viab/ir';
import type { Site } from '../resolve/sites.js';
import { localTerm, type Term } from '../resolve/terms.js';
import { localsIn } from '../resolve/traits.js';
import { both } from '../types/logic.js';
import { requireSettled, run, runAll, startPath } from './actions.js';
import { IN_INIT, IN_STEP, type Context } from './context.js';
import { NEXT, NOW } from './round.js';
import { alternativesOf, type Alternative } from './split.js';
import { asSubstitution, leadingTests } from './steps.js';

/** An alternative of Next, with the operation that it became. */
export interface Action extends Alternative {
  readonly operation: Operation;
}

function targetsOf({ round }: Context): Map<string, Declaration> {
  return new Map(
    round.known.variables.map((variable) => [
      round.declarationOf(variable, NEXT).name,
      round.declarationOf(variable, NOW),
    ]),
  );
}

export function initialisation(conjuncts: readonly Site[], outer: Context): Substitution {
  const cx = outer.with({ moment: IN_INIT });
  const path = startPath(cx);
  requireSettled(
    runAll(conjuncts, cx, path),
    'the initial predicate',
    conjuncts[0]?.term.span ?? NOWHERE,
    cx,
  );
  return asSubstitution(path.steps, targetsOf(cx));
}

export function actionsOf(next: Site, outer: Context): Action[] {
  const taken = new Set<string>();
  const targets = targetsOf(outer);
  return alternativesOf(next.term, outer.with({ env: next.env, moment: IN_STEP })).map((alternative) => {
    const { term, cx, span, where } = alternative;
    const path = startPath(cx);
    requireSettled(run(term, cx, path), `the action ${alternative.name}`, span, cx);
    const { tests, rest } = leadingTests(path.steps);
    const name = freshName(alternative.name.replaceAll('!', '_'), (candidate) => taken.has(candidate));
    taken.add(name);
    const parameters = alternative.parameters.map(({ declaration }) => declaration);
    // Nothing of a stale round is kept.
    const body = cx.round.isStale ? build.skip() : asSubstitution(rest, targets);
    const operation = build.operation({
      name,
      span,
      parameters,
      guard: both([...where, ...tests]),
      body,
    });
    return { ...alternative, operation };
  });
}

/**
 * The operations that an action consists of, if it is made of alternatives of Next whose first parameters are the
 * variables quantified around it, over the same sets.
 */
export function operationsIn(
  action: Term,
  around: Quantification,
  actions: readonly Action[],
  cx: Context,
): string[] | undefined {
  const names = alternativesOf(action, cx.with({ moment: IN_STEP })).map(
    (part) => actions.find((candidate) => isSame(part, around, candidate))?.operation.name,
  );
  return names.every((name) => name !== undefined) ? [...new Set(names)] : undefined;
}

function isSame(part: Alternative, around: Quantification, action: Action): boolean {
  const own = [...around.variables, ...part.parameters.map(({ declaration }) => declaration)];
  const { parameters } = action.operation;
  if (part.term !== action.term || own.length !== parameters.length) return false;
  const renaming = new Map(own.map(({ name }, i) => [name, build.name(parameters[i])]));
  const agree = (mine: readonly Expr[], theirs: readonly Expr[]): boolean =>
    mine.length === theirs.length && mine.every((e, i) => sameExpr(substitute(e, renaming), theirs[i]));
  const locals = [...localsIn(part.term)].filter((local) => part.cx.env.find(local));
  const values = ({ cx }: Alternative): Expr[] => locals.map((local) => cx.lower(localTerm(local)).expr);
  return (
    agree([around.where, ...part.where].flatMap(conjuncts), action.where.flatMap(conjuncts)) &&
    locals.every((local) => local.arity === 0 && action.cx.env.find(local)) &&
    agree(values(part), values(action))
  );
}
