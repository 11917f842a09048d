// Going through the members of a set.
import { isCombinatorial, isRecursiveImage, spellCarrier } from '@viab/analysis';
import {
  RELATION_SETS,
  SEQUENCE_SETS,
  SUBSET_SETS,
  elementType,
  isOperator,
  showType,
  type Expr,
  type Type,
} from '@viab/ir';
import { strideOf } from '../runtime/codec.js';
import { wordOf, type Binding, type Code, type Scope } from './code.js';
import { once, part, word } from './expressions.js';
import { nodesOf } from './operators.js';
import { LISTABLE, isSmallLiteral } from './predicates.js';
import { quote, type Unit } from './unit.js';

function elementCount(unit: Unit, type: Type): number | undefined {
  return type.kind === 'boolean'
    ? 2
    : type.kind === 'given'
      ? unit.runtime.codec.elementsOf(type).length
      : undefined;
}

function infinite(unit: Unit, set: Expr): Code {
  const what = set.kind === 'carrier' ? showType(elementType(set.type)) : quote(set.span);
  return `faults.raise(${unit.undecided(set.span, `cannot list ${what}: it is infinite`, 'an infinite set can be tested for membership, but not stored or counted')})`;
}

/** The word of a carrier, or of a set of subsets, relations, sequences or records. */
export function listed(unit: Unit, set: Expr, scope: Scope): Code {
  if (isCombinatorial(set) || set.kind === 'struct')
    return `enumerators.collect(${iterator(unit, set, scope)})`;
  if (unit.analysis.size(set) === Infinity) return infinite(unit, set);
  const count = elementCount(unit, elementType(set.type));
  return count
    ? `sets.interval(0, ${count - 1})`
    : word(unit, spellCarrier(unit.analysis, elementType(set.type))!, scope);
}

function iterator(unit: Unit, set: Expr, scope: Scope, { viable, largest }: Partial<Walk> = {}): Code {
  const nodes = (operand: Expr): Code => nodesOf(unit, operand, scope);
  if (set.kind === 'struct') return `enumerators.records([${set.args.map(nodes)}])`;
  if (set.kind !== 'operator') throw new Error(`a ${set.kind} has no iterator`);
  const [from] = set.args;
  const subsets = SUBSET_SETS[set.operator];
  if (subsets)
    return `enumerators.subsets(${word(unit, from, scope)}, ${strideOf(from.type)}, ${subsets.nonEmpty ? 1 : 0}, ${largest})`;
  const sequences = SEQUENCE_SETS[set.operator];
  if (!sequences)
    return `enumerators.relationsBetween(${set.args.map(nodes)}, ${unit.object(RELATION_SETS[set.operator])}, ${viable})`;
  return once(scope, nodes(from), (items) => {
    const longest = sequences.injective
      ? part(scope, items, -1)
      : `${items} === 0 ? 0 : ${infinite(unit, set)}`;
    const shortest = sequences.surjective ? longest : sequences.nonEmpty ? 1 : 0;
    return `enumerators.sequences(${items}, ${shortest}, ${longest}, ${sequences.injective === true}, ${viable})`;
  });
}

export interface Walk {
  /** Evaluates code once, before the loop. */
  readonly evaluate: (code: Code) => Code;
  /** Code for a function that prunes a search for functions. */
  readonly viable?: Code;
  /** Code for the size of the largest subsets that are wanted. */
  readonly largest?: Code;
}

/** Opens a loop over the set, and gives its member. */
export function forEach(unit: Unit, over: Expr, scope: Scope, walk: Walk): Binding {
  const { analysis } = unit;
  const { frame } = scope;
  const value = (e: Expr): Code => walk.evaluate(word(unit, e, scope));
  const set = analysis.isSymbolic(over) ? analysis.resolve(over) : over;
  const cursor = frame.name('v');

  if (isOperator(set, 'interval')) {
    const [low, high] = set.args.map(value);
    const small = set.args.every((end) => isSmallLiteral(unit, end));
    const [more, step] = small
      ? [`${cursor} <= ${high}`, `${cursor}++`]
      : [`!integers.less(${high}, ${cursor})`, `${cursor} = integers.add(${cursor}, 1)`];
    frame.loop(`for (let ${cursor} = ${low}; ${more}; ${step})`);
    return cursor;
  }
  if (set.kind === 'carrier' && analysis.size(set) < Infinity) {
    const count = elementCount(unit, elementType(set.type));
    if (count === undefined)
      return forEach(unit, spellCarrier(analysis, elementType(set.type))!, scope, walk);
    frame.loop(`for (let ${cursor} = 0; ${cursor} < ${count}; ${cursor}++)`);
    return cursor;
  }
  const listedOnce = unit.isClosed(set) && analysis.size(set) <= LISTABLE && !walk.viable;
  if (!listedOnce && (isCombinatorial(set) || set.kind === 'struct')) {
    frame.loop(`for (const ${cursor} of ${walk.evaluate(iterator(unit, set, scope, walk))})`);
    return cursor;
  }
  if (!listedOnce && isOperator(set, 'product') && analysis.isTotal(set)) {
    const [left, right] = set.args.map((side) =>
      frame.constant(wordOf(forEach(unit, side, scope, { evaluate: walk.evaluate }))),
    );
    return { left, right };
  }

  const at = (offset: number): Code => frame.constant(`heap.data[${cursor} + ${offset}]`);
  const endOf = (node: Code): Code => frame.constant(`${node} + 1 + heap.data[${node}]`);
  if (isOperator(set, 'image') && !analysis.isHuge(set.args[0]) && !isRecursiveImage(analysis, set)) {
    const [relation, keys] = set.args;
    if (keys.kind === 'set' && keys.args.length === 1) {
      const [node, key] = [value(relation), value(keys.args[0])];
      const end = endOf(node);
      frame.loop(
        `for (let ${cursor} = relations.seek(${node}, ${key}); ${cursor} < ${end} && heap.data[${cursor}] === ${key}; ${cursor} += 2)`,
      );
      return at(1);
    }
  }
  const node = value(over);
  const end = endOf(node);
  frame.loop(`for (let ${cursor} = ${node} + 1; ${cursor} < ${end}; ${cursor} += ${strideOf(set.type)})`);
  return strideOf(set.type) === 1 ? at(0) : { left: at(0), right: at(1) };
}
