// What each strict operator means, as near to its textbook definition as running it allows.
import {
  AssertionFailed,
  IllDefined,
  OPERATORS,
  RELATION_SETS,
  SEQUENCE_SETS,
  SUBSET_SETS,
  Undecided,
  pairValue,
  sameValue,
  sequenceItems,
  sequenceValue,
  setValue,
  type ExprOf,
  type PairValue,
  type SetValue,
  type Span,
  type Value,
} from '@viab/ir';
import * as sets from './sets.js';
import { LazySet, force, has, includes, itemsOf, pairsOf, type Datum } from './sets.js';

const MOST_BITS = 100_000n;

const domain = (relation: Datum): SetValue => setValue(pairsOf(relation).map((pair) => pair.left));
const identity = (set: Datum): SetValue => setValue(itemsOf(set).map((item) => pairValue(item, item)));
const union = (...parts: Datum[]): SetValue => setValue(parts.flatMap(itemsOf));
const filter = (relation: Datum, keep: (pair: PairValue) => boolean): SetValue =>
  setValue(pairsOf(relation).filter(keep));
const flatMap = (relation: Datum, change: (pair: PairValue) => Value[]): SetValue =>
  setValue(pairsOf(relation).flatMap(change));

function imageOf(relation: Datum, argument: Value): readonly Value[] {
  if (relation instanceof LazySet && relation.imageOf) return relation.imageOf(argument);
  return pairsOf(relation).flatMap((pair) => (sameValue(pair.left, argument) ? [pair.right] : []));
}

const compose = (first: Datum, second: Datum): SetValue =>
  flatMap(first, ({ left, right }) => imageOf(second, right).map((end) => pairValue(left, end)));

function closure(relation: SetValue): SetValue {
  const longer = union(relation, compose(relation, relation));
  return sameValue(longer, relation) ? relation : closure(longer);
}

function iterate(relation: Datum, count: bigint): Datum {
  if (count === 1n) return relation;
  const half = iterate(relation, count / 2n);
  return count % 2n === 0n ? compose(half, half) : compose(compose(half, half), relation);
}

function power(base: bigint, exponent: bigint, span: Span): bigint {
  if (base >= -1n && base <= 1n) return base ** (exponent > 2n ? 2n + (exponent % 2n) : exponent);
  if (BigInt(base.toString(2).length) * exponent > MOST_BITS)
    throw new Undecided('the power is too large', span);
  return base ** exponent;
}

const isSubset = (part: Datum, whole: Datum): boolean => includes(whole, itemsOf(part));
const isProperSubset = (part: Datum, whole: Datum): boolean =>
  isSubset(part, whole) && !sets.covers(itemsOf(part), whole);

