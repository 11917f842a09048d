/** The values of the first variables in a solution, or why there is none. */
export type Result = Uint8Array | 'unsat' | 'time';

/** A SAT solver that has been given some clauses. */
export interface Session {
  /** Sets to work on the next `solve` in the background, if it can. */
  start?(): void;
  /** Whether it is still at that work. */
  isWorking?(): boolean;
  /** `deadline` is a time of `performance.now()`. After `time`, only `close` may follow. */
  solve(deadline: number): Result;
  add(clause: readonly number[]): void;
  close(): void;
}

/** A solver could not be run, or gave no answer. */
export class SolverFailure extends Error {}
