// Orders a predicate's conjuncts into a search. Conjuncts guard those to their right, so whatever may be
// ill-defined keeps its place unless the search is hopeless otherwise.
import { RELATION_SETS, build, conjuncts, isOperator, type Declaration, type Expr } from '@viab/ir';
import type { Analysis } from './analysis.js';
import { Bounds } from './bounds.js';
import { isCompound, open, restate, type Solve } from './compound.js';
import { functionMoves, viability } from './functions.js';
import { eachMove, generatorOf } from './generators.js';
import { normalise } from './normalise.js';
import { formulasOfStep, mapSteps, someStep, type Plan, type PlanStep } from './plan.js';
import { Problem, type Move, type Rated } from './problem.js';
import { TYPICAL_SIZE, isName, isSurelyInhabited, times } from './sizes.js';
import { limitedBySize } from './subsets.js';

/** Factors on a move's cost: for listing a type, for passing a possible guard, for a variable that an equation will give. */
const BLIND = 1e3;
const RISKY = 1e4;
const DEFINED_LATER = 50;
/** Above this cost, the conjuncts are also tried case by case, at most `MAX_SPLITS` times for one predicate. */
const HOPELESS = 1e6;
const MAX_SPLITS = 100;
/** A split counts as this many where there is a finite plan without it. */
const OPTIONAL_SPLIT = 20;
/** An integer with more values than this is as good as unbounded. */
const ENDLESS = 1e10;
/** Above this many candidates, tests run as early as they can. */
const WORTH_PRUNING = 500;

export class Planner {
  private readonly plans = new WeakMap<Expr, Map<string, Rated>>();
  private readonly openings = new WeakMap<Expr, Map<string, Rated>>();
  private splitsLeft = MAX_SPLITS;

  constructor(
    private readonly analysis: Analysis,
    private readonly prunes: boolean,
  ) {}

  plan(variables: readonly Declaration[], predicate: Expr): Plan {
    return cached(this.plans, predicate, variables, () =>
      this.withSplits(MAX_SPLITS, () => this.solve(variables, conjuncts(predicate))),
    );
  }

  private readonly solve: Solve = (variables, pending) => {
    const problem = new Problem(this.analysis, variables, [...pending]);
    const tried = new Set<Expr>();
    const steps: PlanStep[] = [];
    let [size, cost, repeats] = [1, 1, false];
    const take = (part: Rated): void => {
      steps.push(...part.steps);
      [size, cost, repeats] = [times(size, part.size), times(cost, part.cost), repeats || part.repeats];
    };

    for (;;) {
      problem.pending = problem.pending.flatMap((conjunct) => normalise(problem, conjunct));
      steps.push(...this.takeTests(problem));
      if (problem.unbound.size === 0) return { steps, size, cost, repeats };

      const move = this.bestMove(problem);
      if (move.size > 1 && times(move.size, TYPICAL_SIZE ** (problem.unbound.size - 1)) > WORTH_PRUNING) {
        const early = this.takeEarlyTests(problem, tried);
        steps.push(...early);
        if (early.length > 0) continue;
      }
      const whole = move.cost > HOPELESS ? this.split(problem, move) : undefined;
      if (whole && (whole.cost < move.cost || move.cost === Infinity)) {
        take(whole);
        return { steps, size, cost, repeats };
      }
      if (move.residue) problem.settled.push(...problem.pending.splice(move.source, 1, ...move.residue));
      take(this.prunes ? this.withViability(problem, move) : move);
      for (const { name } of move.binds) problem.unbound.delete(name);
    }
  };

  /** Removes the conjuncts that can be tested now with no change to what is well-defined. */
  private takeTests(problem: Problem): PlanStep[] {
    const tests: PlanStep[] = [];
    const waiting: Expr[] = [];
    let blocked = false;
    for (const conjunct of problem.pending) {
      const total = this.analysis.isTotal(conjunct);
      if (!blocked && problem.isKnown(conjunct) && (total || this.isSatisfiable(problem, waiting))) {
        tests.push({ kind: 'test', predicate: conjunct });
        problem.settled.push(conjunct);
      } else {
        waiting.push(conjunct);
        blocked ||= !total;
      }
    }
    problem.pending = waiting;
    return tests;
  }

