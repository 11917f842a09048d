// Z after type checking: names are resolved, and the schema calculus is down to a few operators.
import type { Diagnostic, Span } from '@viab/ir';
import type { Connective, Having, Name, Quantifier } from '../parse/ast.js';
import type { Signature, ZType } from './types.js';

/** The connectives and quantifiers make a predicate or a schema, as their type says. */
export type Term = { readonly type: ZType; readonly span: Span } & (
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'truth'; readonly value: boolean }
  /** A bound variable, a component, or a formal generic parameter. */
  | { readonly kind: 'local'; readonly name: string }
  | { readonly kind: 'global'; readonly global: Global; readonly actuals: readonly Term[] }
  /** All of the element type: a generic actual that was inferred. */
  | { readonly kind: 'carrier' }
  | { readonly kind: 'apply'; readonly fn: Term; readonly argument: Term }
  | { readonly kind: 'equal' | 'member'; readonly left: Term; readonly right: Term }
  | { readonly kind: Connective | 'not'; readonly operands: readonly Term[] }
  | { readonly kind: 'tuple' | 'product' | 'set' | 'sequence' | 'bag'; readonly items: readonly Term[] }
  | { readonly kind: 'power'; readonly operand: Term }
  | { readonly kind: Quantifier | 'comprehension' | 'mu' | 'let'; readonly text: Text; readonly body: Term }
  | { readonly kind: 'lambda'; readonly text: Text; readonly argument: Term; readonly body: Term }
  | { readonly kind: 'if'; readonly condition: Term; readonly then: Term; readonly else: Term }
  | { readonly kind: 'binding'; readonly fields: ReadonlyMap<string, Term> }
  | { readonly kind: 'select'; readonly operand: Term; readonly field: string }
  /** Counted from 0. */
  | { readonly kind: 'component'; readonly operand: Term; readonly index: number }
  | { readonly kind: 'schema'; readonly text: Text }
  /** `names` maps each of the operand's components to its new name. */
  | { readonly kind: 'rename'; readonly operand: Term; readonly names: ReadonlyMap<string, string> }
  /** Hides the operand's components that its own type lacks. */
  | { readonly kind: 'hide'; readonly operand: Term }
);

export type TermOf<K extends Term['kind']> = Having<Term, K>;

export type Item =
  | { readonly kind: 'variable'; readonly name: Name; readonly set: Term }
  | { readonly kind: 'constant'; readonly name: Name; readonly value: Term }
  | { readonly kind: 'include'; readonly schema: Term };

/** The predicates see the components; the declarations do not. */
export interface Text {
  readonly signature: Signature;
  readonly items: readonly Item[];
  readonly predicates: readonly Term[];
  readonly span: Span;
}

/** An axiomatic or generic definition, or a predicate on its own. Within it, what it declares is local. */
export interface Axioms {
  readonly formals: readonly string[];
  readonly text: Text;
}

export type Global = {
  readonly name: string;
  readonly span: Span;
  readonly formals: readonly string[];
  readonly type: ZType;
} & (
  | { readonly kind: 'toolkit' }
  | { readonly kind: 'given' }
  | { readonly kind: 'free'; readonly branches: GlobalOf<'branch'>[] }
  | { readonly kind: 'branch'; readonly of: GlobalOf<'free'>; readonly domain?: Term }
  | { readonly kind: 'constant'; readonly axioms: Axioms }
  | {
      readonly kind: 'definition';
      readonly body: Term;
      /** `implicit` is a `\Delta S` or `\Xi S` that the document uses without defining it. */
      readonly form: 'schema' | 'abbreviation' | 'implicit';
      /** The globals that its text names. */
      readonly uses: ReadonlySet<Global>;
    }
);

export type GlobalOf<K extends Global['kind']> = Extract<Global, { kind: K }>;

/** The main section of a document with its ancestors, in order. */
export interface Specification {
  readonly globals: readonly Global[];
  readonly axioms: readonly Axioms[];
  readonly conjectures: readonly Span[];
  readonly warnings: readonly Diagnostic[];
}
