// Temporal properties in TLA+, which has `[]` and `<>` and sees only the steps that change the state.
import {
  build,
  refuse,
  type Action,
  type Fairness,
  type Formula,
  type Quantification,
  type Span,
  type TemporalProperty,
} from '@viab/ir';
import type { Scope } from '../formulas/context.js';
import { exists, forall } from '../formulas/frames.js';
import { solve } from '../formulas/search.js';
import * as tla from '../syntax/tree.js';
import type { Tla } from '../syntax/tree.js';
import { always, eventually, type Runs } from './runs.js';

/** Each set of them makes a case of its own. */
const MOST_DEMANDED_STEPS = 3;

// prettier-ignore
const MISSING = {
  next: 'X (next)', until: 'U (until)', weakUntil: 'W (weak until)', release: 'R (release)',
  yesterday: 'Y (yesterday)', historically: 'H (historically)', once: 'O (once)', since: 'S (since)',
  trigger: 'T (trigger)', allPaths: 'the path quantifier A', somePath: 'the path quantifier E',
};

/** Whether the property demands the formula, or assumes it. */
type Side = 'demanded' | 'assumed';

const other = (side: Side): Side => (side === 'demanded' ? 'assumed' : 'demanded');

function unstatable(what: string, span: Span): never {
  return refuse(
    'W003',
    `TLA+ cannot state ${what}`,
    span,
    'check it with viab itself, or leave it out with --no-temporal',
  );
}

function quantified(
  kind: 'forall' | 'exists',
  over: Quantification,
  runs: Runs,
  scope: Scope,
  body: (inner: Scope) => Tla,
): Tla {
  const { context, analysis } = scope;
  const where = runs.machine.rewrite(over.where);
  if (context.variables.some(({ name }) => analysis.reads(where).has(name))) {
    unstatable('a temporal quantifier over a constant that has several values', where.span);
  }
  const { frames, value } = solve(over.variables, where, scope);
  return (kind === 'forall' ? forall : exists)(frames, body(value));
}

export function assumption(fairness: Fairness, runs: Runs, scope: Scope): Tla {
  const condition = (inner: Scope): Tla => runs.fairness(fairness, inner);
  return fairness.each ? quantified('forall', fairness.each, runs, scope, condition) : condition(scope);
}

/** `and` and `or` with the cases that a decided step leaves, since TLC does not take `FALSE` as a temporal formula. */
function junction(kind: 'and' | 'or', operands: readonly Tla[]): Tla {
  const decisive = kind === 'and' ? tla.FALSE : tla.TRUE;
  return operands.includes(decisive) ? decisive : tla[kind](operands);
}

const implication = (premise: Tla, conclusion: Tla): Tla =>
  premise === tla.FALSE || conclusion === tla.TRUE ? tla.TRUE : tla.implies(premise, conclusion);

const temporal = (operator: (operand: Tla) => Tla, operand: Tla): Tla =>
  operand === tla.TRUE || operand === tla.FALSE ? operand : operator(operand);

/**
 * A step in TLA+ has no label, so one may be a step of several operations. A run that violates "`op` is taken
 * infinitely often" is one that can avoid `op` in the end, and a formula is translated once for each choice of
 * such demands that fail.
 */
class Translator {
  /** The sets of operations that the formula demands to be taken infinitely often. */
  readonly demands = new Map<string, readonly string[]>();

  constructor(
    private readonly runs: Runs,
    private readonly failing: readonly string[] = [],
  ) {}

  formula(f: Formula, side: Side, scope: Scope): Tla {
    const { runs } = this;
    const inner = (operand: Formula, at = side): Tla => this.formula(operand, at, scope);
    switch (f.kind) {
      case 'state':
        return this.ofState(runs.predicate(f.predicate, scope), scope);
      case 'enabled':
        return this.ofState(runs.enabled(f.action, scope), scope);
      case 'sink':
        return runs.sink();
      case 'deterministic':
      case 'controller': {
        const counts = f.actions.map((action) =>
          tla.conditional(runs.enabled(action, scope), tla.integer(1), tla.integer(0)),
        );
        const count = counts.reduce((sum, one) => tla.infix(one, '+', sum), tla.integer(0));
        return this.ofState(tla.infix(count, f.kind === 'controller' ? '=' : '<=', tla.integer(1)), scope);
      }
      case 'step':
        return unstatable(
          'that a step is taken, except as `G F [op]`: it cannot tell a step from a repeated state',
          f.span,
        );
      case 'fair':
        return side === 'assumed'
          ? assumption(f.fairness, runs, scope)
          : this.demandedFairness(f.fairness, scope);
      case 'not':
        return tla.not(inner(f.operand, other(side)));
      case 'and':
      case 'or':
        return junction(
          f.kind,
          f.operands.map((operand) => inner(operand)),
        );
      case 'implies':
        return implication(inner(f.left, other(side)), inner(f.right));
      case 'equivalent':
        return junction('and', [
          implication(inner(f.left, other(side)), inner(f.right)),
          implication(inner(f.right, other(side)), inner(f.left)),
        ]);
      case 'always':
        return this.ofSteps(f, side, scope) ?? temporal(always, inner(f.operand));
      case 'eventually':
        return this.ofSteps(f, side, scope) ?? temporal(eventually, inner(f.operand));
      case 'forall':
      case 'exists':
        return quantified(f.kind, f.over, runs, scope, (bound) => this.formula(f.operand, side, bound));
      default:
        return unstatable(MISSING[f.kind], f.span);
    }
  }

