import type { Declaration, Expr } from './expressions.js';
import type { Span } from './source.js';

/**
 * B's generalised substitutions, with operation calls already expanded. Running one gives any number of
 * outcomes; with none it is blocked.
 */
export type Substitution = { readonly span: Span } & (
  | { readonly kind: 'skip' }
  /** To a state variable, a result or a `var` local. `f(x) := e` is `f := f <+ {x |-> e}`. */
  | { readonly kind: 'assign'; readonly target: Declaration; readonly value: Expr }
  /** Every part reads the state before; no two write the same name. */
  | { readonly kind: 'parallel'; readonly parts: readonly Substitution[] }
  | { readonly kind: 'sequential'; readonly parts: readonly Substitution[] }
  /** The outcomes of all parts; with no part it is blocked. */
  | { readonly kind: 'choice'; readonly parts: readonly Substitution[] }
  | {
      readonly kind: 'if';
      readonly condition: Expr;
      readonly then: Substitution;
      readonly else: Substitution;
    }
  /** Blocked unless the guard holds. */
  | { readonly kind: 'select'; readonly guard: Expr; readonly body: Substitution }
  /** The body, for each solution. Also stands for `LET`, `x :: S` and `x : (P)`. */
  | {
      readonly kind: 'any';
      readonly variables: readonly Declaration[];
      readonly where: Expr;
      readonly body: Substitution;
    }
  /** Locals, which must be assigned before they are read. */
  | { readonly kind: 'var'; readonly variables: readonly Declaration[]; readonly body: Substitution }
  /** A false condition is an `assertion` violation: `ASSERT`, and a `PRE` that is not an operation's guard. */
  | {
      readonly kind: 'assert';
      readonly role: 'assertion' | 'precondition';
      /** What to report, where the condition is not the source's own. */
      readonly message?: string;
      readonly condition: Expr;
      readonly body: Substitution;
    }
  /**
   * The body may be nondeterministic. A false invariant, or a variant that is negative or does not fall, is
   * an `assertion` violation. With no variant, a run that never leaves the loop has no outcome.
   */
  | {
      readonly kind: 'while';
      readonly condition: Expr;
      readonly body: Substitution;
      readonly invariant: Expr;
      readonly variant?: Expr;
    }
);

export type SubstitutionOf<K extends Substitution['kind']> = Extract<Substitution, { kind: K }>;
