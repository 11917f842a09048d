import { build, isTrue, refuse, type Expr, type Span } from '@viab/ir';
import type { Site } from '../resolve/sites.js';
import { isPrimitive, type Term } from '../resolve/terms.js';
import { both, either, isFalse, negation } from '../types/logic.js';
import type { Context, Rule } from './context.js';
import { equality } from './equality.js';
import * as expect from './expect.js';

/** Operands after one that settles the matter are never evaluated, so they are not translated. */
function operands(terms: readonly Term[], cx: Context, settles: (e: Expr) => boolean): Expr[] {
  const translated: Expr[] = [];
  for (const term of terms) {
    translated.push(expect.predicate(term, translated.length === 0 ? cx : cx.guarded));
    if (settles(translated.at(-1)!)) break;
  }
  return translated;
}

export function primed(cx: Context, span: Span): Context {
  const { next, last, free } = cx.moment;
  if (next === undefined) {
    refuse(
      'T034',
      'a prime is not allowed here',
      span,
      'only actions speak of the next state, and they cannot be primed again',
    );
  }
  return cx.with({ moment: { now: next, last, free } });
}

/** The parts of a tuple of variables, through definitions and inner tuples. */
export function componentsOf(site: Site, cx: Context): Site[] {
  const { term, env } = cx.unfoldAll(site);
  if (isPrimitive(term, 'tuple')) return term.args.flatMap((part) => componentsOf({ term: part, env }, cx));
  return [term.kind === 'variable' || cx.isFree(term) ? { term, env } : site];
}

export function staysSame(site: Site, cx: Context, span: Span): Expr {
  return equality(primed(cx, span).lowerSite(site), cx.lowerSite(site), cx, span);
}

const unchanged = (term: Term, cx: Context, span: Span): Expr =>
  both(
    componentsOf(cx.site(term), cx).map((site) => staysSame(site, cx, span)),
    span,
  );

const temporal: Rule = (_args, _cx, span) =>
  refuse(
    'T034',
    'a temporal formula is not allowed here',
    span,
    'it can be a PROPERTY, or a conjunct of the SPECIFICATION',
  );

export const LOGIC_RULES = {
  TRUE: (_args, _cx, span) => expect.truth(build.boolean(true, span)),
  FALSE: (_args, _cx, span) => expect.truth(build.boolean(false, span)),
  and: (args, cx, span) => expect.truth(both(operands(args, cx, isFalse), span)),
  or: (args, cx, span) => expect.truth(either(operands(args, cx, isTrue), span)),
  '~': ([arg], cx, span) => expect.truth(negation(expect.predicate(arg, cx), span)),
  '=>'(args, cx, span) {
    const [premise, conclusion] = operands(args, cx, isFalse);
    return expect.truth(
      isFalse(premise) ? build.boolean(true, span) : build.implies(premise, conclusion, span),
    );
  },
  '<=>': (args, cx, span) =>
    expect.truth(
      build.op(
        'equivalent',
        args.map((arg) => expect.predicate(arg, cx)),
        span,
      ),
    ),
  if([test, then, otherwise], cx, span) {
    const condition = expect.predicate(test, cx);
    if (condition.kind === 'boolean') return cx.lower(condition.value ? then : otherwise);
    return expect.conditional(condition, cx.guarded.lower(then), cx.guarded.lower(otherwise), cx, span);
  },
  undefined: (_args, cx, span) => cx.nothing(span),

  "'": ([arg], cx, span) => primed(cx, span).lower(arg),
  UNCHANGED: ([arg], cx, span) => expect.truth(unchanged(arg, cx, span)),
  // Most steps of a refinement stutter, and that is the cheaper test.
  stepOrStutter: ([action, subscript], cx, span) =>
    expect.truth(either([unchanged(subscript, cx, span), expect.predicate(action, cx.guarded)], span)),
  changingStep: ([action, subscript], cx, span) =>
    expect.truth(both([expect.predicate(action, cx), negation(unchanged(subscript, cx, span))], span)),

  '[]': temporal,
  '<>': temporal,
  '~>': temporal,
  '-+->': temporal,
  weakFairness: temporal,
  strongFairness: temporal,
} satisfies Record<string, Rule>;
