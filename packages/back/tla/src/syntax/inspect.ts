import { isInfix, type Identifier, type Tla } from './tree.js';

const NONE: ReadonlySet<Identifier> = new Set();
const freeCache = new WeakMap<Tla, ReadonlySet<Identifier>>();

/** The names that the node binds in its operand at `index`. */
export const boundIn = (node: Tla, index: number): readonly Identifier[] =>
  node.kind === 'binder' && index === node.operands.length - 1 ? node.patterns.flat() : [];

/** What the formula names and does not bind, in order of appearance. */
export function freeIdentifiers(node: Tla): ReadonlySet<Identifier> {
  if (node.operands.length === 0) return node.kind === 'name' ? new Set([node.identifier]) : NONE;
  if (!freeCache.has(node)) {
    const found = new Set(node.kind === 'name' ? [node.identifier] : []);
    node.operands.forEach((operand, i) => {
      const bound = boundIn(node, i);
      const isLeaf = operand.kind === 'name' && operand.operands.length === 0;
      for (const name of isLeaf ? [operand.identifier] : freeIdentifiers(operand)) {
        if (!bound.includes(name)) found.add(name);
      }
    });
    freeCache.set(node, found);
  }
  return freeCache.get(node)!;
}

/** The very same node if no operand changes. */
export function mapOperands(node: Tla, change: (operand: Tla, index: number) => Tla): Tla {
  const operands = node.operands.map(change);
  return operands.every((operand, i) => operand === node.operands[i]) ? node : { ...node, operands };
}

export const mentions = (node: Tla, identifiers: readonly Identifier[]): boolean =>
  identifiers.some((identifier) => freeIdentifiers(node).has(identifier));

export const somePart = (node: Tla, test: (part: Tla) => boolean): boolean =>
  test(node) || node.operands.some((operand) => somePart(operand, test));

const serials = new WeakMap<Identifier, number>();
let serialCount = 0;

/** Equal for formulas that differ at most in their bound names. */
export function keyOf(node: Tla, bound: readonly Identifier[] = []): string {
  const { operands, ...head } = node;
  if (node.kind === 'binder') {
    const inner = [...bound, ...node.patterns.flat()];
    const keys = operands.map((operand, i) => keyOf(operand, i === operands.length - 1 ? inner : bound));
    return `${node.form} ${node.patterns.map(({ length }) => length)}(${keys})`;
  }
  const keys = operands.map((operand) => keyOf(operand, bound));
  if (node.kind !== 'name') return `${Object.values(head)}(${keys})`;
  if (bound.includes(node.identifier)) return `@${bound.lastIndexOf(node.identifier)}`;
  if (!serials.has(node.identifier)) serials.set(node.identifier, serialCount++);
  return `#${serials.get(node.identifier)}(${keys})`;
}

export function same(a: Tla, b: Tla): boolean {
  return a === b || (a.kind === b.kind && a.operands.length === b.operands.length && keyOf(a) === keyOf(b));
}

const cannotFail = (node: Tla): boolean =>
  (isInfix(node, '=') && node.operands[0].kind === 'prime') ||
  (node.kind === 'prefix' && node.operator === 'UNCHANGED');

/** Whether TLC, whenever it evaluates the formula, evaluates a part that passes the test. */
export function surelyEvaluates(node: Tla, test: (part: Tla) => boolean): boolean {
  if (test(node)) return true;
  const inner = (operand: Tla): boolean => surelyEvaluates(operand, test);
  const [first, ...rest] = node.operands;
  switch (node.kind) {
    case 'name':
      return false;
    case 'junction': {
      const stop = node.operator === '/\\' ? node.operands.findIndex((operand) => !cannotFail(operand)) : 0;
      return node.operands.slice(0, stop < 0 ? undefined : stop + 1).some(inner);
    }
    case 'if':
      return inner(first) || rest.every(inner);
    case 'except':
      return inner(first) || inner(rest[0]);
    case 'binder':
      return node.form !== 'LAMBDA' && inner(node.form === 'LET' ? node.operands.at(-1)! : first);
    default:
      return isInfix(node, '=>') ? inner(first) : node.operands.some(inner);
  }
}

/** Whether repeating the formula costs no more than naming it. */
export function isCheap(node: Tla): boolean {
  if (node.kind === 'apply') return isCheap(node.operands[0]) && node.operands[1].kind === 'text';
  if (node.kind === 'field' || node.kind === 'prime') return isCheap(node.operands[0]);
  return node.operands.length === 0;
}
