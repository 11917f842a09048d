// Next splits into one operation for each named action, as TLC splits it for its traces.
import {
  build,
  freshName,
  type Declaration,
  type Expr,
  type Operation,
  type Span,
  type Substitution,
} from '@viab/ir';
import { unfold, unfoldAliases, type Site } from '../resolve/sites.js';
import { isPrimitive, type Term } from '../resolve/terms.js';
import { ACTION, traitsOf } from '../resolve/traits.js';
import { both } from '../types/logic.js';
import type { Sort } from '../types/sorts.js';
import { requireSettled, run, runAll, startPath } from './actions.js';
import { quantify } from './binders.js';
import { IN_INIT, IN_STEP, type Context } from './context.js';
import { NEXT, NOW } from './round.js';
import { asSubstitution, leadingTests } from './steps.js';

/** An operation, with what it takes to show its steps as the source would. */
export interface Action {
  readonly operation: Operation;
  readonly name: string;
  readonly parameters: readonly { readonly name: string; readonly sort: Sort }[];
}

interface Prefix {
  readonly name: string;
  readonly span: Span;
  /** A named action keeps its name when all that it does is to call another. */
  readonly keepsName: boolean;
  readonly variables: readonly Declaration[];
  readonly parameters: Action['parameters'];
  readonly where: readonly Expr[];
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
  requireSettled(runAll(conjuncts, cx, path), NEXT, 'the initial predicate', conjuncts[0].term.span, cx);
  return asSubstitution(path.steps, targetsOf(cx));
}

const isExists = (term: Term): term is Term & { kind: 'binder' } =>
  term.kind === 'binder' && term.binder === 'exists';

function leadsToName(site: Site): boolean {
  const { term, env } = unfoldAliases(site);
  if (isExists(term)) return leadsToName({ term: term.body, env });
  return isPrimitive(term, 'or')
    ? term.args.some((arg) => leadsToName({ term: arg, env }))
    : term.kind === 'call';
}

export function actionsOf(next: Site, outer: Context): Action[] {
  const actions: Action[] = [];
  const taken = new Set<string>();

  const finish = (term: Term, cx: Context, prefix: Prefix): void => {
    const { name, span, parameters } = prefix;
    const path = startPath(cx);
    requireSettled(run(term, cx, path), NEXT, `the action ${name}`, span, cx);
    const { tests, rest } = leadingTests(path.steps);
    const unique = freshName(name.replaceAll('!', '_'), (candidate) => taken.has(candidate));
    taken.add(unique);
    const [guard, body] = [both([...prefix.where, ...tests]), asSubstitution(rest, targetsOf(cx))];
    actions.push({
      name,
      parameters,
      operation: build.operation({ name: unique, span, parameters: prefix.variables, guard, body }),
    });
  };

  const split = (term: Term, cx: Context, prefix: Prefix, isRoot = false): void => {
    const site = cx.site(term);
    const unfolded = unfold(site);
    if (unfolded) {
      const named = term.kind === 'call' && !term.operator.isAlias && !prefix.keepsName && term.operator;
      const renamed = named ? { ...prefix, name: named.name, span: named.span, keepsName: !isRoot } : prefix;
      split(unfolded.term, cx.at(unfolded), renamed, isRoot && !named);
    } else if (isPrimitive(term, 'or', 'and') && term.args.length === 1) split(term.args[0], cx, prefix);
    else if (isPrimitive(term, 'or') && leadsToName(site)) {
      for (const arg of term.args) split(arg, cx, { ...prefix, keepsName: false });
    } else if (
      isExists(term) &&
      traitsOf(site) & ACTION &&
      !term.bounds.some(({ set }) => set && traitsOf(cx.site(set)) & ACTION)
    ) {
      const { variables, where, items, inner } = quantify(term.bounds, cx, false);
      const parameters = term.bounds.map(({ locals }, i) => ({
        name: locals.map(({ name }) => name).join(', '),
        sort: items[i].sort,
      }));
      split(term.body, inner, {
        ...prefix,
        variables: [...prefix.variables, ...variables],
        parameters: [...prefix.parameters, ...parameters],
        where: [...prefix.where, where],
      });
    } else finish(term, cx, prefix);
  };

  const root = {
    name: 'Next',
    span: next.term.span,
    keepsName: false,
    variables: [],
    parameters: [],
    where: [],
  };
  split(next.term, outer.with({ env: next.env, moment: IN_STEP }), root, true);
  return actions;
}
