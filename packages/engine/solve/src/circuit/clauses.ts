import { FALSE, TRUE, type Circuit, type Literal } from './circuit.js';

/** Clauses as DIMACS numbers them. The first variables are the circuit's inputs, in order. */
export interface Cnf {
  readonly variables: number;
  readonly inputs: number;
  readonly clauses: readonly (readonly number[])[];
}

/** A conjunction within a clause is multiplied out only if the rest of the clause is this short. */
const LONGEST_PREFIX = 3;

const slot = (literal: Literal): number => (literal > 0 ? 2 * literal : 1 - 2 * literal);

/**
 * Each gate is defined only in the directions in which it is used (Plaisted and Greenbaum), and a gate that is
 * used once gets no variable where that can be avoided.
 */
export function clausesOf(circuit: Circuit): Cnf {
  const { operands, twins, inputs } = circuit;
  const form = (literal: Literal): Literal =>
    !twins.has(Math.abs(literal))
      ? literal
      : form(literal > 0 ? operands[literal]![0] : -operands[-literal]![1]);
  const partsOf = (literal: Literal): Literal[] =>
    operands[Math.abs(literal)]?.map((operand) => form(literal > 0 ? operand : -operand)) ?? [];

  const roots = circuit.roots.map(form);
  const uses = new Int32Array(2 * operands.length);
  for (const waiting = [...roots]; waiting.length > 0;) {
    const literal = waiting.pop()!;
    if (uses[slot(literal)]++ === 0) for (const part of partsOf(literal)) waiting.push(part);
  }
  const isPrivateGate = (literal: Literal): boolean =>
    uses[slot(literal)] === 1 && uses[slot(-literal)] === 0 && operands[Math.abs(literal)] !== undefined;

  const clauses: number[][] = [];
  const numbers = new Int32Array(operands.length);
  const defined = new Uint8Array(2 * operands.length);
  let variables = 0;
  for (const node of inputs) numbers[node] = ++variables;
  /** Each says that the literal holds, unless one of the prefix does. */
  const tasks = roots.map((root): [prefix: number[], literal: Literal] => [[], root]);

  function numberOf(literal: Literal): number {
    const node = Math.abs(literal);
    const number = Math.sign(literal) * (numbers[node] ||= ++variables);
    if (operands[node] && !defined[slot(literal)]) {
      defined[slot(literal)] = 1;
      tasks.push([[-number], literal]);
    }
    return number;
  }

  function disjoin(prefix: readonly number[], literals: Literal[]): void {
    const flat: Literal[] = [];
    for (const literal of literals) {
      if (literal < 0 && isPrivateGate(literal)) for (const part of partsOf(literal)) literals.push(part);
      else flat.push(literal);
    }
    const isShort = prefix.length + flat.length <= LONGEST_PREFIX + 1;
    const conjunctions = isShort ? flat.filter(isPrivateGate) : [];
    const spread = conjunctions.length === 1 ? conjunctions[0] : undefined;
    const clause = [...prefix, ...flat.filter((literal) => literal !== spread).map(numberOf)];
    if (spread === undefined) clauses.push(clause);
    else tasks.push([clause, spread]);
  }

  const asserted = new Uint8Array(2 * operands.length);
  for (const [prefix, literal] of tasks) {
    if (literal === TRUE || (prefix.length === 0 && asserted[slot(literal)])) continue;
    if (prefix.length === 0) asserted[slot(literal)] = 1;
    if (literal === FALSE) return { variables: inputs.length, inputs: inputs.length, clauses: [[]] };
    if (!operands[Math.abs(literal)]) disjoin(prefix, [literal]);
    else if (literal < 0) disjoin(prefix, partsOf(literal));
    else {
      for (const part of partsOf(literal)) {
        const isShared =
          !isPrivateGate(part) && (prefix.length > 0 || uses[slot(part)] + uses[slot(-part)] > 1);
        if (isShared) disjoin(prefix, [part]);
        else tasks.push([prefix, part]);
      }
    }
  }
  return { variables, inputs: inputs.length, clauses };
}

export function dimacsOf({ variables, clauses }: Cnf): string {
  const lines = clauses.map((clause) => (clause.length > 0 ? `${clause.join(' ')} 0\n` : '0\n'));
  return `p cnf ${variables} ${clauses.length}\n${lines.join('')}`;
}
