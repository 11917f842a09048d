// Finds a cycle that meets a positive combination of `GF p` and `FG p`. Büchi acceptance and weak and strong fairness
// are all of this form, so none of them grows the automaton.
import { Subgraph } from './components.js';
import type { Product } from './product.js';
import type { Path } from './runs.js';

type ArcTest = (node: number, arc: number) => boolean;

/** `often`: some arc of the cycle passes the test. `stays`: all of them do. */
type Mark = { readonly kind: 'often' | 'stays'; readonly test: ArcTest };
export type Condition = Mark | { readonly kind: 'and' | 'or'; readonly operands: readonly Condition[] };

const isMark = (condition: Condition): condition is Mark =>
  condition.kind === 'often' || condition.kind === 'stays';
const partsOf = (condition: Condition, kind: 'and' | 'or'): readonly Condition[] =>
  !isMark(condition) && condition.kind === kind
    ? condition.operands.flatMap((operand) => partsOf(operand, kind))
    : [condition];

/** The condition with the marks put in whose truth is known. */
function simplify(condition: Condition, truthOf: (mark: Mark) => boolean | undefined): Condition | boolean {
  if (isMark(condition)) return truthOf(condition) ?? condition;
  const decisive = condition.kind === 'or';
  // This runs for each component, and most are single nodes on which nothing is left open.
  let open: Condition[] | undefined;
  for (let i = 0; i < condition.operands.length; i++) {
    const simple = simplify(condition.operands[i], truthOf);
    if (simple === decisive) return decisive;
    if (typeof simple !== 'boolean') (open ??= []).push(simple);
  }
  if (!open) return !decisive;
  return open.length === 1 ? open[0] : { kind: condition.kind, operands: open };
}

/** The `often` marks that make the condition true, if it is. */
function evidence(condition: Condition, holds: (mark: Mark) => boolean): Mark[] | undefined {
  if (isMark(condition))
    return holds(condition) ? (condition.kind === 'often' ? [condition] : []) : undefined;
  const each = condition.operands.map((operand) => evidence(operand, holds));
  if (condition.kind === 'or')
    return each.filter((marks) => marks !== undefined).sort((a, b) => a.length - b.length)[0];
  return each.every((marks) => marks !== undefined) ? each.flat() : undefined;
}

/** A `stays` mark on which a false condition depends. */
function obstacle(condition: Condition, holds: (mark: Mark) => boolean): Mark {
  return isMark(condition)
    ? condition
    : obstacle(
        condition.operands.find((operand) => !evidence(operand, holds))!,
        holds,
      );
}

/** A lasso whose loop meets the condition, and is as near to the start as any. */
export function findLasso(product: Product, condition: Condition): Path | undefined {
  const part = new Subgraph(product.size, product.offsets.data, product.targets.data);
  let nearest = product.size;
  let cycle: number[] | undefined;

  function search(nodes: Int32Array, wanted: Condition, depth: number): void {
    for (const component of part.components(nodes)) examine(component, wanted, depth);
  }

  function examine(nodes: Int32Array, wanted: Condition, depth: number): void {
    const entry = nodes.reduce((a, b) => Math.min(a, b));
    if (entry >= nearest) return;
    part.focus(nodes);
    // What is left are `often` marks that the whole component has, and `stays` marks that only a part of it can have.
    const rest = simplify(wanted, ({ kind, test }) => {
      const isOften = kind === 'often';
      return part.someArc(nodes, test, isOften) ? undefined : !isOften;
    });
    if (rest === false) return;
    const holds = (mark: Mark): boolean => mark.kind === 'often';
    const marks = rest === true ? [] : evidence(rest, holds);
    if (marks) {
      nearest = entry;
      cycle = cycleThrough(part, entry, marks);
      return;
    }
    for (const option of partsOf(rest as Condition, 'or')) {
      const forced = partsOf(option, 'and').filter((operand): operand is Mark => operand.kind === 'stays');
      const tried = forced.length > 0 ? forced : [obstacle(option, holds)];
      searchWithin(nodes, tried, option, depth + 1);
      const otherwise =
        forced.length === 0 && simplify(option, (mark) => (mark === tried[0] ? false : undefined));
      if (otherwise) examine(nodes, otherwise as Condition, depth);
    }
  }

  /** Searches what is left of a component without the arcs that break these marks. */
  function searchWithin(nodes: Int32Array, marks: readonly Mark[], wanted: Condition, depth: number): void {
    const { bans, offsets } = part;
    part.focus(nodes);
    for (const { test } of marks) {
      for (const node of nodes) {
        for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
          if (part.has(arc) && !test(node, arc)) bans[arc] = depth;
      }
    }
    search(nodes, wanted, depth);
    for (const node of nodes) {
      for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) if (bans[arc] === depth) bans[arc] = 0;
    }
  }

  search(
    new Int32Array(product.size).map((_, node) => node),
    condition,
    0,
  );
  if (!cycle) return undefined;
  const path = product.pathTo(
    nearest,
    cycle.map((arc) => product.edges.data[arc]),
  );
  return { ...path, loop: path.edges.length - cycle.length };
}

/** The arcs of a short cycle that has every mark: on to the nearest one that is missing, and at last back. */
function cycleThrough(part: Subgraph, entry: number, marks: readonly Mark[]): number[] {
  const arcs: number[] = [];
  let missing = marks;
  let at = entry;
  while (missing.length > 0 || at !== entry || arcs.length === 0) {
    const closes: ArcTest = (_, arc) => part.targets[arc] === entry;
    const helps: ArcTest = (node, arc) => missing.some(({ test }) => test(node, arc));
    for (const { node, arc } of part.wayTo(at, missing.length > 0 ? helps : closes)) {
      arcs.push(arc);
      missing = missing.filter(({ test }) => !test(node, arc));
      at = part.targets[arc];
    }
  }
  return arcs;
}
