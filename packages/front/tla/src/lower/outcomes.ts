// A recursive action cannot be unfolded. It becomes a recursive definition of the set of its outcomes: the tuples
// of values for the variables that it settles.
import { build, type Declaration } from '@viab/ir';
import { sitesOf } from '../resolve/sites.js';
import type { TermOf } from '../resolve/terms.js';
import type { Typed } from '../types/encoding.js';
import * as S from '../types/sorts.js';
import { checked, run, startPath, type Path } from './actions.js';
import { define } from './calls.js';
import type { Context } from './context.js';
import { asPredicate } from './steps.js';

/** What the cases that end the recursion settle. */
function settledBy({ operator, args }: TermOf<'call'>, cx: Context, path: Path): Declaration[] {
  cx.round.recursiveActions.set(operator, []);
  const env = cx.env.enter(operator).bindAll(operator.parameters, sitesOf(args, cx.env));
  const paths = run(operator.body!, cx.with({ env }), { ...path, steps: [] });
  cx.round.recursiveActions.delete(operator);
  return [...(paths[0]?.known ?? [])].filter(
    (value) => !path.known.has(value) && paths.every(({ known }) => known.has(value)),
  );
}

/** Nothing if the call settles no variable, and so is a mere test. */
export function recursiveAction(term: TermOf<'call'>, cx: Context, path: Path): Path[] | undefined {
  const { operator, span } = term;
  const { round } = cx;
  const unfinished = round.recursiveActions.get(operator);
  if (unfinished?.length === 0) return [];
  const settled = unfinished ?? settledBy(term, cx, path);
  if (settled.length === 0) return undefined;

  const sorts = settled.map(({ name }) => round.sortOf(round.stagedAs(name)!.variable));
  const sort = S.setOf(sorts.length === 1 ? sorts[0] : S.productOf(S.tupleKeys(sorts.length), sorts));
  const body = (parameters: readonly Typed[], inner: Context): Typed => {
    const start = startPath(inner, path.known);
    run(operator.body!, inner.with({ env: inner.env.bindAll(operator.parameters, parameters) }), start);
    return { expr: build.comprehension(settled, asPredicate(start.steps, settled), span), sort };
  };
  const args = operator.parameters.map((local, i) => ({ ...local, value: cx.lower(term.args[i]) }));
  const name = [operator.name, ...settled.map((value) => value.name)].join('_');
  round.recursiveActions.set(operator, settled);
  const outcomes = checked(cx.convert(define({ operator, name, args, body }, cx, span), sort), cx, path);
  if (!unfinished) round.recursiveActions.delete(operator);

  const variables = settled.filter((value) => !path.known.has(value));
  path.steps.push({ kind: 'pick', variables, where: build.member(build.tupleOf(settled), outcomes, span) });
  return [{ ...path, known: new Set([...path.known, ...settled]), isGuarded: true }];
}
