import { build, isOperator, refuse, type Expr, type OperatorName } from '@viab/ir';
import type { Rule } from './context.js';
import * as expect from './expect.js';

const { integer, op } = build;

const direct =
  (operator: OperatorName, result = expect.number): Rule =>
  (args, cx, span) =>
    result(
      op(
        operator,
        args.map((arg) => expect.integer(arg, cx)),
        span,
      ),
    );

function isNatural(e: Expr): boolean {
  if (e.kind === 'integer') return e.value >= 0n;
  return (
    isOperator(e, 'card', 'size', 'modulo') ||
    (isOperator(e, 'add', 'multiply', 'divide') && e.args.every(isNatural))
  );
}

/** B's `/` and `mod` agree with TLA+'s, which round down, on naturals. */
const floored =
  (operator: 'divide' | 'modulo', name: string, general: (a: Expr, b: Expr) => Expr): Rule =>
  (args, cx, span) => {
    const operands = args.map((arg) => expect.integer(arg, cx));
    if (operands.every(isNatural)) return expect.number(op(operator, operands, span));
    const { expr } = cx.round.output.helper(name, operands.map(expect.number), ([a, b]) =>
      expect.number(general(a.expr, b.expr)),
    );
    return expect.number({ ...expr, span });
  };

function floorDivide(a: Expr, b: Expr): Expr {
  const quotient = op('divide', [a, b]);
  const sameSign = op('equivalent', [op('greaterEqual', [a, integer(0)]), op('greater', [b, integer(0)])]);
  const isExact = build.equal(op('multiply', [quotient, b]), a);
  return build.conditional(build.or([sameSign, isExact]), quotient, op('subtract', [quotient, integer(1)]));
}

function floorModulo(a: Expr, b: Expr): Expr {
  const mirrored = op('modulo', [op('subtract', [integer(-1), a]), b]);
  const ofNegative = op('subtract', [op('subtract', [b, integer(1)]), mirrored]);
  return build.conditional(op('greaterEqual', [a, integer(0)]), op('modulo', [a, b]), ofNegative);
}

const real: Rule = (_args, _cx, span) =>
  refuse('T031', 'real numbers are not supported', span, 'use integers; their division is `\\div`');

export const ARITHMETIC_RULES = {
  '+': direct('add'),
  '-': direct('subtract'),
  '*': direct('multiply'),
  '^': direct('power'),
  '-.': direct('negate'),
  '\\div': floored('divide', 'floor_div', floorDivide),
  '%': floored('modulo', 'floor_mod', floorModulo),
  '<': direct('less', expect.truth),
  '>': direct('greater', expect.truth),
  '<=': direct('lessEqual', expect.truth),
  '>=': direct('greaterEqual', expect.truth),
  '&': direct('bitAnd'),
  '|': direct('bitOr'),
  '^^': direct('bitXor'),
  '/': real,
  Real: real,
  Infinity: real,
} satisfies Record<string, Rule>;