  /** TLC rejects a temporal formula that it can reduce to a constant. */
  ofState(predicate: Tla, { context }: Scope): Tla {
    const { vars } = this.runs.machine;
    return context.readsState(predicate) ? predicate : tla.infix(tla.infix(vars, '=', vars), '=>', predicate);
  }

  /** `G F [a]`, `F G not [a]`, and under TLA+'s own path semantics also `G [a]` and `F [a]`. */
  private ofSteps(f: Formula & { readonly operand: Formula }, side: Side, scope: Scope): Tla | undefined {
    const { runs } = this;
    const dual = f.kind === 'always' ? 'eventually' : 'always';
    const limit = f.operand.kind === dual;
    let atom = f.operand.kind === dual ? f.operand.operand : f.operand;
    // Whether the formula says that such a step occurs, or that none does.
    const occurs = (limit ? dual : f.kind) === 'eventually';
    let negated = !occurs;
    for (; atom.kind === 'not'; atom = atom.operand) negated = !negated;
    if (atom.kind !== 'step') return undefined;
    const { action } = atom;

    if (
      scope.context.model.paths === 'stuttering' &&
      runs.onRepeat(action, scope) === negated &&
      (!negated || !action.operations)
    ) {
      const step = action.operations
        ? runs.step(action, scope)
        : runs.predicate(action.relation ?? build.TRUE, scope);
      const wanted = negated === occurs ? tla.not(step) : step;
      const once = occurs
        ? eventually(runs.subscripted('angle', wanted))
        : always(runs.subscripted('box', wanted));
      return limit ? (occurs ? always : eventually)(once) : once;
    }
    const isDemand = side === 'demanded' && f.kind === 'always' && negated !== limit;
    if (isDemand && scope.context.model.paths === 'stuttering' && action.relation && !action.operations) {
      return runs.mustTake(limit ? 'often' : 'always', action.relation, scope);
    }
    if (!limit || negated) return undefined;
    const taken = this.oftenTaken(action, occurs ? side : other(side), atom.span, scope);
    return occurs ? taken : tla.not(taken);
  }

  private oftenTaken(action: Action, side: Side, span: Span, scope: Scope): Tla {
    if (side === 'assumed') return this.runs.mayOftenTake(action, scope);
    const { operations, args = [], relation } = action;
    if (!operations || relation || args.some((arg) => arg !== undefined)) {
      unstatable(
        'that steps with certain arguments or effects must be taken, since it cannot tell them from others',
        span,
      );
    }
    const key = JSON.stringify(operations.toSorted());
    this.demands.set(key, operations);
    return this.failing.includes(key) ? tla.FALSE : tla.TRUE;
  }

  private demandedFairness({ span, strength, action, enabled, each }: Fairness, scope: Scope): Tla {
    const possible: Formula = enabled
      ? { kind: 'state', predicate: enabled, span }
      : { kind: 'enabled', action, span };
    const limit = (outer: 'always' | 'eventually', operand: Formula): Formula => ({
      kind: outer,
      operand: { kind: outer === 'always' ? 'eventually' : 'always', operand, span },
      span,
    });
    const left = limit(strength === 'weak' ? 'eventually' : 'always', possible);
    const fair: Formula = {
      kind: 'implies',
      left,
      right: limit('always', { kind: 'step', action, span }),
      span,
    };
    return this.formula(each ? { kind: 'forall', over: each, operand: fair, span } : fair, 'demanded', scope);
  }
}

/** Names the outermost operator that TLA+ lacks, ahead of any complaint about the steps inside. */
function checkOperators(f: Formula): void {
  if (f.kind in MISSING) unstatable(MISSING[f.kind as keyof typeof MISSING], f.span);
  const parts =
    'operand' in f ? [f.operand] : 'left' in f ? [f.left, f.right] : 'operands' in f ? f.operands : [];
  parts.forEach(checkOperators);
}

export function property(stated: TemporalProperty, runs: Runs, scope: Scope): Tla {
  const { name, span } = stated;
  if (stated.logic !== 'ltl')
    unstatable(stated.logic === 'ctl' ? `the CTL formula ${name}` : `the never claim ${name}`, span);
  checkOperators(stated.formula);
  const plain = new Translator(runs);
  const cases = [plain.formula(stated.formula, 'demanded', scope)];
  const { demands } = plain;
  if (demands.size > MOST_DEMANDED_STEPS)
    unstatable(`that more than ${MOST_DEMANDED_STEPS} kinds of step must each be taken`, span);

  for (let chosen = 1; chosen < 2 ** demands.size; chosen++) {
    const failing = [...demands.keys()].filter((_, i) => chosen & (1 << i));
    const avoiding = runs.avoiding(new Set(failing.flatMap((key) => demands.get(key)!)));
    const fair = scope.context.model.fairness.map((fairness) => assumption(fairness, avoiding, scope));
    const holds = new Translator(avoiding, failing).formula(stated.formula, 'demanded', scope);
    cases.push(implication(junction('and', [avoiding.avoids(scope), ...fair]), holds));
  }
  const all = junction('and', cases);
  return all === tla.TRUE || all === tla.FALSE ? plain.ofState(all, scope) : all;
}
