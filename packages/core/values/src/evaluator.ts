import {
  IllDefined,
  Undecided,
  build,
  children,
  elementType,
  expectType,
  refuse,
  sameValue,
  sequenceValue,
  setValue,
  sidesOf,
  type Declaration,
  type Definition,
  type Expr,
  type ExprOf,
  type FreeType,
  type GivenSet,
  type Model,
  type PairValue,
  type RecordValue,
  type Span,
  type Type,
  type Valuation,
  type Value,
  type VariantValue,
} from '@viab/ir';
import { intersect, operate } from './operators.js';
import { Scope } from './scope.js';
import * as sets from './sets.js';
import { LazySet, force, itemsOf, type Datum } from './sets.js';
import { solve, type Semantics } from './solve.js';

/** What formulas refer to beside names. The lists are read on each use, so a front end may still be adding to them. */
export type Signature = Pick<Model, 'sets' | 'freeTypes' | 'definitions'>;

const NO_STATE: Valuation = new Map();
const DEEPEST_RECURSION = 400;

/**
 * The meaning of formulas, written to be plainly right and not fast. A binder looks at all of its solutions, even
 * once its answer is known, so a formula that is ill-defined in any order of evaluation is ill-defined here.
 * It throws `IllDefined`, `AssertionFailed`, and `Undecided` where it would need an infinite or large enumeration.
 */
export class Evaluator implements Semantics {
  private readonly recursive = new Map<Definition, boolean>();
  private depth = 0;

  /** Past `budget` nodes and set members in all, everything is `Undecided`. */
  constructor(
    private readonly signature: Signature,
    private budget = Infinity,
  ) {}

  evaluate(formula: Expr, state = NO_STATE, after?: Valuation): Value {
    return this.value(formula, new Scope(state, after));
  }

  /** The values of the variables in each solution, in no set order. */
  solutions(variables: readonly Declaration[], where: Expr, state = NO_STATE): Value[][] {
    return solve(this, variables, where, new Scope(state)).map((scope) =>
      variables.map(({ name }) => scope.lookUp(name) as Value),
    );
  }

  value(e: Expr, scope: Scope): Value {
    return force(this.datum(e, scope));
  }

  datum(e: Expr, scope: Scope): Datum {
    const datum = this.compute(e, scope);
    this.budget -= typeof datum === 'object' && 'items' in datum ? 1 + datum.items.length : 1;
    if (this.budget < 0) throw new Undecided('the reference evaluator has used up its budget', e.span);
    return datum;
  }

  private compute(e: Expr, scope: Scope): Datum {
    const values = (args: readonly Expr[]): Value[] => args.map((arg) => this.value(arg, scope));
    switch (e.kind) {
      case 'integer':
      case 'boolean':
      case 'string':
        return e.value;
      case 'element':
        return { kind: 'element', index: e.index, name: this.givenSet(e.type).elements[e.index] };
      case 'carrier':
        return this.carrier(elementType(e.type), e.span);
      case 'name':
        return scope.lookUp(e.name) ?? unassigned(e);
      case 'next':
        return scope.after?.get(e.name) ?? unassigned(e);
      case 'operator':
        return this.operator(e, scope);
      case 'set':
        return setValue(values(e.args));
      case 'sequence':
        return sequenceValue(values(e.args));
      case 'record':
        return sets.recordValue(fieldNames(e.type), values(e.args));
      case 'struct':
        return sets.records(
          fieldNames(elementType(e.type)),
          e.args.map((arg) => this.datum(arg, scope)),
          e.span,
        );
      case 'field':
        return (this.value(e.record, scope) as RecordValue).fields.find(({ name }) => name === e.field)!
          .value;
      case 'construct': {
        const index = this.freeType(e.type).variants.findIndex(({ name }) => name === e.variant);
        return variantValue(index, e.variant, values(e.args)[0]);
      }
      case 'isVariant':
        return (this.value(e.value, scope) as VariantValue).name === e.variant;
      case 'payload': {
        const { name, payload } = this.value(e.value, scope) as VariantValue;
        if (name !== e.variant) throw new IllDefined(`the value is a ${name}, not a ${e.variant}`, e.span);
        return payload!;
      }
      case 'if':
        return this.datum(this.datum(e.condition, scope) ? e.then : e.else, scope);
      case 'let':
        return this.datum(e.body, scope.with(e.variable.name, this.datum(e.value, scope)));
      case 'binder':
        return sets.ifDecided(() => this.binder(e, scope)) ?? this.lazyBinder(e, scope);
      case 'call':
        return this.call(e, scope);
      case 'external':
        return refuse('L001', `\`${e.name}\` has no meaning in viab`, e.span);
    }
  }

