// Reads an action, or an initial predicate, as TLC runs it: from left to right, where the first `x' = e` or
// `x' \in S` gives the variable its value, and later mentions use that value.
import {
  build,
  children,
  conjuncts,
  error,
  freeNames,
  isOperator,
  isTrue,
  type Declaration,
  type Expr,
  type Span,
} from '@viab/ir';
import { unfold, unfoldAll, type Site } from '../resolve/sites.js';
import { isPrimitive, primitive, type Term, type TermOf } from '../resolve/terms.js';
import { ACTION, ASSERT, STATE, traitsOf } from '../resolve/traits.js';
import type { Typed } from '../types/encoding.js';
import { either, isFalse, negation } from '../types/logic.js';
import * as S from '../types/sorts.js';
import { bindPattern, quantify } from './binders.js';
import type { Context, Rule } from './context.js';
import * as expect from './expect.js';
import { componentsOf, primed, staysSame } from './logic.js';
import { recursiveAction } from './outcomes.js';
import { NEXT, type Assignable, type Stage } from './round.js';
import { asPredicate, blocks, markBound, someStep, type Step } from './steps.js';
import { assertionRole } from './tlc.js';

/** One way through the conjuncts so far; further steps are added to its list. */
export interface Path {
  readonly steps: Step[];
  /** The values of variables that it has settled, as `Round.declarationOf` names them. */
  readonly known: ReadonlySet<Declaration>;
  /** Those among them that are the same as before. */
  readonly kept: ReadonlySet<Declaration>;
  readonly bound: readonly Declaration[];
  readonly isGuarded: boolean;
  readonly applied: readonly Expr[];
}

export const startPath = ({ bound, isGuarded }: Context, known: Iterable<Declaration> = []): Path => ({
  steps: [],
  known: new Set(known),
  kept: new Set(),
  bound,
  isGuarded,
  applied: [],
});

/** An initial predicate has no next stage; it settles the present one. */
const stageSettled = ({ moment }: Context): Stage => moment.next ?? moment.now;

/** The ways that go on after the term; none if it is surely blocked. */
export function run(term: Term, outer: Context, path: Path): Path[] {
  const cx = outer.with({ bound: path.bound, isGuarded: path.isGuarded, applied: path.applied });
  const settling = (cx.moment.next === undefined ? STATE : ACTION) | ASSERT;
  if (traitsOf(cx.site(term)) & settling || isPrimitive(term, 'undefined')) {
    const unfolded = unfold(cx.site(term));
    if (unfolded) return run(unfolded.term, cx.at(unfolded), path);
    const paths =
      term.kind === 'binder'
        ? quantifier(term, cx, path)
        : term.kind === 'primitive' && connective(term, cx, path);
    if (paths) return paths;
    const outcomes = term.kind === 'call' && term.operator.isRecursive && recursiveAction(term, cx, path);
    if (outcomes) return outcomes;
  }
  return test(expect.predicate(term, cx), cx, path);
}

export const runAll = (sites: readonly Site[], cx: Context, path: Path): Path[] =>
  sites.reduce((paths, site) => paths.flatMap((one) => run(site.term, cx.at(site), one)), [path]);

