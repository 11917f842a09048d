// Finds, from conjuncts about a variable, a finite domain that holds every value at which they are all true.
import { isWholeType } from '@viab/analysis';
import {
  RELATION_SETS,
  SEQUENCE_SETS,
  SUBSET_SETS,
  Undecided,
  build,
  conjuncts,
  isOperator,
  type Declaration,
  type Expr,
  type Type,
} from '@viab/ir';
import type { Range } from '../circuit/words.js';
import { fieldNames, type Encoder } from './encoder.js';
import type { Id } from './pool.js';
import type { Scope } from './scope.js';
import { MOST_CASES, MOST_VALUES, TooLarge, combinations, limit, type Terms } from './terms.js';

export type Domain =
  | { readonly kind: 'values'; readonly values: readonly Id[] }
  | ({ readonly kind: 'range' } & Range)
  | { readonly kind: 'subsets'; readonly of: readonly Id[] }
  | { readonly kind: 'tuples'; readonly parts: readonly Domain[]; readonly fields?: readonly string[] };

export function sizeOf(domain: Domain): number {
  // prettier-ignore
  switch (domain.kind) {
    case 'values': return domain.values.length;
    case 'range': return Math.max(0, Number(domain.high - domain.low) + 1);
    case 'subsets': return Math.min(2 ** domain.of.length, Number.MAX_VALUE);
    case 'tuples': return Math.min(domain.parts.reduce((size, part) => size * sizeOf(part), 1) || 0, Number.MAX_VALUE);
  }
}

const isSmaller = (a: Domain, b: Domain): boolean =>
  a.kind === 'subsets' && b.kind === 'subsets' ? a.of.length < b.of.length : sizeOf(a) < sizeOf(b);

export function list(terms: Terms, domain: Domain): readonly Id[] {
  const { pool } = terms;
  limit(sizeOf(domain));
  switch (domain.kind) {
    case 'values':
      return domain.values;
    case 'range':
      return Array.from({ length: sizeOf(domain) }, (_, i) => pool.id(domain.low + BigInt(i)));
    case 'subsets':
      return combinations(
        domain.of.map((id) => [[], [id]]),
        MOST_CASES,
      ).map((row) => pool.set(row.flat()));
    case 'tuples':
      return combinations(
        domain.parts.map((part) => list(terms, part)),
        MOST_VALUES,
      ).map((row) => pool.compound(domain.fields, row));
  }
}

export const isName = (e: Expr, name: string): boolean => e.kind === 'name' && e.name === name;

/** The turns that lead to the name within nested pairs. */
function pathTo(pattern: Expr, name: string): number[] | undefined {
  if (isName(pattern, name)) return [];
  if (!isOperator(pattern, 'pair')) return undefined;
  for (const side of [0, 1]) {
    const rest = pathTo(pattern.args[side], name);
    if (rest) return [side, ...rest];
  }
  return undefined;
}

export class Bounds {
  /** `isClosed` tells whether all that a formula reads has a value in the scope. */
  constructor(
    private readonly encoder: Encoder,
    private readonly scope: Scope,
    private readonly isClosed: (e: Expr) => boolean,
  ) {}

  /** The smallest that the conjuncts state. */
  stated(variable: Declaration, predicates: readonly Expr[]): Domain | undefined {
    const domains = [
      ...predicates.map((predicate) => this.attempt(() => this.statedBy(variable, predicate, predicates))),
      variable.type.kind === 'integer' ? this.between(variable, predicates) : undefined,
    ].filter((domain) => domain !== undefined);
    return domains.reduce<Domain | undefined>((a, b) => (a && !isSmaller(b, a) ? a : b), undefined);
  }

  /** All values of a finite type. */
  whole(type: Type): Domain | undefined {
    return this.attempt(() => this.ofType(type));
  }

  /** A bound is looked at out of turn, so its being ill-defined or too large means only that it is of no use. */
  private attempt<T>(find: () => T | undefined): T | undefined {
    try {
      return this.encoder.isolated(find).value;
    } catch (cause) {
      if (cause instanceof TooLarge || cause instanceof Undecided) return undefined;
      throw cause;
    }
  }

  private statedBy(variable: Declaration, predicate: Expr, context: readonly Expr[]): Domain | undefined {
    const { encoder } = this;
    const { name } = variable;
    if (!encoder.analysis.reads(predicate).has(name)) return undefined;
    if (encoder.inline(predicate) !== predicate)
      return this.stated(variable, conjuncts(encoder.inline(predicate)));
    if (predicate.kind === 'if') return this.ofBranches(variable, [predicate.then, predicate.else]);
    if (isOperator(predicate, 'or')) return this.ofBranches(variable, predicate.args);
    if (!isOperator(predicate, 'member', 'equal', 'subset', 'properSubset')) return undefined;

    const { operator, args } = predicate;
    const [pattern, source] = operator === 'equal' && this.isClosed(args[0]) ? args.toReversed() : args;
    const path = pathTo(pattern, name);
    if (!path || !this.isClosed(source)) return undefined;
    // A mere typing is left to `whole`, lest it be listed ahead of a far tighter bound.
    if (operator === 'member' && variable.type.kind === 'set' && isWholeType(source)) return undefined;
    if (operator === 'subset' || operator === 'properSubset')
      return { kind: 'subsets', of: this.items(source) };
    const set = operator === 'equal' ? build.set(source.type, [source]) : source;
    const longest = path.length === 0 && isOperator(encoder.inline(set), 'sequences', 'nonEmptySequences');
    return this.ofPart(set, path, longest ? this.limits((e) => isSizeOf(e, name), context).high : undefined);
  }

