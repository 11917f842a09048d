import { refuse } from '@viab/ir';
import type { Command } from '../cli/command.js';

export const solve: Command = {
  usage: 'solve <file>',
  summary: "Find values of a model's constants with a SAT solver",
  run: () => refuse('V000', 'the solver is not built yet'),
};