  private takeEarlyTests(problem: Problem, tried: Set<Expr>): PlanStep[] {
    const tests: PlanStep[] = [];
    problem.pending = problem.pending.filter((predicate) => {
      if (!problem.isKnown(predicate) || tried.has(predicate)) return true;
      const total = this.analysis.isTotal(predicate);
      if (total || this.prunes) tests.push({ kind: 'test', predicate, tentative: !total });
      tried.add(predicate);
      return !total;
    });
    return tests;
  }

  /** Whether the conjuncts only give types to different variables, and so guard nothing. */
  private isSatisfiable(problem: Problem, typings: readonly Expr[]): boolean {
    const typed = new Set<Declaration>();
    return typings.every((e) => {
      if (!isOperator(e, 'member', 'subset', 'less', 'lessEqual', 'greater', 'greaterEqual')) return false;
      const [item, bound] =
        e.operator !== 'member' && e.operator !== 'subset' && problem.isKnown(e.args[0])
          ? e.args.toReversed()
          : e.args;
      const variable = problem.variable(item);
      if (!variable || typed.has(variable) || !problem.isKnown(bound) || !this.analysis.isTotal(bound))
        return false;
      typed.add(variable);
      return e.operator !== 'member' || isSurelyInhabited(this.analysis, bound);
    });
  }

  private bestMove(problem: Problem): Move {
    const definedLater = this.definedLater(problem);
    let best: Move | undefined;
    for (const candidate of this.moves(problem)) {
      // Rating only raises a cost.
      if (candidate.cost >= (best?.cost ?? Infinity)) continue;
      const move = this.rate(problem, candidate, definedLater);
      if (move.cost < (best?.cost ?? Infinity)) best = move;
      if (best && best.cost <= 1) break;
    }
    const [only] = best?.binds ?? [];
    if (
      best &&
      best.size > ENDLESS &&
      best.binds.length === 1 &&
      only.type.kind === 'integer' &&
      problem.unbound.has(only.name)
    ) {
      return this.unboundedMove(problem, only);
    }
    return best ?? this.unboundedMove(problem);
  }

  private *moves(problem: Problem): Generator<Move> {
    for (const [source, conjunct] of problem.pending.entries()) {
      if (problem.isKnown(conjunct)) continue;
      if (isCompound(problem, conjunct)) {
        const binds = problem.unknownsOf(conjunct);
        const plan = cached(this.openings, conjunct, binds, () =>
          this.withSplits(0, () => open(problem, this.solve, binds, [], conjunct, [])),
        );
        yield { ...plan, binds, source, residue: [] };
      } else {
        const move = generatorOf(problem, source);
        if (move) yield limitedBySize(problem, move);
      }
    }
    for (const source of problem.pending.keys()) yield* functionMoves(problem, source);
    const bounds = new Bounds(problem);
    for (const variable of problem.unbound.values()) {
      const bounded = variable.type.kind === 'integer' && bounds.move(variable);
      if (bounded) yield bounded;
      const blind = eachMove(problem, variable, build.carrier(variable.type, variable.span), -1);
      yield { ...blind, cost: times(blind.cost, BLIND) };
    }
  }

  private rate(problem: Problem, move: Move, definedLater: ReadonlySet<string>): Move {
    const isPartial = (step: PlanStep): boolean =>
      !formulasOfStep(step).every((e) => this.analysis.isTotal(e));
    const later = move.size > 1 && move.binds.length === 1 && definedLater.has(move.binds[0].name);
    const cost = later ? times(move.cost, DEFINED_LATER) : move.cost;
    if (
      !someStep(move.steps, isPartial) ||
      this.isSatisfiable(problem, problem.pending.slice(0, Math.max(move.source, 0)))
    ) {
      return { ...move, cost };
    }
    const steps = mapSteps(move.steps, (step) => (isPartial(step) ? { ...step, hoisted: true } : step));
    return { ...move, steps, cost: times(cost, RISKY) };
  }

