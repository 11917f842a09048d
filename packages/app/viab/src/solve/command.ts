import type { Command } from '../cli/command.js';
import { SHAPING, flag, valued } from '../cli/options.js';

export const solve: Command = {
  usage: 'solve <file>',
  summary: "Find values of a model's constants with a SAT solver",
  positionals: { file: 'The model' },
  options: {
    'Model:': { ...SHAPING, command: valued('Alloy: the name or number of the command') },
    'Solutions:': {
      all: flag('Give all solutions, not just one'),
      limit: valued('Give up to this many solutions'),
      'break-symmetry': flag('Leave out most solutions that only rename elements of another'),
      solver: valued('z3 or cadical [default: cadical for one solution if it is on the PATH]'),
      timeout: valued('Stop, as incomplete, after this many seconds'),
    },
    'Clauses:': {
      dimacs: valued('Write the clauses to this file, and do not solve them'),
      force: flag('Overwrite it even if viab did not write it'),
    },
  },
  run: async (args) => (await import('./solutions.js')).findSolutions(args),
};
