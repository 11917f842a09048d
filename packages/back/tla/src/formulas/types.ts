import { build, type Expr, type Model, type Type } from '@viab/ir';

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

/** Any value of the type that needs none of the `open` free types. */
export function someValue(type: Type, model: Model, open: readonly string[] = []): Expr | undefined {
  const all = (types: readonly Type[], make: (values: Expr[]) => Expr, within = open): Expr | undefined => {
    const values = types.map((part) => someValue(part, model, within));
    return values.every((value) => value !== undefined) ? make(values) : undefined;
  };
  switch (type.kind) {
    case 'integer':
      return build.integer(0);
    case 'boolean':
      return build.FALSE;
    case 'string':
      return build.string('');
    case 'given':
      return build.element(type.name, 0);
    case 'set':
      return build.set(type.element, []);
    case 'pair':
      return all([type.left, type.right], build.tuple);
    case 'record':
      return all(
        type.fields.map((field) => field.type),
        (values) => build.record(values.map((value, i) => ({ name: type.fields[i].name, value }))),
      );
    case 'free': {
      const free = model.freeTypes.find(({ name }) => name === type.name)!;
      const values = (open.includes(free.name) ? [] : free.variants).map(({ name, payload }) =>
        all(payload ? [payload] : [], (args) => build.construct(free, name, args), [...open, free.name]),
      );
      return values.find((value) => value !== undefined);
    }
  }
}
