import type { PlanStep } from '@viab/analysis';
import {
  build,
  formulasOf,
  isOperator,
  partsOf,
  type Expr,
  type Operation,
  type Substitution,
} from '@viab/ir';
import { NONE } from '../runtime/heap.js';
import { literal, type Code, type Scope } from './code.js';
import { test } from './expressions.js';
import { fold, isHeavy } from './fold.js';
import { isSingle, search } from './plans.js';
import { isDeterministic, noteCut, run } from './substitutions.js';
import { WIDE_KEYS, type Unit } from './unit.js';

/** From this many operations that first test one slot against a literal, a `switch` picks among them. */
const WORTH_SWITCHING = 3;

/** Changes when an operation does more than add records, so that they alone cannot stand for it. */
const SIDE_EFFECTS = 'faults.cutCount + faults.cycleCount';

/** What a search needs to know of an operation: the shape of its records, and its row of the read and write matrices. */
export interface OperationShape {
  readonly operation: Operation;
  /** The number of parameters and results, which follow the operation's number in a record. */
  readonly labelWidth: number;
  /** The slots on which its records depend. */
  readonly reads: readonly number[];
  /** The slots whose new words end a record. */
  readonly writes: readonly number[];
  readonly width: number;
}

export interface CompiledOperation extends OperationShape {
  readonly name: Code;
  /** It has no step unless the slot holds the word. */
  readonly trigger?: { readonly slot: number; readonly word: number };
}

/** Gives the state's names, read from the `state` vector, to a function with no parameters. */
export function inState(slots: readonly string[], scope: Scope): Scope {
  return scope.withAll(slots, (_, i) => `state[${i}]`);
}

/** Writes a record to the step buffer. */
export function record(scope: Scope, number: number, words: readonly Code[]): void {
  const { frame } = scope;
  const values = words.map((word) => frame.constant(word));
  const at = frame.constant(`steps.add(${values.length + 1})`);
  const data = frame.constant('steps.data');
  [number, ...values].forEach((value, i) => frame.line(`${data}[${at} + ${i}] = ${value};`));
}

function withGuardLifted(operation: Operation): Operation {
  const { parameters, guard, body } = operation;
  if (parameters.length > 0 || body.kind !== 'select') return operation;
  return withGuardLifted({ ...operation, guard: build.and([guard, body.guard]), body: body.body });
}

function isCostly(unit: Unit, s: Substitution): boolean {
  return (
    s.kind === 'while' ||
    s.kind === 'any' ||
    formulasOf(s).some((e) => isHeavy(unit, e)) ||
    partsOf(s).some((part) => isCostly(unit, part))
  );
}

export function compileOperation(
  unit: Unit,
  source: Operation,
  number: number,
  slots: readonly string[],
): CompiledOperation {
  const { analysis } = unit;
  const operation = withGuardLifted(source);
  const { parameters, results, guard, body } = operation;
  const plan = analysis.plan(parameters, guard, { prune: true });
  const effects = analysis.effects(body);
  const slotsWhere = (holds: (name: string) => boolean): number[] =>
    slots.flatMap((name, slot) => (holds(name) ? [slot] : []));
  const writes = slotsWhere((name) => effects.writes.has(name));
  const kept = (name: string): boolean => effects.writes.has(name) && !effects.alwaysWrites.has(name);
  const reads = slotsWhere(
    (name) => analysis.reads(guard).has(name) || effects.reads.has(name) || kept(name),
  );
  const recorded = [
    ...[...parameters, ...results].map(({ name }) => name),
    ...writes.map((slot) => slots[slot]),
  ];
  const width = 1 + recorded.length;

  const firstSlow = plan.steps.findIndex(
    (step) => step.kind !== 'test' || step.tentative || step.hoisted || isHeavy(unit, step.predicate),
  );
  const quick = plan.steps.slice(0, firstSlow < 0 ? undefined : firstSlow) as (PlanStep & { kind: 'test' })[];
  const rest = plan.steps.slice(quick.length);
  const costly = !isSingle(rest) || isHeavy(unit, guard) || isCostly(unit, body);
  const cached = costly && reads.length <= WIDE_KEYS && reads.length < slots.length;

  const text = unit.body([], (empty) => {
    const scope = inState(slots, empty);
    const { frame } = scope;
    for (const { predicate } of quick) frame.line(`if (!(${test(unit, predicate, scope)})) return;`);
    const cache = cached && unit.memo(reads.map((slot) => `state[${slot}]`));
    if (cache) {
      const known = frame.constant(`${cache.memo}.get(${cache.keys})`);
      frame.line(`if (${known} !== ${literal(NONE)}) return steps.restore(heap, ${known});`);
    }
    const [start, cuts] = [frame.constant('steps.length'), cache && frame.constant(SIDE_EFFECTS)];
    frame.block(() => {
      const chosen = search(unit, rest, scope, noteCut).withAll(
        results.map(({ name }) => name),
        () => '0',
      );
      const end = run(unit, body, chosen);
      record(
        scope,
        number,
        recorded.map((name) => end.word(name)),
      );
    });
    if (plan.repeats || !isDeterministic(unit, body)) frame.line(`steps.dropRepeats(${start}, ${width});`);
    if (cache) {
      frame.line(
        `if (${SIDE_EFFECTS} === ${cuts}) ${cache.memo}.put(${cache.keys}, ${cache.memo}.resting > 0 ? 0 : steps.save(heap, ${start}));`,
      );
    }
  });
  const trigger = quick.length > 0 ? triggerOf(unit, quick[0].predicate, slots) : undefined;
  return {
    operation: source,
    name: unit.declare(0, text, false),
    labelWidth: parameters.length + results.length,
    reads,
    writes,
    width,
    trigger,
  };
}

function triggerOf(unit: Unit, predicate: Expr, slots: readonly string[]): CompiledOperation['trigger'] {
  if (!isOperator(predicate, 'equal')) return undefined;
  const [variable, value] = predicate.args;
  const slot = variable.kind === 'name' ? slots.indexOf(variable.name) : -1;
  const word = fold(unit, value);
  return slot >= 0 && word !== undefined ? { slot, word } : undefined;
}

/** A function that runs every operation that may be enabled. */
export function compileDispatch(unit: Unit, operations: readonly CompiledOperation[]): Code {
  const lines: string[] = [];
  const switched = new Set<number>();
  for (const { name, trigger } of operations) {
    const alike = operations.filter((other) => trigger && other.trigger?.slot === trigger.slot);
    if (!trigger || alike.length < WORTH_SWITCHING) lines.push(`${name}();`);
    else if (!switched.has(trigger.slot)) {
      switched.add(trigger.slot);
      const cases = [...new Set(alike.map((other) => other.trigger!.word))].map((word) => {
        const calls = alike
          .filter((other) => other.trigger!.word === word)
          .map((other) => `${other.name}();`);
        return `case ${literal(word)}: ${calls.join(' ')} break;`;
      });
      lines.push(`switch (state[${trigger.slot}]) {`, ...cases, '}');
    }
  }
  return unit.declare(0, lines.join('\n'), false);
}