  carrier(type: Type, span: Span): Datum {
    if (this.cardinality(type) === Infinity) return new LazySet(span, () => true);
    const inner = (of: Type): Datum => this.carrier(of, span);
    switch (type.kind) {
      case 'given':
        return setValue(
          this.givenSet(type).elements.map((name, index) => ({ kind: 'element', index, name })),
        );
      case 'free':
        return setValue(
          this.freeType(type).variants.flatMap(({ name, payload }, index) =>
            (payload ? itemsOf(inner(payload)) : [undefined]).map((value) =>
              variantValue(index, name, value),
            ),
          ),
        );
      case 'set':
        return sets.subsets(inner(type.element), false, span);
      case 'pair':
        return sets.product(inner(type.left), inner(type.right), span);
      case 'record':
        return sets.records(
          fieldNames(type),
          type.fields.map((field) => inner(field.type)),
          span,
        );
      default:
        return setValue([false, true]);
    }
  }

  cardinality(type: Type, enclosing: readonly string[] = []): number {
    const count = (of: Type): number =>
      this.cardinality(of, type.kind === 'free' ? [...enclosing, type.name] : enclosing);
    // Rounding must not pass a finite type off as an infinite one.
    const combine = (
      parts: number[],
      step: (total: number, part: number) => number,
      start: number,
    ): number =>
      parts.includes(Infinity) ? Infinity : Math.min(parts.reduce(step, start), Number.MAX_SAFE_INTEGER);
    switch (type.kind) {
      case 'integer':
      case 'string':
        return Infinity;
      case 'boolean':
        return 2;
      case 'given':
        return this.givenSet(type).elements.length;
      case 'free':
        if (enclosing.includes(type.name)) return Infinity;
        return combine(
          this.freeType(type).variants.map(({ payload }) => (payload ? count(payload) : 1)),
          (a, b) => a + b,
          0,
        );
      case 'set':
        return combine([count(type.element)], (a, b) => a ** b, 2);
      case 'pair':
        return combine([count(type.left), count(type.right)], (a, b) => a * b, 1);
      case 'record':
        return combine(
          type.fields.map((field) => count(field.type)),
          (a, b) => a * b,
          1,
        );
    }
  }

  private givenSet(type: Type): GivenSet {
    return named(this.signature.sets, expectType(type, 'given').name);
  }

  private freeType(type: Type): FreeType {
    return named(this.signature.freeTypes, expectType(type, 'free').name);
  }

  private operator(e: ExprOf<'operator'>, scope: Scope): Datum {
    const holds = (operand: Expr): boolean => this.datum(operand, scope) as boolean;
    if (e.operator === 'and') return e.args.every(holds);
    if (e.operator === 'or') return e.args.some(holds);
    if (e.operator === 'implies') return !holds(e.args[0]) || holds(e.args[1]);
    const args = e.args.map((arg) => this.datum(arg, scope));
    return operate(e, args, () => this.carrier(sidesOf(e.type).left, e.span));
  }

