import {
  NOWHERE,
  build,
  children,
  freeNames,
  freshName,
  type Declaration,
  type Definition,
  type Expr,
  type Type,
} from '@viab/ir';
import { Encoding, type Typed } from './encoding.js';
import type { Sort } from './sorts.js';

/** The names, types and definitions of the B machine that is being written. */
export class Output {
  readonly definitions = new Map<string, Definition>();
  readonly encoding: Encoding;
  private readonly globals = new Set<string>();
  private readonly locals = new Set<string>();
  private readonly helpers = new Map<string, { readonly definition: Definition; readonly sort: Sort }>();

  /** The names in `kept` are the caller's to use as they are. */
  constructor(kept: readonly string[]) {
    for (const name of kept) this.globals.add(name);
    this.encoding = new Encoding((base) => this.globalName(base));
  }

  globalName(base: string): string {
    const name = freshName(base, (candidate) => this.globals.has(candidate) || this.locals.has(candidate));
    this.globals.add(name);
    return name;
  }

  /** Takes back a definition that turned out to have the wrong types. */
  forget(name: string): void {
    this.definitions.delete(name);
    this.globals.delete(name);
  }

  localName(base: string, isTaken: (name: string) => boolean): string {
    const name = freshName(base, (candidate) => this.globals.has(candidate) || isTaken(candidate));
    this.locals.add(name);
    return name;
  }

  /** A variable that may be bound around the given formulas. */
  variable(base: string, type: Type, around: readonly Expr[]): Declaration {
    return build.declare(
      this.localName(base, (name) => around.some((e) => freeNames(e).has(name))),
      type,
    );
  }

  /** Calls a generated definition, which is written once for each `key` and list of sorts. */
  helper(
    name: string,
    args: readonly Typed[],
    write: (parameters: Typed[], ownName: string) => Typed,
    key = '',
  ): Typed {
    const id = `${name} ${key} ${args.map(({ sort }) => sort.id)}`;
    if (!this.helpers.has(id)) {
      const parameters: Declaration[] = [];
      for (const { expr } of args) {
        parameters.push(
          this.variable(
            'arg',
            expr.type,
            parameters.map((earlier) => build.name(earlier)),
          ),
        );
      }
      const own = this.globalName(name);
      const { expr: body, sort } = write(
        args.map((arg, i) => ({ ...arg, expr: build.name(parameters[i]) })),
        own,
      );
      const definition = { name: own, span: NOWHERE, parameters, body };
      this.definitions.set(definition.name, definition);
      this.helpers.set(id, { definition, sort });
    }
    const { definition, sort } = this.helpers.get(id)!;
    return {
      expr: build.call(
        definition,
        args.map(({ expr }) => expr),
      ),
      sort,
    };
  }

  /** The definitions that the formulas need, each after those that it calls, as far as recursion allows. */
  definitionsFor(roots: readonly Expr[]): Definition[] {
    const seen = new Set<Expr>();
    const needed = new Set<string>();
    const ordered: Definition[] = [];
    const visit = (e: Expr): void => {
      if (seen.has(e)) return;
      seen.add(e);
      children(e).forEach(visit);
      if (e.kind !== 'call' || needed.has(e.name)) return;
      needed.add(e.name);
      const definition = this.definitions.get(e.name)!;
      visit(definition.body);
      ordered.push(definition);
    };
    roots.forEach(visit);
    return ordered;
  }
}
