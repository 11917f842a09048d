import { Analysis, defineSymbolicConstants, nextName, type Prepared } from '@viab/analysis';
import {
  build,
  conjuncts,
  type Claim,
  type Declaration,
  type Expr,
  type Model,
  type Span,
  type Step,
  type Valuation,
  type Value,
} from '@viab/ir';
import { solutionsOf, withHardChoicesSolved } from './constants.js';
import type { Scope } from './emit/code.js';
import { outline, test, word } from './emit/expressions.js';
import { isHeavy } from './emit/fold.js';
import { compileDispatch, compileOperation, inState, type OperationShape } from './emit/operations.js';
import { Unit } from './emit/unit.js';
import { strideOf } from './runtime/codec.js';
import type { Word } from './runtime/heap.js';
import { Runtime } from './runtime/runtime.js';
import { StepBuffer } from './runtime/steps.js';

/** The mask of changed slots for a state that has no predecessor. */
export const ALL_CHANGED = -1;
/** Slots share the 31 low bits of a mask; the top one is set only in `ALL_CHANGED`. */
export const changeBit = (slot: number): number => 1 << (slot % 31);

export interface ClaimCheck {
  /** The claims, conjunct by conjunct. */
  readonly parts: readonly Claim[];
  /** The index of the first part that is false, or -1. Parts that read no changed slot are taken to hold still. */
  readonly firstFalse: (changed: number) => number;
}

/**
 * A model as engines see it: states are vectors of words, one to a slot. Compiled code reads the vector `state`
 * (and `after`, for the end of a step), and writes successors to `steps`.
 * Constructing one solves the constants, so that too may throw `IllDefined` or `Undecided`.
 */
export class TransitionSystem {
  readonly runtime: Runtime;
  /** The constants that differ between solutions, then the variables. */
  readonly slots: readonly Declaration[];
  readonly operations: readonly OperationShape[];
  readonly state: Int32Array;
  readonly after: Int32Array;
  readonly steps = new StepBuffer();
  /** Where the assumptions fail, if they have no solution. */
  readonly unsatisfied?: Span;
  /** Adds the records of every operation to `steps`. */
  readonly fireAll: () => void;
  /** The same for each operation alone. */
  readonly fire: readonly (() => void)[];

  private readonly prepared: Prepared;
  private readonly analysis: Analysis;
  private readonly fixed = new Map<string, Word>();
  private readonly solutions: readonly Int32Array[];
  private readonly initialise: { readonly shape: OperationShape; readonly fire: () => void };
  private fixedValues?: Valuation;

  constructor(readonly model: Model) {
    this.runtime = new Runtime(model);
    this.prepared = defineSymbolicConstants(model);
    const { constants, assumptions, variables, operations, initialisation } = this.prepared.model;
    const { runtime, fixed } = this;
    const assumed = build.and(assumptions.map(({ predicate }) => predicate));
    const analysis = new Analysis(this.prepared.model, this.prepared.hints);
    const { rows, culprit } = solutionsOf({ analysis, runtime, fixed }, constants, assumed);
    this.unsatisfied = culprit;

    const varying = [...constants.keys()].filter(
      (i) => rows.length === 0 || rows.some((row) => row[i] !== rows[0][i]),
    );
    const hints = new Map<string, number>();
    constants.forEach(({ name, type }, i) => {
      if (varying.includes(i)) return;
      this.fixed.set(name, rows[0][i]);
      if (type.kind === 'integer') hints.set(name, Number(this.runtime.integers.value(rows[0][i])));
      if (type.kind === 'set') hints.set(name, this.runtime.heap.data[rows[0][i]] / strideOf(type));
    });
    this.solutions = rows.map((row) => Int32Array.from(varying, (i) => row[i]));
    this.analysis = new Analysis(this.prepared.model, hints);
    this.slots = [...varying.map((i) => constants[i]), ...variables];
    this.state = new Int32Array(this.slots.length);
    this.after = new Int32Array(this.slots.length);

    const unit = this.unit();
    const body =
      rows.length > 0
        ? withHardChoicesSolved({ analysis: this.analysis, runtime, fixed }, initialisation)
        : initialisation;
    const start = build.operation({ name: 'INITIALISATION', body });
    const all = [...operations, start].map((operation, i) =>
      compileOperation(unit, operation, i, this.slotNames()),
    );
    this.operations = all.slice(0, -1);
    const names = [compileDispatch(unit, all.slice(0, -1)), ...all.map(({ name }) => name)];
    const [fireAll, ...fire] = this.link<(() => void)[]>(unit, `[${names}]`);
    this.fireAll = fireAll;
    this.initialise = { shape: all.at(-1)!, fire: fire.pop()! };
    this.fire = fire;
  }

