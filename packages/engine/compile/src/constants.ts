import { Analysis, formulasOfStep, type Prepared } from '@viab/analysis';
import { build, type Span } from '@viab/ir';
import { record } from './emit/operations.js';
import { search } from './emit/plans.js';
import { noteCut } from './emit/substitutions.js';
import { Unit } from './emit/unit.js';
import type { Runtime } from './runtime/runtime.js';
import { StepBuffer } from './runtime/steps.js';

export interface Solutions {
  /** A word for each constant. */
  readonly rows: readonly Int32Array[];
  /** Where there is none, the conjunct at which the search that got furthest failed. */
  readonly culprit?: Span;
}

export function solveConstants({ model, hints }: Prepared, runtime: Runtime): Solutions {
  const unit = new Unit(new Analysis(model, hints), runtime, new Map());
  const assumed = build.and(model.assumptions.map(({ predicate }) => predicate));
  const plan = unit.analysis.plan(model.constants, assumed, { prune: true });

  const text = unit.body([], (empty) => {
    const { frame } = empty;
    const furthest = frame.mutable();
    frame.block(() => {
      const solved = plan.steps.reduce((scope, step, i) => {
        frame.line(`if (${furthest} < ${i}) ${furthest} = ${i};`);
        return search(unit, [step], scope, noteCut);
      }, empty);
      record(
        solved,
        0,
        model.constants.map(({ name }) => solved.word(name)),
      );
    });
    frame.line(`return ${furthest};`);
  });
  const steps = new StepBuffer();
  const furthest = unit.link<() => number>(unit.declare(0, text, false), { steps })();

  const width = 1 + model.constants.length;
  if (plan.repeats) steps.dropRepeats(0, width);
  const rows = Array.from({ length: steps.length / width }, (_, i) =>
    steps.data.subarray(i * width + 1, (i + 1) * width),
  );
  return {
    rows,
    culprit: rows.length === 0 ? (formulasOfStep(plan.steps[furthest])[0] ?? assumed).span : undefined,
  };
}
