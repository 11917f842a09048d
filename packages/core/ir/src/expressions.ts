import type { OperatorName } from './operators.js';
import type { Span } from './source.js';
import type { Type } from './types.js';

interface Node {
  readonly type: Type;
  readonly span: Span;
}

/** Introduces a name: a constant, a state variable, a parameter or a bound variable. */
export interface Declaration extends Node {
  readonly name: string;
}

/** Predicates are expressions of type BOOL. */
export type Expr = Node &
  (
    | { readonly kind: 'integer'; readonly value: bigint }
    | { readonly kind: 'boolean'; readonly value: boolean }
    | { readonly kind: 'string'; readonly value: string }
    /** A member of the given set that `type` names. */
    | { readonly kind: 'element'; readonly index: number }
    /** All values of the element type: INTEGER, BOOL, STRING, a given set, or one built from those. */
    | { readonly kind: 'carrier' }
    | { readonly kind: 'name'; readonly name: string }
    /** A state variable after the step; only in step atoms and step constraints. */
    | { readonly kind: 'next'; readonly name: string }
    | { readonly kind: 'operator'; readonly operator: OperatorName; readonly args: readonly Expr[] }
    | { readonly kind: 'set'; readonly args: readonly Expr[] }
    | { readonly kind: 'sequence'; readonly args: readonly Expr[] }
    /** One argument for each field, in the type's order. */
    | { readonly kind: 'record'; readonly args: readonly Expr[] }
    /** The set of records whose fields range over the arguments, in the type's order. */
    | { readonly kind: 'struct'; readonly args: readonly Expr[] }
    | { readonly kind: 'field'; readonly field: string; readonly record: Expr }
    /** A value of a free type; `args` holds the payload, if the variant has one. */
    | { readonly kind: 'construct'; readonly variant: string; readonly args: readonly Expr[] }
    | { readonly kind: 'isVariant'; readonly variant: string; readonly value: Expr }
    /** Ill-defined on a value of another variant. */
    | { readonly kind: 'payload'; readonly variant: string; readonly value: Expr }
    | { readonly kind: 'if'; readonly condition: Expr; readonly then: Expr; readonly else: Expr }
    /** Strict: `value` must be well-defined even if `body` does not use it. */
    | { readonly kind: 'let'; readonly variable: Declaration; readonly value: Expr; readonly body: Expr }
    | {
        readonly kind: 'binder';
        readonly binder: Binder;
        readonly variables: readonly Declaration[];
        readonly where: Expr;
        readonly body: Expr;
      }
    /** Of a definition in `Model.definitions`. */
    | { readonly kind: 'call'; readonly name: string; readonly args: readonly Expr[] }
    /** Well-typed, but with no meaning in viab: whatever needs its value refuses it. */
    | { readonly kind: 'external'; readonly name: string; readonly args: readonly Expr[] }
  );

/**
 * Each evaluates `body` for the solutions of `where`.
 * - `forall`, `exists`: the body holds for all, for one. B's `#x.P` has the body TRUE.
 * - `collect`: the set of the body's values. B's `{x, y | P}` has the body `x |-> y`.
 * - `lambda`: maps the tuple of the variables to the body.
 * - `sum`, `product`, `union`, `intersection`: the last is ill-defined when there is no solution.
 */
export type Binder =
  'forall' | 'exists' | 'collect' | 'lambda' | 'sum' | 'product' | 'union' | 'intersection';

export type ExprOf<K extends Expr['kind']> = Extract<Expr, { kind: K }>;