  private binder(e: ExprOf<'binder'>, scope: Scope): Value {
    const body = e.binder === 'lambda' ? build.pair(build.tupleOf(e.variables), e.body) : e.body;
    const values = solve(this, e.variables, e.where, scope).map((inner) => this.value(body, inner));
    switch (e.binder) {
      case 'forall':
        return !values.includes(false);
      case 'exists':
        return values.includes(true);
      case 'collect':
      case 'lambda':
        return setValue(values);
      case 'sum':
        return (values as bigint[]).reduce((a, b) => a + b, 0n);
      case 'product':
        return (values as bigint[]).reduce((a, b) => a * b, 1n);
      case 'union':
        return setValue(values.flatMap(itemsOf));
      case 'intersection':
        if (values.length === 0) throw new IllDefined('the intersection is over no sets', e.span);
        return intersect(values);
    }
  }

  /** A lambda or comprehension that cannot be listed can still be applied, or tested for a member. */
  private lazyBinder(e: ExprOf<'binder'>, scope: Scope): LazySet {
    const list = (): never => sets.tooLarge(e.span);
    const imageOf = (argument: Value): Value[] => {
      const inner = bindTuple(e.variables, argument, scope);
      return this.datum(e.where, inner) ? [this.value(e.body, inner)] : [];
    };
    if (e.binder === 'lambda') {
      const has = (pair: Value): boolean =>
        imageOf((pair as PairValue).left).some((value) => sameValue(value, (pair as PairValue).right));
      return new LazySet(e.span, has, list, imageOf);
    }
    if (e.binder !== 'collect' || !isTupleOf(e.variables, e.body)) list();
    return new LazySet(e.span, (value) => imageOf(value).length > 0, list);
  }

  private call(e: ExprOf<'call'>, scope: Scope): Datum {
    const definition = named(this.signature.definitions, e.name);
    const strict = this.isRecursive(definition);
    const inner = definition.parameters.reduce((bound, { name }, i) => {
      const argument = (): Datum => this.datum(e.args[i], scope);
      return strict ? bound.with(name, argument()) : bound.withDelayed(name, argument);
    }, scope);
    if (this.depth >= DEEPEST_RECURSION) throw new Undecided(`\`${e.name}\` recurs too deeply`, e.span);
    this.depth++;
    try {
      return this.datum(definition.body, inner);
    } finally {
      this.depth--;
    }
  }

  private isRecursive(definition: Definition): boolean {
    if (!this.recursive.has(definition)) {
      const reached = new Set<string>();
      const visit = (e: Expr): void => {
        if (e.kind === 'call' && !reached.has(e.name)) {
          reached.add(e.name);
          visit(named(this.signature.definitions, e.name).body);
        }
        children(e).forEach(visit);
      };
      visit(definition.body);
      this.recursive.set(definition, reached.has(definition.name));
    }
    return this.recursive.get(definition)!;
  }
}

function named<T extends { readonly name: string }>(items: readonly T[], name: string): T {
  const found = items.find((item) => item.name === name);
  if (!found) throw new Error(`${name} is not declared`);
  return found;
}

export function unassigned({ name, span }: { readonly name: string; readonly span: Span }): never {
  throw new IllDefined(`\`${name}\` has no value`, span);
}

const fieldNames = (type: Type): string[] => expectType(type, 'record').fields.map(({ name }) => name);

const variantValue = (index: number, name: string, payload?: Value): VariantValue =>
  payload === undefined ? { kind: 'variant', index, name } : { kind: 'variant', index, name, payload };

function bindTuple(variables: readonly Declaration[], tuple: Value, scope: Scope): Scope {
  if (variables.length === 1) return scope.with(variables[0].name, tuple);
  const { left, right } = tuple as PairValue;
  return bindTuple(variables.slice(0, -1), left, scope).with(variables.at(-1)!.name, right);
}

function isTupleOf(variables: readonly Declaration[], e: Expr): boolean {
  if (variables.length === 1) return e.kind === 'name' && e.name === variables[0].name;
  return (
    e.kind === 'operator' &&
    e.operator === 'pair' &&
    isTupleOf(variables.slice(0, -1), e.args[0]) &&
    isTupleOf(variables.slice(-1), e.args[1])
  );
}
