// Turns a control-flow graph into one substitution. A block with one way in is written in place. The others follow
// in an order in which every backward jump goes to the head of a loop, and a local variable says which comes next.
import { INTEGER, build, type Expr, type Substitution } from '@viab/ir';
import type { Names } from './names.js';

export interface Block<K> {
  /** Where control may go next; `undefined` leaves the graph. */
  readonly exits: readonly (K | undefined)[];
  /** Its code, given the code for each exit. */
  assemble(continuations: readonly Substitution[]): Substitution;
}

/** Keeps the nesting of a long chain of blocks within what the stack can take. */
const MAX_NESTING = 40;

type Item<K> =
  | { readonly join: K; readonly isTested: boolean }
  | { readonly entries: readonly K[]; readonly body: readonly Item<K>[] };

export function structure<K extends object>(
  entry: Block<K>,
  expand: (key: K) => Block<K>,
  names: Names,
): Substitution {
  const blocks = new Map<K, { block: Block<K>; depth: number }>();
  const joins = new Set<K>();
  const discover = ({ exits }: Block<K>, depth: number): void => {
    for (const key of exits) {
      if (key && (blocks.has(key) || depth === MAX_NESTING)) joins.add(key);
      if (key && !blocks.has(key))
        blocks.set(key, { block: expand(key), depth: (depth + 1) % (MAX_NESTING + 1) });
    }
  };
  discover(entry, 0);
  for (const { block, depth } of blocks.values()) discover(block, depth);

  const blockOf = (key: K): Block<K> => blocks.get(key)!.block;
  const reached = ({ exits }: Block<K>): (K | undefined)[] =>
    exits.flatMap((key) => (!key || joins.has(key) ? [key] : reached(blockOf(key))));
  const successors = new Map([...joins].map((key) => [key, reached(blockOf(key))]));
  const items = arrange(
    [...blocks.keys()].filter((key) => joins.has(key)),
    new Set(reached(entry)),
    successors,
  );

  const numbers = new Map([...joins].map((key, i) => [key, build.integer(i + 1)]));
  const next = items.some((item) => !('join' in item) || item.isTested)
    ? names.temporary('goto', INTEGER)
    : undefined;
  const isNext = (key: K): Expr => build.equal(build.name(next!), numbers.get(key)!);
  const jump = (key: K | undefined): Substitution => {
    if (key && !joins.has(key)) return emit(blockOf(key));
    return next ? build.assign(next, key ? numbers.get(key)! : build.integer(0)) : build.skip();
  };
  const emit = (block: Block<K>): Substitution => block.assemble(block.exits.map(jump));
  const emitItem = (item: Item<K>): Substitution => {
    if ('join' in item)
      return item.isTested
        ? build.ifThen(isNext(item.join), emit(blockOf(item.join)))
        : emit(blockOf(item.join));
    const body = build.sequential(item.body.map(emitItem));
    return {
      kind: 'while',
      condition: build.or(item.entries.map(isNext)),
      body,
      invariant: build.TRUE,
      span: body.span,
    };
  };
  return build.locals(next ? [next] : [], build.sequential([emit(entry), ...items.map(emitItem)]));
}

/** Orders the joins. `pending` holds where control may be heading, and is kept up to date. */
function arrange<K>(
  keys: readonly K[],
  pending: Set<K | undefined>,
  successors: ReadonlyMap<K, readonly (K | undefined)[]>,
  head?: K,
): Item<K>[] {
  const members = new Set(keys);
  const edges = (key: K): K[] =>
    successors.get(key)!.filter((to): to is K => to !== head && members.has(to!));
  return components(keys, edges).map((component) => {
    const [first] = component;
    const isLoop = component.length > 1 || edges(first).includes(first);
    const entries = component.filter((key) => pending.has(key));
    const isTested = pending.size > 1;
    const body = isLoop && arrange(component, new Set(entries), successors, entries[0]);
    for (const key of component) for (const to of successors.get(key)!) pending.add(to);
    for (const key of component) if (key !== head || !successors.get(key)!.includes(key)) pending.delete(key);
    return body ? { entries, body } : { join: first, isTested };
  });
}

/** The strongly connected components, each before those that it leads to. */
function components<K>(keys: readonly K[], edges: (key: K) => readonly K[]): K[][] {
  const found: K[][] = [];
  const stack: K[] = [];
  const lowest = new Map<K, number>();
  const visit = (key: K): number => {
    if (lowest.has(key)) return lowest.get(key)!;
    const place = stack.push(key) - 1;
    lowest.set(key, place);
    const low = Math.min(place, ...edges(key).map(visit));
    lowest.set(key, low);
    if (low === place) {
      found.push(stack.splice(place));
      for (const member of found.at(-1)!) lowest.set(member, Infinity);
    }
    return lowest.get(key)!;
  };
  keys.forEach(visit);
  return found.reverse();
}
