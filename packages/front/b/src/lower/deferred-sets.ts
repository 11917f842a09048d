import {
  RELATION_SETS,
  build,
  children,
  isOperator,
  refuse,
  showType,
  type Expr,
  type OperatorName,
} from '@viab/ir';
import type { Constant, GivenSet } from '../resolve/entities.js';
import type { Project } from '../resolve/scope.js';
import { namesIn } from '../types/inference.js';
import type { Folder } from './folder.js';

const MAX_SIZE = 100_000n;

interface Range {
  least: bigint;
  most?: bigint;
  /** Some bound could not be evaluated yet. */
  provisional?: boolean;
}

interface Sizing {
  readonly project: Project;
  /** The conjuncts of all properties. */
  readonly facts: readonly Expr[];
  readonly folder: Folder;
  /** What a `scope_` definition asks for. */
  stated(set: GivenSet): bigint | undefined;
  readonly fallback: bigint;
}

/**
 * Gives each deferred set its elements. Properties that fix a size come first, then a stated size, and then the
 * default, moved into the range that the properties allow. Returns the sets whose size was a choice.
 */
export function sizeDeferredSets(sets: readonly GivenSet[], whole: Sizing): GivenSet[] {
  const about = factsBySet(whole.facts);
  const sizingOf = (set: GivenSet): Sizing => ({ ...whole, facts: about.get(set.name) ?? [] });
  const open = new Set(sets.filter(({ deferred }) => deferred));
  const chosen: GivenSet[] = [];
  const ranges = new Map<GivenSet, Range>();
  const isFixed = (set: GivenSet): boolean => {
    if (!ranges.has(set)) ranges.set(set, rangeOf(set, sizingOf(set)));
    return ranges.get(set)!.least === ranges.get(set)!.most;
  };
  // One size may follow from another, as in `card(A) = card(B) + 1`.
  while (open.size > 0) {
    const candidates = [...open];
    const fixed = candidates.find(isFixed);
    const set =
      fixed ??
      candidates.find((each) => whole.stated(each) !== undefined) ??
      candidates.find((each) => !waits(each, sizingOf(each))) ??
      candidates[0];
    const sizing = sizingOf(set);
    const { least, most } = ranges.get(set)!;
    const listed = listedConstants(set, sizing);
    const wanted = listed ? BigInt(listed.length) : sizing.fallback;
    const allowed = wanted < least ? least : most !== undefined && wanted > most && most > 0n ? most : wanted;
    const size = fixed ? least : (sizing.stated(set) ?? allowed);
    if (fixed && listed?.length === Number(size)) enumerate(set, listed);
    else number(set, size, sizing.project);
    if (!fixed) chosen.push(set);
    open.delete(set);
    for (const [other, { provisional }] of ranges) if (provisional) ranges.delete(other);
  }
  return chosen;
}

/** Each fact under the given sets that its operands, or the sets that they count, are made of. */
function factsBySet(facts: readonly Expr[]): Map<string, Expr[]> {
  const about = new Map<string, Expr[]>();
  for (const fact of facts) {
    const names = children(fact)
      .flatMap((operand) => [operand, ...children(operand)])
      .flatMap(({ type }) => namesIn(type));
    for (const name of new Set(names)) (about.get(name) ?? about.set(name, []).get(name)!).push(fact);
  }
  return about;
}

const isCarrier = (e: Expr, set: GivenSet): boolean =>
  e.kind === 'carrier' && showType(e.type) === `POW(${set.name})`;
const isCardOf = (e: Expr, test: (set: Expr) => boolean): boolean => isOperator(e, 'card') && test(e.args[0]);

/** Whether its size is given by a formula that cannot be evaluated yet. */
function waits(set: GivenSet, { facts }: Sizing): boolean {
  return facts.some(
    (fact) => isOperator(fact, 'equal') && isCardOf(fact.args[0], (of) => isCarrier(of, set)),
  );
}

/** For `card(S) op n`: how far above n the least size lies, and how far the greatest. */
const COMPARISONS: Partial<Record<OperatorName, readonly [bigint | undefined, bigint | undefined]>> = {
  equal: [0n, 0n],
  greater: [1n, undefined],
  greaterEqual: [0n, undefined],
  less: [undefined, -1n],
  lessEqual: [undefined, 0n],
};