function connective(term: TermOf<'primitive'>, cx: Context, path: Path): Path[] | undefined {
  const { args, span } = term;
  const [a, b] = args;
  const onward = (next: Term) => (from: Path) => run(next, cx, from);
  switch (term.name) {
    case 'and':
      return runAll(
        args.map((arg) => cx.site(arg)),
        cx,
        path,
      );
    case 'or':
      return branch(undefined, args.map(onward), path);
    case 'if':
    case '=>': {
      const condition = checked(expect.predicate(a, cx), cx, path);
      const ways = [onward(b), term.name === 'if' ? onward(args[2]) : (from: Path) => [from]];
      return condition.kind === 'boolean'
        ? ways[condition.value ? 0 : 1](path)
        : branch(condition, ways, { ...path, applied: [...path.applied, ...applicationsIn(condition)] });
    }
    case 'stepOrStutter':
      return branch(undefined, [onward(a), onward(primitive('UNCHANGED', [b], span))], path);
    case 'changingStep':
      return run(a, cx, path).flatMap((after) => changes(b, cx, after));
    case 'UNCHANGED':
      return componentsOf(cx.site(a), cx).reduce(
        (paths, site) => paths.flatMap((one) => keep(site, cx, one, span)),
        [path],
      );
    case '\\cdot':
      return compose(a, b, cx, path);
    case '=':
      return assignment(a, b, cx, path) ?? assignment(b, a, cx, path);
    case '\\in':
      return choiceFrom(a, b, cx, path);
    case '\\subseteq':
      return choiceFrom(a, primitive('SUBSET', [b], b.span), cx, path);
    case 'undefined':
      return test(build.and([expect.predicate(term, cx), build.FALSE]), cx, path);
    case 'Print':
      return run(b, cx, path);
    case 'Assert': {
      const [predicate, role] = [checked(expect.predicate(a, cx), cx, path), assertionRole(b, cx)];
      path.steps.push({ kind: 'assert', predicate, role, span });
      return isFalse(predicate) && cx.round.known.checksAssertions ? test(predicate, cx, path) : [path];
    }
    default:
      return undefined;
  }
}

function quantifier(term: TermOf<'binder'>, cx: Context, path: Path): Path[] | undefined {
  if (term.binder !== 'exists' && term.binder !== 'forall') return undefined;
  const { variables, where, inner } = quantify(term.bounds, cx);
  const steps: Step[] = [{ kind: 'pick', variables, where: checked(where, cx, path) }];
  const paths = run(term.body, inner, { ...path, steps, bound: inner.bound, isGuarded: true });
  const settles = paths.some(({ known }) => known.size > path.known.size);
  if (term.binder === 'forall') return settles ? settleByOne(term, cx, path) : undefined;
  if (!settles && paths.length > 0 && !hasAssertion(steps)) return test(asPredicate(steps), cx, path);
  path.steps.push(...steps);
  return paths.map((one) => (one.steps === steps ? { ...one, steps: path.steps } : one));
}

/** In `\A x \in S : A`, one member settles the variables, and all are tested. */
function settleByOne(term: TermOf<'binder'>, cx: Context, path: Path): Path[] {
  const inner = term.bounds.reduce((around, bound) => {
    const { expr, element } = expect.set(bound.set!, cx);
    return bindPattern(bound, { expr: build.op('choose', [expr], term.span), sort: element }, around);
  }, cx);
  return run(term.body, inner, path).flatMap((after) =>
    test(expect.predicate(term, cx.with({ bound: after.bound })), cx, after),
  );
}

const hasAssertion = (steps: readonly Step[]): boolean => someStep(steps, ({ kind }) => kind === 'assert');

function branch(condition: Expr | undefined, ways: readonly ((from: Path) => Path[])[], path: Path): Path[] {
  if (ways.length === 1) return ways[0](path);
  const branches = ways.map((): Step[] => []);
  const paths = ways.flatMap((way, i) => way({ ...path, steps: branches[i], isGuarded: true }));
  const step: Step = { kind: 'branch', condition, branches, binds: [] };
  const [{ known } = path] = paths;
  const agree = paths.every(
    (one) => one.known.size === known.size && [...known].every((value) => one.known.has(value)),
  );
  const isTest = paths.length > 0 && agree && known.size === path.known.size && !hasAssertion([step]);
  path.steps.push(isTest ? { kind: 'test', predicate: asPredicate([step]) } : step);
  if (!agree || paths.length === 0) return paths;
  markBound(
    [step],
    [...known].filter((value) => !path.known.has(value)),
  );
  const kept = new Set([...known].filter((value) => paths.every((one) => one.kept.has(value))));
  const bound = isTest ? path.bound : [...new Set(paths.flatMap((one) => one.bound))];
  return [{ ...path, known, kept, bound, isGuarded: true }];
}

