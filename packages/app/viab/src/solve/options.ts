import type { SolveOptions } from '@viab/solve';
import type { Arguments } from '../cli/command.js';
import { badUsage, seconds, text } from '../cli/options.js';

export function solverOptions(args: Arguments): SolveOptions {
  const solver = text(args, 'solver');
  if (solver !== undefined && solver !== 'z3' && solver !== 'cadical')
    return badUsage(`there is no solver \`${solver}\``, 'use --solver z3 or --solver cadical');
  return { solver, timeLimitSeconds: seconds(args, 'timeout') };
}
