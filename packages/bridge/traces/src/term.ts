import type { Value } from '@viab/ir';

/** An untyped value, as TLC and ITF write them. Tuples and records are functions, as in TLA+. */
export type Term =
  | bigint
  | boolean
  | string
  /** A model value, or an element of a given set. */
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'set'; readonly items: readonly Term[] }
  | { readonly kind: 'function'; readonly entries: readonly Entry[] }
  /** TLC's JSON writes sets and tuples alike as arrays, and makes the argument of every other function a string. */
  | { readonly kind: 'array'; readonly items: readonly Term[] }
  | { readonly kind: 'object'; readonly entries: readonly (readonly [string, Term])[] };

export type Entry = readonly [Term, Term];

export const tuple = (items: readonly Term[]): Term => ({
  kind: 'function',
  entries: items.map((item, i) => [BigInt(i + 1), item]),
});

/** The items of a function whose domain is 1..n. */
export function tupleItems(entries: readonly Entry[]): Term[] | undefined {
  const items = new Array<Term>(entries.length);
  for (const [key, value] of entries) {
    if (typeof key !== 'bigint' || key < 1n || key > entries.length) return undefined;
    items[Number(key) - 1] = value;
  }
  return entries.every((_, i) => i in items) ? items : undefined;
}

export function termOf(value: Value): Term {
  if (typeof value !== 'object') return value;
  switch (value.kind) {
    case 'element':
      return { kind: 'name', name: value.name };
    case 'pair':
      return tuple([termOf(value.left), termOf(value.right)]);
    case 'record':
      return { kind: 'function', entries: value.fields.map((field) => [field.name, termOf(field.value)]) };
    case 'set':
      return { kind: 'set', items: value.items.map(termOf) };
    case 'variant': {
      const payload = value.payload === undefined ? tuple([]) : termOf(value.payload);
      return { kind: 'function', entries: Object.entries({ tag: value.name, value: payload }) };
    }
  }
}

/** In TLA+ notation, with members sorted by their text, so that equal values have equal texts. */
export function showTerm(term: Term): string {
  if (typeof term === 'string') return JSON.stringify(term);
  if (typeof term !== 'object') return String(term).toUpperCase();
  const sorted = (parts: string[], separator = ', '): string => [...new Set(parts)].sort().join(separator);
  if (term.kind === 'name') return term.name;
  if (term.kind === 'set') return `{${sorted(term.items.map(showTerm))}}`;
  if (term.kind === 'array') return `[${term.items.map(showTerm).join(', ')}]`;
  const entries: readonly Entry[] = term.entries;
  const items = tupleItems(entries);
  if (items) return `<<${items.map(showTerm).join(', ')}>>`;
  return entries.every(([key]) => typeof key === 'string' && /^\w+$/.test(key))
    ? `[${sorted(entries.map(([key, value]) => `${key as string} |-> ${showTerm(value)}`))}]`
    : `(${sorted(
        entries.map(([key, value]) => `${showTerm(key)} :> ${showTerm(value)}`),
        ' @@ ',
      )})`;
}
