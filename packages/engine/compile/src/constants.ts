// Solving for constants, and for the choices of an initialisation, which may be hard enough to need the SAT solver.
import { formulasOfStep, type Analysis, type Plan } from '@viab/analysis';
import {
  Undecided,
  build,
  mapSubstitution,
  type Declaration,
  type Expr,
  type Span,
  type Substitution,
} from '@viab/ir';
import { solve } from '@viab/solve';
import { literal } from '@viab/values';
import { record } from './emit/operations.js';
import { search } from './emit/plans.js';
import { noteCut } from './emit/substitutions.js';
import { Unit } from './emit/unit.js';
import type { Word } from './runtime/heap.js';
import { OutOfFuel, type Runtime } from './runtime/runtime.js';
import { StepBuffer } from './runtime/steps.js';

/** A search that may have more candidates than this gets `FUEL` tries, and then goes to the solver. */
const HARD = 1e8;
const FUEL = 1e6;
/** The solver takes milliseconds for each solution, so many are better enumerated. */
const MOST_FROM_SOLVER = 2000;
/** With more candidates than this, enumeration is no way to go on from the solver's limit. */
const HOPELESS = 1e15;

export interface Solutions {
  /** A word for each variable. */
  readonly rows: readonly Int32Array[];
  /** Where there is none, the conjunct at which the search that got furthest failed. */
  readonly culprit?: Span;
}

/** What is known when a predicate is solved; it reads no other names. */
export interface Setting {
  readonly analysis: Analysis;
  readonly runtime: Runtime;
  readonly fixed: ReadonlyMap<string, Word>;
}

export function solutionsOf(setting: Setting, variables: readonly Declaration[], predicate: Expr): Solutions {
  const plan = setting.analysis.plan(variables, predicate, { prune: true });
  const enumerate = enumerator(setting, variables, predicate, plan);
  if (plan.size <= HARD || plan.size === Infinity) return enumerate(Infinity);
  try {
    return enumerate(FUEL);
  } catch (cause) {
    if (!(cause instanceof OutOfFuel)) throw cause;
  }

  const { model } = setting.analysis;
  const { codec, faults } = setting.runtime;
  const known = model.constants.filter(({ name }) => setting.fixed.has(name));
  const { solutions, ending } = solve(
    {
      signature: model,
      unknowns: variables,
      predicate,
      known: new Map(known.map(({ name, type }) => [name, codec.decode(setting.fixed.get(name)!, type)])),
    },
    { limit: MOST_FROM_SOLVER },
  );
  if (ending === 'unsupported' || (ending !== 'exhausted' && plan.size < HOPELESS))
    return enumerate(Infinity);
  if (ending !== 'exhausted') {
    faults.cut(
      faults.register(
        () => new Undecided(`only the first ${solutions.length} solutions are tried`, predicate.span),
      ),
    );
  }
  const rows = solutions.map((solution) =>
    Int32Array.from(variables, ({ name }) => codec.encode(solution.get(name)!)),
  );
  return { rows, culprit: rows.length === 0 ? predicate.span : undefined };
}

function enumerator(
  { analysis, runtime, fixed }: Setting,
  variables: readonly Declaration[],
  predicate: Expr,
  plan: Plan,
): (fuel: number) => Solutions {
  const unit = new Unit(analysis, runtime, fixed);
  const text = unit.body([], (empty) => {
    const { frame } = empty;
    const furthest = frame.mutable();
    frame.block(() => {
      const solved = plan.steps.reduce((before, step, i) => {
        frame.line(`if (${furthest} < ${i}) ${furthest} = ${i};`);
        const scope = search(unit, [step], before, noteCut);
        if (step.kind !== 'test' && step.kind !== 'bind') frame.line('faults.spend();');
        return scope;
      }, empty);
      record(
        solved,
        0,
        variables.map(({ name }) => solved.word(name)),
      );
    });
    frame.line(`return ${furthest};`);
  });
  const steps = new StepBuffer();
  const run = unit.link<() => number>(unit.declare(0, text, false), { steps });
  const width = 1 + variables.length;

  return (fuel) => {
    steps.length = runtime.heap.top = 0;
    const furthest = runtime.faults.withFuel(fuel, run);
    if (plan.repeats) steps.dropRepeats(0, width);
    const rows = Array.from({ length: steps.length / width }, (_, i) =>
      steps.data.subarray(i * width + 1, (i + 1) * width),
    );
    return {
      rows,
      culprit: rows.length === 0 ? (formulasOfStep(plan.steps[furthest])[0] ?? predicate).span : undefined,
    };
  };
}

/** The initialisation with each hard choice that is surely made, and depends on fixed constants only, solved beforehand. */
export function withHardChoicesSolved(setting: Setting, s: Substitution): Substitution {
  const { analysis, runtime, fixed } = setting;
  if (s.kind === 'parallel' || s.kind === 'sequential') {
    return mapSubstitution(
      s,
      (e) => e,
      (part) => withHardChoicesSolved(setting, part),
    );
  }
  if (s.kind !== 'any') return s;
  const { variables, where } = s;
  const isClosed = [...analysis.reads(where)].every(
    (name) => fixed.has(name) || variables.some((variable) => variable.name === name),
  );
  const { size } = analysis.plan(variables, where, { prune: true });
  if (!isClosed || size <= HARD || size === Infinity) return s;

  const tuple = build.tupleOf(variables);
  const valueOf = (word: Word, { type }: Declaration): Expr =>
    literal(runtime.codec.decode(word, type), type, analysis.model.freeTypes);
  const tuples = solutionsOf(setting, variables, where).rows.map((row) =>
    build.tuple(variables.map((variable, i) => valueOf(row[i], variable))),
  );
  return { ...s, where: build.member(tuple, build.set(tuple.type, tuples), where.span) };
}
