// A trace is a lasso: `steps` states, the last of which leads back to the state `loop`. A shorter lasso is one of
// this length with part of its loop written out. A past operator needs the loop once more for each level of nesting,
// so an instant is `round * steps + state`, and the last round repeats for ever.
import { INTEGER, build, freeNames, type Declaration, type Expr, type Span } from '@viab/ir';
import { subterms, type Specification, type Term } from '../resolve/entities.js';
import type { Machine } from './machine.js';
import { op } from './relations.js';

const { integer, conditional } = build;
const PAST = new Set(['before', 'once', 'historically', 'since', 'triggered']);
const FUTURE = new Set(["'", 'after', 'always', 'eventually', 'until', 'releases']);

export const isTemporalOperator = (operator: string): boolean => PAST.has(operator) || FUTURE.has(operator);

/** How deeply past operators may nest in a term; -1 if it has no temporal operator at all. */
export function pastDepths({ bodyOf }: Specification): (term: Term) => number {
  const known = new Map<Term, number>();
  const deepest = (terms: readonly Term[]): number =>
    terms.reduce((most, term) => Math.max(most, depth(term)), -1);
  const stacked = (a: number, b: number): number => (a < 0 || b < 0 ? Math.max(a, b) : a + b);
  function compute(term: Term): number {
    if (term.kind === 'call') return stacked(depth(bodyOf(term.routine)), deepest(term.args));
    if (term.kind === 'let') return stacked(depth(term.body), depth(term.value));
    const inner = deepest(subterms(term));
    return term.kind === 'operator' && isTemporalOperator(term.operator)
      ? stacked(inner, Number(PAST.has(term.operator)))
      : inner;
  }
  function depth(term: Term): number {
    if (!known.has(term)) known.set(term, -1).set(term, compute(term));
    return known.get(term)!;
  }
  return depth;
}

type Operand = (instant: Expr) => Expr;

export class Time {
  readonly loop: Expr;
  readonly states: Expr;

  constructor(
    private readonly machine: Machine,
    readonly steps: number,
    private readonly rounds: number,
    span: Span,
  ) {
    this.loop = machine.constant(['loop'], INTEGER, span);
    this.states = machine.helper('State', {}, () => op('interval', integer(0), integer(steps - 1)));
    machine.assume(build.member(this.loop, this.states));
  }

  /** A relation whose first column is the state, at an instant. */
  at(history: Expr, instant: Expr): Expr {
    const state =
      this.rounds === 1 || instant.kind === 'integer' ? instant : op('modulo', instant, integer(this.steps));
    return op('image', history, build.set(INTEGER, [state]));
  }

  next(instant: Expr): Expr {
    const { steps, rounds, loop } = this;
    return this.machine.helper('next_instant', { t: instant }, (t) => {
      const following = op('add', t, integer(1));
      if (rounds === 1) return conditional(build.equal(t, integer(steps - 1)), loop, following);
      const turned = conditional(
        build.equal(t, integer(rounds * steps - 1)),
        this.lastLoop,
        op('add', following, loop),
      );
      return conditional(build.equal(op('modulo', following, integer(steps)), integer(0)), turned, following);
    });
  }

  /** The formula at every instant, or just once if it does not depend on the instant. */
  always(formula: Operand): Expr {
    return this.machine.scoped((declare) => {
      const t = declare('t', INTEGER);
      const body = formula(build.name(t));
      return freeNames(body).has(t.name)
        ? build.forall([t], build.member(build.name(t), this.instants), body)
        : body;
    });
  }

  operator(operator: string, now: Expr, [p, q]: readonly Operand[]): Expr {
    const ahead = (): Expr =>
      this.machine.helper('future', { t: now }, (t) =>
        this.where((u) => build.or([op('greaterEqual', u, t), op('greaterEqual', u, this.lastLoop)])),
      );
    const behind = (): Expr =>
      this.machine.helper('past', { t: now }, (t) => this.where((u) => op('lessEqual', u, t)));
    const after = (then: Expr): Expr =>
      this.machine.helper('since', { s: then, t: now }, (s, t) =>
        this.where((u) => build.and([op('less', s, u), op('lessEqual', u, t)])),
      );
    // prettier-ignore
    switch (operator) {
      case 'after': return p(this.next(now));
      case 'always': return this.all(ahead(), p);
      case 'eventually': return this.some(ahead(), p);
      case 'until': return this.some(ahead(), (u) => build.and([q(u), this.all(this.between(now, u), p)]));
      case 'releases': return this.all(ahead(), (u) => build.or([q(u), this.some(this.between(now, u), p)]));
      case 'before': return this.some(behind(), (u) => build.and([op('less', u, now), build.equal(this.next(u), now), p(u)]));
      case 'historically': return this.all(behind(), p);
      case 'once': return this.some(behind(), p);
      case 'since': return this.some(behind(), (u) => build.and([q(u), this.all(after(u), p)]));
      default: return this.all(behind(), (u) => build.or([q(u), this.some(after(u), p)]));
    }
  }

  /** Where the last round starts. */
  private get lastLoop(): Expr {
    return this.rounds === 1 ? this.loop : op('add', integer((this.rounds - 1) * this.steps), this.loop);
  }

  private get instants(): Expr {
    const { steps, rounds, loop } = this;
    if (rounds === 1) return this.states;
    return this.machine.helper('Instant', {}, () =>
      this.where(
        (u) =>
          build.or([
            op('less', u, integer(steps)),
            op('greaterEqual', op('modulo', u, integer(steps)), loop),
          ]),
        op('interval', integer(0), integer(rounds * steps - 1)),
      ),
    );
  }

  /** The instants from one up to another in its future, without the latter. */
  private between(from: Expr, to: Expr): Expr {
    return this.machine.helper('between', { s: from, t: to }, (s, t) =>
      this.where((u) => {
        const [isPast, isBefore] = [op('lessEqual', s, u), op('less', u, t)];
        const around = build.or([isPast, build.and([op('lessEqual', this.lastLoop, u), isBefore])]);
        return conditional(op('lessEqual', s, t), build.and([isPast, isBefore]), around);
      }),
    );
  }

  private over(set: Expr, make: (u: Declaration, isIn: Expr) => Expr): Expr {
    return this.machine.scoped((declare) => {
      const u = declare('t', INTEGER);
      return make(u, build.member(build.name(u), set));
    });
  }

  private where(test: Operand, within = this.instants): Expr {
    return this.over(within, (u, isIn) => build.comprehension([u], build.and([isIn, test(build.name(u))])));
  }

  private all(set: Expr, formula: Operand): Expr {
    return this.over(set, (u, isIn) => build.forall([u], isIn, formula(build.name(u))));
  }

  private some(set: Expr, formula: Operand): Expr {
    return this.over(set, (u, isIn) => build.exists([u], build.and([isIn, formula(build.name(u))])));
  }
}
