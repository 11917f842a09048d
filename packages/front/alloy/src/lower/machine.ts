import {
  NOWHERE,
  build,
  freshName,
  givenType,
  isTrue,
  pairType,
  sameExpr,
  type Claim,
  type Declaration,
  type Definition,
  type Expr,
  type Span,
  type Type,
} from '@viab/ir';

export const ATOMS = 'Atom';
export const ATOM = givenType(ATOMS);

/** Tuples nest to the right, so that B's image and composition are joins for any arity of their right operand. */
export const tupleType = (arity: number): Type => (arity === 1 ? ATOM : pairType(ATOM, tupleType(arity - 1)));
export const nested = (items: readonly Expr[]): Expr =>
  items.reduceRight((rest, item) => build.pair(item, rest));

const spelt = (name: string): string => name.replace(/['"‘’]/g, '′').replace(/[^\p{L}\p{N}_′]+/gu, '_');

/** The parts of one command's machine, as they are found to be needed. */
export class Machine {
  readonly elements: string[] = [];
  /** For each element, how Alloy writes it, if that does not depend on the instance. */
  readonly labels: (string | undefined)[] = [];
  readonly constants: Declaration[] = [];
  readonly assumptions: Claim[] = [];
  readonly definitions: Definition[] = [];
  private readonly globals = new Set([ATOMS]);
  private readonly everLocal = new Set<string>();
  private locals: string[] = [];
  private readonly helpers = new Map<string, Definition>();

  /** The first of the names that is free, or else the last with a number. */
  globalName(...candidates: string[]): string {
    const isTaken = (name: string): boolean => this.globals.has(name) || this.everLocal.has(name);
    const name =
      candidates.map(spelt).find((one) => !isTaken(one)) ?? freshName(spelt(candidates.at(-1)!), isTaken);
    this.globals.add(name);
    return name;
  }

  element(name: string, label?: string): Expr {
    this.labels.push(label);
    return build.element(ATOMS, this.elements.push(this.globalName(name)) - 1);
  }

  constant(names: readonly string[], type: Type, span: Span): Expr {
    const constant = build.declare(this.globalName(...names), type, span);
    this.constants.push(constant);
    return build.name(constant);
  }

  assume(predicate: Expr, name?: string): void {
    const last = this.assumptions.at(-1)?.predicate;
    if (!isTrue(predicate) && !(last && sameExpr(last, predicate)))
      this.assumptions.push({ name, predicate });
  }

  /** Does some work with bound variables, whose names hide nothing that is in scope. */
  scoped<T>(work: (declare: (name: string, type: Type, span?: Span) => Declaration) => T): T {
    const { length } = this.locals;
    try {
      return work((base, type, span) => {
        const name = freshName(spelt(base), (one) => this.globals.has(one) || this.locals.includes(one));
        this.locals.push(name);
        this.everLocal.add(name);
        return build.declare(name, type, span);
      });
    } finally {
      this.locals.length = length;
    }
  }

  /** The same for the body of a definition, where no bound variable is in scope. */
  apart<T>(work: Parameters<typeof this.scoped<T>>[0]): T {
    const outer = this.locals;
    this.locals = [];
    try {
      return this.scoped(work);
    } finally {
      this.locals = outer;
    }
  }

  define(
    names: readonly string[],
    parameters: readonly Declaration[],
    body: Expr,
    span = NOWHERE,
  ): Definition {
    const definition = { name: this.globalName(...names), parameters, body, span };
    this.definitions.push(definition);
    return definition;
  }

  /** Calls a definition that is made on first use, with a parameter for each argument. */
  helper(name: string, args: Readonly<Record<string, Expr>>, body: (...parameters: Expr[]) => Expr): Expr {
    if (!this.helpers.has(name)) {
      const definition = this.apart((declare) => {
        const parameters = Object.entries(args).map(([own, { type }]) => declare(own, type));
        return this.define([name], parameters, body(...parameters.map((parameter) => build.name(parameter))));
      });
      this.helpers.set(name, definition);
    }
    return build.call(this.helpers.get(name)!, Object.values(args));
  }

  uses(helper: string): boolean {
    return this.helpers.has(helper);
  }

  /** Gives a helper that has been used its final body. */
  redefine(name: string, body: () => Expr): void {
    const draft = this.helpers.get(name);
    if (draft) this.definitions[this.definitions.indexOf(draft)] = { ...draft, body: body() };
  }
}
