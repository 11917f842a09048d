import type { Span } from '@viab/ir';

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export type Multiplicity = 'set' | 'one' | 'lone' | 'some';
export type Quantifier = 'all' | 'no' | 'some' | 'lone' | 'one' | 'sum' | 'comprehension';

export type Formula = { readonly span: Span } &
  /** With `isWhole`, written `@name`: a field that is not joined to `this`. */
  (
    | { readonly kind: 'name'; readonly name: string; readonly isWhole: boolean }
    | { readonly kind: 'number'; readonly value: bigint }
    | { readonly kind: 'string'; readonly value: string }
    /** The operator is in its usual spelling, and `'` for a prime. */
    | { readonly kind: 'unary'; readonly operator: string; readonly operand: Formula }
    | { readonly kind: 'binary'; readonly operator: string; readonly left: Formula; readonly right: Formula }
    | {
        readonly kind: 'arrow';
        readonly left: Formula;
        readonly right: Formula;
        readonly multiplicities: readonly [Multiplicity, Multiplicity];
      }
    | { readonly kind: 'box'; readonly target: Formula; readonly args: readonly Formula[] }
    | { readonly kind: 'if'; readonly condition: Formula; readonly then: Formula; readonly else: Formula }
    | { readonly kind: 'let'; readonly name: Name; readonly value: Formula; readonly body: Formula }
    | {
        readonly kind: 'quantified';
        readonly quantifier: Quantifier;
        readonly declarations: readonly Declaration[];
        readonly body: Formula;
      }
    | { readonly kind: 'block'; readonly items: readonly Formula[] }
  );

export interface Declaration {
  readonly span: Span;
  readonly names: readonly Name[];
  readonly bound: Formula;
  /** `disj a, b: S` */
  readonly areDisjoint: boolean;
  /** `f: disj S` */
  readonly hasDisjointValues: boolean;
  /** `f = e` */
  readonly isDefined: boolean;
  readonly isVariable: boolean;
  readonly isPrivate: boolean;
}

export interface Signature {
  readonly name: Name;
  /** Of `abstract`, `one`, `lone`, `some`, `var`, `private` and `enum`. */
  readonly qualifiers: ReadonlySet<string>;
  readonly relation?: 'extends' | 'in' | '=';
  readonly parents: readonly Name[];
  readonly fields: readonly Declaration[];
  readonly fact?: Formula;
}

export interface Opening {
  readonly path: Name;
  readonly args: readonly Name[];
  readonly alias?: Name;
  readonly isPrivate: boolean;
}

/** A predicate, or with a `result` a function. */
export interface Routine {
  readonly name: Name;
  readonly parameters: readonly Declaration[];
  readonly result?: Formula;
  readonly body: Formula;
  readonly isPrivate: boolean;
}

export interface Macro {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly body: Formula;
  readonly isPrivate: boolean;
}

export interface Claim {
  readonly name?: Name;
  readonly body: Formula;
}

export interface Bound {
  readonly span: Span;
  readonly subject: Name;
  readonly isExact: boolean;
  readonly count: number;
  /** The end of a range; Infinity if it has none. */
  readonly upTo?: number;
}

export interface Command {
  readonly span: Span;
  readonly kind: 'run' | 'check';
  readonly label?: string;
  readonly target: Name | Formula;
  readonly overall?: number;
  readonly bounds: readonly Bound[];
  readonly expects?: boolean;
}

export interface File {
  readonly span: Span;
  readonly name?: Name;
  readonly parameters: readonly { readonly name: Name; readonly isExact: boolean }[];
  readonly openings: Opening[];
  readonly signatures: Signature[];
  readonly routines: Routine[];
  readonly macros: Macro[];
  readonly facts: Claim[];
  readonly assertions: Claim[];
  readonly commands: Command[];
  readonly usesSequences: boolean;
  /** The first name that holds a `$`. */
  readonly metaName?: Span;
}
