// What names refer to, and formulas in which every name has been resolved.
import { NOWHERE, type Span } from '@viab/ir';
import type * as Ast from '../parse/ast.js';
import type { Multiplicity, Quantifier } from '../parse/ast.js';

/** The tuples of primitive signatures that a relation may lie in. An empty relation has a tuple of `none`. */
export type Type = readonly (readonly Sig[])[];

export interface Sig {
  readonly name: string;
  readonly span: Span;
  readonly qualifiers: ReadonlySet<string>;
  /** Absent for the built-in ones. */
  readonly module?: Module;
  readonly text?: Ast.Signature;
  /** Of a primitive signature: the one that it extends, or `univ`. */
  parent?: Sig;
  readonly children: Sig[];
  /** Of a subset signature. */
  supersets?: readonly Sig[];
  readonly fields: Field[];
  /** What `this` stands for in its fields and its fact. */
  self?: Variable;
  fact?: Term;
}

const builtIn = (name: string, parent?: Sig): Sig => ({
  name,
  span: NOWHERE,
  qualifiers: new Set(),
  parent,
  children: [],
  fields: [],
});

export const UNIV = builtIn('univ');
export const NONE = builtIn('none');
export const INT = builtIn('Int', UNIV);
export const SEQ_INT = builtIn('seq/Int', INT);
export const STRING = builtIn('String', UNIV);

export interface Field {
  readonly name: string;
  readonly span: Span;
  readonly owner: Sig;
  readonly text: Ast.Declaration;
  readonly bound: Term;
  readonly type: Type;
}

export interface Variable {
  readonly name: string;
  readonly span: Span;
  readonly type: Type;
  /** Of one that a `let` binds. */
  readonly value?: Term;
}

export interface Declaration {
  readonly variables: readonly Variable[];
  readonly areDisjoint: boolean;
  /** A unary bound always has its multiplicity. */
  readonly bound: Term;
}

export interface Heading {
  readonly declarations: readonly Declaration[];
  readonly parameters: readonly Variable[];
  /** Absent for a predicate. */
  readonly result?: Term;
}

export interface Routine {
  readonly text: Ast.Routine;
  readonly module: Module;
  heading?: Heading | 'pending';
  body?: Term;
}

export interface Module {
  readonly file: Ast.File;
  /** The aliases that lead to it from the main module, each with a slash after it. */
  readonly prefix: string;
  /** The path of one of viab's own modules. */
  readonly library?: string;
  readonly parameters: ReadonlyMap<string, Sig>;
  readonly sigs: Map<string, Sig>;
  readonly routines: Routine[];
  readonly opened: { readonly alias?: string; readonly module: Module; readonly isPrivate: boolean }[];
}

export type Term = {
  readonly span: Span;
  /** Absent for a formula. */
  readonly type?: Type;
  /** Where a multiplicity was written that has no effect. */
  readonly lostMultiplicity?: Span;
} & (
  | { readonly kind: 'sig'; readonly sig: Sig }
  | { readonly kind: 'field'; readonly field: Field }
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'string'; readonly value: string }
  /** Also the built-in constants and predicates, and `and`, `if` and the multiplicities (`one of`). */
  | { readonly kind: 'operator'; readonly operator: string; readonly args: readonly Term[] }
  | {
      readonly kind: 'arrow';
      readonly args: readonly [Term, Term];
      readonly multiplicities: readonly [Multiplicity, Multiplicity | 'seq'];
    }
  | { readonly kind: 'let'; readonly variable: Variable; readonly value: Term; readonly body: Term }
  | {
      readonly kind: 'quantified';
      readonly quantifier: Quantifier;
      readonly declarations: readonly Declaration[];
      readonly body: Term;
    }
  | { readonly kind: 'call'; readonly routine: Routine; readonly args: readonly Term[] }
);

export type TermOf<K extends Term['kind']> = Extract<Term, { kind: K }>;

export function subterms(term: Term): readonly Term[] {
  if (term.kind === 'let') return [term.value, term.body];
  if (term.kind === 'quantified') return [...term.declarations.map(({ bound }) => bound), term.body];
  return 'args' in term ? term.args : [];
}

/** The multiplicity of `one A` and the like; `exactly` for a defined field. */
export const multiplicityOf = (term: Term): Multiplicity | 'exactly' | undefined =>
  term.kind === 'operator' && term.operator.endsWith(' of')
    ? (term.operator.slice(0, -3) as Multiplicity)
    : undefined;

export const isArrowWithMultiplicity = (term: Term): term is TermOf<'arrow'> =>
  term.kind === 'arrow' &&
  (term.multiplicities.some((one) => one !== 'set') ||
    term.args.some((arg) => isArrowWithMultiplicity(arg) || multiplicityOf(arg)));

export interface Command {
  readonly text: Ast.Command;
  readonly name: string;
  /** What an instance satisfies beside the facts: for a `check`, the negation of the assertion. */
  readonly goal: Term;
  /** The bounds on signatures. */
  readonly scopes: readonly { readonly sig: Sig; readonly bound: Ast.Bound }[];
}

export interface Specification {
  readonly main: Module;
  /** Of all modules; a signature comes after those that it extends or lies in. */
  readonly sigs: readonly Sig[];
  /** Those that a module's parameter makes exact. */
  readonly exact: ReadonlySet<Sig>;
  readonly facts: readonly { readonly name?: string; readonly body: Term }[];
  readonly commands: readonly Command[];
  bodyOf(routine: Routine): Term;
}
