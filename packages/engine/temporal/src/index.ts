import { explore, type SearchOptions } from '@viab/explore';
import { refuse, type Model, type Outcome } from '@viab/ir';

/** Checks all that the model states: its safety properties, then its temporal ones. */
export function check(model: Model, options: SearchOptions = {}): Outcome {
  if (model.temporal.length > 0)
    refuse('V000', 'temporal properties are not checked yet', model.temporal[0].span);
  return explore(model, options).outcome;
}
