import { Script } from 'node:vm';
import type { SearchOptions } from './contract.js';

/** The work was stopped from outside; the message says by what. */
export class Interrupted extends Error {}

const LONGEST_TIMEOUT_MS = 2 ** 32 - 1;

/**
 * Runs synchronous work so that Ctrl-C or the time limit throws `Interrupted`, wherever the work then is. Compiled
 * code therefore needs no checks of its own.
 */
export function interruptibly<T>(work: () => T, { interruptible, timeLimitSeconds }: SearchOptions): T {
  const breakOnSigint = interruptible === true;
  if (!breakOnSigint && timeLimitSeconds === undefined) return work();
  const timeout =
    timeLimitSeconds === undefined
      ? undefined
      : Math.min(Math.max(1, Math.ceil(timeLimitSeconds * 1000)), LONGEST_TIMEOUT_MS);
  try {
    return new Script('work()').runInNewContext({ work }, { breakOnSigint, timeout, displayErrors: false });
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw new Interrupted('it was interrupted');
    if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw new Interrupted('it reached its time limit');
    throw cause;
  }
}
