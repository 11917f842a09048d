import { refuse, type Model } from '@viab/ir';
import type { Exploration, SearchOptions, Simulator } from './contract.js';

export type * from './contract.js';

export const explore: (model: Model, options?: SearchOptions) => Exploration = () =>
  refuse('V000', 'the checker is not built yet');
export const simulate: (model: Model) => Simulator = () => refuse('V000', 'the checker is not built yet');
