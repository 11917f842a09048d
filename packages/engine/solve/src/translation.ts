import { Undecided, type Expr, type Valuation, type Value } from '@viab/ir';
import { FALSE } from './circuit/circuit.js';
import { clausesOf, type Cnf } from './circuit/clauses.js';
import type { Problem } from './contract.js';
import { definitionIn } from './encode/bounds.js';
import { Encoder } from './encode/encoder.js';
import { TooLarge } from './encode/terms.js';
import { Skolemiser, type Unknown } from './skolem.js';
import { breakSymmetry } from './symmetry.js';
import { declareUnknowns, someValue, type Free } from './unknowns.js';

/** A problem as clauses, and the way back from their solutions. */
export class Translation {
  readonly cnf: Cnf;
  /** The predicate, with witnesses in place of its outer existentials. */
  readonly conjuncts: readonly Expr[];
  /** Whether a solution of the clauses may be a place where the predicate is ill-defined. */
  isPartial = false;
  private readonly encoder: Encoder;
  private readonly unknowns: readonly Unknown[];
  private readonly free: readonly Free[];
  /** The free unknowns whose inputs fix the values of the problem's own. */
  private readonly deciding: readonly Free[];

  /** `poll` is called now and then, and may throw to end the work. */
  constructor(
    private readonly problem: Problem,
    isSymmetryBroken: boolean,
    poll: () => void,
  ) {
    const encoder = (this.encoder = new Encoder(problem.signature, poll));
    const { terms, pool, analysis } = encoder;
    const known = [...(problem.known ?? [])].filter(([name]) => analysis.reads(problem.predicate).has(name));
    for (const [name, value] of known) encoder.globals.set(name, terms.constant(pool.id(value)));

    const skolemiser = new Skolemiser(analysis);
    this.conjuncts = skolemiser.split(problem.predicate);
    const facts = new Map(problem.unknowns.map(({ name }): [string, Expr[]] => [name, []]));
    for (const conjunct of this.conjuncts)
      for (const name of analysis.reads(conjunct)) facts.get(name)?.push(conjunct);
    const own = problem.unknowns.map((variable) => ({ variable, facts: facts.get(variable.name)! }));
    this.unknowns = [...own, ...skolemiser.witnesses];

    try {
      this.free = declareUnknowns(encoder, this.unknowns);
      this.requireConjuncts();
      const free = this.free.map(({ term }) => term);
      if (isSymmetryBroken)
        breakSymmetry(
          encoder,
          free,
          this.conjuncts,
          known.map(([, value]) => value),
        );
    } catch (cause) {
      if (!(cause instanceof TooLarge)) throw cause;
      throw new Undecided(
        'the problem is too large for the solver',
        problem.predicate.span,
        'use smaller sets',
      );
    }
    this.cnf = clausesOf(encoder.circuit);

    const readsWitness = (e: Expr | undefined): boolean =>
      !!e && skolemiser.witnesses.some(({ variable }) => analysis.reads(e).has(variable.name));
    const restsOnWitness = own.some((unknown) =>
      unknown.facts.some((fact) => readsWitness(definitionIn(fact, unknown.variable.name))),
    );
    this.deciding = this.free.filter(({ name }) => restsOnWitness || facts.has(name));
  }

  get hasWitnesses(): boolean {
    return this.unknowns.length > this.problem.unknowns.length;
  }

  /** The known names, the unknowns and the witnesses. */
  valuation(inputs: Uint8Array): Valuation {
    const { circuit, terms, pool, globals } = this.encoder;
    const holds = circuit.evaluate(inputs);
    const values = new Map(this.problem.known);
    for (const {
      variable: { name, type },
    } of this.unknowns) {
      const id = terms.read(globals.get(name)!, holds);
      values.set(name, id === undefined ? someValue(this.encoder, type) : pool.values[id]);
    }
    return values;
  }

  /** The clause that forbids these values of the problem's unknowns, or with `exactly` just these inputs. */
  exclusion(inputs: Uint8Array, exactly: boolean): number[] {
    return (exactly ? this.free : this.deciding).flatMap(({ firstInput, inputCount }) =>
      Array.from({ length: inputCount }, (_, i) => (firstInput + i + 1) * (inputs[firstInput + i] ? -1 : 1)),
    );
  }

  /** For each variable of the clauses that says so, that an unknown is a value or holds it. */
  legend(): {
    readonly variable: number;
    readonly name: string;
    readonly relation: '=' | 'has';
    readonly value: Value;
  }[] {
    const { circuit, pool } = this.encoder;
    const numbers = new Map(circuit.inputs.map((node, i) => [node, i + 1]));
    return this.free.flatMap(({ name, term }) =>
      [...(term.form === 'cases' || term.form === 'members' ? term[term.form]! : [])].flatMap(
        ([id, literal]) =>
          numbers.has(literal)
            ? {
                variable: numbers.get(literal)!,
                name,
                relation: term.form === 'cases' ? ('=' as const) : ('has' as const),
                value: pool.values[id],
              }
            : [],
      ),
    );
  }

  /** A conjunct that is ill-defined rules nothing out, so that the reference evaluator gets to report it. */
  private requireConjuncts(): void {
    const { encoder } = this;
    const { circuit } = encoder;
    for (const conjunct of this.conjuncts) {
      const { value, fault } = encoder.isolated(() => encoder.holds(conjunct, undefined));
      this.isPartial ||= fault !== FALSE;
      circuit.require(circuit.or(value, fault));
      if (circuit.roots.at(-1) === FALSE) return;
    }
  }
}
