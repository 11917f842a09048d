// TLC enumerates each bound variable from a set, so the planner's steps become nested bounds.
import { sourceName, type PlanStep } from '@viab/analysis';
import { build, freeNames, isOperator, type Declaration, type Expr } from '@viab/ir';
import * as tla from '../syntax/tree.js';
import type { Scope } from './context.js';
import { bundle, collect, eachOf, either, named, test, union, type Bound, type Frame } from './frames.js';
import { isImplied } from './facts.js';
import { elementOf } from './shapes.js';
import { asSet, compound, flexible, joined, term, type Term } from './terms.js';

export const hintOf = ({ name }: { readonly name: string }): string => sourceName(name).replace(/′/g, '');

/** Frames that run through the solutions, and the scope in which the variables have them as values. */
export function solve(variables: readonly Declaration[], where: Expr, scope: Scope): Bound<Scope> {
  return follow(scope.analysis.plan(variables, where).steps, scope);
}

export function follow(steps: readonly PlanStep[], outer: Scope): Bound<Scope> {
  const frames: Frame[] = [];
  let scope = outer;
  for (let at = 0; at < steps.length; at++) {
    const pair = destructuring(steps, at, scope);
    const next = pair ?? take(steps[at], scope);
    if (pair) at += 2;
    frames.push(...next.frames);
    scope = next.value;
  }
  return { frames, value: scope };
}

/** `each p : S; x = prj1(p); y = prj2(p)` is `<<x, y>> \in S`. */
function destructuring(steps: readonly PlanStep[], at: number, scope: Scope): Bound<Scope> | undefined {
  const [whole, left, right] = steps.slice(at, at + 3);
  if (whole.kind !== 'each' || left?.kind !== 'bind' || right?.kind !== 'bind') return undefined;
  const projects = (value: Expr, side: 'left' | 'right'): boolean =>
    isOperator(value, side) && value.args[0].kind === 'name' && freeNames(value).has(whole.variable.name);
  if (!projects(left.value, 'left') || !projects(right.value, 'right')) return undefined;
  const { frames, value } = eachOf([left.variable, right.variable].map(hintOf), scope.term(whole.set));
  const names = [left, right, whole].map(({ variable }) => variable.name);
  return { frames, value: scope.bind(names, [...value, compound(value)]) };
}

function take(step: PlanStep, scope: Scope): Bound<Scope> {
  switch (step.kind) {
    case 'test': {
      const predicate = scope.predicate(step.predicate);
      return { frames: isImplied(predicate, scope) ? [] : [test(predicate)], value: scope.assume(predicate) };
    }
    case 'bind':
      return define(step.variable, step.value, scope);
    case 'each':
      return range(step.variable, step.set, scope);
    case 'unbounded': {
      const { variable, within = build.carrier(variable.type, variable.span) } = step;
      scope.context.warn(
        'W010',
        `\`${hintOf(variable)}\` ranges over an infinite set, which TLC cannot enumerate`,
        variable.span,
        'give it a finite bound',
      );
      return range(variable, within, scope);
    }
    case 'if': {
      const condition = scope.predicate(step.condition);
      return merge(step, scope, ([then, otherwise]) => either(condition, then, otherwise));
    }
    case 'either':
      return merge(step, scope, union);
  }
}

export function define(variable: Declaration, value: Expr, scope: Scope): Bound<Scope> {
  const bound = named(hintOf(variable), scope.term(value), scope.analysis.isTotal(value));
  return { frames: bound.frames, value: scope.bind([variable.name], [bound.value]) };
}

function range(variable: Declaration, values: Expr, scope: Scope): Bound<Scope> {
  const identifier = { hint: hintOf(variable) };
  const members = scope.term(values);
  const set = asSet(members);
  const inner = scope.bind([variable.name], [term(tla.ref(identifier), elementOf(members.shape))]);
  return {
    frames: [{ kind: 'each', pattern: [identifier], set, total: scope.analysis.isTotal(values) }],
    value: inner.assume(tla.infix(tla.ref(identifier), '\\in', set)),
  };
}

/** The branches' solutions as one set, so that what follows is written once. */
function merge(
  { branches, binds }: Extract<PlanStep, { binds: unknown }>,
  scope: Scope,
  combine: (sets: tla.Tla[]) => tla.Tla,
): Bound<Scope> {
  const sets = branches.map((steps): Term => {
    const { frames, value: inner } = follow(steps, scope);
    return collect(frames, bundle(binds.map((variable) => inner.lookUp(variable))));
  });
  const all = flexible(joined(sets), (wider) => combine(sets.map((set) => set.as(wider))));
  const { frames, value } = eachOf(binds.map(hintOf), all);
  const names = binds.map(({ name }) => name);
  return { frames, value: scope.bind(names, value) };
}
