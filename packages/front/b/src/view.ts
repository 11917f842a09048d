import { showValue, type Declaration, type Model, type Value, type View } from '@viab/ir';

/** Shows states and steps in B's notation. The bounds are by default the sizes of the deferred sets. */
export function bView(model: Model, bounds?: readonly string[]): View {
  const operations = new Map(model.operations.map((operation) => [operation.name, operation]));
  const named = (
    declarations: readonly Declaration[],
    values: readonly Value[],
  ): Record<string, string> | undefined =>
    values.length > 0
      ? Object.fromEntries(values.map((value, i) => [declarations[i].name, showValue(value)]))
      : undefined;
  return {
    bounds:
      bounds ??
      model.sets
        .filter(({ deferred }) => deferred)
        .map(({ name, elements }) => `card(${name}) = ${elements.length}`),
    state: (state) =>
      Object.fromEntries(
        [...model.constants, ...model.variables]
          .filter(({ name }) => state.has(name))
          .map(({ name }) => [name, showValue(state.get(name)!)]),
      ),
    step({ operation, args, results }) {
      const declared = operations.get(operation)!;
      return {
        operation,
        parameters: named(declared.parameters, args),
        results: named(declared.results, results),
      };
    },
  };
}
