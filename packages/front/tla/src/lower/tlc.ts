// The operators of the module TLC that speak to the checker.
import { INTEGER, NOWHERE, build, excerpt, refuse, warning, type Expr, type Span } from '@viab/ir';
import { unfoldAll } from '../resolve/sites.js';
import type { Term } from '../resolve/terms.js';
import { failedAssertion, type Typed } from '../types/encoding.js';
import { isFalse } from '../types/logic.js';
import * as S from '../types/sorts.js';
import { IN_INIT, type Context, type Rule } from './context.js';
import * as expect from './expect.js';
import { keyValue, product } from './functions.js';
import { first } from './order.js';
import { NOW } from './round.js';

const { op } = build;

function literalText(term: Term, cx: Context): string | undefined {
  const found = unfoldAll(cx.site(term)).term;
  return found.kind === 'literal' && typeof found.value === 'string' ? found.value : undefined;
}

/** A translation from B says by its message that an Assert is no mere assertion, and so is always checked. */
export function assertionRole(message: Term, cx: Context): 'assertion' | 'precondition' {
  return /^(Precondition|Loop)/.test(literalText(message, cx) ?? '') ? 'precondition' : 'assertion';
}

function setting(key: string | undefined, cx: Context, span: Span): Typed | undefined {
  if (key === '-Dtlc2.tool.impl.Tool.cdot') return keyValue('true', span);
  const deadlock = expect.truth(build.boolean(cx.round.known.checksDeadlock));
  return key === 'config'
    ? product(['deadlock', 'mode', 'worker'], [deadlock, keyValue('bfs'), keyValue(1n)], span)
    : undefined;
}

function level({ round, moment }: Context, span: Span): Typed {
  if (moment === IN_INIT) return expect.number(build.integer(0, span));
  round.level ??= build.declare(round.output.globalName('level'), INTEGER, span);
  const current = build.name(round.level, span);
  return expect.number(moment.now === NOW ? current : op('add', [current, build.integer(1)]));
}

const text = (expr: Expr): Typed => ({ expr, sort: S.STRING });
const joined = (...parts: Expr[]): Expr =>
  parts.reduce((left, right) => op('stringConcatenate', [left, right]));

function decimal(n: Expr, cx: Context): Expr {
  const { output } = cx.round;
  return output.helper('decimal', [expect.number(n)], ([{ expr }], name) => {
    const self = (arg: Expr): Expr => ({
      kind: 'call',
      name,
      args: [arg],
      type: cx.typeOf(S.STRING),
      span: NOWHERE,
    });
    const digits = build.sequence(
      cx.typeOf(S.STRING),
      [...'0123456789'].map((digit) => build.string(digit)),
    );
    const last = build.apply(digits, op('add', [op('modulo', [expr, build.integer(10)]), build.integer(1)]));
    const natural = build.conditional(
      op('less', [expr, build.integer(10)]),
      last,
      joined(self(op('divide', [expr, build.integer(10)])), last),
    );
    const negative = joined(build.string('-'), self(op('negate', [expr])));
    return text(build.conditional(op('less', [expr, build.integer(0)]), negative, natural));
  }).expr;
}

function toText(value: Typed, cx: Context, span: Span): Typed {
  return expect.byShape(value, cx, (content, { kind }) => {
    switch (kind) {
      case 'integer':
        return text(decimal(content, cx));
      case 'boolean':
        return text(build.conditional(content, build.string('TRUE'), build.string('FALSE')));
      case 'string':
        return text(joined(build.string('"'), content, build.string('"')));
      case 'model': {
        const set = cx.round.output.encoding.modelValues;
        const names = cx.round.known.modelValues.map((name, i) =>
          build.pair(build.element(set, i), build.string(name)),
        );
        return text(build.apply(build.set(names[0].type, names), content));
      }
      default:
        return refuse('T031', `ToString of a ${kind} is not supported`, span);
    }
  });
}

export const TLC_RULES = {
  Assert([condition, message], cx, span) {
    if (!cx.round.known.checksAssertions && assertionRole(message, cx) === 'assertion')
      return expect.truth(build.boolean(true, span));
    const test = expect.predicate(condition, cx);
    // `Assert(FALSE, …)` stands where a value of any sort may be needed.
    return isFalse(test)
      ? { expr: failedAssertion(cx.typeOf(S.NEVER), span), sort: S.NEVER }
      : expect.truth(op('asserted', [test], span));
  },
  Print: ([, value], cx) => cx.lower(value),
  PrintT: (_args, _cx, span) => expect.truth(build.boolean(true, span)),
  TLCSet([register], cx, span) {
    if (literalText(register, cx) !== undefined)
      refuse('T031', `\`${excerpt(span)}\` is not supported`, span);
    return expect.truth(build.boolean(true, span));
  },
  TLCGet([key], cx, span) {
    if (literalText(key, cx) === 'level') return level(cx, span);
    const help = 'viab has no registers; keep the value in a variable';
    return (
      setting(literalText(key, cx), cx, span) ??
      refuse('T031', `\`${excerpt(span)}\` is not supported`, span, help)
    );
  },
  ToString: ([arg], cx, span) => cx.share('value', cx.lower(arg), (value) => toText(value, cx, span)),
  RandomElement([set], cx, span) {
    cx.round.report(
      warning(
        'T035',
        'a random choice always comes out the same way here',
        span,
        'use `\\E` to check every choice',
      ),
    );
    return first(expect.set(set, cx), cx, span);
  },
} satisfies Record<string, Rule>;
