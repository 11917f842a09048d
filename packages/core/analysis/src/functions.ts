// Finding a function without trying every one.
import {
  RELATION_SETS,
  build,
  children,
  elementType,
  isOperator,
  isTrue,
  mapChildren,
  type Declaration,
  type Expr,
  type ExprOf,
} from '@viab/ir';
import type { Analysis } from './analysis.js';
import { eachMove } from './generators.js';
import type { Move, Problem } from './problem.js';
import { isName } from './sizes.js';

const { and, implies, member, name, not, op, or } = build;

/** For a conjunct `f : A +-> B` or its like: narrower ways to enumerate `f`, using what other conjuncts say. */
export function functionMoves(problem: Problem, source: number): Move[] {
  const conjunct = problem.pending[source];
  if (!isOperator(conjunct, 'member')) return [];
  const [item, set] = conjunct.args;
  const variable = problem.variable(item);
  if (!variable || set.kind !== 'operator' || !RELATION_SETS[set.operator] || !problem.isKnown(set))
    return [];
  const traits = RELATION_SETS[set.operator]!;

  const [domain, range] = (['domain', 'range'] as const).map((side) => sideOf(problem, variable, side));
  const total = traits.total || domain?.exact;
  const from = domain && (domain.exact || !traits.total) ? domain.set : set.args[0];
  const arrow = !traits.functional ? 'relations' : total ? 'totalFunctions' : 'partialFunctions';
  const narrowed = domain || range ? op(arrow, [from, range?.set ?? set.args[1]]) : set;
  const last = Math.max(source, domain?.source ?? -1, range?.source ?? -1);
  const general = eachMove(problem, variable, narrowed, last);

  const stated = traits.functional && total && statedMaplets(problem, variable);
  if (!stated) return narrowed === set ? [] : [general];
  const otherwise =
    general.size < Infinity ? general.steps : [{ kind: 'unbounded', variable, within: narrowed } as const];
  const branches = [
    [{ kind: 'bind', variable, value: op('restrictDomain', [from, stated.maplets]) }],
    otherwise,
  ] as const;
  const steps = [
    {
      kind: 'if',
      condition: op('subset', [from, op('domain', [stated.maplets])]),
      branches,
      binds: [variable],
    } as const,
  ];
  return general.cost > 1e4
    ? [{ ...general, steps, size: 1e3, cost: 1e3, source: Math.max(last, stated.source) }]
    : [general];
}

function sideOf(
  problem: Problem,
  variable: Declaration,
  side: 'domain' | 'range',
): { set: Expr; exact: boolean; source: number } | undefined {
  const found = problem.pending.flatMap((conjunct, source) => {
    if (!isOperator(conjunct, 'equal', 'subset')) return [];
    const [a, b] = conjunct.args;
    const exact = conjunct.operator === 'equal';
    const states = (left: Expr, right: Expr): boolean =>
      isOperator(left, side) &&
      isName(left.args[0], variable.name) &&
      problem.isKnown(right) &&
      !problem.analysis.isHuge(right);
    return states(a, b)
      ? [{ set: b, exact, source }]
      : exact && states(b, a)
        ? [{ set: a, exact, source }]
        : [];
  });
  return found.find(({ exact }) => exact) ?? found[0];
}

/** The maplets that conjuncts such as `f(a) = b` and `!x.(P => f(x) = e)` say the function has. */
function statedMaplets(
  problem: Problem,
  variable: Declaration,
): { maplets: Expr; source: number } | undefined {
  const mapletOf = (e: Expr): Expr | undefined => {
    if (isOperator(e, 'member') && isName(e.args[1], variable.name) && problem.isKnown(e.args[0]))
      return e.args[0];
    if (!isOperator(e, 'equal')) return undefined;
    const [application, value] = problem.isKnown(e.args[1]) ? e.args : e.args.toReversed();
    if (!isOperator(application, 'apply') || !isName(application.args[0], variable.name)) return undefined;
    return problem.isKnown(value) && problem.isKnown(application.args[1])
      ? build.pair(application.args[1], value)
      : undefined;
  };
  const sets = problem.pending.flatMap((conjunct, source) => {
    const quantified = conjunct.kind === 'binder' && conjunct.binder === 'forall';
    if (
      quantified &&
      (!problem.isKnown(conjunct.where) ||
        conjunct.variables.some((bound) => problem.unbound.has(bound.name)))
    )
      return [];
    const maplet = mapletOf(quantified ? conjunct.body : conjunct);
    if (!maplet) return [];
    const set = quantified
      ? build.binder('collect', conjunct.variables, conjunct.where, maplet)
      : build.set(elementType(variable.type), [maplet]);
    return problem.analysis.isHuge(set) ? [] : [{ set, source }];
  });
  if (sets.length === 0) return undefined;
  return {
    maplets: sets.map(({ set }) => set).reduce((a, b) => op('union', [a, b])),
    source: sets[sets.length - 1].source,
  };
}

