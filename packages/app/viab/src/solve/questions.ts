import { refuse, type Reading } from '@viab/ir';
import type { Answer, Arguments } from '../cli/command.js';

export const checkQuestions: (reading: Reading, args: Arguments) => Answer = () =>
  refuse('V000', 'the solver is not built yet');
