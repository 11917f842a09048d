import { Refusal, error, refuse, type Span } from '@viab/ir';
import type { Term, Variable } from '../program.js';

/** What a declared name stands for: a variable, or a structure of them. */
export type Shape = { readonly span: Span; readonly length?: number } & (
  | { readonly variable: Variable; readonly fields?: undefined }
  | { readonly fields: ReadonlyMap<string, Shape>; readonly variable?: undefined }
);

export type Meaning = Shape | { readonly span: Span; readonly mtype: Term };

export function variablesOf(shape: Shape): Variable[] {
  return shape.variable ? [shape.variable] : [...shape.fields.values()].flatMap(variablesOf);
}

export function declaredTwice(name: string, span: Span, first: Span): never {
  const related = [{ message: 'it is first declared here', span: first }];
  throw new Refusal([{ ...error('P011', `\`${name}\` is declared twice`, span), related }]);
}

/** The names in view. As in Spin, none may hide another. */
export class Scope {
  private readonly names = new Map<string, Meaning>();
  private blocks = 0;

  constructor(
    private readonly outer?: Scope,
    /** Which block of each enclosing one this is. */
    readonly path: readonly number[] = [],
  ) {}

  nested(): Scope {
    return new Scope(this, [...this.path, this.blocks++]);
  }

  find(name: string): Meaning | undefined {
    return this.names.get(name) ?? this.outer?.find(name);
  }

  lookUp(name: string, span: Span): Meaning {
    return this.find(name) ?? refuse('P010', `\`${name}\` is not declared`, span);
  }

  declare(name: string, meaning: Meaning): void {
    const earlier = this.find(name);
    if (earlier) declaredTwice(name, meaning.span, earlier.span);
    this.names.set(name, meaning);
  }
}
