import { isInfix, type Identifier, type Tla } from './tree.js';

const freeCache = new WeakMap<Tla, ReadonlySet<Identifier>>();

/** What the formula names and does not bind, in order of appearance. */
export function freeIdentifiers(node: Tla): ReadonlySet<Identifier> {
  let found = freeCache.get(node);
  if (!found) {
    const bound = node.kind === 'binder' ? node.patterns.flat() : [];
    const inner = node.operands.flatMap((operand, i) => {
      const free = [...freeIdentifiers(operand)];
      return i === node.operands.length - 1 ? free.filter((identifier) => !bound.includes(identifier)) : free;
    });
    found = new Set(node.kind === 'name' ? [node.identifier, ...inner] : inner);
    freeCache.set(node, found);
  }
  return found;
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
