import type { Analysis } from '@viab/analysis';
import {
  warning,
  type Declaration,
  type Diagnostic,
  type Expr,
  type Model,
  type Span,
  type Type,
} from '@viab/ir';
import { Namer } from '@viab/pretty';
import { freeIdentifiers } from '../syntax/inspect.js';
import { FIELD_SPELLING } from '../syntax/spelling.js';
import { ref, string, type Identifier, type Tla } from '../syntax/tree.js';
import { ATOM, holds, join, narrowest, type Shape } from './shapes.js';
import { natural, term, type Term } from './terms.js';

export interface Operator {
  readonly parameters: readonly Identifier[];
  readonly body: Tla;
}

/** The field that holds the variant's name in a value of a free type. */
export const TAG = 'tag';

/**
 * What the translation of one model shares. The shape of a variable, parameter or payload must hold all that flows
 * into it, so the model is translated in rounds until no shape has to be widened.
 */
export class Context {
  readonly model: Model;
  /** The variables of the module: the constants that may have several values, and the model's own. */
  readonly variables: readonly Declaration[];
  /** The definitions of this round. */
  readonly operators = new Map<Identifier, Operator>();
  readonly warnings = new Map<string, Diagnostic>();
  private readonly identifiers = new Map<string, Identifier>();
  private readonly known = new Set<Identifier>();
  private readonly variableIdentifiers: ReadonlySet<Identifier>;
  private readonly fixedIdentifiers: ReadonlySet<Identifier>;
  private readonly shapes = new Map<string, Shape>();
  private readonly started = new Set<Identifier>();
  private readonly fields = new Namer<string>(FIELD_SPELLING);
  private widened = false;

  constructor(
    readonly analysis: Analysis,
    /** The constants that have one value, which are definitions in TLA+. */
    readonly fixed: ReadonlyMap<string, Expr>,
    /** The given sets whose elements are model values. Those of the others are strings. */
    readonly modelValueSets: ReadonlySet<string>,
    readonly translate: (e: Expr, scope: Scope) => Term,
  ) {
    this.model = analysis.model;
    this.variables = [
      ...this.model.constants.filter(({ name }) => !fixed.has(name)),
      ...this.model.variables,
    ];
    this.variableIdentifiers = new Set(this.variables.map(({ name }) => this.global(name)));
    this.fixedIdentifiers = new Set([...fixed.keys()].map((name) => this.global(name)));
  }

  untilStable<T>(round: (scope: Scope) => T): T {
    for (;;) {
      this.widened = false;
      for (const state of [this.operators, this.started, this.warnings]) state.clear();
      const result = round(new Scope(this));
      if (!this.widened) return result;
    }
  }

  /** The same identifier for the same key, in every round. */
  identifier(key: string, hint: string): Identifier {
    if (!this.identifiers.has(key)) {
      const identifier = { hint };
      this.identifiers.set(key, identifier);
      this.known.add(identifier);
    }
    return this.identifiers.get(key)!;
  }

  /** For a name of the model. Those that begin with `VIAB_` would read back with a meaning of their own. */
  global(name: string): Identifier {
    return this.identifier(`global ${name}`, name.replace(/^VIAB_/, 'viab_'));
  }

  /** TLC takes `a_…` for a model value of type `a`, and will not compare those of different types. */
  modelValue(name: string): Identifier {
    return this.identifier(`global ${name}`, name.replace(/^(.)[^\p{L}\p{N}]+/u, '$1'));
  }

  /** As opposed to bound. */
  isGlobal(identifier: Identifier): boolean {
    return this.started.has(identifier) || this.known.has(identifier);
  }

  isVariable(identifier: Identifier): boolean {
    return this.variableIdentifiers.has(identifier);
  }

  readsState(node: Tla): boolean {
    const reached = new Set(freeIdentifiers(node));
    for (const name of reached) {
      const body = this.operators.get(name)?.body;
      for (const further of body ? freeIdentifiers(body) : []) reached.add(further);
    }
    return [...reached].some((name) => this.isVariable(name));
  }

  isFixed(identifier: Identifier): boolean {
    return this.fixedIdentifiers.has(identifier);
  }

  element(setName: string, index: number): Tla {
    const name = this.model.sets.find((set) => set.name === setName)!.elements[index];
    return this.modelValueSets.has(setName) ? ref(this.modelValue(name)) : string(name);
  }

  field(name: string): string {
    return this.fields.name(name, name);
  }

  payloadField(variant: string): string {
    const name = this.field(variant);
    return name === TAG ? 'payload' : name;
  }

  narrowest(type: Type): Shape {
    return narrowest(type, (name) => this.field(name));
  }

  shapeOf(key: string, type: Type): Shape {
    return this.shapes.get(key) ?? this.narrowest(type);
  }

  /** Makes the shape kept under the key hold this one too, and returns it. */
  widen(key: string, type: Type, shape: Shape): Shape {
    const known = this.shapeOf(key, type);
    if (holds(known, shape)) return known;
    this.widened = true;
    this.shapes.set(key, join(known, shape));
    return this.shapes.get(key)!;
  }

  /** Translates a definition, once in a round; it may be met again on the way. */
  define(identifier: Identifier, make: () => Operator): Identifier {
    if (!this.started.has(identifier)) {
      this.started.add(identifier);
      this.operators.set(identifier, make());
    }
    return identifier;
  }

  /** A constant or variable, as it is in the current state. */
  globalTerm(name: string, type: Type): Term {
    const identifier = this.global(name);
    const value = this.fixed.get(name);
    if (value) {
      this.define(identifier, () => {
        const body = new Scope(this).term(value);
        return { parameters: [], body: body.as(this.widen(name, type, body.shape)) };
      });
    }
    return term(ref(identifier), this.shapeOf(name, type));
  }

  warn(code: string, message: string, span: Span, help?: string): void {
    this.warnings.set(`${code} ${span.source.path} ${span.start}`, warning(code, message, span, help));
  }
}

/** The names in force at a place, and the predicates that are known to hold there. */
export class Scope {
  constructor(
    readonly context: Context,
    /** Bound names, and the state variables that an earlier statement has assigned. */
    private readonly locals: ReadonlyMap<string, Term> = new Map(),
    readonly facts: readonly Tla[] = [],
  ) {}

  get analysis(): Analysis {
    return this.context.analysis;
  }

  term(e: Expr): Term {
    return this.context.translate(e, this);
  }

  /** In its own narrowest shape. */
  formula(e: Expr): Tla {
    return natural(this.term(e));
  }

  predicate(e: Expr): Tla {
    return this.term(e).as(ATOM);
  }

  local(name: string): Term | undefined {
    return this.locals.get(name);
  }

  lookUp({ name, type }: { readonly name: string; readonly type: Type }): Term {
    return this.locals.get(name) ?? this.context.globalTerm(name, type);
  }

  /** Without a term, a name goes back to its value in the current state. */
  bind(names: readonly string[], terms: readonly (Term | undefined)[]): Scope {
    const locals = new Map(this.locals);
    names.forEach((name, i) => (terms[i] ? locals.set(name, terms[i]) : locals.delete(name)));
    return new Scope(this.context, locals, this.facts);
  }

  assume(fact: Tla): Scope {
    const facts = fact.kind === 'junction' && fact.operator === '/\\' ? fact.operands : [fact];
    return new Scope(this.context, this.locals, [...this.facts, ...facts]);
  }
}
