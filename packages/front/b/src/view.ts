import {
  RELATION_SETS,
  SEQUENCE_SETS,
  SUBSET_SETS,
  children,
  conjuncts,
  isOperator,
  sequenceItems,
  showValue,
  type Declaration,
  type Expr,
  type Model,
  type PairValue,
  type Value,
  type View,
} from '@viab/ir';

/** Shows states and steps in B's notation. The bounds are by default the sizes of the deferred sets. */
export function bView(model: Model, bounds?: readonly string[]): View {
  const operations = new Map(model.operations.map((operation) => [operation.name, operation]));
  const declaredSets = setsOf([...model.assumptions, ...model.invariants].map(({ predicate }) => predicate));
  const named = (
    declarations: readonly Declaration[],
    values: readonly Value[],
    sets?: Map<string, Expr>,
  ): Record<string, string> | undefined =>
    values.length > 0
      ? Object.fromEntries(declarations.map(({ name }, i) => [name, show(values[i], sets?.get(name))]))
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
          .map(({ name }) => [name, show(state.get(name)!, declaredSets.get(name))]),
      ),
    step({ operation, args, results }) {
      const declared = operations.get(operation)!;
      return {
        operation,
        parameters: named(declared.parameters, args, setsOf([declared.guard])),
        results: named(declared.results, results),
      };
    },
  };
}

/** The first set that the predicates put each name in. */
function setsOf(predicates: readonly Expr[]): Map<string, Expr> {
  const typings = predicates.flatMap(conjuncts).filter((e) => isOperator(e, 'member'));
  return new Map(
    typings
      .toReversed()
      .flatMap(({ args: [item, set] }) => (item.kind === 'name' ? [[item.name, set] as const] : [])),
  );
}

/** A value that is declared to be a sequence, and is one, is shown as `[a,b]`. */
function show(value: Value, set: Expr | undefined): string {
  if (typeof value !== 'object' || !set) return showValue(value);
  const parts = children(set);
  const operator = set.kind === 'operator' ? set.operator : undefined;
  const asPair = (pair: Value): string => {
    const { left, right } = pair as PairValue;
    return `(${show(left, parts[0])}|->${show(right, parts[1])})`;
  };
  if (value.kind === 'record' && set.kind === 'struct') {
    return `rec(${value.fields.map((field, i) => `${field.name}:${show(field.value, parts[i])}`).join(',')})`;
  }
  if (operator === 'product') return asPair(value);
  if (value.kind !== 'set' || !operator) return showValue(value);
  const items = SEQUENCE_SETS[operator] && sequenceItems(value);
  if (items) return `[${items.map((item) => show(item, parts[0])).join(',')}]`;
  if (RELATION_SETS[operator]) return `{${value.items.map(asPair).join(',')}}`;
  return SUBSET_SETS[operator]
    ? `{${value.items.map((item) => show(item, parts[0])).join(',')}}`
    : showValue(value);
}
