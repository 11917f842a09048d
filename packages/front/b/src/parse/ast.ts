import type { Source, Span } from '@viab/ir';

export interface Name {
  readonly kind: 'name';
  readonly span: Span;
  /** Without back quotes, and with a Unicode built-in in its ASCII spelling. */
  readonly text: string;
  /** In back quotes, so that it is not the built-in of that spelling. */
  readonly quoted?: boolean;
  /** From `x$0` and `x$1`. */
  readonly moment?: 'before' | 'after';
  /** From the pragma `type`. */
  readonly declaredType?: Formula;
}

/** A predicate or an expression. Operators are in their ASCII spelling. */
export type Formula = { readonly span: Span } & (
  | Name
  | { readonly kind: 'integer'; readonly value: bigint }
  | { readonly kind: 'string'; readonly value: string; readonly literal: StringLiteral }
  | { readonly kind: 'unsupported'; readonly what: string }
  /** Parentheses or a label. */
  | { readonly kind: 'group'; readonly inner: Formula; readonly label?: string }
  | { readonly kind: 'junction'; readonly operator: '&' | 'or'; readonly operands: readonly Formula[] }
  | { readonly kind: 'infix'; readonly operator: string; readonly left: Formula; readonly right: Formula }
  | { readonly kind: 'negate' | 'inverse'; readonly operand: Formula }
  | { readonly kind: 'tuple' | 'set' | 'sequence'; readonly items: readonly Formula[] }
  | { readonly kind: 'apply'; readonly target: Formula; readonly args: readonly Formula[] }
  | { readonly kind: 'image'; readonly target: Formula; readonly set: Formula }
  | { readonly kind: 'field'; readonly target: Formula; readonly field: Name }
  | { readonly kind: 'rec' | 'struct'; readonly fields: readonly { name: Name; value: Formula }[] }
  | {
      readonly kind: 'binder';
      /** `{` is a comprehension. */
      readonly symbol: string;
      readonly variables: readonly Name[];
      readonly where: Formula;
      readonly body?: Formula;
    }
  | { readonly kind: 'if'; readonly condition: Formula; readonly then: Formula; readonly else: Formula }
  | {
      readonly kind: 'let';
      readonly variables: readonly Name[];
      readonly where: Formula;
      readonly body: Formula;
    }
);

export type FormulaOf<K extends Formula['kind']> = Formula & { readonly kind: K };

/** The text between the quotes, with its escapes still in it. */
type StringLiteral = Span;

export interface Branch {
  readonly condition: Formula;
  readonly body: Statement;
}

export type Statement = { readonly span: Span } & (
  | { readonly kind: 'skip' }
  | { readonly kind: 'sequential' | 'parallel' | 'choice'; readonly parts: readonly Statement[] }
  | ({ readonly kind: 'pre' | 'assert'; readonly message?: string } & Branch)
  | { readonly kind: 'if' | 'select'; readonly branches: readonly Branch[]; readonly else?: Statement }
  /** Each branch's condition is the set of its labels. */
  | {
      readonly kind: 'case';
      readonly subject: Formula;
      readonly branches: readonly Branch[];
      readonly else?: Statement;
    }
  | {
      readonly kind: 'any';
      readonly variables: readonly Name[];
      readonly where: Formula;
      readonly body: Statement;
    }
  | { readonly kind: 'var'; readonly variables: readonly Name[]; readonly body: Statement }
  | ({ readonly kind: 'while'; readonly invariant?: Formula; readonly variant?: Formula } & Branch)
  | { readonly kind: 'assign'; readonly targets: readonly Formula[]; readonly values: readonly Formula[] }
  | {
      readonly kind: 'becomesMember' | 'becomesSuch';
      readonly targets: readonly Formula[];
      readonly formula: Formula;
    }
  /** Of an operation or a definition. */
  | { readonly kind: 'call'; readonly targets: readonly Formula[]; readonly callee: Formula }
);

export type StatementOf<K extends Statement['kind']> = Statement & { readonly kind: K };

/** A body may read as a formula, as a substitution or as both; each reading is parsed when first wanted. */
export interface Definition {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly label?: string;
  /** Marked by the pragma `definition`: it is called, not expanded. */
  readonly called: boolean;
  readonly formula: () => Formula | undefined;
  readonly statement: () => Statement | undefined;
}

/** A definition, or the name of a file of them. */
export type DefinitionItem = Definition | { readonly file: string; readonly span: Span };

export interface Reference {
  readonly clause: 'SEES' | 'USES' | 'INCLUDES' | 'EXTENDS' | 'IMPORTS' | 'REFINES';
  /** With its renaming prefix. */
  readonly name: Name;
  readonly args: readonly Formula[];
  /** From the pragma `file`. */
  readonly file?: string;
}

export interface Equation {
  readonly name: Name;
  readonly value?: Formula;
}

export interface FreeType {
  readonly name: Name;
  readonly variants: readonly Equation[];
}

export interface Operation {
  readonly name: Name;
  readonly span: Span;
  readonly parameters: readonly Name[];
  readonly results: readonly Name[];
  /** The abstract events named after `ref`. */
  readonly refines: readonly Name[];
  readonly body: Statement;
}

export interface Machine {
  readonly source: Source;
  readonly name: Name;
  readonly parameters: readonly Name[];
  /** From the pragmas `package` and `import-package`, as written. */
  readonly package?: string;
  readonly importedPackages: readonly string[];
  readonly definitions: readonly DefinitionItem[];
  readonly references: Reference[];
  readonly promotes: Name[];
  readonly sets: Equation[];
  readonly freeTypes: FreeType[];
  readonly values: Equation[];
  readonly constants: Name[];
  readonly variables: { readonly name: Name; readonly concrete: boolean }[];
  readonly assertions: Formula[];
  readonly operations: Operation[];
  readonly localOperations: Operation[];
  constraints?: Formula;
  properties?: Formula;
  invariant?: Formula;
  initialisation?: Statement;
}

export interface Action {
  readonly span: Span;
  /** Absent for every step. */
  readonly operations?: readonly { readonly name: Name; readonly args: readonly Formula[] }[];
  readonly relation?: Formula;
}

/** A formula of LTL[e] or CTL. Each `word` is in its usual spelling. */
export type Temporal = { readonly span: Span } & (
  | { readonly kind: 'atom'; readonly word: string }
  /** `{P}`, with the word `{`, and `BA({P})`, `unchanged({E})` and the like. */
  | { readonly kind: 'onFormula'; readonly word: string; readonly formula: Formula }
  /** `[op]`, with the word `[`, and `e(op)`, `WF(op)` and the like. */
  | {
      readonly kind: 'onActions';
      readonly word: string;
      readonly actions: readonly Action[];
      readonly enabled?: Formula;
    }
  /** `step` is the `[op]` of `EX[op] f`. */
  | { readonly kind: 'prefix'; readonly word: string; readonly operand: Temporal; readonly step?: Action }
  | { readonly kind: 'infix'; readonly word: string; readonly left: Temporal; readonly right: Temporal }
  | {
      readonly kind: 'forall' | 'exists';
      readonly variables: readonly Name[];
      readonly where: Formula;
      readonly operand: Temporal;
    }
);

export interface AutomatonState {
  readonly name: Name;
  readonly role?: Name;
  readonly edges: readonly { readonly guard: Formula; readonly target: Name }[];
}
