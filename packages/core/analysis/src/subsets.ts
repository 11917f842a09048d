import { SUBSET_SETS, build, isOperator, type Expr } from '@viab/ir';
import type { Move, Problem } from './problem.js';
import { guessInteger, isName } from './sizes.js';

/** A move through all subsets of a set, narrowed to the small ones if a conjunct limits their size. */
export function limitedBySize(problem: Problem, move: Move): Move {
  const [step, ...rest] = move.steps;
  if (
    step?.kind !== 'each' ||
    rest.length > 0 ||
    step.set.kind !== 'operator' ||
    !SUBSET_SETS[step.set.operator]
  )
    return move;
  const { analysis } = problem;
  const limitIn = (e: Expr): Expr[] => {
    if (!isOperator(e, 'equal', 'lessEqual', 'less')) return [];
    const [count, limit] = e.args;
    const counts = isOperator(count, 'card') && isName(count.args[0], step.variable.name);
    if (!counts || !problem.isKnown(limit) || !analysis.isTotal(limit)) return [];
    return [e.operator === 'less' ? build.op('subtract', [limit, build.integer(1)]) : limit];
  };
  const [largest] = problem.pending.flatMap(limitIn);
  if (!largest || move.size === Infinity) return move;
  const size = Math.min(
    move.size,
    (analysis.size(step.set.args[0]) + 1) ** Math.max(guessInteger(analysis, largest) ?? 3, 0),
  );
  return { ...move, steps: [{ ...step, largest }], size, cost: Math.max(size, 1.5) };
}
