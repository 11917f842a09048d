// The finite part of an infinite range that is tried, in a search that is then known to be incomplete.
import { isCombinatorial, spellCarrier, type Analysis, type PlanStep } from '@viab/analysis';
import { INTEGER, STRING, build, elementType, isOperator, mapChildren, type Expr, type Type } from '@viab/ir';

const { integer, op } = build;

/** However wide MININT..MAXINT is, no more than this is tried on either side; less inside a compound value. */
const SCALAR_REACH = 1024n;
const NESTED_REACH = 3n;
const LONGEST_SEQUENCE = 3;
const DEEPEST_TERM = 2;
const LARGEST_OPERAND = 1e5;
/** The most candidates tried for one variable. */
export const MOST_TRIES = 20_000;

export function windowOf(analysis: Analysis, step: PlanStep & { kind: 'unbounded' }): Expr {
  const { variable, lower, upper, within } = step;
  if (variable.type.kind !== 'integer') return truncate(analysis, within ?? build.carrier(variable.type), 0);
  const [min, max] = clipped(analysis, SCALAR_REACH);
  const width = integer(max - min);
  const low =
    lower ??
    (upper ? op('min', [build.set(INTEGER, [op('subtract', [upper, width]), integer(min)])]) : integer(min));
  const high =
    upper ??
    (lower ? op('max', [build.set(INTEGER, [op('add', [lower, width]), integer(max)])]) : integer(max));
  return op('interval', [low, high]);
}

function clipped(analysis: Analysis, reach: bigint): [bigint, bigint] {
  const { min, max } = analysis.model.integerWindow;
  return [min < -reach ? -reach : min, max > reach ? reach : max];
}

function truncate(analysis: Analysis, whole: Expr, depth: number): Expr {
  if (analysis.size(whole) < Infinity) return whole;
  const set = analysis.resolve(whole);
  const operand = (inner: Expr): Expr => {
    const part = truncate(analysis, inner, depth);
    return analysis.size(part) <= LARGEST_OPERAND ? part : build.set(elementType(part.type), []);
  };
  const [min, max] = clipped(analysis, NESTED_REACH);
  if (isOperator(set, 'naturals', 'positives'))
    return op('interval', [integer(set.operator === 'naturals' ? 0 : 1), integer(max)]);
  if (isOperator(set, 'sequences', 'nonEmptySequences')) {
    const items = operand(set.args[0]);
    const ofLength = (length: number): Expr =>
      op('totalFunctions', [op('interval', [integer(1), integer(length)]), items]);
    const lengths = Array.from({ length: LONGEST_SEQUENCE + 1 }, (_, length) => ofLength(length));
    return lengths
      .filter((part) => analysis.size(part) <= LARGEST_OPERAND)
      .reduce((a, b) => op('union', [a, b]));
  }
  if (isCombinatorial(set) || set.kind === 'struct' || isOperator(set, 'product'))
    return mapChildren(set, operand);

  const type = elementType(set.type);
  if (type.kind === 'integer') return op('interval', [integer(min), integer(max)]);
  if (type.kind === 'string') return build.set(STRING, [build.string(''), build.string('a')]);
  return type.kind === 'free'
    ? terms(analysis, type, depth)
    : truncate(analysis, spellCarrier(analysis, type)!, depth);
}

function terms(analysis: Analysis, type: Type & { kind: 'free' }, depth: number): Expr {
  const free = analysis.model.freeTypes.find(({ name }) => name === type.name)!;
  const none = build.set(type, []);
  const parts = free.variants.map(({ name, payload }) => {
    if (!payload) return build.set(type, [build.construct(free, name, [])]);
    const contents = depth < DEEPEST_TERM && truncate(analysis, build.carrier(payload), depth + 1);
    if (!contents || analysis.size(contents) > LARGEST_OPERAND) return none;
    const content = analysis.fresh('content', payload);
    return build.binder(
      'collect',
      [content],
      build.member(build.name(content), contents),
      build.construct(free, name, [build.name(content)]),
    );
  });
  return parts.reduce((a, b) => op('union', [a, b]), none);
}
