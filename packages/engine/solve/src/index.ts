import { Undecided } from '@viab/ir';
import type { Answer, Problem, SolveOptions } from './contract.js';

export type * from './contract.js';

/** Throws `IllDefined` if it meets values at which the predicate is ill-defined and no conjunct is false. */
export const solve: (problem: Problem, options?: SolveOptions) => Answer = ({ predicate }) => ({
  solutions: [],
  ending: 'unsupported',
  reason: new Undecided('the solver is not built yet', predicate.span),
});