  /** Puts each initial state in `after`, in turn; some may repeat. */
  *initialStates(): Generator<void> {
    const { writes, width } = this.initialise.shape;
    for (const solution of this.solutions) {
      this.state.fill(0).set(solution);
      this.steps.length = 0;
      this.initialise.fire();
      const records = this.steps.data.slice(0, this.steps.length);
      for (let at = 0; at < records.length; at += width) {
        this.after.set(solution);
        writes.forEach((slot, i) => (this.after[slot] = records[at + 1 + i]));
        yield;
      }
    }
  }

  /** Puts in `after` the state to which the record at this place of `steps` leads. */
  follow(at: number): void {
    const { data } = this.steps;
    const { labelWidth, writes } = this.operations[data[at]];
    this.after.set(this.state);
    writes.forEach((slot, i) => (this.after[slot] = data[at + 1 + labelWidth + i]));
  }

  /** The step of a record. */
  step(record: ArrayLike<number>, at = 0): Step {
    const { name, parameters, results } = this.operations[record[at]].operation;
    const values = [...parameters, ...results].map(({ type }, i) =>
      this.runtime.codec.decode(record[at + 1 + i], type),
    );
    return {
      operation: name,
      args: values.slice(0, parameters.length),
      results: values.slice(parameters.length),
    };
  }

  /** Constants that are infinite or recursive have no value here. */
  valuation(vector: Int32Array): Valuation {
    const { codec } = this.runtime;
    const { constants, variables } = this.prepared.model;
    this.fixedValues ??= new Map(
      constants
        .filter(({ name }) => this.fixed.has(name))
        .map(({ name, type }) => [name, codec.decode(this.fixed.get(name)!, type)]),
    );
    const own = new Map(this.slots.map(({ name, type }, i) => [name, codec.decode(vector[i], type)]));
    return new Map(
      [...constants, ...variables].map(({ name }): [string, Value] => [
        name,
        own.get(name) ?? this.fixedValues!.get(name)!,
      ]),
    );
  }

  /** The converse of `valuation`; a slot that has no value gets the word 0. */
  load(valuation: Valuation, vector: Int32Array): void {
    this.slots.forEach(
      ({ name }, i) =>
        (vector[i] = valuation.has(name) ? this.runtime.codec.encode(valuation.get(name)!) : 0),
    );
  }

  /** Compiles a formula over `state` and, for its next values, `after`; or else over `after` alone. */
  formula(e: Expr, over: 'step' | 'after' = 'step'): () => Word {
    const unit = this.unit();
    const rewritten = this.prepared.rewrite(e);
    const emit = isHeavy(unit, rewritten) ? outline : word;
    const text = unit.body([], (empty) =>
      empty.frame.line(`return ${emit(unit, rewritten, this.scope(empty, over))};`),
    );
    return this.link(unit, unit.declare(0, text, false));
  }

  /** Compiles claims about `after`. */
  claims(claims: readonly Claim[]): ClaimCheck {
    const unit = this.unit();
    const parts = claims.flatMap(({ name, predicate }) =>
      this.split(this.prepared.rewrite(predicate)).map((part) => ({ name, predicate: part })),
    );
    const text = unit.body([], (empty) => {
      const scope = this.scope(empty, 'after');
      parts.forEach(({ predicate }, i) => {
        const reads = this.analysis.reads(predicate);
        const mask = this.slots.reduce(
          (bits, { name }, slot) => (reads.has(name) ? bits | changeBit(slot) : bits),
          1 << 31,
        );
        const holds = isHeavy(unit, predicate)
          ? `${outline(unit, predicate, scope)} === 1`
          : test(unit, predicate, scope);
        scope.frame.line(`if ((a0 & ${mask}) !== 0 && !(${holds})) return ${i};`);
      });
      scope.frame.line('return -1;');
    });
    return { parts, firstFalse: this.link(unit, unit.declare(1, text, false)) };
  }

  private split(predicate: Expr): Expr[] {
    const { definitions } = this.analysis;
    return conjuncts(predicate).flatMap((part) =>
      part.kind === 'call' && part.args.length === 0 && !definitions.isRecursive(part.name)
        ? this.split(definitions.unfold(part))
        : [part],
    );
  }

  private slotNames(): string[] {
    return this.slots.map(({ name }) => name);
  }

  private scope(empty: Scope, over: 'step' | 'after'): Scope {
    const names = this.slotNames();
    return (over === 'step' ? inState(names, empty) : empty).withAll(
      over === 'step' ? names.map(nextName) : names,
      (_, i) => `after[${i}]`,
    );
  }

  private unit(): Unit {
    return new Unit(this.analysis, this.runtime, this.fixed);
  }

  private link<T>(unit: Unit, result: string): T {
    return unit.link(result, { state: this.state, after: this.after, steps: this.steps });
  }
}
