/** A node of the circuit; its negative is its negation. */
export type Literal = number;

export const TRUE: Literal = 1;
export const FALSE: Literal = -1;

const GATES_BETWEEN_POLLS = 1 << 12;

/** Conjunctions over inputs and their negations. Equal gates are one node, and constants are folded away. */
export class Circuit {
  /** By node; an input has none. */
  readonly operands: (readonly Literal[] | undefined)[] = [undefined, []];
  /** What must hold. */
  readonly roots: Literal[] = [];
  readonly inputs: Literal[] = [];
  /** The nodes made by `twin`. Their first operand is the form to assert, and their second the form to deny. */
  readonly twins = new Set<Literal>();
  /** By node: TRUE or FALSE where the roots fix it, and otherwise the node. */
  private readonly fixed: Literal[] = [0, TRUE];
  private readonly byHash = new Map<number, Literal>();

  /** `poll` is called now and then with the number of nodes, and may throw to end the work. */
  constructor(private readonly poll: (size: number) => void = () => {}) {}

  input(): Literal {
    const node = this.add(undefined);
    this.inputs.push(node);
    return node;
  }

  simplify(literal: Literal): Literal {
    return literal > 0 ? this.fixed[literal] : -this.fixed[-literal];
  }

  and(first: Literal, second: Literal): Literal {
    const a = this.simplify(first);
    const b = this.simplify(second);
    if (a === FALSE || b === FALSE || a === -b) return FALSE;
    if (a === TRUE || a === b) return b;
    if (b === TRUE) return a;
    return this.gate(Math.abs(a) < Math.abs(b) ? [a, b] : [b, a], false);
  }

  or(a: Literal, b: Literal): Literal {
    return -this.and(-a, -b);
  }

  all(literals: Iterable<Literal>): Literal {
    return this.conjoin(literals, 1);
  }

  any(literals: Iterable<Literal>): Literal {
    return -this.conjoin(literals, -1);
  }

  choose(condition: Literal, then: Literal, otherwise: Literal): Literal {
    if (then === otherwise) return then;
    const cases = this.or(this.and(condition, then), this.and(-condition, otherwise));
    if ([condition, then, otherwise].some((literal) => Math.abs(this.simplify(literal)) === TRUE)) {
      if (then === TRUE) return this.or(condition, otherwise);
      return otherwise === TRUE ? this.or(-condition, then) : cases;
    }
    return this.twin(this.and(this.or(-condition, then), this.or(condition, otherwise)), cases);
  }

  same(a: Literal, b: Literal): Literal {
    if (Math.abs(a) === Math.abs(b)) return a === b ? TRUE : FALSE;
    if (Math.abs(a) > Math.abs(b)) return this.same(b, a);
    return a < 0 ? -this.same(-a, b) : b < 0 ? -this.same(a, -b) : this.choose(a, b, -b);
  }

  /** One node for two equivalent formulas: the first makes good clauses when it is asserted, the second when denied. */
  twin(asserted: Literal, denied: Literal): Literal {
    for (const form of [asserted, denied]) {
      const known = this.simplify(form);
      if (Math.abs(known) === TRUE) return known;
    }
    return asserted === denied ? asserted : this.gate([asserted, denied], true);
  }

  /** Adds a root. Gates that are made from now on take it for granted. */
  require(literal: Literal): void {
    if (this.simplify(literal) === TRUE) return;
    this.roots.push(this.simplify(literal));
    for (const waiting = [literal]; waiting.length > 0;) {
      const next = waiting.pop()!;
      const known = this.simplify(next);
      if (known === FALSE) this.roots.push(FALSE);
      if (known !== next || next === TRUE) continue;
      const node = Math.abs(next);
      const operands = this.operands[node] ?? [];
      this.fixed[node] = next > 0 ? TRUE : FALSE;
      if (this.twins.has(node)) waiting.push(next > 0 ? operands[0] : -operands[1]);
      else if (next > 0) for (const operand of operands) waiting.push(operand);
    }
  }

  /** The truth of every literal, given that of the inputs in their order. */
  evaluate(inputs: ArrayLike<number>): (literal: Literal) => boolean {
    const truth = new Uint8Array(this.operands.length);
    const holds = (literal: Literal): boolean => (truth[Math.abs(literal)] === 1) === literal > 0;
    this.inputs.forEach((node, i) => (truth[node] = inputs[i]));
    this.operands.forEach((operands, node) => {
      if (operands) truth[node] = Number(operands.every(holds));
    });
    return holds;
  }

  private conjoin(literals: Iterable<Literal>, sign: number): Literal {
    const open: Literal[] = [];
    for (const given of literals) {
      const literal = sign * this.simplify(given);
      if (literal === FALSE) return FALSE;
      if (literal !== TRUE) open.push(literal);
    }
    if (open.length <= 2) return this.and(open[0] ?? TRUE, open[1] ?? TRUE);
    open.sort((a, b) => Math.abs(a) - Math.abs(b));
    let kept = 1;
    for (let i = 1; i < open.length; i++) {
      if (open[i] === -open[kept - 1]) return FALSE;
      if (open[i] !== open[kept - 1]) open[kept++] = open[i];
    }
    return kept === 1 ? open[0] : this.gate(open.slice(0, kept), false);
  }

  private gate(operands: readonly Literal[], isTwin: boolean): Literal {
    let hash = Number(isTwin);
    for (const operand of operands) hash = Math.imul(hash ^ (hash >>> 15) ^ operand, 0x9e3779b1) + 1;
    for (hash >>= 2; ; hash++) {
      const node = this.byHash.get(hash);
      if (node === undefined) break;
      const other = this.operands[node]!;
      const isSame = other.length === operands.length && other.every((literal, i) => literal === operands[i]);
      if (isSame && this.twins.has(node) === isTwin) return this.fixed[node];
    }
    const node = this.add(operands);
    this.byHash.set(hash, node);
    if (isTwin) this.twins.add(node);
    return node;
  }

  private add(operands: readonly Literal[] | undefined): Literal {
    const node = this.operands.push(operands) - 1;
    this.fixed.push(node);
    if (node % GATES_BETWEEN_POLLS === 0) this.poll(node);
    return node;
  }
}