  /** The variables that an equation will give once others are bound. */
  private definedLater(problem: Problem): Set<string> {
    const defined = (left: Expr, right: Expr): string[] =>
      left.kind === 'name' && !problem.isKnown(right) && !this.analysis.reads(right).has(left.name)
        ? [left.name]
        : [];
    return new Set(
      problem.pending.flatMap((e) =>
        isOperator(e, 'equal') ? [...defined(e.args[0], e.args[1]), ...defined(e.args[1], e.args[0])] : [],
      ),
    );
  }

  private unboundedMove(problem: Problem, chosen?: Declaration): Move {
    const candidates = chosen ? [chosen] : [...problem.unbound.values()];
    const definedLater = this.definedLater(problem);
    const variable = candidates.find(({ name }) => !definedLater.has(name)) ?? candidates[0];
    const bounds = new Bounds(problem);
    const [lower, upper] = (['lower', 'upper'] as const).map((side) =>
      variable.type.kind === 'integer' ? bounds.tightest(variable, side) : undefined,
    );
    const within = problem.pending
      .filter((e) => isOperator(e, 'member', 'subset'))
      .filter(
        ({ args: [item, set] }) =>
          isName(item, variable.name) && problem.isKnown(set) && this.analysis.isTotal(set),
      )
      .map(({ operator, args }) => (operator === 'member' ? args[1] : build.op('subsets', [args[1]])))[0];
    const step: PlanStep = {
      kind: 'unbounded',
      variable,
      lower: lower?.value,
      upper: upper?.value,
      within,
      hoisted: true,
    };
    return { steps: [step], binds: [variable], size: Infinity, cost: Infinity, repeats: false, source: -1 };
  }

  /** A plan for all that is left, by going into one conjunct or one variable. */
  private split(problem: Problem, alternative: Move): Rated | undefined {
    if (this.splitsLeft <= 0) return undefined;
    const stuck = alternative.cost === Infinity;
    this.splitsLeft -= stuck ? 1 : OPTIONAL_SPLIT;
    const { pending, unbound } = problem;
    const at = pending.findIndex((e) => !problem.isKnown(e) && isCompound(problem, e));
    if (at >= 0)
      return open(
        problem,
        this.solve,
        [...unbound.values()],
        pending.slice(0, at),
        pending[at],
        pending.slice(at + 1),
      );
    for (const variable of stuck
      ? unbound.values()
      : alternative.binds.filter(({ name }) => unbound.has(name))) {
      const plan = restate(problem, this.solve, variable);
      if (plan) return plan;
    }
    return undefined;
  }

  private withSplits(allowed: number, solve: () => Rated): Rated {
    const outer = this.splitsLeft;
    this.splitsLeft = allowed;
    const plan = solve();
    this.splitsLeft = outer;
    return plan;
  }

  private withViability(problem: Problem, move: Move): Move {
    const steps = move.steps.map((step) => {
      if (step.kind !== 'each' || step.set.kind !== 'operator' || move.size <= WORTH_PRUNING) return step;
      const grown = RELATION_SETS[step.set.operator]?.functional || step.set.operator === 'permutations';
      return grown && problem.unbound.has(step.variable.name)
        ? { ...step, viable: step.viable ?? viability(problem, step.variable) }
        : step;
    });
    return { ...move, steps };
  }
}

function cached(
  cache: WeakMap<Expr, Map<string, Rated>>,
  e: Expr,
  variables: readonly Declaration[],
  compute: () => Rated,
): Rated {
  const plans = cache.get(e) ?? new Map<string, Rated>();
  cache.set(e, plans);
  const key = JSON.stringify(variables.map(({ name, type }) => [name, type]));
  if (!plans.has(key)) plans.set(key, compute());
  return plans.get(key)!;
}