/** What the conjuncts about this function alone demand of every part of it, if anything. */
export function viability(problem: Problem, variable: Declaration): Expr | undefined {
  const own = problem.pending.filter((conjunct) => {
    const unknowns = problem.unknownsOf(conjunct);
    return unknowns.length === 1 && unknowns[0] === variable;
  });
  const demand = and(own.map((conjunct) => relax(problem.analysis, conjunct, variable, true)));
  return isTrue(demand) ? undefined : demand;
}

/**
 * With `weaker`, a predicate that holds of a part of the function if `e` holds of the whole;
 * without, one that holds of a part only if `e` holds of the whole.
 */
function relax(analysis: Analysis, e: Expr, fn: Declaration, weaker: boolean): Expr {
  const mentions = (part: Expr): boolean => analysis.reads(part).has(fn.name);
  if (!mentions(e)) return e;
  const same = (part: Expr): Expr => relax(analysis, part, fn, weaker);
  const flipped = (part: Expr): Expr => relax(analysis, part, fn, !weaker);
  const unknown = build.boolean(weaker);

  if (e.kind === 'call' && !analysis.definitions.isRecursive(e.name))
    return same(analysis.definitions.unfold(e));
  if (e.kind === 'binder') {
    const body = same(e.body);
    if (e.binder === 'exists')
      return mentions(e.where) && weaker && !boundsApart(analysis, e, fn)
        ? unknown
        : { ...e, where: same(e.where), body };
    return isTrue(body) ? body : { ...e, where: flipped(e.where), body };
  }
  if (isOperator(e, 'and')) return and(e.args.map(same));
  if (isOperator(e, 'or')) return or(e.args.map(same));
  if (isOperator(e, 'not')) return not(flipped(e.args[0]));
  if (isOperator(e, 'implies')) return implies(flipped(e.args[0]), same(e.args[1]));

  const grows = (set: Expr): boolean =>
    isName(set, fn.name) || (isOperator(set, 'domain', 'range') && grows(set.args[0]));
  if (weaker && isOperator(e, 'subset') && grows(e.args[0]) && !mentions(e.args[1])) return e;
  if (!weaker && isOperator(e, 'member') && grows(e.args[1]) && !mentions(e.args[0])) return e;

  const atom = unfoldReaders(analysis, e, fn);
  const keys = appliedKeys(analysis, atom, fn);
  if (!keys) return unknown;
  const defined = and(keys.map((key) => member(key, op('domain', [name(fn)]))));
  return weaker ? implies(defined, atom) : and([defined, atom]);
}

/** Whether the binder's variables stay bounded when its conjuncts about the function are dropped. */
function boundsApart(analysis: Analysis, e: ExprOf<'binder'>, fn: Declaration): boolean {
  return analysis.plan(e.variables, relax(analysis, e.where, fn, true)).size < Infinity;
}

function unfoldReaders(analysis: Analysis, e: Expr, fn: Declaration): Expr {
  if (!analysis.reads(e).has(fn.name)) return e;
  const unfolds = e.kind === 'call' && !analysis.definitions.isRecursive(e.name);
  return unfolds
    ? unfoldReaders(analysis, analysis.definitions.unfold(e), fn)
    : mapChildren(e, (child) => unfoldReaders(analysis, child, fn));
}

/** The arguments to which the function is applied, inner ones first, if it is used in no other way. */
function appliedKeys(analysis: Analysis, e: Expr, fn: Declaration): Expr[] | undefined {
  if (!analysis.reads(e).has(fn.name)) return [];
  if (e.kind === 'name' || e.kind === 'binder' || e.kind === 'let' || e.kind === 'call') return undefined;
  const applies = isOperator(e, 'apply') && isName(e.args[0], fn.name);
  const inner = (applies ? [e.args[1]] : children(e)).map((child) => appliedKeys(analysis, child, fn));
  return inner.every((keys) => keys !== undefined)
    ? [...inner.flat(), ...(applies ? [e.args[1]] : [])]
    : undefined;
}
