import { AssertionFailed, IllDefined, Undecided, conjuncts, type Expr, type Valuation } from '@viab/ir';
import { Evaluator } from '@viab/values';
import type { Problem } from './contract.js';
import type { Translation } from './translation.js';

const STEPS_BETWEEN_POLLS = 1 << 10;

class PollingEvaluator extends Evaluator {
  private steps = 0;

  constructor(
    { signature }: Problem,
    private readonly poll: () => void,
  ) {
    super(signature);
  }

  override datum(...args: Parameters<Evaluator['datum']>): ReturnType<Evaluator['datum']> {
    if (++this.steps % STEPS_BETWEEN_POLLS === 0) this.poll();
    return super.datum(...args);
  }
}

/** One that is false outweighs one that is ill-defined, as it may be the other's guard. */
function holdAll(evaluator: Evaluator, predicates: readonly Expr[], values: Valuation): boolean {
  let fault: Error | undefined;
  for (const predicate of predicates) {
    try {
      if (!evaluator.evaluate(predicate, values)) return false;
    } catch (cause) {
      if (cause instanceof Undecided)
        fault = new Undecided(`a solution cannot be confirmed: ${cause.message}`, cause.span);
      else if (cause instanceof IllDefined || cause instanceof AssertionFailed) fault ??= cause;
      else throw cause;
    }
  }
  if (fault) throw fault;
  return true;
}

/** Whether the reference evaluator accepts the values of the unknowns and witnesses. It may throw as that does. */
export function confirm(
  problem: Problem,
  translation: Translation,
  values: Valuation,
  poll: () => void,
): boolean {
  const evaluator = new PollingEvaluator(problem, poll);
  try {
    if (holdAll(evaluator, translation.conjuncts, values)) return true;
  } catch (cause) {
    if (!(cause instanceof IllDefined) || !translation.hasWitnesses) throw cause;
    // A wrong witness may let the evaluation reach an operand that the right one would have guarded.
    return holdAll(evaluator, conjuncts(problem.predicate), values);
  }
  if (translation.isPartial) return false;
  throw new Error('the SAT solver gave values that the reference evaluator rejects');
}
