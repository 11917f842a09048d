import * as build from './build.js';
import type { Expr } from './expressions.js';
import type { Model } from './model.js';
import type { Type } from './types.js';

/** A literal of the type, for where any will do; a free type with no finite value has none. */
export function someValue(
  type: Type,
  model: Pick<Model, 'freeTypes'>,
  open: readonly string[] = [],
): Expr | undefined {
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
