import { solvableBinder, someStep } from '@viab/analysis';
import { build, elementType, isTrue, type ExprOf } from '@viab/ir';
import { strideOf } from '../runtime/codec.js';
import { NONE } from '../runtime/heap.js';
import { literal, type Code, type Scope } from './code.js';
import { defined, partsOf, test, word } from './expressions.js';
import { search, type OnCut } from './plans.js';
import type { Unit } from './unit.js';

type Binder = ExprOf<'binder'>;

/** Writes the statements of a function that returns the binder's value. */
export function binder(unit: Unit, source: Binder, scope: Scope): void {
  const e = solvableBinder(unit.analysis, source);
  const { frame } = scope;
  const plan = unit.analysis.plan(e.variables, e.where, { prune: true });
  const forSolutions = (
    write: (inner: Scope) => void,
    onCut: OnCut = (site) => `faults.raise(${site});`,
  ): void => frame.block(() => write(search(unit, plan.steps, scope, onCut)));
  const body = (inner: Scope): Code => word(unit, e.body, inner);

  switch (e.binder) {
    case 'forall':
    case 'exists': {
      // One solution settles it even where the search is cut short; finding none then settles nothing.
      const cut = someStep(plan.steps, ({ kind }) => kind === 'unbounded') ? frame.mutable('-1') : undefined;
      const settled = Number(e.binder === 'exists');
      forSolutions(
        (inner) => {
          if (!isTrue(e.body) || !settled)
            frame.guard(settled ? test(unit, e.body, inner) : `!(${test(unit, e.body, inner)})`);
          frame.line(`return ${settled};`);
        },
        cut ? (site) => `${cut} = ${site};` : undefined,
      );
      return frame.line(`return ${cut ? `${cut} >= 0 ? faults.raise(${cut}) : ` : ''}${1 - settled};`);
    }
    case 'collect':
    case 'lambda':
    case 'union': {
      const mark = frame.constant('heap.top');
      forSolutions((inner) => {
        if (e.binder === 'union') return frame.line(`heap.pushAll(${body(inner)});`);
        const item = e.binder === 'lambda' ? build.pair(build.tupleOf(e.variables), e.body) : e.body;
        frame.line(
          elementType(e.type).kind === 'pair'
            ? `heap.push2(${partsOf(unit, item, inner)});`
            : `heap.push(${body(inner)});`,
        );
      });
      return frame.line(`return sets.finish(${mark}, ${strideOf(e.type)});`);
    }
    case 'sum':
    case 'product': {
      const total = frame.mutable(e.binder === 'sum' ? '0' : '1');
      const seen = plan.repeats && frame.constant('new Set()');
      forSolutions((inner) => {
        if (seen)
          frame.guard(`${seen}.size < ${seen}.add(${word(unit, build.tupleOf(e.variables), inner)}).size`);
        frame.line(
          `${total} = integers.${e.binder === 'sum' ? 'add' : 'multiply'}(${total}, ${body(inner)});`,
        );
      });
      return frame.line(`return ${total};`);
    }
    case 'intersection': {
      const common = frame.mutable(literal(NONE));
      forSolutions((inner) => {
        const next = frame.constant(body(inner));
        frame.line(
          `${common} = ${common} === ${literal(NONE)} ? ${next} : sets.intersection(${common}, ${next}, ${strideOf(e.type)});`,
        );
      });
      return frame.line(
        `return ${defined(scope, common, unit.illDefined(e.span, 'there is no set to intersect'))};`,
      );
    }
  }
}
