import { Undecided, showValue, type Valuation } from '@viab/ir';
import { dimacsOf } from './circuit/clauses.js';
import { confirm } from './confirm.js';
import type { Answer, Problem, SolveOptions } from './contract.js';
import { chooseSolver } from './sat/choice.js';
import { SolverFailure, type Result, type Session } from './sat/session.js';
import { releaseThreads } from './sat/z3.js';
import { Translation } from './translation.js';

class OutOfTime extends Error {}

export const deadlineOf = ({ timeLimitSeconds = Infinity }: SolveOptions): number =>
  performance.now() + 1000 * timeLimitSeconds;

/** If the SAT solver is needed, pauses when the clauses are ready, and again when it has been set to work. */
export function* solving(
  problem: Problem,
  options: SolveOptions,
  deadline: number,
): Generator<Session | undefined, Answer> {
  const { limit = 1, breakSymmetry = false } = options;
  const poll = (): void => {
    if (performance.now() > deadline) throw new OutOfTime();
  };
  const open = chooseSolver(options);
  const found = new Map<string, Valuation>();
  const answer = (ending: Answer['ending'], reason?: Undecided): Answer => ({
    solutions: [...found.values()],
    ending,
    reason,
  });
  let session: Session | undefined;
  try {
    const translation = new Translation(problem, breakSymmetry, poll);
    const { cnf } = translation;
    if (cnf.clauses[0]?.length === 0) return answer('exhausted');
    if (cnf.clauses.length > 0) {
      yield undefined;
      session = open(cnf);
      session.start?.();
      yield session;
    }
    let result: Result = session?.solve(deadline) ?? new Uint8Array(cnf.inputs);
    for (; result !== 'unsat'; result = session.solve(deadline)) {
      if (result === 'time') throw new OutOfTime();
      const values = translation.valuation(result);
      const isSolution = confirm(problem, translation, values, poll);
      const solution = new Map(problem.unknowns.map(({ name }) => [name, values.get(name)!]));
      if (isSolution) found.set([...solution.values()].map(showValue).join(), solution);
      const exclusion = translation.exclusion(result, !isSolution);
      if (exclusion.length === 0) break;
      if (found.size >= limit) return answer('limit');
      poll();
      (session ??= open(cnf)).add(exclusion);
    }
    return answer('exhausted');
  } catch (cause) {
    const { span } = problem.predicate;
    if (cause instanceof OutOfTime)
      return answer('time', new Undecided('the solver reached its time limit', span));
    if (cause instanceof Undecided) return answer('unsupported', cause);
    if (cause instanceof SolverFailure) return answer('unsupported', new Undecided(cause.message, span));
    throw cause;
  } finally {
    session?.close();
  }
}

/** Throws `IllDefined` if it meets values at which a conjunct is ill-defined and none is false. */
export function solve(problem: Problem, options: SolveOptions = {}): Answer {
  releaseThreads();
  const steps = solving(problem, options, deadlineOf(options));
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The problem's clauses, with comments that say what the first variables mean. Throws `Undecided`. */
export function toDimacs(problem: Problem, { breakSymmetry = false }: SolveOptions = {}): string {
  const translation = new Translation(problem, breakSymmetry, () => {});
  const comments = translation
    .legend()
    .map(({ variable, name, relation, value }) =>
      `c ${variable} ${name} ${relation} ${showValue(value)}`.replaceAll('\n', ' '),
    );
  return [...comments, dimacsOf(translation.cnf)].join('\n');
}