function test(predicate: Expr, cx: Context, path: Path): Path[] {
  if (isTrue(predicate)) return [path];
  path.steps.push({ kind: 'test', predicate: checked(predicate, cx, path) });
  return blocks(predicate)
    ? []
    : [
        {
          ...path,
          isGuarded: true,
          applied: [...path.applied, ...conjuncts(predicate).flatMap(applicationsIn)],
        },
      ];
}

/** The applications that are evaluated whenever the formula is. */
function applicationsIn(e: Expr): Expr[] {
  if (e.kind !== 'operator' && e.kind !== 'field' && e.kind !== 'payload') return [];
  const sure = isOperator(e, 'and', 'or', 'implies', 'member', 'notMember')
    ? e.args.slice(0, 1)
    : children(e);
  return [...(isOperator(e, 'apply') ? [e] : []), ...sure.flatMap(applicationsIn)];
}

function firstMention(e: Expr, name: string): Expr {
  const inner = children(e).find((child) => freeNames(child).has(name));
  return inner ? firstMention(inner, name) : e;
}

/** Reports a formula that reads a value which is not settled yet. */
export function checked(e: Expr, cx: Context, { known }: Path): Expr {
  for (const name of freeNames(e)) {
    const staged = cx.round.stagedAs(name);
    const isOurs =
      staged?.stage === stageSettled(cx) || (staged?.stage === cx.moment.now && cx.moment.isComposing);
    if (!staged || !isOurs || known.has(staged.declaration)) continue;
    const { span } = firstMention(e, name);
    const shown = `${staged.variable.name}${cx.moment.next === undefined ? '' : "'"}`;
    const help = `put \`${shown} = …\` or \`${shown} \\in …\` before this conjunct`;
    cx.round.report(error('T040', `\`${shown}\` is used before it has a value`, span, help));
  }
  return e;
}

function variableAt(site: Site, cx: Context): Assignable | undefined {
  const { term } = cx.unfoldAll(site);
  return term.kind === 'variable'
    ? term.variable
    : term.kind === 'call' && cx.isFree(term)
      ? term.operator
      : undefined;
}

/** The variable that a term would settle, if it has no value yet. */
function unsettled(term: Term, cx: Context, { known }: Path): Assignable | undefined {
  let site: Site | undefined = cx.site(term);
  if (cx.moment.next !== undefined) {
    const { term: found, env } = unfoldAll(site);
    site = isPrimitive(found, "'") ? { term: found.args[0], env } : undefined;
  }
  const variable = site && variableAt(site, cx);
  return variable && !known.has(cx.round.declarationOf(variable, stageSettled(cx))) ? variable : undefined;
}

function settle(variable: Assignable, value: Typed, cx: Context, path: Path): Path {
  const declaration = cx.round.declarationOf(variable, stageSettled(cx));
  const expr = cx.round.assigned(variable, { ...value, expr: checked(value.expr, cx, path) });
  path.steps.push({ kind: 'let', variable: declaration, value: expr });
  return { ...path, known: new Set(path.known).add(declaration) };
}

function assignment(target: Term, value: Term, cx: Context, path: Path): Path[] | undefined {
  const variable = unsettled(target, cx, path);
  return variable && [settle(variable, cx.lower(value), cx, path)];
}

function choiceFrom(target: Term, set: Term, cx: Context, path: Path): Path[] | undefined {
  const variable = unsettled(target, cx, path);
  if (!variable) return undefined;
  const { expr, element } = expect.set(set, cx);
  const own = cx.round.declarationOf(variable, stageSettled(cx));
  const isOwn = element === cx.round.sortOf(variable);
  const { declaration, value, inner } = cx.declare('item', element, set.span);
  const picked = isOwn ? own : declaration;
  path.steps.push({
    kind: 'pick',
    variables: [picked],
    where: build.member(build.name(picked, target.span), checked(expr, cx, path)),
  });
  if (isOwn) return [{ ...path, known: new Set(path.known).add(own) }];
  return [settle(variable, value, cx, { ...path, bound: inner.bound })];
}

