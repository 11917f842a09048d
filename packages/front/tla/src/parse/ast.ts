import type { Span } from '@viab/ir';

export interface Name {
  readonly text: string;
  readonly span: Span;
}

/** A declared name with the number of arguments that it takes. */
export interface Signature extends Name {
  readonly arity: number;
}

/** `x \in S` or `<<x, y>> \in S`; `x, y \in S` is two of these. */
export interface Bound {
  readonly names: readonly Name[];
  readonly isTuple: boolean;
  readonly set?: Syntax;
}

export type BinderName = 'forall' | 'exists' | 'choose' | 'filter' | 'image' | 'function';

/** One part of `I(a)!J!Op(b)`. In `Op!2!(x)` the name is the first token of the part. */
export interface Part {
  readonly name: Name;
  readonly args: readonly Syntax[];
}

export type Syntax = { readonly span: Span } & (
  | { readonly kind: 'literal'; readonly value: bigint | string }
  /** A name or an operator symbol, with its arguments. */
  | { readonly kind: 'reference'; readonly parts: readonly Part[] }
  /** A construct with notation of its own, which means a primitive on the operands. */
  | { readonly kind: 'form'; readonly form: Form; readonly args: readonly Syntax[] }
  | {
      readonly kind: 'record' | 'recordSet';
      readonly fields: readonly { readonly name: Name; readonly value: Syntax }[];
    }
  | {
      readonly kind: 'binder';
      readonly binder: BinderName;
      readonly bounds: readonly Bound[];
      readonly body: Syntax;
    }
  | {
      readonly kind: 'except';
      readonly base: Syntax;
      readonly updates: readonly { readonly path: readonly Syntax[]; readonly value: Syntax }[];
    }
  | { readonly kind: 'let'; readonly units: readonly Unit[]; readonly body: Syntax }
  | { readonly kind: 'lambda'; readonly parameters: readonly Name[]; readonly body: Syntax }
  /** Legal, but refused if its value is needed. */
  | { readonly kind: 'unsupported'; readonly what: string }
);

/** `r.f` is `apply` to a string, `f[x, y]` is `apply` to a tuple, and CASE is nested `if`s that may end in `undefined`. */
export type Form =
  | 'and'
  | 'or'
  | 'if'
  | 'undefined'
  | 'set'
  | 'tuple'
  | 'product'
  | 'apply'
  | 'functionSet'
  | 'stepOrStutter'
  | 'changingStep'
  | 'weakFairness'
  | 'strongFairness';

export interface Instance {
  readonly module: Name;
  readonly replacements: readonly { readonly name: Name; readonly value: Syntax }[];
}

export interface OperatorUnit {
  readonly kind: 'operator';
  readonly name: Name;
  readonly parameters: readonly Signature[];
  /** For `f[x \in S] == e`, a `function` binder in which `f` is known. */
  readonly body: Syntax;
  readonly isFunction: boolean;
  readonly isLocal: boolean;
}

export interface InstanceUnit extends Instance {
  readonly kind: 'instance';
  readonly name?: Name;
  readonly parameters: readonly Signature[];
  readonly isLocal: boolean;
}

export type Unit =
  | OperatorUnit
  | InstanceUnit
  | { readonly kind: 'constants' | 'variables' | 'recursive'; readonly names: readonly Signature[] }
  | { readonly kind: 'assumption' | 'theorem'; readonly name?: Name; readonly formula: Syntax }
  | { readonly kind: 'module'; readonly module: Module };

export interface Module {
  readonly name: Name;
  readonly span: Span;
  readonly extended: readonly Name[];
  readonly units: readonly Unit[];
}
