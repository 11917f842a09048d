import { basename } from 'node:path';
import { asComprehension, isCombinatorial } from '@viab/analysis';
import { build, isOperator, locate, sidesOf, type ExprOf, type Span } from '@viab/ir';
import { library } from '../module/library.js';
import * as tla from '../syntax/tree.js';
import type { Tla } from '../syntax/tree.js';
import type { Scope } from './context.js';
import { isAtLeast } from './facts.js';
import { application, constantFunction, image, update } from './functions.js';
import { disjointness, inclusion, membership } from './membership.js';
import { least } from './ordering.js';
import { plain } from './rules.js';
import { byScheme } from './signatures.js';
import { component, compound, natural, term, type Term } from './terms.js';

type Operation = ExprOf<'operator'>;

/** A string cannot be broken into lines. */
const LONGEST_MESSAGE = 72;

export function operator(e: Operation, scope: Scope): Term {
  return (
    special(e, scope) ??
    described(e, scope) ??
    plain(
      e.operator,
      e.args.map((arg) => scope.term(arg)),
    )
  );
}

function special(e: Operation, scope: Scope): Term | undefined {
  const [a, b] = e.args;
  switch (e.operator) {
    case 'and':
    case 'or':
    case 'implies':
      return term(connective(e, scope));
    case 'not':
      return term(tla.not(scope.predicate(a)));
    case 'asserted':
      return term(assertion(scope.predicate(a), 'Assertion violated', e.span));
    case 'member':
      return term(membership(a, b, scope));
    case 'equal': {
      const apart = disjointness(e, scope);
      return apart && term(apart);
    }
    case 'subset':
      return term(inclusion(a, b, scope));
    case 'notMember':
    case 'notSubset':
    case 'notProperSubset': {
      const positive = { notMember: 'member', notSubset: 'subset', notProperSubset: 'properSubset' } as const;
      return term(tla.not(scope.predicate(build.op(positive[e.operator], e.args, e.span))));
    }
    case 'properSubset':
      if (!scope.analysis.isHuge(b) || scope.analysis.isHuge(a)) return undefined;
      return term(tla.and([inclusion(a, b, scope), tla.not(inclusion(b, a, scope))]));
    case 'divide':
    case 'modulo':
    case 'power':
      return term(arithmetic(e.operator, scope.formula(a), scope.formula(b), scope));
    case 'pair':
      return compound([scope.term(a), scope.term(b)]);
    case 'left':
    case 'right':
      return component(scope.term(a), e.operator === 'left' ? 0 : 1);
    case 'choose':
      return least(a, scope);
    case 'apply':
      return application(e, scope);
    case 'image':
      return image(e, scope);
    case 'override':
      return update(e, scope);
    case 'product':
      return constantFunction(e, scope);
    case 'toFunction':
      return byScheme(e.operator, [scope.term(a)], (r) => library('Fnc', r), 'pairs', 'functions');
    case 'iterate':
      return iterateFromZero(e, scope);
    default:
      return undefined;
  }
}

/** How the message begins tells, when the module is read back, whether `--no-assertions` turns it off. */
export function assertion(condition: Tla, message: string, span: Span, detail?: string): Tla {
  const { file, line } = locate(span);
  const located = file === '' ? message : `${message} at ${basename(file)}:${line}`;
  const full = `${located}: ${detail}`;
  return tla.text('Assert', condition, tla.string(detail && full.length <= LONGEST_MESSAGE ? full : located));
}

/** Each operand is translated knowing that those before it let the evaluation go on. */
function connective({ operator, args }: Operation, outer: Scope): Tla {
  let scope = outer;
  const operands = args.map((arg) => {
    const operand = scope.predicate(arg);
    scope = scope.assume(operator === 'or' ? tla.not(operand) : operand);
    return operand;
  });
  return operator === 'implies'
    ? tla.implies(operands[0], operands[1])
    : tla[operator === 'or' ? 'or' : 'and'](operands);
}

/** B's `/` truncates where `\div` floors, its `mod` needs a natural dividend, and its `0 ** 0` is 1. */
function arithmetic(operation: 'divide' | 'modulo' | 'power', a: Tla, b: Tla, scope: Scope): Tla {
  if (operation === 'power') {
    return isAtLeast(1, a, scope) || isAtLeast(1, b, scope) ? tla.infix(a, '^', b) : library('BPower', a, b);
  }
  const agree = isAtLeast(0, a, scope) && isAtLeast(1, b, scope);
  if (operation === 'divide') return agree ? tla.infix(a, '\\div', b) : library('BDiv', a, b);
  return agree ? tla.infix(a, '%', b) : library('BMod', a, b);
}

/** The library iterates once or more; no times is the identity on the whole type. */
function iterateFromZero({ args: [relation, count], span }: Operation, scope: Scope): Term | undefined {
  if (count.kind === 'integer' && count.value !== 0n) return undefined;
  const [base, times] = [scope.term(relation), scope.term(count)];
  const positive = plain('iterate', [base, times]);
  const identity = scope.term(build.op('identity', [build.carrier(sidesOf(relation.type).left, span)]));
  const zero = tla.infix(natural(times), '=', tla.integer(0));
  return byScheme('union', [identity, positive], (none, some) =>
    tla.conditional(zero, tla.onlyIf(library('Defined', natural(base)), none), some),
  );
}

/** TLC lists the operands of most operators. Where one is too large for that, the result is described instead. */
function described(e: Operation, scope: Scope): Term | undefined {
  const { analysis } = scope;
  const lazyInTlc =
    isCombinatorial(e) || (isOperator(e, 'product', 'union', 'difference') && analysis.isHuge(e));
  if (e.type.kind !== 'set' || lazyInTlc || !e.args.some((arg) => analysis.isHuge(arg))) return undefined;
  const comprehension = asComprehension(analysis, e);
  return comprehension && scope.term(comprehension);
}
