import {
  NOWHERE,
  build,
  children,
  type Declaration,
  type Expr,
  type Model,
  type Substitution,
  type Type,
} from '@viab/ir';
import { Definitions } from './definitions.js';
import { effectsOf, type Effects } from './effects.js';
import type { Plan, PlanOptions } from './plan.js';
import { Planner } from './planner.js';
import { HUGE, TYPICAL_SIZE, isSymbolicSet, sizeOf } from './sizes.js';
import { alwaysReads, isPartialNode } from './totality.js';

function remember<K extends object, V>(cache: WeakMap<K, V>, key: K, compute: () => V, meanwhile?: V): V {
  let value = cache.get(key);
  if (value === undefined) {
    if (meanwhile !== undefined) cache.set(key, meanwhile);
    cache.set(key, (value = compute()));
  }
  return value;
}

/** Facts about the formulas of one model, each worked out once. */
export class Analysis {
  readonly definitions: Definitions;
  private readonly planners = [new Planner(this, false), new Planner(this, true)];
  private readonly totals = new WeakMap<Expr, boolean>();
  private readonly sizes = new WeakMap<Expr, number>();
  private readonly symbolics = new WeakMap<Expr, boolean>();
  private readonly effectsCache = new WeakMap<Substitution, Effects>();
  private readonly strictness = new WeakMap<object, boolean[]>();
  private freshCount = 0;

  /** `hints` has the values of integer constants and the sizes of set constants, where they are known. */
  constructor(
    readonly model: Model,
    readonly hints: ReadonlyMap<string, number> = new Map(),
  ) {
    this.definitions = new Definitions(model.definitions);
  }

  plan(variables: readonly Declaration[], predicate: Expr, options: PlanOptions = {}): Plan {
    return this.planners[Number(options.prune ?? false)].plan(variables, predicate);
  }

  reads(e: Expr): ReadonlySet<string> {
    return this.definitions.reads(e);
  }

  effects(s: Substitution): Effects {
    return remember(this.effectsCache, s, () => effectsOf(this, s));
  }

  /** Whether it is well-defined for all values of its names. */
  isTotal(e: Expr): boolean {
    return remember(
      this.totals,
      e,
      () => !isPartialNode(this, e) && children(e).every((child) => this.isTotal(child)),
      false,
    );
  }

  /** Whether every call of the definition needs this argument. */
  isStrict(name: string, index: number): boolean {
    if (this.definitions.isRecursive(name)) return true;
    const definition = this.definitions.get(name);
    const compute = (): boolean[] =>
      definition.parameters.map((parameter) => alwaysReads(this, definition.body, parameter.name));
    return remember(this.strictness, definition, compute)[index];
  }

  /** A guess at the number of members of a set; `Infinity` if it may be infinite. */
  size(set: Expr): number {
    return remember(this.sizes, set, () => sizeOf(this, set), TYPICAL_SIZE);
  }

  /** Whether it is a set that may be too large to list. */
  isHuge(e: Expr): boolean {
    return e.type.kind === 'set' && e.kind !== 'name' && this.size(e) > HUGE;
  }

  /** Whether it is a set that should not be listed just to test membership. */
  isSymbolic(e: Expr): boolean {
    return (
      e.type.kind === 'set' &&
      e.kind !== 'name' &&
      remember(this.symbolics, e, () => isSymbolicSet(this, e), false)
    );
  }

  /** Looks through calls at the top, as far as that surely ends. */
  resolve(e: Expr): Expr {
    if (e.kind !== 'call') return e;
    if (!this.definitions.isRecursive(e.name)) return this.resolve(this.definitions.unfold(e));
    return this.definitions.get(e.name).body.kind === 'binder' ? this.definitions.unfold(e) : e;
  }

  /** A variable named `base·n`, which no source can spell. */
  fresh(base: string, type: Type, span = NOWHERE): Declaration {
    return build.declare(`${sourceName(base)}·${++this.freshCount}`, type, span);
  }
}

/** The name that a fresh variable was made from. */
export const sourceName = (name: string): string => name.replace(/·\d+$/, '');
