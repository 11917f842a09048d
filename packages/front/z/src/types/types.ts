import { showName } from '../parse/names.js';
import type { Global } from './terms.js';

export type ZType =
  | { readonly kind: 'integer' }
  /** What a predicate has in place of a type. */
  | { readonly kind: 'truth' }
  /** A given set or a free type. */
  | { readonly kind: 'given'; readonly name: string; readonly declared: () => Global }
  /** A formal parameter of the generic paragraph at hand. */
  | { readonly kind: 'formal'; readonly name: string }
  | { readonly kind: 'power'; readonly element: ZType }
  | { readonly kind: 'product'; readonly items: readonly ZType[] }
  | { readonly kind: 'binding'; readonly signature: Signature }
  /** Not yet inferred; `known` looks through those that are. */
  | { readonly kind: 'unknown'; value?: ZType };

/** The components of a schema, in order of declaration. */
export type Signature = ReadonlyMap<string, ZType>;

export const INTEGER: ZType = { kind: 'integer' };
export const TRUTH: ZType = { kind: 'truth' };

export const unknown = (): ZType => ({ kind: 'unknown' });
export const power = (element: ZType): ZType => ({ kind: 'power', element });
export const product = (...items: ZType[]): ZType => ({ kind: 'product', items });
export const relation = (from: ZType, to: ZType): ZType => power(product(from, to));
export const binding = (signature: Signature): ZType => ({ kind: 'binding', signature });
export const schemaType = (signature: Signature): ZType => power(binding(signature));

export function known(type: ZType): ZType {
  return type.kind === 'unknown' && type.value ? known(type.value) : type;
}

export function elementOf(type: ZType): ZType | undefined {
  const set = known(type);
  return set.kind === 'power' ? known(set.element) : undefined;
}

/** Of a schema, which is a set of bindings. */
export function signatureOf(type: ZType): Signature | undefined {
  const element = elementOf(type);
  return element?.kind === 'binding' ? element.signature : undefined;
}

export function someType(type: ZType, test: (part: ZType) => boolean): boolean {
  const t = known(type);
  const parts =
    t.kind === 'power'
      ? [t.element]
      : t.kind === 'product'
        ? t.items
        : t.kind === 'binding'
          ? [...t.signature.values()]
          : [];
  return test(t) || parts.some((part) => someType(part, test));
}

export function unify(left: ZType, right: ZType): boolean {
  const [a, b] = [known(left), known(right)];
  if (a === b) return true;
  if (a.kind === 'unknown') {
    if (someType(b, (part) => part === a)) return false;
    a.value = b;
    return true;
  }
  if (b.kind === 'unknown') return unify(b, a);
  switch (a.kind) {
    case 'power':
      return b.kind === 'power' && unify(a.element, b.element);
    case 'product':
      return (
        b.kind === 'product' &&
        a.items.length === b.items.length &&
        a.items.every((item, i) => unify(item, b.items[i]))
      );
    case 'binding':
      return (
        b.kind === 'binding' &&
        a.signature.size === b.signature.size &&
        [...a.signature].every(([name, type]) => b.signature.has(name) && unify(type, b.signature.get(name)!))
      );
    case 'formal':
      return b.kind === 'formal' && a.name === b.name;
    default:
      // Each of the others is one object.
      return false;
  }
}

export function instantiateType(type: ZType, actuals: ReadonlyMap<string, ZType>): ZType {
  const t = known(type);
  if (actuals.size === 0) return t;
  const inner = (part: ZType): ZType => instantiateType(part, actuals);
  switch (t.kind) {
    case 'formal':
      return actuals.get(t.name) ?? t;
    case 'power':
      return power(inner(t.element));
    case 'product':
      return product(...t.items.map(inner));
    case 'binding':
      return binding(new Map([...t.signature].map(([name, part]) => [name, inner(part)])));
    default:
      return t;
  }
}

export function showZType(type: ZType, nested = false): string {
  const t = known(type);
  switch (t.kind) {
    case 'integer':
      return 'ℤ';
    case 'truth':
      return 'a predicate';
    case 'unknown':
      return '?';
    case 'given':
    case 'formal':
      return showName(t.name);
    case 'power':
      return `ℙ ${showZType(t.element, true)}`;
    case 'product': {
      const text = t.items.map((item) => showZType(item, true)).join(' × ');
      return nested ? `(${text})` : text;
    }
    case 'binding':
      return `[${[...t.signature].map(([name, part]) => `${showName(name)}: ${showZType(part)}`).join('; ')}]`;
  }
}
