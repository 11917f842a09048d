import type { View } from '@viab/ir';
import type { RecordedStep } from '../recording.js';
import type { Term } from '../term.js';
import type { Vocabulary } from '../vocabulary.js';
import type { Cue } from './cue.js';

/**
 * For TLC's traces and ITF. TLC names a step after whichever definition it last entered, so a name that the
 * vocabulary does not know is only a hint.
 */
export function untypedCues(steps: readonly RecordedStep<Term>[], view: View, vocabulary: Vocabulary): Cue[] {
  return steps.map(({ span, operation, state: recorded }, index) => {
    const meant = index > 0 && operation ? vocabulary.actions?.get(operation) : undefined;
    const compare = vocabulary.compare(recorded);
    return {
      title: index > 0 ? (meant ?? operation) : undefined,
      span,
      admits: ({ step }) => meant === undefined || step?.operation === meant,
      prefers: ({ step, before, state }) => !!step && view.step(step, before!, state).operation === operation,
      differences: ({ state }) => compare(state),
    };
  });
}
