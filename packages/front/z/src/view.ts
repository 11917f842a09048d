// States and steps in Z's names and notation.
import { isOperator, sequenceItems, showValue, type Value, type View } from '@viab/ir';
import type { Shown } from './lower/context.js';
import type { Lowered } from './lower/model.js';
import { showName } from './parse/names.js';
import { elementOf, known, type ZType } from './types/types.js';

function show(value: Value, type: ZType): string {
  const t = known(type);
  if (typeof value !== 'object') return showValue(value);
  if (value.kind === 'set' && t.kind === 'power') {
    const element = known(t.element);
    if (value.items.length === 0) return '∅';
    if (element.kind !== 'product' || element.items.length !== 2)
      return `{${value.items.map((item) => show(item, element)).join(', ')}}`;
    const items = sequenceItems(value);
    if (items) return `⟨${items.map((item) => show(item, element.items[1])).join(', ')}⟩`;
    return `{${value.items.map((item) => parts(item, element.items).join(' ↦ ')).join(', ')}}`;
  }
  if (t.kind === 'product') return `(${parts(value, t.items).join(', ')})`;
  if (value.kind === 'record' && t.kind === 'binding') {
    const field = (name: string): Value => value.fields.find((each) => each.name === name)!.value;
    return `⦉${[...t.signature].map(([name, part]) => `${showName(name)} == ${show(field(name), part)}`).join(', ')}⦊`;
  }
  const declared = t.kind === 'given' ? t.declared() : undefined;
  if (declared?.kind !== 'free' || !('index' in value)) return showValue(value);
  const { name, domain } = declared.branches[value.index];
  if (value.kind === 'element' || value.payload === undefined) return showName(name);
  const payload = show(value.payload, elementOf(domain!.type)!);
  return showName(name) + (payload.startsWith('(') ? payload : `(${payload})`);
}

function parts(tuple: Value, types: readonly ZType[]): string[] {
  if (types.length === 1 || typeof tuple !== 'object' || tuple.kind !== 'pair')
    return [show(tuple, types[0])];
  return [...parts(tuple.left, types.slice(0, -1)), show(tuple.right, types[types.length - 1])];
}

function showAll(
  shown: readonly Shown[],
  valueOf: (each: Shown, index: number) => Value | undefined,
): Record<string, string> {
  return Object.fromEntries(
    shown.flatMap((each, i) => {
      const value = valueOf(each, i);
      return value === undefined ? [] : [[showName(each.name), show(value, each.type)]];
    }),
  );
}

function boundsOf({ model, steps }: Lowered): string[] {
  const { min, max } = model.integerWindow;
  const sizes = model.sets
    .filter(({ deferred }) => deferred)
    .map(({ name, elements }) => `#${name} = ${elements.length}`);
  const inputs = steps.flatMap(({ schema, inputs, bounds }) =>
    bounds.map(({ input, predicate }) => {
      const range = predicate.kind === 'operator' ? predicate.args[1] : predicate;
      const low =
        isOperator(range, 'interval') && range.args[0].kind === 'integer' ? range.args[0].value : undefined;
      const name = `${showName(schema.name)}.${showName(inputs.find(({ declaration }) => declaration === input)!.name)}`;
      return low === undefined
        ? `numbers and lengths in ${name} ∈ ${min}..${max}`
        : `${name} ∈ ${low}..${max}`;
    }),
  );
  return [...sizes, ...inputs];
}

export function viewOf(lowered: Lowered, structure: readonly string[]): View {
  const steps = new Map(lowered.model.operations.map(({ name }, i) => [name, lowered.steps[i + 1]]));
  return {
    structure,
    bounds: boundsOf(lowered),
    state: (state) => showAll(lowered.state, ({ declaration }) => state.get(declaration.name)),
    step({ operation, args, results }) {
      const { inputs, outputs } = steps.get(operation)!;
      return {
        operation,
        ...(inputs.length > 0 && { parameters: showAll(inputs, (_, i) => args[i]) }),
        ...(outputs.length > 0 && { results: showAll(outputs, (_, i) => results[i]) }),
      };
    },
  };
}
