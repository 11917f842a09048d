import {
  NOWHERE,
  build,
  elementType,
  expectType,
  type Expr,
  type FreeType,
  type Span,
  type Type,
  type Value,
} from '@viab/ir';

/** A formula for the value. One that holds a variant with a payload needs the model's free types. */
export function literal(
  value: Value,
  type: Type,
  freeTypes: readonly FreeType[] = [],
  span: Span = NOWHERE,
): Expr {
  const part = (inner: Value, of: Type): Expr => literal(inner, of, freeTypes, span);
  if (typeof value === 'bigint') return build.integer(value, span);
  if (typeof value === 'boolean') return build.boolean(value, span);
  if (typeof value === 'string') return build.string(value, span);
  switch (value.kind) {
    case 'element':
      return { kind: 'element', index: value.index, type, span };
    case 'pair': {
      const { left, right } = expectType(type, 'pair');
      return build.pair(part(value.left, left), part(value.right, right), span);
    }
    case 'record': {
      const args = expectType(type, 'record').fields.map((field, i) =>
        part(value.fields[i].value, field.type),
      );
      return { kind: 'record', args, type, span };
    }
    case 'set':
      return { kind: 'set', args: value.items.map((item) => part(item, elementType(type))), type, span };
    case 'variant': {
      if (value.payload === undefined)
        return { kind: 'construct', variant: value.name, args: [], type, span };
      const { name } = expectType(type, 'free');
      const payload = freeTypes.find((free) => free.name === name)?.variants[value.index].payload;
      if (!payload) throw new Error(`the free type ${name} is needed to write ${value.name}`);
      return { kind: 'construct', variant: value.name, args: [part(value.payload, payload)], type, span };
    }
  }
}
