import { Refusal, Undecided, error, type Diagnostic } from '@viab/ir';
import type { Answer } from './command.js';

/** The codes that report an overflow of the stack. */
export const TOO_DEEP = ['V002', 'V016'];

const failed = (diagnostics: readonly Diagnostic[], status: number): Answer => ({
  report: { verdict: 'error', diagnostics },
  text: () => '',
  status,
});

/** The answer to a command that threw. */
export function failure(cause: unknown): Answer {
  if (process.env.VIAB_DEBUG && cause instanceof Error) process.stderr.write(`${cause.stack}\n`);
  if (cause instanceof Refusal) return failed(cause.diagnostics, cause.name === 'ToolFailure' ? 4 : 2);
  if (cause instanceof Undecided) return failed([error('V017', cause.message, cause.span, cause.help)], 2);
  const message = cause instanceof Error ? cause.message : String(cause);
  if (cause instanceof RangeError && message.includes('call stack')) {
    const help = 'look for a recursive definition with no base case, or split a very long formula';
    return failed([error('V016', 'the model nests or recurses too deeply', undefined, help)], 2);
  }
  const help = 'this is a fault in viab and says nothing about the model; VIAB_DEBUG=1 shows where it arose';
  return failed([error('V019', `internal fault: ${message}`, undefined, help)], 4);
}
