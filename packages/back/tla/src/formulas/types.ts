import type { Model, Type } from '@viab/ir';

function directParts(type: Type, model: Model): Type[] {
  if (type.kind === 'set') return [type.element];
  if (type.kind === 'pair') return [type.left, type.right];
  if (type.kind === 'record') return type.fields.map((field) => field.type);
  if (type.kind !== 'free') return [];
  return model.freeTypes
    .find(({ name }) => name === type.name)!
    .variants.flatMap(({ payload }) => payload ?? []);
}

/** The type and those that its values are built from, payloads included. */
export function partsOfType(type: Type, model: Model): Type[] {
  const found = new Set([type]);
  for (const part of found) for (const inner of directParts(part, model)) found.add(inner);
  return [...found];
}

export function isRecursive(type: Type, model: Model): boolean {
  const below = (part: Type): Type[] =>
    directParts(part, model).flatMap((inner) => partsOfType(inner, model));
  return partsOfType(type, model).some((part) => part.kind === 'free' && below(part).includes(part));
}
