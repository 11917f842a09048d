// TLA+ is indented by its structure, so a deep formula runs off the page. Its deep parts become definitions.
import type { Operator } from '../formulas/context.js';
import { boundIn, freeIdentifiers, mapOperands } from '../syntax/inspect.js';
import { ref, type Identifier, type Tla } from '../syntax/tree.js';

const DEEPEST_COLUMN = 40;
const SMALLEST_PART = 20;

const sizeOf = (node: Tla): number => node.operands.reduce((sum, operand) => sum + sizeOf(operand), 1);

/** Roughly how much further right than the node its operand starts, once they are broken into lines. */
function offset(node: Tla, index: number): number {
  const operand = node.operands[index];
  switch (node.kind) {
    case 'binder': {
      const isBody = index === node.operands.length - 1;
      if (isBody && operand.kind === 'binder' && operand.form === node.form && node.form !== 'map') return 0;
      return node.form === 'LET' || !isBody ? 5 : 2;
    }
    case 'if':
      return index === 2 && operand.kind === 'if' ? 0 : 5;
    case 'prefix':
      return node.operator.length + 1;
    case 'infix':
      return 2 * index;
    case 'record':
    case 'records':
      return node.fields[index].length + 6;
    default:
      return 3;
  }
}

/** Changes the definitions in place. Those in `whole` are taken apart by TLC, which needs to see all of them. */
export function outlineDeepParts(operators: Map<Identifier, Operator>, whole: ReadonlySet<Identifier>): void {
  const outline = (owner: Identifier, parameters: readonly Identifier[], body: Tla): Operator => {
    const visit = (node: Tla, bound: readonly Identifier[], column: number): Tla => {
      const isOperand = node.kind !== 'binder' || node.form !== 'LAMBDA';
      if (column > DEEPEST_COLUMN && isOperand && sizeOf(node) >= SMALLEST_PART) {
        const captured = [...new Set(bound)].filter((name) => freeIdentifiers(node).has(name));
        const part = { hint: `${owner.hint}_part` };
        operators.set(part, outline(owner, captured, node));
        return ref(part, ...captured.map((name) => ref(name)));
      }
      return mapOperands(node, (operand, i) =>
        visit(operand, [...bound, ...boundIn(node, i)], column + offset(node, i)),
      );
    };
    return { parameters, body: visit(body, parameters, 0) };
  };
  for (const [identifier, { parameters, body }] of [...operators]) {
    if (!whole.has(identifier)) operators.set(identifier, outline(identifier, parameters, body));
  }
}
