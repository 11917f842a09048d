import { refuse } from '@viab/ir';
import type { Cnf } from '../circuit/clauses.js';
import type { SolveOptions } from '../contract.js';
import { cadicalSession, findCadical } from './cadical.js';
import { SolverFailure, type Session } from './session.js';
import { idleThread, z3Session } from './z3.js';

/** The path of CaDiCaL, or nothing where Z3 is to be used. */
function nativeSolver({ solver, limit = 1 }: SolveOptions): string | undefined {
  const name = solver ?? (process.env.VIAB_SOLVER || undefined);
  // Z3 keeps what it has learnt from one solution to the next.
  if (name === undefined) return limit === 1 ? findCadical() : undefined;
  if (name === 'z3') return undefined;
  if (name !== 'cadical') refuse('S001', `there is no solver \`${name}\``, undefined, 'use z3 or cadical');
  return (
    findCadical() ??
    refuse('S002', '`cadical` is not on the PATH', undefined, 'install it, or use --solver z3')
  );
}

export function chooseSolver(options: SolveOptions): (cnf: Cnf) => Session {
  const program = nativeSolver(options);
  return (cnf) => (program ? cadicalSession(program, cnf) : z3Session(cnf, (options.limit ?? 1) > 1));
}

/** Starts the solver's loading in the background, for a caller that is sure to need it soon. */
export function warmUp(options: SolveOptions): void {
  try {
    if (!nativeSolver(options)) idleThread();
  } catch (cause) {
    // It is reported when the solver is asked.
    if (!(cause instanceof SolverFailure)) throw cause;
  }
}
