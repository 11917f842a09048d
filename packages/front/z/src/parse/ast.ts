import type { Span } from '@viab/ir';

/** `spivey` is the language of the Z Reference Manual as fuzz reads it; `iso` is Standard Z as CZT reads it. */
export type Dialect = 'spivey' | 'iso';

/** The text of an operator's name has `_` for each operand, as in `_ \cup _`. */
export interface Name {
  readonly text: string;
  readonly span: Span;
}

export type Connective = 'and' | 'or' | 'implies' | 'iff';
export type Quantifier = 'forall' | 'exists' | 'unique';

/** A predicate, an expression or a schema expression. */
export type Formula = { readonly span: Span } & (
  | { readonly kind: 'name'; readonly name: string; readonly actuals?: readonly Formula[] }
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'truth'; readonly value: boolean }
  | { readonly kind: 'apply'; readonly fn: Formula; readonly argument: Formula }
  | { readonly kind: 'equal' | 'member'; readonly left: Formula; readonly right: Formula }
  /** A use of a relation symbol: the argument is a member of the relation. */
  | { readonly kind: 'related'; readonly relation: Formula; readonly argument: Formula }
  | { readonly kind: Connective | 'project' | 'compose' | 'pipe'; readonly operands: readonly Formula[] }
  | { readonly kind: 'not' | 'pre' | 'power'; readonly operand: Formula }
  | { readonly kind: 'tuple' | 'product' | 'sequence' | 'bag'; readonly items: readonly Formula[] }
  /** Spivey reads `\{ S \}` as a comprehension if `S` is a schema, and so `bare` marks that form. */
  | { readonly kind: 'set'; readonly items: readonly Formula[]; readonly bare: boolean }
  | { readonly kind: Quantifier | 'lambda' | 'let'; readonly text: SchemaText; readonly body: Formula }
  | { readonly kind: 'comprehension' | 'mu'; readonly text: SchemaText; readonly body?: Formula }
  | { readonly kind: 'schema'; readonly text: SchemaText }
  | { readonly kind: 'if'; readonly condition: Formula; readonly then: Formula; readonly else: Formula }
  | { readonly kind: 'binding'; readonly fields: readonly { readonly name: Name; readonly value: Formula }[] }
  | { readonly kind: 'select'; readonly operand: Formula; readonly field: Name }
  | { readonly kind: 'component'; readonly operand: Formula; readonly position: number }
  | { readonly kind: 'decorate'; readonly operand: Formula; readonly strokes: string }
  | { readonly kind: 'rename'; readonly operand: Formula; readonly renames: readonly Rename[] }
  | { readonly kind: 'hide'; readonly operand: Formula; readonly names: readonly Name[] }
  /** The decorations and renamings at the top of the operand say which variables give the values. */
  | { readonly kind: 'theta'; readonly operand: Formula }
  /** `new/old`, which only square brackets may hold. */
  | { readonly kind: 'slash'; readonly left: Formula; readonly right: Formula }
);

/** The members of a union that may have one of these kinds. */
export type Having<T, K> = T extends { readonly kind: infer Own }
  ? Own & K extends never
    ? never
    : T
  : never;

export type FormulaOf<K extends Formula['kind']> = Having<Formula, K>;

export interface Rename {
  readonly to: Name;
  readonly from: Name;
}

export type Declaration =
  | { readonly kind: 'variables'; readonly names: readonly Name[]; readonly set: Formula }
  | { readonly kind: 'constant'; readonly name: Name; readonly value: Formula }
  | { readonly kind: 'include'; readonly schema: Formula };

export interface SchemaText {
  readonly declarations: readonly Declaration[];
  readonly predicates: readonly Formula[];
  readonly span: Span;
}

export interface FreeTypeDefinition {
  readonly name: Name;
  readonly branches: readonly { readonly name: Name; readonly domain?: Formula }[];
}

export type Paragraph = { readonly span: Span } & (
  | { readonly kind: 'given'; readonly names: readonly Name[] }
  | { readonly kind: 'free'; readonly types: readonly FreeTypeDefinition[] }
  /** `schema` is a box or `\defs`; `abbreviation` is `==`, with which ISO Z also defines schemas. */
  | {
      readonly kind: 'schema' | 'abbreviation';
      readonly name: Name;
      readonly formals: readonly Name[];
      readonly body: Formula;
    }
  /** An axiomatic or generic definition; a predicate on its own is one that declares nothing. */
  | { readonly kind: 'axioms'; readonly formals: readonly Name[]; readonly text: SchemaText }
  | { readonly kind: 'conjecture'; readonly formals: readonly Name[]; readonly predicate: Formula }
);
