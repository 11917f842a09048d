import { TRUE } from './build.js';
import { refuse } from './diagnostics.js';
import type { Model } from './model.js';
import type { Selection } from './outcome.js';
import type { Substitution } from './substitutions.js';
import { mapSubstitution } from './traverse.js';

function withoutAssertions(s: Substitution): Substitution {
  if (s.kind === 'assert' && s.role === 'assertion') return withoutAssertions(s.body);
  return mapSubstitution(s, (e) => e, withoutAssertions);
}

function requested({ fairness, temporal, onRequest, name }: Model, selection: Selection): Partial<Model> {
  const absent = (option: string, what: string): never =>
    refuse('V003', `${option} does not apply: ${name} has no ${what}`);
  return {
    fairness: selection.weakFairness
      ? [...fairness, ...(onRequest?.fairness ?? absent('--weak-fairness', 'processes'))]
      : fairness,
    temporal: selection.nonProgress
      ? [onRequest?.nonProgress ?? absent('--non-progress', 'notion of progress')]
      : temporal,
    onRequest: onRequest && { ...onRequest, ...(selection.weakFairness && { fairness: [] }) },
  };
}

/** The model without the kinds of property that are switched off. Engines and back ends take all that is left. */
export function selectProperties(model: Model, selection: Selection): Model {
  return {
    ...model,
    ...requested(model, selection),
    ...(selection.deadlock === false && { mayStop: TRUE }),
    ...(selection.invariant === false && { invariants: [] }),
    ...(selection.goal === false && { goal: undefined }),
    ...(selection.temporal === false && { temporal: [] }),
    ...(selection.assertions === false && {
      assertions: [],
      initialisation: withoutAssertions(model.initialisation),
      operations: model.operations.map((operation) => ({
        ...operation,
        body: withoutAssertions(operation.body),
      })),
    }),
  };
}
