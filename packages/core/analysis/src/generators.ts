// The moves that one equality, membership or inclusion offers.
import { build, expectType, isOperator, type Declaration, type Expr } from '@viab/ir';
import { leftOf, rightOf } from './membership.js';
import type { Move, Problem } from './problem.js';

const { equal, integer, name, op } = build;

export function bindMove(
  variable: Declaration,
  value: Expr,
  source: number,
  residue?: readonly Expr[],
): Move {
  return {
    steps: [{ kind: 'bind', variable, value }],
    binds: [variable],
    size: 1,
    cost: 1,
    repeats: false,
    source,
    residue,
  };
}

export function eachMove(
  problem: Problem,
  variable: Declaration,
  set: Expr,
  source: number,
  residue?: readonly Expr[],
): Move {
  const size = problem.analysis.size(set);
  // However small the set is thought to be, an equality is the better choice.
  return {
    steps: [{ kind: 'each', variable, set }],
    binds: [variable],
    size,
    cost: Math.max(size, 1.5),
    repeats: false,
    source,
    residue,
  };
}

export function generatorOf(problem: Problem, source: number): Move | undefined {
  const conjunct = problem.pending[source];
  if (conjunct.kind !== 'operator') return undefined;
  const [left, right] = conjunct.args;
  if (conjunct.operator === 'equal')
    return equation(problem, left, right, source) ?? equation(problem, right, left, source);
  if (!isOperator(conjunct, 'member', 'subset', 'properSubset') || !problem.isKnown(right)) return undefined;

  const variable = problem.variable(left);
  if (conjunct.operator !== 'member') {
    return (
      variable &&
      eachMove(
        problem,
        variable,
        op('subsets', [right]),
        source,
        conjunct.operator === 'subset' ? [] : undefined,
      )
    );
  }
  if (variable) return eachMove(problem, variable, right, source, []);
  if (!isSolvable(problem, left)) return undefined;
  const item = problem.analysis.fresh('element', left.type, left.span);
  return eachMove(problem, item, right, source, [equal(left, name(item))]);
}

function equation(problem: Problem, pattern: Expr, value: Expr, source: number): Move | undefined {
  if (!problem.isKnown(value) || !isSolvable(problem, pattern)) return undefined;
  const variable = problem.variable(pattern);
  if (variable) return bindMove(variable, value, source, []);
  if (value.kind === 'name' || pattern.type.kind === 'integer') {
    return {
      steps: [],
      binds: [],
      size: 1,
      cost: 1,
      repeats: false,
      source,
      residue: takeApart(problem, pattern, value),
    };
  }
  const whole = problem.analysis.fresh('value', value.type, value.span);
  return bindMove(whole, value, source, takeApart(problem, pattern, name(whole)));
}

/** Whether the expression's value fixes that of some unbound variable in it. */
function isSolvable(problem: Problem, e: Expr): boolean {
  const solvable = (part: Expr): boolean => isSolvable(problem, part);
  if (e.kind === 'name') return problem.unbound.has(e.name);
  if (
    e.kind === 'record' ||
    e.kind === 'construct' ||
    e.kind === 'sequence' ||
    isOperator(e, 'pair', 'negate')
  )
    return e.args.some(solvable);
  if (isOperator(e, 'add', 'subtract'))
    return e.args.some(solvable) && e.args.some((arg) => problem.isKnown(arg));
  return (
    isOperator(e, 'multiply') &&
    e.args.some(solvable) &&
    e.args.some((arg) => arg.kind === 'integer' && arg.value !== 0n)
  );
}

/** `pattern = value` as conjuncts about the pattern's operands. */
function takeApart(problem: Problem, pattern: Expr, value: Expr): Expr[] {
  switch (pattern.kind) {
    case 'record':
      return expectType(pattern.type, 'record').fields.map((field, i) =>
        equal(pattern.args[i], build.field(value, field.name)),
      );
    case 'construct': {
      const content: Expr = {
        kind: 'payload',
        variant: pattern.variant,
        value,
        type: pattern.args[0].type,
        span: pattern.span,
      };
      return [build.isVariant(value, pattern.variant), equal(pattern.args[0], content)];
    }
    case 'sequence': {
      const length = integer(pattern.args.length);
      const shape = [
        equal(op('card', [value]), length),
        equal(op('domain', [value]), op('interval', [integer(1), length])),
      ];
      return [...shape, ...pattern.args.map((arg, i) => equal(arg, build.apply(value, integer(i + 1))))];
    }
  }
  if (pattern.kind !== 'operator') throw new Error(`a ${pattern.kind} is not a pattern`);
  const [a, b] = pattern.args;
  if (pattern.operator === 'pair') return [equal(a, leftOf(value)), equal(b, rightOf(value))];
  if (pattern.operator === 'negate') return [equal(a, op('negate', [value]))];
  const [unknown, known] = problem.isKnown(b) ? [a, b] : [b, a];
  if (pattern.operator === 'add') return [equal(unknown, op('subtract', [value, known]))];
  if (pattern.operator === 'subtract')
    return [equal(unknown, unknown === a ? op('add', [value, b]) : op('subtract', [a, value]))];
  const quotient = op('divide', [value, known]);
  return [equal(op('multiply', [quotient, known]), value), equal(unknown, quotient)];
}
