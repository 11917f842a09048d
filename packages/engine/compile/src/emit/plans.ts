import { someStep, sourceName, type PlanStep } from '@viab/analysis';
import { showType, type Expr } from '@viab/ir';
import { join } from './branches.js';
import type { Code, Scope } from './code.js';
import { forEach } from './enumerations.js';
import { outline, test, word } from './expressions.js';
import { quote, type Unit } from './unit.js';
import { MOST_TRIES, windowOf } from './window.js';

/** The statement to run when a search leaves out part of an infinite range. */
export type OnCut = (site: number) => string;

export const isSingle = (steps: readonly PlanStep[]): boolean =>
  !someStep(steps, ({ kind }) => kind === 'each' || kind === 'unbounded' || kind === 'either');

/** Writes the search, so that what follows runs for each solution. */
export function search(unit: Unit, steps: readonly PlanStep[], outer: Scope, onCut: OnCut): Scope {
  return steps.reduce((scope, step) => searchStep(unit, step, scope, onCut), outer);
}

function searchStep(unit: Unit, step: PlanStep, scope: Scope, onCut: OnCut): Scope {
  const { frame } = scope;
  const evaluate = (code: Code): Code => {
    if (!step.hoisted) return frame.constant(code);
    const result = frame.mutable();
    frame.line(`try { ${result} = ${code}; } catch (cause) { faults.unproven(cause); }`);
    return result;
  };

  switch (step.kind) {
    case 'test':
      if (step.tentative) frame.guard(tentatively(unit, step.predicate, scope));
      else
        frame.guard(
          step.hoisted ? evaluate(test(unit, step.predicate, scope)) : test(unit, step.predicate, scope),
        );
      return scope;
    case 'bind':
      return scope.with(step.variable.name, evaluate(word(unit, step.value, scope)));
    case 'each': {
      const viable =
        step.viable &&
        `(grown) => ${tentatively(unit, step.viable, scope.with(step.variable.name, 'grown'))}`;
      const largest = step.largest && word(unit, step.largest, scope);
      return scope.with(step.variable.name, forEach(unit, step.set, scope, { evaluate, viable, largest }));
    }
    case 'unbounded': {
      frame.line(onCut(cutSite(unit, step)));
      const tries = frame.mutable();
      const candidate = forEach(unit, windowOf(unit.analysis, step), scope, { evaluate });
      frame.line(`if (++${tries} > ${MOST_TRIES}) break;`);
      return scope.with(step.variable.name, candidate);
    }
    case 'if':
    case 'either': {
      const branches = step.branches.map((steps) => ({
        write: () => search(unit, steps, scope, onCut),
        single: isSingle(steps),
      }));
      const condition = step.kind === 'if' ? evaluate(test(unit, step.condition, scope)) : undefined;
      return join(
        scope,
        step.binds.map(({ name }) => name),
        branches,
        condition,
      );
    }
  }
}

/** Code for a test that counts as passed where it cannot be evaluated. */
function tentatively(unit: Unit, predicate: Expr, scope: Scope): Code {
  const inputs = unit.inputsOf(predicate);
  const body = unit.body(inputs, (inner) => {
    inner.frame.line('faults.spend();');
    inner.frame.line('const mark = heap.top;');
    inner.frame.line(`try { return ${outline(unit, predicate, inner)} === 1; }`);
    inner.frame.line('catch (cause) { heap.top = mark; return faults.ignore(cause); }');
  });
  return `${unit.declare(inputs.length, body, false)}(${inputs.map((name) => scope.word(name))})`;
}

function cutSite(unit: Unit, { variable, lower, upper, within }: PlanStep & { kind: 'unbounded' }): number {
  const name = sourceName(variable.name);
  const range = within ? quote(within.span) : showType(variable.type);
  const why =
    lower && upper
      ? 'its range is too large'
      : lower
        ? 'it has no upper bound'
        : upper
          ? 'it has no lower bound'
          : `it ranges over all of ${range}`;
  const help =
    variable.type.kind === 'integer'
      ? `bound it, as in ${name} : 0..100`
      : 'give it a finite range, or a value';
  return unit.undecided(variable.span, `cannot enumerate \`${name}\`: ${why}`, help);
}
