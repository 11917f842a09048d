import { FALSE, type Literal } from '../circuit/circuit.js';
import type { Term } from './terms.js';

/** A result, and the condition under which computing it is ill-defined. */
export interface Guarded<T> {
  readonly value: T;
  readonly fault: Literal;
}

/** The bound variables, innermost first. */
export interface Binding extends Guarded<Term> {
  readonly name: string;
  readonly outer: Scope;
  readonly depth: number;
}

export type Scope = Binding | undefined;

export const bind = (outer: Scope, name: string, value: Term, fault = FALSE): Scope => ({
  name,
  value,
  fault,
  outer,
  depth: (outer?.depth ?? 0) + 1,
});

export function lookUp(scope: Scope, name: string): Binding | undefined {
  while (scope && scope.name !== name) scope = scope.outer;
  return scope;
}
