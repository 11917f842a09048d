// A specification with its names resolved, its modules flattened and its instances copied out.
import type { Span } from '@viab/ir';
import type { Primitive } from '../library/primitives.js';
import type { BinderName, Form } from '../parse/ast.js';

/** A parameter or a bound variable. */
export interface Local {
  readonly name: string;
  readonly span: Span;
  readonly arity: number;
}

export interface Variable {
  readonly name: string;
  readonly span: Span;
}

/** A LET, or an instance with parameters: its operators may mention the locals around it. */
export type Frame = symbol;

export interface Operator {
  /** With the names of the instances that it came through. */
  readonly name: string;
  readonly span: Span;
  parameters: readonly Local[];
  /** A constant has none until the configuration gives it one. */
  body?: Term;
  readonly frame?: Frame;
  readonly isRecursive?: boolean;
  /** Defined as `f[x \in S] == e`, so that the body may apply `f`. */
  isFunction?: boolean;
  /** Only passes its arguments on, so it deserves no definition of its own. */
  isAlias?: boolean;
}

export interface Bound {
  readonly locals: readonly Local[];
  readonly isTuple: boolean;
  readonly set?: Term;
}

interface Update {
  readonly path: readonly Term[];
  /** `@` */
  readonly old: Local;
  readonly value: Term;
}

export type Term = { readonly span: Span } & (
  | { readonly kind: 'literal'; readonly value: bigint | boolean | string }
  | { readonly kind: 'modelValue'; readonly name: string }
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'local'; readonly local: Local; readonly args: readonly Term[] }
  | { readonly kind: 'call'; readonly operator: Operator; readonly args: readonly Term[] }
  /** The arguments of WF_v(A) and SF_v(A) are `<<A>>_v` and `ENABLED <<A>>_v`. */
  | { readonly kind: 'primitive'; readonly name: Primitive | Form; readonly args: readonly Term[] }
  | {
      readonly kind: 'record' | 'recordSet';
      readonly fields: readonly string[];
      readonly args: readonly Term[];
    }
  | {
      readonly kind: 'binder';
      readonly binder: BinderName;
      readonly bounds: readonly Bound[];
      readonly body: Term;
    }
  | { readonly kind: 'except'; readonly base: Term; readonly updates: readonly Update[] }
  /** Opens a frame, in which the parameters stand for the arguments. */
  | {
      readonly kind: 'let';
      readonly frame: Frame;
      readonly parameters: readonly Local[];
      readonly args: readonly Term[];
      readonly body: Term;
    }
  /** Every operator that is an argument takes this form. */
  | { readonly kind: 'lambda'; readonly parameters: readonly Local[]; readonly body: Term }
  /** `substitutes` are the variables of the module that says ENABLED, where an instance has replaced them. */
  | { readonly kind: 'enabled'; readonly action: Term; readonly substitutes: readonly Operator[] }
  | { readonly kind: 'unsupported'; readonly what: string }
);

export type TermOf<K extends Term['kind']> = Term & { readonly kind: K };

export const primitive = (name: Primitive | Form, args: readonly Term[], span: Span): Term => ({
  kind: 'primitive',
  name,
  args,
  span,
});

export const localTerm = (local: Local, span = local.span): Term => ({
  kind: 'local',
  local,
  args: [],
  span,
});

export function isPrimitive<N extends Primitive | Form>(
  term: Term,
  ...names: N[]
): term is TermOf<'primitive'> & { readonly name: N } {
  return term.kind === 'primitive' && (names as string[]).includes(term.name);
}

export function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'binder':
      return [...term.bounds.flatMap(({ set }) => set ?? []), term.body];
    case 'except':
      return [term.base, ...term.updates.flatMap(({ path, value }) => [...path, value])];
    case 'let':
      return [...term.args, term.body];
    case 'lambda':
      return [term.body];
    case 'enabled':
      return [term.action];
    default:
      return 'args' in term ? term.args : [];
  }
}
