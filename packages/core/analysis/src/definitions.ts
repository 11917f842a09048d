import { children, freeNames, instantiate, type Definition, type Expr, type ExprOf } from '@viab/ir';

/** How a read of a variable's next value is named among reads; no source text holds a NUL. */
export const nextName = (name: string): string => `${name}\0`;

const NOTHING: ReadonlySet<string> = new Set();

/** The model's definitions with their call graph, and what formulas read through them. */
export class Definitions {
  private readonly byName = new Map<string, Definition>();
  private readonly reached = new Map<string, ReadonlySet<string>>();
  private readonly globals = new Map<string, ReadonlySet<string>>();
  private readonly mentionsCache = new WeakMap<Expr, Mentions>();
  private readonly readsCache = new WeakMap<Expr, ReadonlySet<string>>();
  private readonly unfolded = new WeakMap<Expr, Expr>();
  /** From a derived definition to the one that it specialises. */
  private readonly origins = new Map<string, string>();

  constructor(definitions: readonly Definition[]) {
    for (const definition of definitions) this.byName.set(definition.name, definition);
  }

  get(name: string): Definition {
    return this.byName.get(name)!;
  }

  /** A variant of a definition for one use, such as applying it; made once. */
  derive(origin: string, use: string, make: () => Pick<Definition, 'parameters' | 'body'>): Definition {
    const name = `${origin}·${use}`;
    if (!this.byName.has(name)) {
      this.origins.set(name, this.origins.get(origin) ?? origin);
      this.byName.set(name, { name, span: this.get(origin).span, ...make() });
    }
    return this.get(name);
  }

  isRecursive(name: string): boolean {
    const origin = this.origins.get(name) ?? name;
    return this.reachedFrom(origin).has(origin);
  }

  /** The body with the arguments put in. */
  unfold(call: ExprOf<'call'>): Expr {
    let body = this.unfolded.get(call);
    if (!body) {
      const definition = this.get(call.name);
      body = instantiate(definition.parameters, call.args, definition.body);
      this.unfolded.set(call, body);
    }
    return body;
  }

  /** The free names, with those that called definitions read and a `nextName` for each next value. */
  reads(e: Expr): ReadonlySet<string> {
    const { calls, nexts } = this.mentions(e);
    if (calls.size === 0 && nexts.size === 0) return freeNames(e);
    let names = this.readsCache.get(e);
    if (!names) {
      names = new Set([
        ...freeNames(e),
        ...nexts,
        ...[...calls].flatMap((name) => [...this.globalsOf(name)]),
      ]);
      this.readsCache.set(e, names);
    }
    return names;
  }

  /** The constants and state variables that a definition reads. */
  globalsOf(name: string): ReadonlySet<string> {
    let names = this.globals.get(name);
    if (!names) {
      const own = [name, ...this.reachedFrom(name)].flatMap((reached) => {
        const { parameters, body } = this.get(reached);
        const free = [...freeNames(body)].filter(
          (read) => !parameters.some((parameter) => parameter.name === read),
        );
        return [...free, ...this.mentions(body).nexts];
      });
      names = new Set(own);
      this.globals.set(name, names);
    }
    return names;
  }

  private reachedFrom(name: string): ReadonlySet<string> {
    const known = this.reached.get(name);
    if (known) return known;
    const found = new Set(this.mentions(this.get(name).body).calls);
    for (const callee of found)
      for (const further of this.mentions(this.get(callee).body).calls) found.add(further);
    this.reached.set(name, found);
    return found;
  }

  private mentions(e: Expr): Mentions {
    let found = this.mentionsCache.get(e);
    if (!found) {
      const below = children(e).map((child) => this.mentions(child));
      found = {
        calls: merge([e.kind === 'call' ? new Set([e.name]) : NOTHING, ...below.map((m) => m.calls)]),
        nexts: merge([
          e.kind === 'next' ? new Set([nextName(e.name)]) : NOTHING,
          ...below.map((m) => m.nexts),
        ]),
      };
      this.mentionsCache.set(e, found);
    }
    return found;
  }
}

interface Mentions {
  readonly calls: ReadonlySet<string>;
  readonly nexts: ReadonlySet<string>;
}

function merge(sets: readonly ReadonlySet<string>[]): ReadonlySet<string> {
  const filled = sets.filter((set) => set.size > 0);
  return filled.length <= 1 ? (filled[0] ?? NOTHING) : new Set(filled.flatMap((set) => [...set]));
}
