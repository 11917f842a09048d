import { build, children, isOperator, type Declaration, type Expr, type Span, type Type } from '@viab/ir';
import { Env, unfoldAll, type Meaning, type Site } from '../resolve/sites.js';
import type { Local, Operator, Term } from '../resolve/terms.js';
import { noValue, type Typed } from '../types/encoding.js';
import { NEVER, type Sort } from '../types/sorts.js';
import { NEXT, NOW, type Round, type Stage } from './round.js';

/** Which values the variables have, without and with a prime. */
export interface Moment {
  readonly now: Stage;
  /** Absent where a prime is not allowed. */
  readonly next?: Stage;
  /** No higher stage is in use. */
  readonly last: Stage;
  /** In the second of two composed actions, `now` has only the values that the first has settled. */
  readonly isComposing?: boolean;
  /** Under ENABLED, these have values of their own at a stage. */
  readonly free?: { readonly stage: Stage; readonly substitutes: readonly Operator[] };
}

const IN_STATE: Moment = { now: NOW, last: NEXT };
export const IN_STEP: Moment = { now: NOW, next: NEXT, last: NEXT };
export const IN_INIT: Moment = { now: NEXT, last: NEXT };

/** How a term is translated; it is given to the context so that the rules need not import each other. */
type Translate = (term: Term, cx: Context) => Typed;

/** The rule for one primitive. */
export type Rule = (args: readonly Term[], cx: Context, span: Span) => Typed;

interface Place {
  readonly env: Env;
  readonly moment: Moment;
  /** The B variables that are bound around here. */
  readonly bound: readonly Declaration[];
  /** Whether a condition may keep this place from being evaluated. */
  readonly isGuarded: boolean;
  /** Applications of functions that have been evaluated on the way here, so that their arguments are in the domain. */
  readonly applied: readonly Expr[];
}

/** Cheap enough to write twice. */
export function isSimple(e: Expr): boolean {
  const isAccess =
    ['field', 'payload', 'construct'].includes(e.kind) ||
    isOperator(e, 'left', 'right', 'apply', 'pair', 'add', 'subtract');
  return isAccess ? children(e).every(isSimple) : children(e).length === 0;
}

/** A place in the specification, and in the B formula that is being written for it. */
export class Context implements Place {
  readonly env: Env;
  readonly moment: Moment;
  readonly bound: readonly Declaration[];
  readonly isGuarded: boolean;
  readonly applied: readonly Expr[];

  constructor(
    readonly round: Round,
    private readonly translate: Translate,
    place: Place = { env: Env.EMPTY, moment: IN_STATE, bound: [], isGuarded: false, applied: [] },
  ) {
    this.env = place.env;
    this.moment = place.moment;
    this.bound = place.bound;
    this.isGuarded = place.isGuarded;
    this.applied = place.applied;
  }

  with(changes: Partial<Place>): Context {
    const {
      env = this.env,
      moment = this.moment,
      bound = this.bound,
      isGuarded = this.isGuarded,
      applied = this.applied,
    } = changes;
    return new Context(this.round, this.translate, { env, moment, bound, isGuarded, applied });
  }

  get guarded(): Context {
    return this.isGuarded ? this : this.with({ isGuarded: true });
  }

  at({ env }: Site): Context {
    return this.with({ env });
  }

  site(term: Term): Site {
    return { term, env: this.env };
  }

  bind(local: Local, meaning: Meaning): Context {
    return this.with({ env: this.env.bind(local, meaning) });
  }

  lower(term: Term): Typed {
    return this.translate(term, this);
  }

  lowerSite(site: Site): Typed {
    return this.at(site).lower(site.term);
  }

  /** Whether the term stands for a variable of an instance, to which an ENABLED around here gives a value of its own. */
  isFree(term: Term): boolean {
    return term.kind === 'call' && this.moment.free?.substitutes.includes(term.operator) === true;
  }

  /** Unfolds definitions, but not those. */
  unfoldAll(site: Site): Site {
    return unfoldAll(site, (term) => this.isFree(term));
  }

  typeOf(sort: Sort): Type {
    return this.round.output.encoding.typeOf(sort);
  }

  convert(value: Typed, to: Sort): Expr {
    return this.round.converter.convert(value, to);
  }

  /** Ill-defined if it is reached. */
  nothing(span: Span): Typed {
    return { expr: noValue(this.typeOf(NEVER), span), sort: NEVER };
  }

  /** A new B variable, the value that it names, and the context inside its binder. */
  declare(base: string, sort: Sort, span?: Span): { declaration: Declaration; value: Typed; inner: Context } {
    const name = this.round.output.localName(base, (candidate) =>
      this.bound.some((other) => other.name === candidate),
    );
    const declaration = build.declare(name, this.typeOf(sort), span);
    const inner = this.with({ bound: [...this.bound, declaration] });
    return { declaration, value: { expr: build.name(declaration), sort }, inner };
  }

  /** Evaluates a value once, for a formula that uses it several times. */
  share(base: string, value: Typed, use: (shared: Typed, cx: Context) => Typed): Typed {
    if (isSimple(value.expr)) return use(value, this);
    const { declaration, value: shared, inner } = this.declare(base, value.sort, value.expr.span);
    const { expr, sort } = use(shared, inner);
    return { expr: build.letIn(declaration, value.expr, expr), sort };
  }
}