  private ofBranches(variable: Declaration, branches: readonly Expr[]): Domain | undefined {
    const domains = branches.map((branch) => this.stated(variable, conjuncts(branch)));
    if (!domains.every((domain) => domain !== undefined)) return undefined;
    if (domains.every((domain) => domain.kind === 'subsets'))
      return { kind: 'subsets', of: [...new Set(domains.flatMap((domain) => domain.of))] };
    return {
      kind: 'values',
      values: [...new Set(domains.flatMap((domain) => list(this.encoder.terms, domain)))],
    };
  }

  private ofPart(set: Expr, path: readonly number[], longest?: bigint): Domain {
    if (path.length === 0) return this.ofSet(set, longest);
    if (isOperator(set, 'product')) return this.ofPart(set.args[path[0]], path.slice(1));
    const { parts } = this.encoder.pool;
    const values = this.items(set).map((id) => path.reduce((inner, side) => parts[inner][side], id));
    return { kind: 'values', values: [...new Set(values)] };
  }

  private items(set: Expr): readonly Id[] {
    return list(this.encoder.terms, this.ofSet(set));
  }

  private ofSet(given: Expr, longest?: bigint): Domain {
    const { encoder, scope } = this;
    const { terms } = encoder;
    const set = encoder.analysis.isSymbolic(given) ? encoder.inline(given) : given;
    const tuples = (parts: readonly Expr[], fields?: string[]): Domain => ({
      kind: 'tuples',
      parts: parts.map((part) => this.ofSet(part)),
      fields,
    });
    if (set.kind === 'carrier' && set.type.kind === 'set') return this.ofType(set.type.element);
    if (set.kind === 'struct' && set.type.kind === 'set')
      return tuples(set.args, fieldNames(set.type.element));
    if (set.kind === 'operator') {
      const { operator, args } = set;
      if (operator === 'product') return tuples(args);
      if (SUBSET_SETS[operator]) return { kind: 'subsets', of: this.items(args[0]) };
      if (RELATION_SETS[operator]) return { kind: 'subsets', of: list(terms, tuples(args)) };
      if (SEQUENCE_SETS[operator]) {
        const items = this.ofSet(args[0]);
        const high = SEQUENCE_SETS[operator].injective ? BigInt(list(terms, items).length) : longest;
        if (high === undefined) throw new TooLarge();
        return {
          kind: 'subsets',
          of: list(terms, { kind: 'tuples', parts: [{ kind: 'range', low: 1n, high }, items] }),
        };
      }
      if (operator === 'interval') {
        const [low, high] = args.map((arg) => terms.range(encoder.term(arg, scope)));
        return { kind: 'range', low: low.low, high: high.high };
      }
      if ((operator === 'difference' || operator === 'intersection') && encoder.analysis.isHuge(set))
        return this.ofSet(args[0]);
    }
    return { kind: 'values', values: [...encoder.members(set, scope).keys()] };
  }

  private ofType(type: Type): Domain {
    const { encoder } = this;
    if (type.kind === 'set') return { kind: 'subsets', of: list(encoder.terms, this.ofType(type.element)) };
    if (type.kind === 'pair' || type.kind === 'record') {
      const parts = type.kind === 'pair' ? [type.left, type.right] : type.fields.map((field) => field.type);
      return { kind: 'tuples', parts: parts.map((part) => this.ofType(part)), fields: fieldNames(type) };
    }
    return { kind: 'values', values: [...encoder.members(build.carrier(type), undefined).keys()] };
  }

  private between({ name }: Declaration, predicates: readonly Expr[]): Domain | undefined {
    const { low, high } = this.limits((e) => isName(e, name), predicates);
    return low === undefined || high === undefined ? undefined : { kind: 'range', low, high };
  }

  /** What the comparisons among the conjuncts say of an integer. */
  private limits(isSubject: (e: Expr) => boolean, predicates: readonly Expr[]): Partial<Range> {
    const { encoder } = this;
    let low: bigint | undefined;
    let high: bigint | undefined;
    const range = (e: Expr): Range | undefined =>
      this.isClosed(e) ? this.attempt(() => encoder.terms.range(encoder.term(e, this.scope))) : undefined;
    const order = (smaller: Expr, larger: Expr, gap: bigint): void => {
      const above = isSubject(smaller) ? range(larger) : undefined;
      const below = isSubject(larger) ? range(smaller) : undefined;
      if (above && (high === undefined || above.high - gap < high)) high = above.high - gap;
      if (below && (low === undefined || below.low + gap > low)) low = below.low + gap;
    };
    for (const predicate of predicates) {
      if (predicate.kind !== 'operator') continue;
      const { operator } = predicate;
      const [a, b] = predicate.args;
      if (operator === 'less' || operator === 'lessEqual' || operator === 'equal')
        order(a, b, BigInt(operator === 'less'));
      if (operator === 'greater' || operator === 'greaterEqual' || operator === 'equal')
        order(b, a, BigInt(operator === 'greater'));
      if (operator !== 'member' || !isSubject(a)) continue;
      if (isOperator(b, 'naturals', 'positives'))
        order(build.integer(0), a, BigInt(b.operator === 'positives'));
      else if (isOperator(b, 'interval')) {
        order(b.args[0], a, 0n);
        order(a, b.args[1], 0n);
      }
    }
    return { low, high };
  }
}

const isSizeOf = (e: Expr, name: string): boolean => isOperator(e, 'size', 'card') && isName(e.args[0], name);

/** The other side of an equation for the name. */
export function definitionIn(predicate: Expr, name: string): Expr | undefined {
  if (!isOperator(predicate, 'equal')) return undefined;
  const [a, b] = predicate.args;
  return isName(a, name) ? b : isName(b, name) ? a : undefined;
}
