// TLC works out a constant definition once, and any other formula each time it is met. So a costly constant part
// of a formula that is evaluated many times becomes a definition.
import type { Operator } from '../formulas/context.js';
import { boundIn, freeIdentifiers, isCheap, keyOf, mapOperands, somePart } from '../syntax/inspect.js';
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
  if (node.kind === 'binder')
    return node.form !== 'LET' && !(node.form === 'function' && node.operands.every(isCheap));
  if (node.kind === 'infix') return node.operator === '@@';
  return node.kind === 'name'
    ? node.operands.length > 0
    : isText(node, 'Permutations') || (node.kind === 'set' && node.operands.length > LONG_LIST);
}

/** TLC evaluates a constant definition even if nothing needs it, and a loop that is never reached need not end. */
const isStatement = (node: Tla): boolean =>
  isText(node, 'Assert') || (node.kind === 'library' && node.text === 'While');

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
  const visit = (node: Tla, locals: readonly Identifier[], repeated: boolean): Tla => {
    if (node.operands.length === 0) return node;
    const isConstant = ![...freeIdentifiers(node)].some((name) => locals.includes(name) || varying.has(name));
    if (!isConstant || isLazy(node)) return within(node, locals, repeated);
    if (!somePart(node, isCostly) || somePart(node, isStatement)) return node;
    const key = keyOf(node);
    if (repeated && !hoisted.has(key)) {
      const identifier = { hint: hintFor(node) };
      hoisted.set(key, identifier);
      originals.set(identifier, { parameters: [], body: node });
    }
    return hoisted.has(key) ? ref(hoisted.get(key)!) : within(node, locals, false);
  };
  const within = (node: Tla, locals: readonly Identifier[], repeated: boolean): Tla =>
    mapOperands(node, (operand, i) => {
      const bound = boundIn(node, i);
      const isLoop = bound.length > 0 && node.kind === 'binder' && node.form !== 'LET';
      return visit(operand, bound.length > 0 ? [...locals, ...bound] : locals, repeated || isLoop);
    });

  // The first pass finds what to name, and the second uses those names everywhere.
  const originals = new Map(operators);
  for (const [identifier, { parameters, body }] of originals) {
    if (parameters.length === 0 && !varying.has(identifier)) hoisted.set(keyOf(body), identifier);
  }
  for (let pass = 0; pass < 2; pass++) {
    for (const [identifier, { parameters, body }] of originals) {
      const repeated = parameters.length > 0 || (varying.has(identifier) && !once.has(identifier));
      const changed = (repeated ? visit : within)(body, parameters, repeated);
      operators.set(identifier, { parameters, body: changed });
    }
  }
}
