import { NOWHERE, boundIn, children, type Expr, type Model, type Type } from '@viab/ir';
import type { Round } from './round.js';

const isFormula = (node: object): node is Expr => 'kind' in node && 'type' in node && 'span' in node;

/** The outermost formulas and the declared types in any part of a model. */
function collect(node: unknown, formulas: Expr[], types: Set<Type>): void {
  if (typeof node !== 'object' || node === null) return;
  if (isFormula(node)) return void formulas.push(node);
  for (const [key, part] of Object.entries(node)) {
    if (key === 'type') types.add(part as Type);
    else if (key !== 'span') collect(part, formulas, types);
  }
}

function namedTypes(types: Set<Type>, round: Round): Set<string> {
  const names = new Set<string>();
  // A set goes on to what is added while it is being read.
  for (const type of types) {
    if (type.kind === 'set') types.add(type.element);
    else if (type.kind === 'pair') types.add(type.left).add(type.right);
    else if (type.kind === 'record') for (const field of type.fields) types.add(field.type);
    else if ('name' in type && !names.has(type.name)) {
      names.add(type.name);
      const free = round.output.encoding.freeTypes.find(({ name }) => name === type.name);
      for (const { payload } of free?.variants ?? []) types.add(payload!);
    }
  }
  return names;
}

/** Adds the definitions, free types and model values that the model, and any further formulas, turn out to use. */
export function withNeededParts(model: Model, round: Round, further: readonly Expr[] = []): Model {
  const formulas = [...further];
  const types = new Set<Type>();
  collect(model, formulas, types);
  const definitions = round.output.definitionsFor(formulas);
  collect(definitions, formulas, types);
  const nodes = new Set(formulas);
  for (const e of nodes) {
    for (const { type } of [e, ...boundIn(e, 1)]) types.add(type);
    for (const child of children(e)) nodes.add(child);
  }
  const names = namedTypes(types, round);
  const { freeTypes, modelValues: name } = round.output.encoding;
  // A given set cannot be empty.
  const values = round.known.modelValues.length > 0 ? round.known.modelValues : ['no_model_value'];
  const modelValues = {
    name,
    span: NOWHERE,
    elements: values.map((value) => round.elementName(value)),
    deferred: false,
  };
  return {
    ...model,
    definitions,
    sets: names.has(name) ? [modelValues] : [],
    freeTypes: freeTypes.filter((type) => names.has(type.name)),
  };
}