function keep(site: Site, cx: Context, path: Path, span: Span): Path[] {
  const variable = cx.moment.next === undefined ? undefined : variableAt(site, cx);
  const declaration = variable && cx.round.declarationOf(variable, stageSettled(cx));
  if (!variable || path.known.has(declaration!))
    return test(staysSame(site, cx.with({ bound: path.bound }), span), cx, path);
  return [{ ...settle(variable, cx.lowerSite(site), cx, path), kept: new Set(path.kept).add(declaration!) }];
}

/** Under ENABLED a variable may be left open, and then it can always change. */
function changes(subscript: Term, outer: Context, path: Path): Path[] {
  const cx = outer.with({ bound: path.bound });
  const differences: Expr[] = [];
  for (const site of componentsOf(cx.site(subscript), cx)) {
    const variable = variableAt(site, cx);
    const declaration = variable && cx.round.declarationOf(variable, stageSettled(cx));
    if (declaration && !path.known.has(declaration) && cx.moment.free) return [path];
    if (!declaration || !path.kept.has(declaration))
      differences.push(negation(staysSame(site, cx, subscript.span)));
  }
  return test(either(differences), cx, path);
}

function compose(first: Term, second: Term, cx: Context, path: Path): Path[] {
  const between =
    Math.max(cx.moment.last, ...[...path.known].map(({ name }) => cx.round.stagedAs(name)!.stage)) + 1;
  const moment = { ...cx.moment, last: between };
  return run(first, cx.with({ moment: { ...moment, next: between } }), path).flatMap((after) => {
    const paths = run(second, cx.with({ moment: { ...moment, now: between, isComposing: true } }), after);
    return paths.map((one) => ({ ...one, kept: path.kept }));
  });
}

/**
 * Every variable needs a value. If only some of the paths leave one open they may be dead, so they fail when taken.
 */
export function requireSettled(paths: readonly Path[], what: string, span: Span, cx: Context): void {
  const { round } = cx;
  const open = paths.map((path) =>
    round.known.variables.filter((variable) => !path.known.has(round.declarationOf(variable, NEXT))),
  );
  const names = [...new Set(open.flat())].map(({ name }) => name);
  if (names.length === 0) return;
  const isCertain = open.every(({ length }) => length > 0);
  const help =
    cx.moment.next === undefined
      ? `add \`${names[0]} = …\` or \`${names[0]} \\in …\``
      : `add \`${names[0]}' = …\` or \`UNCHANGED ${names.length === 1 ? names[0] : `<<${names.join(', ')}>>`}\``;
  const message = `${what} ${isCertain ? 'gives' : 'has a case that gives'} no value to ${names.map((name) => `\`${name}\``).join(', ')}`;
  round.report({ ...error('T041', message, span, help), severity: isCertain ? 'error' : 'warning' });
  paths.forEach((path, i) => {
    for (const variable of open[i]) {
      const value = cx.convert(cx.nothing(span), round.sortOf(variable));
      path.steps.push({ kind: 'let', variable: round.declarationOf(variable, NEXT), value });
    }
  });
}

export function enabled({ action, substitutes, span }: TermOf<'enabled'>, outer: Context): Typed {
  const { now, last } = outer.moment;
  const next = now === NEXT ? last + 1 : NEXT;
  const cx = outer.with({
    moment: { now, next, last: Math.max(last, next), free: { stage: next, substitutes } },
  });
  const path = startPath(cx);
  run(action, cx, path);
  return { expr: { ...asPredicate(path.steps), span }, sort: S.BOOLEAN };
}

/** `A \cdot B` where the next state is given. */
export const composition: Rule = ([first, second], cx, span) => {
  const stage = primed(cx, span).moment.now;
  const path = startPath(
    cx,
    cx.round.known.variables.map((variable) => cx.round.declarationOf(variable, stage)),
  );
  compose(first, second, cx, path);
  return expect.truth({ ...asPredicate(path.steps), span });
};
