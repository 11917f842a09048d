// An action splits into its named alternatives, as TLC splits Next for its traces.
import type { Declaration, Expr, Span } from '@viab/ir';
import { unfold, unfoldAliases, type Site } from '../resolve/sites.js';
import { isPrimitive, type Term, type TermOf } from '../resolve/terms.js';
import { ACTION, traitsOf } from '../resolve/traits.js';
import type { Sort } from '../types/sorts.js';
import { quantify } from './binders.js';
import type { Context } from './context.js';

interface Parameter {
  /** As in the source; a tuple of names is one parameter. */
  readonly name: string;
  readonly sort: Sort;
  readonly declaration: Declaration;
}

interface Heading {
  readonly name: string;
  readonly span: Span;
  /** The variables that are quantified on the way, and their sets. */
  readonly parameters: readonly Parameter[];
  readonly where: readonly Expr[];
}

export interface Alternative extends Heading {
  readonly term: Term;
  readonly cx: Context;
}

/** The innermost name counts, but `Up(p) == Move(p, 1)` says more than the action that it calls, and keeps its own. */
type Naming = 'next' | 'open' | 'settled';

const isExists = (term: Term): term is TermOf<'binder'> & { binder: 'exists' } =>
  term.kind === 'binder' && term.binder === 'exists';

function leadsToName(site: Site): boolean {
  const { term, env } = unfoldAliases(site);
  if (isExists(term)) return leadsToName({ term: term.body, env });
  return isPrimitive(term, 'or')
    ? term.args.some((arg) => leadsToName({ term: arg, env }))
    : term.kind === 'call';
}

export const alternativesOf = (action: Term, cx: Context): Alternative[] =>
  split(action, cx, { name: 'Next', span: action.span, parameters: [], where: [] }, 'next');

function split(term: Term, cx: Context, heading: Heading, naming: Naming): Alternative[] {
  const site = cx.site(term);
  const unfolded = unfold(site);
  if (unfolded) {
    if (
      term.kind !== 'call' ||
      term.operator.isAlias ||
      (naming === 'settled' && term.args.some(({ kind }) => kind !== 'local'))
    )
      return split(unfolded.term, cx.at(unfolded), heading, naming);
    const { name, span } = term.operator;
    return split(
      unfolded.term,
      cx.at(unfolded),
      { ...heading, name, span },
      naming === 'next' ? 'open' : 'settled',
    );
  }
  if (isPrimitive(term, 'or', 'and') && term.args.length === 1)
    return split(term.args[0], cx, heading, naming);
  if (isPrimitive(term, 'or') && leadsToName(site))
    return term.args.flatMap((arg) => split(arg, cx, heading, 'open'));
  const isAction = (part: Term | undefined): boolean =>
    part !== undefined && (traitsOf(cx.site(part)) & ACTION) !== 0;
  if (!isExists(term) || !isAction(term) || term.bounds.some(({ set }) => isAction(set)))
    return [{ ...heading, term, cx }];
  const { variables, where, items, inner } = quantify(term.bounds, cx, false);
  const added = term.bounds.map(({ locals }, i) => ({
    name: locals.map(({ name }) => name).join(', '),
    sort: items[i].sort,
    declaration: variables[i],
  }));
  const extended = {
    ...heading,
    parameters: [...heading.parameters, ...added],
    where: [...heading.where, where],
  };
  return split(term.body, inner, extended, naming === 'next' ? 'open' : naming);
}
