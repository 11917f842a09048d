import { children, someNode, type Expr } from '@viab/ir';
import { strideOf } from '../runtime/codec.js';
import type { Word } from '../runtime/heap.js';
import type { Unit } from './unit.js';

/** The word of a formula made of literals and fixed constants, where finding it is quick and cannot fail. */
export function fold(unit: Unit, e: Expr): Word | undefined {
  if (!unit.folded.has(e)) unit.folded.set(e, unit.isClosed(e) ? foldClosed(unit, e) : undefined);
  return unit.folded.get(e);
}

function foldClosed(unit: Unit, e: Expr): Word | undefined {
  const { heap, integers, codec } = unit.runtime;
  const { definitions } = unit.analysis;
  switch (e.kind) {
    case 'integer':
    case 'boolean':
    case 'string':
      return codec.encode(e.value);
    case 'element':
      return e.index;
    case 'name':
      return unit.fixed.get(e.name);
    case 'call':
      return e.args.length > 0 || definitions.isRecursive(e.name)
        ? undefined
        : fold(unit, definitions.get(e.name).body);
  }
  if (!('args' in e)) return undefined;
  const args = e.args.map((arg) => fold(unit, arg));
  if (!args.every((arg) => arg !== undefined)) return undefined;
  switch (e.kind) {
    case 'set':
      return codec.setOf(args, strideOf(e.type));
    case 'sequence':
      return codec.setOf(
        args.map((arg, i) => heap.pair(i + 1, arg)),
        2,
      );
    case 'record':
      return heap.node(...args);
    case 'construct':
      return heap.pair(variantNumber(unit, e, e.variant), args[0] ?? 0);
    case 'operator':
      if (e.operator === 'pair') return heap.pair(args[0], args[1]);
      if (e.operator === 'negate') return integers.subtract(0, args[0]);
      return e.operator === 'add' || e.operator === 'subtract' || e.operator === 'multiply'
        ? integers[e.operator](args[0], args[1])
        : undefined;
    default:
      return undefined;
  }
}

export function variantNumber(unit: Unit, value: Expr, variant: string): number {
  return value.type.kind === 'free'
    ? unit.runtime.codec.variantsOf(value.type).findIndex(({ name }) => name === variant)
    : -1;
}

/** Whether a formula takes more than a few steps at run time, so that remembering its value may pay. */
export function isHeavy(unit: Unit, e: Expr): boolean {
  if (!unit.heavy.has(e))
    unit.heavy.set(
      e,
      !unit.isClosed(e) && (isHeavyNode(unit, e) || children(e).some((child) => isHeavy(unit, child))),
    );
  return unit.heavy.get(e)!;
}

function isHeavyNode(unit: Unit, e: Expr): boolean {
  const { definitions } = unit.analysis;
  if (e.kind === 'call')
    return definitions.isRecursive(e.name) || isHeavy(unit, definitions.get(e.name).body);
  if (e.kind !== 'operator') return e.kind === 'binder';
  if (e.operator === 'member')
    return someNode(
      e.args[1],
      ({ type }) => type.kind === 'set' && ['set', 'record'].includes(type.element.kind),
    );
  if (e.operator === 'subset') return true;
  return e.type.kind === 'set' && !['apply', 'interval', 'left', 'right'].includes(e.operator);
}
