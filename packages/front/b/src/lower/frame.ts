import { build, freshName, type Declaration, type Expr, type Span, type Type } from '@viab/ir';
import type { Entity, OperationEntity } from '../resolve/entities.js';
import { ground, type Term } from '../types/inference.js';

/**
 * Types are known only once the whole project has been read, so checking a phrase gives a function that builds
 * its part of the model later. It may run several times: an operation is built again for each call.
 */
export type Lower<T> = (frame: Frame) => T;

export interface Typed {
  readonly type: Term;
  /** `either` follows an error, or a recursive call whose definition is still being checked. */
  readonly sort: 'predicate' | 'expression' | 'either';
  readonly span: Span;
  readonly lower: Lower<Expr>;
}

/** MININT and MAXINT, noting whether the model depends on them. */
export class Limits {
  min = -1n;
  max = 3n;
  readonly used = new Set<'min' | 'max'>();

  use(which: 'min' | 'max', span: Span): Expr {
    this.used.add(which);
    return build.integer(this[which], span);
  }
}

/** The locals around the phrase that is being built. No two have the same name, so nothing is ever captured. */
export class Frame {
  constructor(
    readonly limits: Limits,
    private readonly globals: ReadonlySet<string>,
    private readonly values: ReadonlyMap<Entity, Expr> = new Map(),
    private readonly names: ReadonlySet<string> = new Set(),
    /** The operations whose calls are being expanded. */
    readonly calls: readonly OperationEntity[] = [],
  ) {}

  declaration(entity: Entity): Declaration {
    const value = this.values.get(entity);
    return value?.kind === 'name'
      ? build.declare(value.name, value.type, value.span)
      : build.declare(entity.name, ground(entity.type), entity.declaredAs.span);
  }

  value(entity: Entity, span: Span): Expr {
    const value = entity.kind === 'constant' ? entity.element : this.values.get(entity);
    return value ? { ...value, span } : build.name(this.declaration(entity), span);
  }

  isGlobal(name: string): boolean {
    return this.globals.has(name);
  }

  /** Whether this names a local that nothing can assign. */
  isFixed(e: Expr): boolean {
    const holders = [...this.values].filter(
      ([, value]) => e.kind === 'name' && value.kind === 'name' && value.name === e.name,
    );
    return holders.length > 0 && holders.every(([entity]) => entity.kind === 'local' && !entity.writable);
  }

  fresh(base: string, type: Type, span: Span): [Frame, Declaration] {
    const name = freshName(base, (candidate) => this.globals.has(candidate) || this.names.has(candidate));
    const names = new Set(this.names).add(name);
    return [
      new Frame(this.limits, this.globals, this.values, names, this.calls),
      build.declare(name, type, span),
    ];
  }

  bind(entities: readonly Entity[]): [Frame, Declaration[]] {
    const declarations: Declaration[] = [];
    const inner = entities.reduce((frame: Frame, entity) => {
      const [next, declaration] = frame.fresh(entity.name, ground(entity.type), entity.declaredAs.span);
      declarations.push(declaration);
      return next.with(entity, build.name(declaration));
    }, this);
    return [inner, declarations];
  }

  with(entity: Entity, value: Expr): Frame {
    return new Frame(
      this.limits,
      this.globals,
      new Map(this.values).set(entity, value),
      this.names,
      this.calls,
    );
  }

  calling(operation: OperationEntity): Frame {
    return new Frame(this.limits, this.globals, this.values, this.names, [...this.calls, operation]);
  }
}

export const expressionOf = (type: Term, span: Span, lower: Lower<Expr>): Typed => ({
  type,
  span,
  lower,
  sort: 'expression',
});

export const predicateOf = (span: Span, lower: Lower<Expr>): Typed => ({
  type: { kind: 'boolean' },
  span,
  lower,
  sort: 'predicate',
});

export const lowerAll = <T>(parts: readonly { readonly lower: Lower<T> }[], frame: Frame): T[] =>
  parts.map((part) => part.lower(frame));

/** In place of a phrase with an error; the reading stops before anything is built. */
export function unreachable(): never {
  throw new Error('a phrase with an error was lowered');
}
