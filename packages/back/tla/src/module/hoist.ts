// TLC works out a constant definition once, and any other formula each time it is met. So a costly constant part
// of a formula that is evaluated many times becomes a definition.
import type { Operator } from '../formulas/context.js';
import { freeIdentifiers, keyOf, somePart } from '../syntax/inspect.js';
import { isText, ref, type Identifier, type Tla } from '../syntax/tree.js';

const LONG_LIST = 16;
const CHEAP_HELPERS = new Set(['BDiv', 'BMod', 'BPower', 'BitAnd', 'BitOr', 'BitXor', 'Defined']);

/** The variables, and the definitions that depend on one. */
export function stateDependent(
  variables: readonly Identifier[],
  operators: ReadonlyMap<Identifier, Operator>,
): Set<Identifier> {
  const found = new Set(variables);
  for (let known = 0; found.size > known;) {
    known = found.size;
    for (const [identifier, { body }] of operators) {
      if ([...freeIdentifiers(body)].some((name) => found.has(name))) found.add(identifier);
    }
  }
  return found;
}

function isCostly(node: Tla): boolean {
  if (node.kind === 'library') return !CHEAP_HELPERS.has(node.text);
  if (node.kind === 'binder') return node.form !== 'LET';
  if (node.kind === 'infix') return node.operator === '@@';
  return node.kind === 'name'
    ? node.operands.length > 0
    : isText(node, 'Permutations') || (node.kind === 'set' && node.operands.length > LONG_LIST);
}

/** TLC keeps these as descriptions, and gains nothing from a name for them. */
const isLazy = (node: Tla): boolean =>
  node.kind === 'functions' || node.kind === 'records' || (node.kind === 'binder' && node.form === 'LAMBDA');

function hintFor(node: Tla): string {
  const [first] = node.operands;
  return node.kind === 'library' && node.operands.length === 1 && first.kind === 'name'
    ? `${node.text}_${first.identifier.hint}`
    : 'Constant';
}

/** Changes the definitions in place; those in `once` are evaluated only once as a whole. */
export function hoistConstants(
  operators: Map<Identifier, Operator>,
  varying: ReadonlySet<Identifier>,
  once: ReadonlySet<Identifier>,
): void {
  const hoisted = new Map<string, Identifier>();
  const visit = (node: Tla, locals: ReadonlySet<Identifier>, repeated: boolean): Tla => {
    const isConstant = (): boolean =>
      ![...freeIdentifiers(node)].some((name) => locals.has(name) || varying.has(name));
    if (repeated && !isLazy(node) && isConstant()) {
      if (!somePart(node, isCostly) || somePart(node, (part) => isText(part, 'Assert'))) return node;
      const key = keyOf(node);
      if (!hoisted.has(key)) {
        const identifier = { hint: hintFor(node) };
        hoisted.set(key, identifier);
        operators.set(identifier, { parameters: [], body: visit(node, new Set(), false) });
      }
      return ref(hoisted.get(key)!);
    }
    const operands = node.operands.map((operand, i) =>
      node.kind === 'binder' && i === node.operands.length - 1
        ? visit(operand, new Set([...locals, ...node.patterns.flat()]), repeated || node.form !== 'LET')
        : visit(operand, locals, repeated),
    );
    return { ...node, operands };
  };
  for (const [identifier, { parameters, body }] of [...operators]) {
    const repeated = parameters.length > 0 || (varying.has(identifier) && !once.has(identifier));
    operators.set(identifier, { parameters, body: visit(body, new Set(parameters), repeated) });
  }
}
