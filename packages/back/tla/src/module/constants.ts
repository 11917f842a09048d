// A constant that an equation fixes becomes a definition. The others become variables that no action changes.
import type { Analysis } from '@viab/analysis';
import { build, conjuncts, isOperator, type Claim, type Expr } from '@viab/ir';
import { assign, give } from '../actions/steps.js';
import type { Scope } from '../formulas/context.js';
import { bundle, collect, eachOf, unbundle, type Frame } from '../formulas/frames.js';
import { solve } from '../formulas/search.js';
import { elementOf } from '../formulas/shapes.js';
import { asSet, natural, term } from '../formulas/terms.js';
import * as tla from '../syntax/tree.js';
import type { Identifier, Tla } from '../syntax/tree.js';
import { library } from './library.js';

export interface Equations {
  readonly fixed: ReadonlyMap<string, Expr>;
  /** The constant that each of these conjuncts defines. */
  readonly defining: ReadonlyMap<Expr, string>;
}

const assumed = (assumptions: readonly Claim[]): Expr[] =>
  assumptions.flatMap(({ predicate }) => conjuncts(predicate));

export function equationsOf(analysis: Analysis): Equations {
  const fixed = new Map<string, Expr>();
  const defining = new Map<Expr, string>();
  const equations = assumed(analysis.model.assumptions).filter((e) => isOperator(e, 'equal'));
  for (let known = -1; fixed.size > known;) {
    known = fixed.size;
    for (const equation of equations) {
      for (const [left, value] of [equation.args, equation.args.toReversed()]) {
        if (left.kind !== 'name' || fixed.has(left.name)) continue;
        if (![...analysis.reads(value)].every((name) => fixed.has(name))) continue;
        fixed.set(left.name, value);
        defining.set(equation, left.name);
      }
    }
  }
  return { fixed, defining };
}

export interface Setup {
  readonly definitions: readonly Identifier[];
  readonly assumptions: readonly Tla[];
  /** They give the other constants their values, in the initial predicate. */
  readonly frames: readonly Frame[];
}

export function setup({ fixed, defining }: Equations, scope: Scope): Setup {
  const { analysis, context } = scope;
  const { constants } = context.model;
  const definitions = constants.filter(({ name }) => fixed.has(name));
  const open = constants.filter(({ name }) => !fixed.has(name));
  const all = assumed(context.model.assumptions);
  const constrainsOpen = (e: Expr): boolean => open.some(({ name }) => analysis.reads(e).has(name));

  const values = new Map(definitions.map((constant) => [constant.name, natural(scope.lookUp(constant))]));
  const assumptions = all.flatMap((e) => {
    const name = defining.get(e);
    if (name === undefined) return constrainsOpen(e) ? [] : [scope.predicate(e)];
    return analysis.isTotal(e) ? [] : [library('Defined', values.get(name)!)];
  });
  const result = {
    definitions: definitions.map(({ name }) => context.global(name)),
    assumptions,
    frames: [],
  };
  if (open.length === 0) return result;

  const { frames, value: solved } = solve(open, build.and(all.filter(constrainsOpen)), scope);
  const solution = bundle(
    open.map((constant) => solved.lookUp(constant)),
    open.map(({ name }) => context.field(name)),
  );
  const found = collect(frames, solution);
  const identifier = context.identifier('solutions', 'Solutions');
  context.define(identifier, () => ({ parameters: [], body: natural(found) }));
  const solutions = term(tla.ref(identifier), found.shape);

  const chosen = eachOf(['solution'], solutions);
  const one = (): readonly Frame[] =>
    give(open[0], 'initial', scope, elementOf(found.shape), (target, shape) =>
      tla.infix(target, '\\in', asSet(solutions, shape)),
    ).frames;
  const several = (): Frame[] => [
    ...chosen.frames,
    ...unbundle(chosen.value[0], open.length).flatMap(
      (value, i) => assign(open[i], value, 'initial', scope).frames,
    ),
  ];
  return {
    ...result,
    // With no solution there is no initial state, and TLC would find nothing wrong.
    assumptions: [...assumptions, tla.infix(tla.ref(identifier), '#', tla.set([]))],
    frames: open.length === 1 ? one() : several(),
  };
}