/** `wholeDomain` gives all values of the type that a relation maps from. */
export function operate(
  { operator, span }: ExprOf<'operator'>,
  args: readonly Datum[],
  wholeDomain: () => Datum,
): Datum {
  const [a, b] = args;
  const [m, n] = args as bigint[];
  const illDefined = (): never => {
    throw new IllDefined(OPERATORS[operator].undefinedWhen!, span);
  };
  const nonEmpty = (items: readonly Value[]): readonly Value[] => (items.length > 0 ? items : illDefined());
  const seq = (set: Datum): Value[] => sequenceItems(force(set) as SetValue) ?? illDefined();
  const count = (): number => (n >= 0n && n <= seq(a).length ? Number(n) : illDefined());

  if (RELATION_SETS[operator]) return sets.relations(a, b, RELATION_SETS[operator], span);
  if (SEQUENCE_SETS[operator]) return sets.sequences(a, SEQUENCE_SETS[operator], span);
  if (SUBSET_SETS[operator]) return sets.subsets(a, SUBSET_SETS[operator].nonEmpty ?? false, span);

  // prettier-ignore
  switch (operator) {
    case 'equivalent': return a === b;
    case 'not': return !a;
    case 'asserted':
      if (!a) throw new AssertionFailed('the assertion is false', span);
      return true;
    case 'equal': return sameValue(force(a), force(b));
    case 'notEqual': return !sameValue(force(a), force(b));
    case 'member': return has(b, force(a));
    case 'notMember': return !has(b, force(a));
    case 'subset': return isSubset(a, b);
    case 'notSubset': return !isSubset(a, b);
    case 'properSubset': return isProperSubset(a, b);
    case 'notProperSubset': return !isProperSubset(a, b);
    case 'less': return m < n;
    case 'lessEqual': return m <= n;
    case 'greater': return m > n;
    case 'greaterEqual': return m >= n;

    case 'add': return m + n;
    case 'subtract': return m - n;
    case 'multiply': return m * n;
    case 'divide': return n !== 0n ? m / n : illDefined();
    case 'modulo': return m >= 0n && n > 0n ? m % n : illDefined();
    case 'power': return n >= 0n ? power(m, n, span) : illDefined();
    case 'negate': return -m;
    case 'min': case 'choose': return nonEmpty(itemsOf(a))[0];
    case 'max': return nonEmpty(itemsOf(a)).at(-1)!;
    case 'bitAnd': return m & n;
    case 'bitOr': return m | n;
    case 'bitXor': return m ^ n;

    case 'naturals': return new LazySet(span, (value) => (value as bigint) >= 0n);
    case 'positives': return new LazySet(span, (value) => (value as bigint) > 0n);
    case 'interval': return sets.interval(m, n, span);
    case 'union':
      return listed(new LazySet(span, (value) => has(a, value) || has(b, value), () => union(a, b).items), args);
    case 'intersection': {
      const inBoth = (value: Value): boolean => has(a, value) && has(b, value);
      return listed(new LazySet(span, inBoth, () => (sets.ifDecided(() => itemsOf(a)) ?? itemsOf(b)).filter(inBoth)), args);
    }
    case 'difference': {
      const inFirstOnly = (value: Value): boolean => has(a, value) && !has(b, value);
      return listed(new LazySet(span, inFirstOnly, () => itemsOf(a).filter(inFirstOnly)), args);
    }
    case 'product': return sets.product(a, b, span);
    case 'card': return sets.isInfinite(a) ? illDefined() : BigInt(itemsOf(a).length);
    case 'unionOf': return setValue(itemsOf(a).flatMap(itemsOf));
    case 'intersectionOf': return intersect(nonEmpty(itemsOf(a)));

    case 'pair': return pairValue(force(a), force(b));
    case 'left': return (a as PairValue).left;
    case 'right': return (a as PairValue).right;

    case 'domain': return domain(a);
    case 'range': return setValue(pairsOf(a).map((pair) => pair.right));
    case 'identity': return identity(a);
    case 'inverse': return flatMap(a, ({ left, right }) => [pairValue(right, left)]);
    case 'restrictDomain': return filter(b, (pair) => has(a, pair.left));
    case 'subtractDomain': return filter(b, (pair) => !has(a, pair.left));
    case 'restrictRange': return filter(a, (pair) => has(b, pair.right));
    case 'subtractRange': return filter(a, (pair) => !has(b, pair.right));
    case 'override': {
      const replaced = domain(b);
      return union(filter(a, (pair) => !has(replaced, pair.left)), b);
    }
    case 'image':
      return a instanceof LazySet && a.imageOf
        ? setValue(itemsOf(b).flatMap(a.imageOf))
        : setValue(pairsOf(a).flatMap((pair) => (has(b, pair.left) ? [pair.right] : [])));
    case 'apply': {
      const values = imageOf(a, force(b));
      return values.length === 1 ? values[0] : illDefined();
    }
    case 'compose': return compose(a, b);
    case 'directProduct':
      return flatMap(a, ({ left, right }) => imageOf(b, left).map((other) => pairValue(left, pairValue(right, other))));
    case 'parallelProduct':
      return setValue(sets.combinations([pairsOf(a), pairsOf(b)], span).map(([p, q]) =>
        pairValue(pairValue(p.left, q.left), pairValue(p.right, q.right))));
    case 'transitiveClosure': return closure(force(a) as SetValue);
    case 'iterate': return n < 0n ? illDefined() : n === 0n ? identity(wholeDomain()) : iterate(a, n);
    case 'toFunction': return flatMap(a, ({ left }) => [pairValue(left, setValue(imageOf(a, left)))]);
    case 'toRelation': return flatMap(a, ({ left, right }) => itemsOf(right).map((item) => pairValue(left, item)));

    case 'size': return BigInt(seq(a).length);
    case 'concatenate': return sequenceValue([...seq(a), ...seq(b)]);
    case 'prepend': return sequenceValue([force(a), ...seq(b)]);
    case 'append': return sequenceValue([...seq(a), force(b)]);
    case 'reverse': return sequenceValue(seq(a).reverse());
    case 'first': return nonEmpty(seq(a))[0];
    case 'last': return nonEmpty(seq(a)).at(-1)!;
    case 'front': return sequenceValue(nonEmpty(seq(a)).slice(0, -1));
    case 'tail': return sequenceValue(nonEmpty(seq(a)).slice(1));
    case 'flatten': return sequenceValue(seq(a).flatMap(seq));
    case 'take': return sequenceValue(seq(a).slice(0, count()));
    case 'drop': return sequenceValue(seq(a).slice(count()));

    case 'stringSize': return BigInt([...(a as string)].length);
    case 'stringConcatenate': return (a as string) + (b as string);
    default: throw new Error(`${operator} is not a strict operator`);
  }
}

/** Lists a set at once when its operands are listed, so that chains of operations are not run again and again. */
const listed = (set: LazySet, operands: readonly Datum[]): Datum =>
  operands.some((operand) => operand instanceof LazySet) ? set : force(set);

export const intersect = (parts: readonly Value[]): SetValue =>
  setValue(itemsOf(parts[0]).filter((item) => parts.every((part) => has(part, item))));
