import { Analysis } from '@viab/analysis';
import {
  Undecided,
  build,
  elementType,
  excerpt,
  expectType,
  freeNames,
  instantiate,
  type Expr,
  type ExprOf,
  type Type,
} from '@viab/ir';
import { Evaluator, type Signature } from '@viab/values';
import { Circuit, FALSE, TRUE, type Literal } from '../circuit/circuit.js';
import { binderTerm, quantify } from './binders.js';
import { Integers } from './integers.js';
import { operatorTerm, splitCases } from './operators.js';
import type { Pool } from './pool.js';
import { operatorTruth } from './predicates.js';
import { unite } from './relations.js';
import { bind, lookUp, type Guarded, type Scope } from './scope.js';
import { sequenceOf } from './sequences.js';
import { Terms, TooLarge, type Table, type Term } from './terms.js';

const DEEPEST_CALL = 300;
const MOST_GATES = 5_000_000;
const STEPS_BETWEEN_POLLS = 1 << 12;

export const fieldNames = (type: Type): string[] | undefined =>
  type.kind === 'record' ? type.fields.map(({ name }) => name) : undefined;

/** Turns formulas into a circuit. What depends on no input is thereby simply evaluated. */
export class Encoder {
  readonly circuit: Circuit;
  readonly terms: Terms;
  readonly pool: Pool;
  readonly integers: Integers;
  readonly analysis: Analysis;
  readonly evaluator: Evaluator;
  /** The unknowns and the known names. */
  readonly globals = new Map<string, Term>();
  /** How many cases the enclosing quantifiers over sets have in all. */
  setCases = 1;

  /** The conditions under which what has been encoded so far is ill-defined. */
  private faults: Literal[] = [];
  private readonly memos = new Map<
    Expr,
    { locals: string[]; results: Map<string, Guarded<Term | Literal>> }
  >();
  private readonly inlined = new WeakMap<Expr, Expr>();
  private callDepth = 0;
  private steps = 0;

  /** `poll` is called now and then, and may throw to end the work. */
  constructor(
    { sets, freeTypes, definitions }: Signature,
    private readonly poll: () => void,
  ) {
    this.circuit = new Circuit((size) => {
      poll();
      if (size > MOST_GATES) throw new TooLarge();
    });
    this.terms = new Terms(this.circuit);
    this.pool = this.terms.pool;
    this.integers = new Integers(this.terms);
    this.analysis = new Analysis(build.model({ name: '', sets, freeTypes, definitions }));
    this.evaluator = new Evaluator(this.analysis.model);
  }

  holds(e: Expr, scope: Scope): Literal {
    if (e.kind === 'boolean') return e.value ? TRUE : FALSE;
    if (e.kind === 'name') return this.terms.truth(this.term(e, scope));
    return this.circuit.simplify(this.remembered(e, scope) as Literal);
  }

  term(e: Expr, scope: Scope): Term {
    if (e.kind === 'name') {
      const binding = lookUp(scope, e.name);
      if (binding) this.failIf(binding.fault);
      return binding?.value ?? this.globals.get(e.name) ?? this.cannot(e, 'has no value here');
    }
    if (e.type.kind === 'boolean') return this.terms.ofTruth(this.holds(e, scope));
    return this.remembered(e, scope) as Term;
  }

  members(e: Expr, scope: Scope): Table {
    return this.terms.members(this.term(e, scope));
  }

  failIf(condition: Literal): void {
    if (condition !== FALSE) this.faults.push(condition);
  }

  /** Keeps the faults of some work apart from those around it. */
  isolated<T>(work: () => T): Guarded<T> {
    const outer = this.faults;
    this.faults = [];
    try {
      const value = work();
      return { value, fault: this.faults.length === 0 ? FALSE : this.circuit.any(this.faults) };
    } finally {
      this.faults = outer;
    }
  }

  /** Does work that is needed only where all the conditions hold. */
  under<T>(conditions: readonly Literal[], work: () => T): T {
    const { value, fault } = this.isolated(work);
    if (fault !== FALSE) this.failIf(this.circuit.all([...conditions, fault]));
    return value;
  }

  /** A call or `let` with its arguments put in; anything else as it is. */
  inline(e: Expr): Expr {
    if (e.kind === 'call') return this.analysis.resolve(e);
    if (e.kind !== 'let') return e;
    if (!this.inlined.has(e)) this.inlined.set(e, instantiate([e.variable], [e.value], e.body));
    return this.inlined.get(e)!;
  }

  /** Enters a definition, which may recur without end where its test depends on an input. */
  deeper<T>(call: Expr, work: () => T): T {
    if (this.callDepth === DEEPEST_CALL) this.cannot(call, 'recurs too deeply for the solver');
    this.callDepth++;
    try {
      return work();
    } finally {
      this.callDepth--;
    }
  }

  /** Counts a piece of work, so that the time limit holds also where no gate is made. */
  step(): void {
    if (++this.steps % STEPS_BETWEEN_POLLS === 0) this.poll();
  }