function rangeOf(set: GivenSet, sizing: Sizing): Range {
  const { facts, folder } = sizing;
  const range: Range = { least: BigInt(Math.max(1, distinctConstants(set, facts))) };
  const narrow = (of: Expr, bound: Expr, below: bigint | undefined, above: bigint | undefined): void => {
    if (showType(of.type) !== `POW(${set.name})` || (below ?? above) === undefined) return;
    const n = folder.integer(bound);
    range.provisional ||= n === undefined;
    if (n === undefined) return;
    if (below !== undefined && n + below > range.least) range.least = n + below;
    // Only the whole set is bounded from above by what bounds it.
    if (above !== undefined && isCarrier(of, set) && (range.most === undefined || n + above < range.most))
      range.most = n + above;
  };
  const card = (of: Expr): Expr => build.op('card', [of]);

  for (const fact of facts) {
    if (fact.kind !== 'operator') continue;
    const [left, right] = fact.args;
    const [below, above] = COMPARISONS[fact.operator] ?? [];
    if (COMPARISONS[fact.operator] && isOperator(left, 'card')) narrow(left.args[0], right, below, above);
    if (COMPARISONS[fact.operator] && isOperator(right, 'card'))
      narrow(right.args[0], left, above && -above, below && -below);
    if (fact.operator !== 'member' || right.kind !== 'operator') continue;
    if (right.operator === 'interval' && isOperator(left, 'card')) {
      narrow(left.args[0], right.args[0], 0n, undefined);
      narrow(left.args[0], right.args[1], undefined, 0n);
    }
    const { total, injective, surjective, functional } = RELATION_SETS[right.operator] ?? {};
    if (!functional) continue;
    const [from, to] = right.args;
    const [into, onto] = [total && injective ? 0n : undefined, surjective ? 0n : undefined];
    narrow(to, card(from), into, onto);
    narrow(from, card(to), onto, into);
  }
  const listed = listedConstants(set, sizing);
  if (listed && (range.most === undefined || listed.length < range.most)) range.most = BigInt(listed.length);
  return range;
}

/** The size of some group of constants that the properties call pairwise different. */
function distinctConstants(set: GivenSet, facts: readonly Expr[]): number {
  const different = new Map<string, Set<string>>();
  for (const fact of facts) {
    const negated = isOperator(fact, 'not') && isOperator(fact.args[0], 'equal') ? fact.args[0] : undefined;
    const [a, b] = (isOperator(fact, 'notEqual') ? fact : negated)?.args ?? [];
    if (a?.kind !== 'name' || b.kind !== 'name' || showType(a.type) !== set.name) continue;
    different.set(a.name, (different.get(a.name) ?? new Set()).add(b.name));
    different.set(b.name, (different.get(b.name) ?? new Set()).add(a.name));
  }
  const group: string[] = [];
  for (const [name, others] of [...different].sort(([, a], [, b]) => b.size - a.size)) {
    if (group.every((member) => others.has(member))) group.push(name);
  }
  return group.length;
}

/** The constants of a property `S = {a, b}`. */
function listedConstants(set: GivenSet, { facts, project }: Sizing): Constant[] | undefined {
  for (const fact of facts) {
    if (!isOperator(fact, 'equal') || !fact.args.some((side) => isCarrier(side, set))) continue;
    const listed = fact.args.find((side) => side.kind === 'set');
    const constants = listed?.args.map((item) =>
      project.declared.find(
        (each) => each.kind === 'constant' && item.kind === 'name' && each.name === item.name,
      ),
    );
    if (constants?.length && !constants.includes(undefined)) return [...new Set(constants as Constant[])];
  }
  return undefined;
}

/** As in ProB, `S = {a, b} & a /= b` makes S an enumerated set. */
function enumerate(set: GivenSet, constants: readonly Constant[]): void {
  set.deferred = false;
  set.elements = constants.map(({ name }) => name);
  constants.forEach((constant, index) => (constant.element = build.element(set.name, index)));
}

function number(set: GivenSet, size: bigint, { taken }: Project): void {
  if (size < 1n || size > MAX_SIZE) {
    refuse(
      'B040',
      `the deferred set ${set.name} cannot have ${size} elements`,
      set.declaredAs.span,
      `its size must lie in 1..${MAX_SIZE}`,
    );
  }
  for (let stem = set.name; set.elements.length === 0; stem += '_') {
    const names = Array.from({ length: Number(size) }, (_, i) => `${stem}${i + 1}`);
    if (!names.some((name) => taken.has(name))) set.elements = names;
  }
  for (const name of set.elements) taken.add(name);
}
