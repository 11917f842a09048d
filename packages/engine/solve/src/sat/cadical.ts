import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { dimacsOf, type Cnf } from '../circuit/clauses.js';
import { SolverFailure, type Result, type Session } from './session.js';

const [SATISFIABLE, UNSATISFIABLE] = [10, 20];
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export function findCadical(): string | undefined {
  const name = process.platform === 'win32' ? 'cadical.exe' : 'cadical';
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => folder !== '');
  return folders
    .map((folder) => join(folder, name))
    .find((path) => {
      try {
        return (accessSync(path, constants.X_OK), true);
      } catch {
        return false;
      }
    });
}

/** One process for each question. */
export function cadicalSession(program: string, cnf: Cnf): Session {
  const clauses = [...cnf.clauses];
  function solve(deadline: number): Result {
    const { status, stdout, stderr, error, signal } = spawnSync(program, ['-q'], {
      input: dimacsOf({ ...cnf, clauses }),
      encoding: 'latin1',
      maxBuffer: Infinity,
      timeout: Math.min(LONGEST_TIMEOUT_MS, Math.max(1, Math.ceil(deadline - performance.now()))),
      killSignal: 'SIGKILL',
    });
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ETIMEDOUT') return 'time';
    if (status === UNSATISFIABLE && /^s UNSATISFIABLE/m.test(stdout)) return 'unsat';
    if (status !== SATISFIABLE)
      throw new SolverFailure(
        `CaDiCaL gave no answer (${stderr?.trim() || signal || error?.message || `status ${status}`})`,
      );
    const values = new Uint8Array(cnf.inputs);
    for (const [, line] of stdout.matchAll(/^v(.*)$/gm))
      for (const literal of line.split(' ').map(Number))
        if (literal > 0 && literal <= cnf.inputs) values[literal - 1] = 1;
    return values;
  }
  return { solve, add: (clause) => void clauses.push(clause), close: () => {} };
}
