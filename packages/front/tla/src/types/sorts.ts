// A sort says which TLA+ values an expression can have. Sorts are interned, so equal ones are the same object.

type Scalar = 'model' | 'boolean' | 'integer' | 'string';

/** A tuple of two or more parts has the keys 1, 2, …; a record has its field names, sorted. */
export type Key = bigint | string;

export type Shape =
  | { readonly kind: Scalar }
  | { readonly kind: 'set'; readonly element: Sort }
  | { readonly kind: 'function'; readonly key: Sort; readonly value: Sort }
  | { readonly kind: 'tuple' | 'record'; readonly keys: readonly Key[]; readonly parts: readonly Sort[] };

export type ShapeOf<K extends Shape['kind']> = Shape & { readonly kind: K };
export type Product = ShapeOf<'tuple' | 'record'>;

/** No value has two of the shapes, which is what gives each value one encoding. */
export interface Sort {
  readonly id: number;
  readonly shapes: readonly Shape[];
  readonly depth: number;
}

const KINDS: readonly Shape['kind'][] = [
  'model',
  'boolean',
  'integer',
  'string',
  'set',
  'function',
  'tuple',
  'record',
];

const interned = new Map<string, Sort>();
const joins = new Map<string, Sort>();

export const isProduct = (shape: Shape): shape is Product =>
  shape.kind === 'tuple' || shape.kind === 'record';

export function partsOf(shape: Shape): readonly Sort[] {
  if (shape.kind === 'set') return [shape.element];
  return shape.kind === 'function' ? [shape.key, shape.value] : isProduct(shape) ? shape.parts : [];
}

function withParts(shape: Shape, parts: readonly Sort[]): Shape {
  if (shape.kind === 'set') return { kind: 'set', element: parts[0] };
  if (shape.kind === 'function') return { kind: 'function', key: parts[0], value: parts[1] };
  return isProduct(shape) ? { ...shape, parts } : shape;
}

/** Shapes with one outline differ only in the sorts of their parts. It also gives their order in a sort. */
export function outline(shape: Shape): string {
  const kind = KINDS.indexOf(shape.kind);
  return isProduct(shape)
    ? `${kind}${String(shape.keys.length).padStart(6)} ${shape.keys.join()}`
    : `${kind}`;
}

function intern(shapes: readonly Shape[]): Sort {
  const key = shapes.map((shape) => `${outline(shape)}(${partsOf(shape).map(({ id }) => id)})`).join();
  let sort = interned.get(key);
  if (!sort) {
    const depth = Math.max(0, ...shapes.flatMap(partsOf).map((part) => part.depth + 1));
    interned.set(key, (sort = { id: interned.size, shapes, depth }));
  }
  return sort;
}

export const sortOf = (shape: Shape): Sort => intern([shape]);

/** Of the members of `{}`, and of formulas that have no value. */
export const NEVER = intern([]);
export const MODEL = sortOf({ kind: 'model' });
export const BOOLEAN = sortOf({ kind: 'boolean' });
export const INTEGER = sortOf({ kind: 'integer' });
export const STRING = sortOf({ kind: 'string' });

/** Every value. It holds data of unbounded depth; tuples and records are functions in it. */
export const ANY: Sort = (() => {
  const shapes = [MODEL, BOOLEAN, INTEGER, STRING].map((scalar) => scalar.shapes[0]);
  const any = { id: -1, shapes, depth: 0 };
  shapes.push({ kind: 'set', element: any }, { kind: 'function', key: any, value: any });
  return any;
})();

export const setOf = (element: Sort): Sort => sortOf({ kind: 'set', element });
export const functionOf = (key: Sort, value: Sort): Sort => sortOf({ kind: 'function', key, value });
export const sequenceOf = (item: Sort): Sort => functionOf(INTEGER, item);

export const tupleKeys = (length: number): Key[] => Array.from({ length }, (_, i) => BigInt(i + 1));

export const productOf = (keys: readonly Key[], parts: readonly Sort[]): Sort =>
  sortOf({ kind: typeof keys[0] === 'string' ? 'record' : 'tuple', keys, parts });

export const keySort = (product: Product): Sort => (product.kind === 'tuple' ? INTEGER : STRING);

export function shapeIn<K extends Shape['kind']>(sort: Sort, kind: K): ShapeOf<K> | undefined {
  return sort.shapes.find((shape): shape is ShapeOf<K> => shape.kind === kind);
}

export const isFunctional = (shape: Shape): shape is Product | ShapeOf<'function'> =>
  shape.kind === 'function' || isProduct(shape);

/** A tuple or a record is a function. */
export function generalise(shape: Product | ShapeOf<'function'>): ShapeOf<'function'> {
  return isProduct(shape) ? { kind: 'function', key: keySort(shape), value: joinAll(shape.parts) } : shape;
}

const joinShapes = (a: Shape, b: Shape): Shape =>
  withParts(
    a,
    partsOf(a).map((part, i) => join(part, partsOf(b)[i])),
  );

/** The least sort with the values of both. */
export function join(a: Sort, b: Sort): Sort {
  if (a === b || b === NEVER || a === ANY) return a;
  if (a === NEVER || b === ANY) return b;
  const key = `${a.id} ${b.id}`;
  let joined = joins.get(key);
  if (!joined) joins.set(key, (joined = merge([...a.shapes, ...b.shapes])));
  return joined;
}

export const joinAll = (sorts: readonly Sort[]): Sort => sorts.reduce(join, NEVER);

export const isWithin = (inner: Sort, outer: Sort): boolean => join(inner, outer) === outer;

function merge(shapes: readonly Shape[]): Sort {
  const keys = joinAll(shapes.map((shape) => (shape.kind === 'function' ? shape.key : NEVER)));
  const merged = new Map<string, Shape>();
  for (const given of shapes) {
    // Beside functions that could equal it, a tuple or record must be encoded as one of them.
    const shape = isProduct(given) && isWithin(keySort(given), keys) ? generalise(given) : given;
    const earlier = merged.get(outline(shape));
    merged.set(outline(shape), earlier ? joinShapes(earlier, shape) : shape);
  }
  return intern([...merged.keys()].sort().map((key) => merged.get(key)!));
}

function truncate(sort: Sort, depth: number): Sort {
  if (sort.depth <= depth) return sort;
  if (depth === 0) return ANY;
  return merge(
    sort.shapes.map((shape) =>
      withParts(
        shape,
        partsOf(shape).map((part) => truncate(part, depth - 1)),
      ),
    ),
  );
}

const DEEPEST = 9;
const KEPT_DEPTH = 2;

/** The sort of a variable, or of a part of a recursion, found by going round until it stops growing. */
export class Growing {
  sort = NEVER;
  private isRecursiveData = false;

  /** Whether it grew. */
  add(more: Sort): boolean {
    const before = this.sort;
    const joined = join(before, more);
    this.isRecursiveData ||= joined.depth > DEEPEST;
    this.sort = this.isRecursiveData ? truncate(joined, KEPT_DEPTH) : joined;
    return this.sort !== before;
  }
}

/** In words, for a message. */
export function describe(sort: Sort): string {
  const words = sort.shapes.map((shape) =>
    shape.kind === 'record'
      ? `a record with the fields ${shape.keys.join(', ')}`
      : ({ model: 'a model value', boolean: 'a Boolean', integer: 'an integer' }[shape.kind as string] ??
        `a ${shape.kind}`),
  );
  return [...new Set(words)].join(' or ');
}