  cannot(e: Expr, problem: string, help?: string): never {
    throw new Undecided(
      `${e.span.end > 0 ? `\`${excerpt(e.span, 50)}\`` : 'a formula'} ${problem}`,
      e.span,
      help,
    );
  }

  /** A formula is encoded once for each value of its free variables, unless it reads all that are in scope. */
  private remembered(e: Expr, scope: Scope): Term | Literal {
    this.step();
    let memo = this.memos.get(e);
    if (!memo) {
      memo = { locals: [...freeNames(e)].filter((name) => !this.globals.has(name)), results: new Map() };
      this.memos.set(e, memo);
    }
    if (scope && memo.locals.length === scope.depth && e.kind !== 'set') return this.located(e, scope);
    return this.recall(memo.results, keyOf(memo.locals.map((name) => lookUp(scope, name))), e, scope);
  }

  private recall(
    results: Map<string, Guarded<Term | Literal>>,
    key: string,
    e: Expr,
    scope: Scope,
  ): Term | Literal {
    let result = results.get(key);
    if (!result) results.set(key, (result = this.isolated(() => this.located(e, scope))));
    this.failIf(result.fault);
    return result.value;
  }

  private located(e: Expr, scope: Scope): Term | Literal {
    try {
      return this.compute(e, scope);
    } catch (cause) {
      if (cause instanceof TooLarge) this.cannot(e, 'is too large for the solver', 'use smaller sets');
      throw cause;
    }
  }

  private either(e: Expr, scope: Scope): Term | Literal {
    return e.type.kind === 'boolean' ? this.holds(e, scope) : this.term(e, scope);
  }

  /** A literal for a predicate, and a term for anything else. */
  private compute(e: Expr, scope: Scope): Term | Literal {
    const isPredicate = e.type.kind === 'boolean';
    switch (e.kind) {
      case 'if':
        return this.conditional(e, scope);
      case 'let':
        if (this.analysis.isHuge(e.value)) return this.either(this.inline(e), scope);
        return this.either(e.body, bind(scope, e.variable.name, this.term(e.value, scope)));
      case 'call':
        return this.call(e, scope);
      case 'binder':
        return isPredicate ? quantify(this, e, scope) : binderTerm(this, e, scope);
    }
    const truth = isPredicate && e.kind === 'operator' ? operatorTruth(this, e, scope) : undefined;
    if (truth !== undefined) return truth;
    const term = this.data(e, scope);
    return isPredicate ? this.terms.truth(term) : term;
  }

  private data(e: Expr, scope: Scope): Term {
    const { terms } = this;
    const each = (args: readonly Expr[]): Term[] => args.map((arg) => this.term(arg, scope));
    switch (e.kind) {
      case 'operator':
        return operatorTerm(this, e, scope);
      case 'set':
        return terms.ofMembers(
          unite(
            terms,
            each(e.args).map((item) => terms.cases(item)),
          ),
        );
      case 'sequence':
        return sequenceOf(terms, each(e.args));
      case 'record':
        return terms.ofParts(each(e.args), fieldNames(e.type));
      case 'field': {
        const { fields } = expectType(e.record.type, 'record');
        return terms.parts(this.term(e.record, scope), fields.length)[
          fields.findIndex(({ name }) => name === e.field)
        ];
      }
      case 'carrier':
        if (this.evaluator.cardinality(elementType(e.type)) === Infinity) this.cannot(e, 'is infinite');
        return splitCases(this, e, scope);
      case 'next':
      case 'external':
        return this.cannot(e, 'has no meaning for the solver');
      default:
        return splitCases(this, e, scope);
    }
  }

  private conditional(e: ExprOf<'if'>, scope: Scope): Term | Literal {
    const condition = this.holds(e.condition, scope);
    if (Math.abs(condition) === TRUE) return this.either(condition === TRUE ? e.then : e.else, scope);
    const then = this.under([condition], () => this.either(e.then, scope));
    const otherwise = this.under([-condition], () => this.either(e.else, scope));
    return typeof then === 'number'
      ? this.circuit.choose(condition, then, otherwise as Literal)
      : this.terms.choose(condition, then, otherwise as Term);
  }

  private call(e: ExprOf<'call'>, scope: Scope): Term | Literal {
    const { definitions } = this.analysis;
    const isRecursive = definitions.isRecursive(e.name);
    if (!isRecursive && e.args.some((arg) => this.analysis.isHuge(arg)))
      return this.either(definitions.unfold(e), scope);
    const { parameters, body } = definitions.get(e.name);
    const args = e.args.map((arg) => this.isolated(() => this.term(arg, scope)));
    if (isRecursive) args.forEach(({ fault }) => this.failIf(fault));
    const inner = args.reduce<Scope>(
      (outer, arg, i) => bind(outer, parameters[i].name, arg.value, arg.fault),
      undefined,
    );
    // A nameless binding makes the scope deeper than the body's free variables, so that the body is remembered.
    return this.deeper(e, () => this.either(body, inner && bind(inner, '', inner.value)));
  }
}

function keyOf(bindings: readonly Scope[]): string {
  let key = '';
  for (const binding of bindings) key += binding ? `${binding.value.serial}:${binding.fault},` : ',';
  return key;
}
