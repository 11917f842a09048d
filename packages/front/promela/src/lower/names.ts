import {
  build,
  freshName,
  type Declaration,
  type Definition,
  type Expr,
  type Span,
  type Substitution,
  type Type,
} from '@viab/ir';

/** Hands out the names of a machine, and keeps its definitions. */
export class Names {
  readonly definitions: Definition[] = [];
  private readonly taken = new Set<string>();
  private readonly defined = new Map<unknown, Definition>();
  /** Every name that has ever been local, and those in use in the operation being built. */
  private readonly everLocal = new Set<string>();
  private local = new Set<string>();

  global(base: string): string {
    const name = freshName(base, (candidate) => this.taken.has(candidate) || this.everLocal.has(candidate));
    this.taken.add(name);
    return name;
  }

  temporary(base: string, type: Type): Declaration {
    const name = freshName(base, (candidate) => this.taken.has(candidate) || this.local.has(candidate));
    this.local.add(name);
    this.everLocal.add(name);
    return build.declare(name, type);
  }

  /** The temporaries that `make` takes are free again afterwards. */
  scoped<T>(make: () => T): T {
    const outer = this.local;
    this.local = new Set(outer);
    const result = make();
    this.local = outer;
    return result;
  }

  /** Evaluates a value once, for a substitution that uses it often or changes what it reads. */
  saving(base: string, value: Expr, use: (saved: Expr) => Substitution): Substitution {
    if (value.kind === 'integer') return use(value);
    return this.scoped(() => {
      const variable = this.temporary(base, value.type);
      return build.locals(
        [variable],
        build.sequential([build.assign(variable, value), use(build.name(variable))]),
      );
    });
  }

  /** A call of the definition that belongs to `key`, which is made at its first use. */
  call(
    key: unknown,
    base: string,
    args: readonly Expr[],
    body: (...parameters: Expr[]) => Expr,
    span?: Span,
  ): Expr {
    if (!this.defined.has(key)) {
      const definition = this.scoped((): Definition => {
        const parameters = args.map(({ type }, i) => this.temporary(`arg${i + 1}`, type));
        const formula = body(...parameters.map((parameter) => build.name(parameter)));
        return { name: this.global(base), span: span ?? formula.span, parameters, body: formula };
      });
      this.defined.set(key, definition);
      this.definitions.push(definition);
    }
    const definition = this.defined.get(key)!;
    return definition.body.kind === 'boolean' ? definition.body : build.call(definition, args, span);
  }
}
