import { isWholeType, type PlanStep } from '@viab/analysis';
import { isOperator, type Operation } from '@viab/ir';
import type { Scope } from '../formulas/context.js';
import { exists, test, type Bound, type Frame } from '../formulas/frames.js';
import { follow, solve } from '../formulas/search.js';
import { ATOM, sameShape } from '../formulas/shapes.js';
import { natural, type Term } from '../formulas/terms.js';
import * as tla from '../syntax/tree.js';
import type { Identifier, Tla } from '../syntax/tree.js';
import { guards, unchanged, type Phase } from './steps.js';
import { run, unassigned, type Place } from './substitutions.js';

/** TLC tries an action once for each value of its parameters, before it looks at any guard. */
const MOST_INSTANCES = 64;

export interface Action {
  readonly identifier: Identifier;
  /** A step of the operation, with these values of its parameters where they are given. */
  step(args?: readonly (Term | undefined)[]): Tla;
}

function wholeStep(phase: Phase, { context }: Scope): Place {
  return { phase, final: new Set(context.model.variables.map(({ name }) => name)), live: new Set() };
}

/** What follows the choice of constants in the initial predicate. */
export function initialisation(scope: Scope): readonly Frame[] {
  const { model } = scope.context;
  return run(model.initialisation, unassigned(model.variables, scope), wholeStep('initial', scope)).frames;
}

function effect({ body, results }: Operation, guarded: Bound<Scope>, others: readonly Tla[]): Tla {
  const scope = guarded.value;
  const { frames } = run(body, unassigned(results, scope), wholeStep('next', scope));
  return exists([...guards(guarded.frames, scope), ...frames], unchanged(others), true);
}

/**
 * The steps that choose the parameters, if each ranges over a small constant set. Only then can they be the
 * action's own: TLC names a step after `Next` if a bound in `Next` depends on the state.
 */
function constantBounds({ parameters, guard }: Operation, { analysis, context }: Scope): PlanStep[] {
  const { steps } = analysis.plan(parameters, guard);
  let instances = 1;
  const bounds = parameters.flatMap((parameter) =>
    steps.filter((step) => {
      if (step.kind !== 'each' || step.variable.name !== parameter.name) return false;
      const { set } = step;
      instances *= analysis.size(set);
      const isPlain =
        set.kind === 'name' || set.kind === 'set' || set.kind === 'call' || isOperator(set, 'interval');
      const isConstant = [...analysis.reads(set)].every((name) => context.fixed.has(name));
      return (isPlain || isWholeType(set)) && isConstant && analysis.isTotal(set);
    }),
  );
  return bounds.length === parameters.length && instances <= MOST_INSTANCES ? bounds : [];
}

/** `vars` stands for all the variables, and `variables` lists them. */
export function action(
  operation: Operation,
  scope: Scope,
  variables: readonly Identifier[],
  vars: Tla,
): Action {
  const { analysis, context } = scope;
  const { name, parameters, guard, body } = operation;
  const written = new Set([...analysis.effects(body).writes].map((target) => context.global(target)));
  const kept = variables.filter((variable) => !written.has(variable));
  const others = kept.length === variables.length ? [vars] : kept.map((variable) => tla.ref(variable));

  const bounds = constantBounds(operation, scope);
  const chosen = follow(bounds, scope);
  const ranges = chosen.frames.filter((frame) => frame.kind === 'each');
  const rest = analysis.plan(parameters, guard).steps.filter((step) => !bounds.includes(step));
  const identifier = context.identifier(`action ${name}`, name.replace(/^VIAB_/, 'viab_'));
  context.define(identifier, () => ({
    parameters: ranges.flatMap(({ pattern }) => pattern),
    body: effect(operation, follow(rest, chosen.value), others),
  }));

  const step = (args: readonly (Term | undefined)[] = []): Tla => {
    const given = parameters.filter((_, i) => args[i]);
    const values = args.filter((arg) => arg !== undefined);
    if (given.length > 0 && (ranges.length === 0 || !values.every(({ shape }) => sameShape(shape, ATOM)))) {
      const open = parameters.filter((parameter) => !given.includes(parameter));
      const known = scope.bind(
        given.map((parameter) => parameter.name),
        values,
      );
      return effect(operation, solve(open, guard, known), others);
    }
    const actual = ranges.map(({ pattern }, i) => (args[i] ? natural(args[i]) : tla.patternValue(pattern)));
    const frames = ranges.map((range, i) =>
      args[i] ? test(tla.infix(actual[i], '\\in', range.set)) : range,
    );
    return exists(frames, tla.ref(identifier, ...actual));
  };
  return { identifier, step };
}
