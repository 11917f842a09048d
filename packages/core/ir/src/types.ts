export type Type =
  | { readonly kind: 'integer' }
  | { readonly kind: 'boolean' }
  | { readonly kind: 'string' }
  /** An enumerated or deferred set of `Model.sets`. */
  | { readonly kind: 'given'; readonly name: string }
  /** A sum type of `Model.freeTypes`. */
  | { readonly kind: 'free'; readonly name: string }
  | SetType
  | PairType
  | RecordType;

export interface SetType {
  readonly kind: 'set';
  readonly element: Type;
}

export interface PairType {
  readonly kind: 'pair';
  readonly left: Type;
  readonly right: Type;
}

export interface RecordType {
  readonly kind: 'record';
  /** At least one, sorted by name. */
  readonly fields: readonly Field[];
}

export interface Field {
  readonly name: string;
  readonly type: Type;
}

export const INTEGER: Type = { kind: 'integer' };
export const BOOLEAN: Type = { kind: 'boolean' };
export const STRING: Type = { kind: 'string' };

export const givenType = (name: string): Type => ({ kind: 'given', name });
export const freeType = (name: string): Type => ({ kind: 'free', name });
export const setType = (element: Type): SetType => ({ kind: 'set', element });
export const pairType = (left: Type, right: Type): PairType => ({ kind: 'pair', left, right });
export const relationType = (from: Type, to: Type): SetType => setType(pairType(from, to));
export const sequenceType = (item: Type): SetType => relationType(INTEGER, item);

export function recordType(fields: readonly Field[]): RecordType {
  return { kind: 'record', fields: fields.map(({ name, type }) => ({ name, type })).sort(byName) };
}

export function byName(a: { readonly name: string }, b: { readonly name: string }): number {
  return a.name < b.name ? -1 : a.name > b.name ? 1 : 0;
}

/** The type in B notation; two types are the same exactly when their texts are. */
export function showType(type: Type): string {
  switch (type.kind) {
    case 'integer':
      return 'INTEGER';
    case 'boolean':
      return 'BOOL';
    case 'string':
      return 'STRING';
    case 'given':
    case 'free':
      return type.name;
    case 'set':
      return `POW(${showType(type.element)})`;
    case 'pair':
      return `${showType(type.left)}*${type.right.kind === 'pair' ? `(${showType(type.right)})` : showType(type.right)}`;
    case 'record':
      return `struct(${type.fields.map((field) => `${field.name}:${showType(field.type)}`).join(',')})`;
  }
}

export function sameType(a: Type, b: Type): boolean {
  return a === b || (a.kind === b.kind && showType(a) === showType(b));
}

/** Narrows a type that the typing rules guarantee to be of this kind. */
export function expectType<K extends Type['kind']>(type: Type, kind: K): Extract<Type, { kind: K }> {
  if (type.kind !== kind) throw new Error(`expected a ${kind} type, found ${showType(type)}`);
  return type as Extract<Type, { kind: K }>;
}

export const elementType = (set: Type): Type => expectType(set, 'set').element;

/** The two sides of a relation's type. */
export const sidesOf = (relation: Type): PairType => expectType(elementType(relation), 'pair');

export const isRelationType = (type: Type): boolean => type.kind === 'set' && type.element.kind === 'pair';
