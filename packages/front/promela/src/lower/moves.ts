// What a process can do at a point, given the others: rendezvous, `else`, `unless`, `provided`, priorities and `timeout`.
import { build, refuse, type Declaration, type Expr, type Span, type Substitution } from '@viab/ir';
import type { Automaton, Point, Transition } from '../flow/automaton.js';
import type { ActionOf, Variable } from '../program.js';
import type { Evaluation, Timeout, World } from './evaluation.js';
import { PIDS, ZERO, exists, isAt, moveTo, type Family, type Layout, type Process } from './layout.js';
import { all, checked, isFalse, not, passes, some, type Check } from './logic.js';
import { matches } from './messages.js';
import { compare, ranging, type Num } from './numbers.js';
import { Statements, wrongFields, type Recorder, type Setting } from './statements.js';

const { sequential, skip } = build;

/** One step of a process, or a rendezvous that it starts. */
export interface Move {
  readonly transition: Transition;
  /** For a rendezvous. The receiver is then the one that may go on atomically. */
  readonly receiver?: { readonly process: Process; readonly point: Point; readonly transition: Transition };
  /** The pid of a pooled receiver. */
  readonly bound: readonly Declaration[];
  readonly guard: Expr;
  /** Leaves the control point of the process that moves last to the caller. */
  body(): Substitution;
  readonly fails?: boolean;
}

/** A receive that a process may be waiting at; in a `d_step`, `head` is one of its first statements. */
interface Listener {
  readonly point: Point;
  readonly transition: Transition;
  readonly head: Transition;
  readonly action: ActionOf<'receive'>;
  readonly channels: readonly Variable[];
}

/** A rendezvous message, looking for a receiver. */
interface Offer {
  readonly sender: Process;
  readonly transition: Transition;
  readonly channel: Num;
  readonly declaration: Variable;
  readonly when: Expr;
  readonly fields: readonly Num[];
  readonly count: number;
}

const isPossible = ({ bound, guard }: Move): Expr => exists(bound, guard);

export class Moves implements World {
  private readonly statements: Statements;
  private readonly listeners = new Map<Automaton, Listener[]>();
  private readonly keys = new Map<string, object>();
  private readonly inProgress = new Set<object>();

  constructor(
    readonly layout: Layout,
    readonly runningClaims: number,
    record: Recorder,
  ) {
    this.statements = new Statements(this, record);
    for (const [automaton, { points }] of layout.controls)
      this.listeners.set(
        automaton,
        points.flatMap((point) => this.listenersAt(point)),
      );
  }

  /** The points where the proctype may take a rendezvous message. */
  listeningPoints(automaton: Automaton): Point[] {
    return this.listeners.get(automaton)!.map(({ point }) => point);
  }

  /** In Spin's order. Their guards take for granted that the process stands at the point and may run. */
  at(point: Point, setting: Setting): Move[] {
    const moves: Move[] = [];
    // An executable escape rules out all that follows it, but for the rest of the same escape.
    const overruling: Expr[] = [];
    let sameEscape: Move[] = [];
    let earlier = build.FALSE;
    for (const transition of point.transitions) {
      if (sameEscape[0]?.transition.escape !== transition.escape) {
        overruling.push(...sameEscape.map(isPossible));
        sameEscape = [];
      }
      const own = this.unconditional(transition, setting);
      const allowed = not(isElse(transition) ? earlier : some(overruling));
      moves.push(...own.map((move) => ({ ...move, guard: all([allowed, move.guard]) })));
      if (transition.escape) sameEscape.push(...own);
      earlier = some([earlier, ...own.map(isPossible)]);
    }
    return moves.filter(({ guard }) => !isFalse(guard));
  }

  /** Whether `at` has a move. Neither `else` nor `unless` can rule out the last one, so they play no part. */
  canMoveAt(point: Point, setting: Setting): Expr {
    return some(
      point.transitions.flatMap((transition) => this.unconditional(transition, setting).map(isPossible)),
    );
  }

  /** What `provided` and priorities ask of every step. */
  mayRun({ process, timeout }: Setting): { guard: Expr; checks: readonly Check[] } {
    const { layout } = this;
    const evaluation = this.statements.evaluation({ process, timeout });
    const isProvided = (subject: Process, by: Evaluation): Expr => {
      const { provided } = subject.family.automaton.body;
      return provided ? by.truth(provided) : build.TRUE;
    };
    const isAllowed = isProvided(process, evaluation);
    const outranks = (other: Process): Expr =>
      all([
        compare('>', evaluation.priorityOf(other), evaluation.priorityOf(process)),
        this.isEnabled(other, timeout, other.family.automaton.body.span),
        isProvided(other, this.statements.evaluation({ process: other, timeout })),
      ]);
    const rivals = layout.facts.program.hasPriorities
      ? layout.families.filter((family) => !family.instance || family !== process.family)
      : [];
    const isOutranked = some(rivals.map((family) => layout.someMember(family, outranks)));
    const { checks } = evaluation;
    return { guard: all([not(isOutranked), some([not(passes(checks)), isAllowed])]), checks };
  }

  isEnabled({ family, pid }: Process, timeout: Timeout, span: Span): Expr {
    const body = (self?: Expr): Expr => {
      const process = { family, pid: self ? ranging(self, PIDS) : pid };
      const cases = family.control.points.map((point) =>
        all([isAt(process, [point]), this.canMoveAt(point, { process, timeout })]),
      );
      return some(cases);
    };
    return this.define(
      `${family.name}_enabled`,
      family,
      timeout,
      family.instance ? [] : [pid.expr],
      body,
      span,
    );
  }

  canMove(process: Process, timeout: Timeout): Expr {
    const enabled = this.isEnabled(process, timeout, process.family.automaton.body.span);
    return isFalse(enabled) ? enabled : all([enabled, this.mayRun({ process, timeout }).guard]);
  }

  isStuck(timeout: Timeout): Expr {
    const { layout } = this;
    const body = (): Expr =>
      not(
        some(
          layout.families.map((family) =>
            layout.someMember(family, (process) => this.canMove(process, timeout)),
          ),
        ),
      );
    return this.define(
      timeout === 'never' ? 'timeout' : 'stuck',
      undefined,
      timeout,
      [],
      body,
      layout.facts.program.span,
    );
  }

  private define(
    name: string,
    family: Family | undefined,
    timeout: Timeout,
    args: Expr[],
    body: (self?: Expr) => Expr,
    span: Span,
  ): Expr {
    const { layout } = this;
    const variant = layout.facts.firstUse('timeout') && family ? timeout : '';
    const label = `${name} ${family && layout.families.indexOf(family)} ${variant}`;
    if (!this.keys.has(label)) this.keys.set(label, {});
    const key = this.keys.get(label)!;
    if (this.inProgress.has(key)) refuse('P008', 'whether this process is enabled depends on itself', span);
    this.inProgress.add(key);
    const call = layout.names.call(key, name, args, body, span);
    this.inProgress.delete(key);
    return call;
  }

  private unconditional(transition: Transition, setting: Setting): Move[] {
    const { process } = setting;
    const effect = this.statements.effect(transition, setting);
    const alone = {
      ...effect,
      transition,
      bound: [],
      body: () => sequential([effect.body(), this.noteMover(process)]),
    };
    const { action } = transition;
    const handshakes =
      action.kind === 'send'
        ? this.offers(transition, action, setting).flatMap((offer) => this.handshakes(offer))
        : [];
    return [alone, ...handshakes];
  }

  private noteMover({ pid }: Process): Substitution {
    return this.layout.last?.write(ZERO, ZERO, pid.expr) ?? skip();
  }

  private listenersAt(point: Point): Listener[] {
    return point.transitions.flatMap((transition) =>
      (transition.action.kind === 'd_step' ? transition.action.entry.transitions : [transition]).flatMap(
        (head) => {
          const { action } = head;
          if (action.kind !== 'receive' || action.keeps) return [];
          const channels = this.layout.aliases.rendezvous(action.channel);
          return channels.length > 0 ? [{ point, transition, head, action, channels }] : [];
        },
      ),
    );
  }

  private offers(transition: Transition, action: ActionOf<'send'>, setting: Setting): Offer[] {
    const declarations = this.layout.aliases.rendezvous(action.channel);
    if (declarations.length === 0) return [];
    const evaluation = this.statements.evaluation(setting);
    const queues = evaluation.queues(action.channel);
    const channel = evaluation.value(action.channel);
    const values = action.args.map((arg) => evaluation.unwrapped(arg));
    return declarations.flatMap((declaration) => {
      const isIt = some(queues.flatMap((queue) => (queue.declaration === declaration ? queue.when : [])));
      const when = all([passes(evaluation.checks), isIt]);
      const fields = this.statements.fitted(declaration.channel!, values);
      return isFalse(when)
        ? []
        : [{ sender: setting.process, transition, channel, declaration, when, fields, count: values.length }];
    });
  }

  private accepts({ action, channels }: Listener, offer: Offer, process: Process): Expr {
    if (!channels.includes(offer.declaration)) return build.FALSE;
    const evaluation = this.statements.evaluation({ process, timeout: 'never' });
    const isSame = compare('==', evaluation.value(action.channel), offer.channel);
    const fits = matches(offer.fields, evaluation.wanted(action));
    return all([passes(evaluation.checks), isSame, fits]);
  }

  private handshakes(offer: Offer): Move[] {
    const { layout } = this;
    const { sender, transition } = offer;
    const families = layout.families.filter((family) => !family.instance || family !== sender.family);
    return families.flatMap((family) => {
      const listeners = this.listeners
        .get(family.automaton)!
        .filter(({ channels }) => channels.includes(offer.declaration));
      if (listeners.length === 0) return [];
      const process = layout.member(family, 'receiver');
      const isOther = family === sender.family ? compare('!=', process.pid, sender.pid) : build.TRUE;
      return listeners.flatMap((listener, i): Move[] => {
        const accepted = this.accepts(listener, offer, process);
        if (isFalse(accepted)) return [];
        const { point } = listener;
        const preferred = listeners
          .slice(0, i)
          .filter(
            (other) =>
              other.point === point &&
              (other.transition === listener.transition ||
                (other.transition.escape && other.transition.escape !== listener.transition.escape)),
          );
        const permission = this.mayRun({ process, timeout: 'never' });
        const isOverruled = some(preferred.map((other) => this.accepts(other, offer, process)));
        const guard = all([
          process.exists,
          isOther,
          isAt(process, [point]),
          permission.guard,
          offer.when,
          accepted,
          not(isOverruled),
        ]);
        const body = (): Substitution => checked(permission.checks, this.exchange(offer, listener, process));
        return [
          {
            transition,
            receiver: { process, point, transition: listener.transition },
            bound: process.bound,
            guard,
            body,
          },
        ];
      });
    });
  }

  private exchange(offer: Offer, { head, action, transition }: Listener, process: Process): Substitution {
    const { statements, layout } = this;
    const { sender, fields } = offer;
    const type = offer.declaration.channel!;
    if (offer.count !== fields.length) return wrongFields(type, offer.count, offer.transition.span);
    if (action.patterns.length !== fields.length) return wrongFields(type, action.patterns.length, head.span);

    const setting = { process, timeout: 'never' } as const;
    const targets = action.patterns.flatMap(({ target }) => target ?? []);
    // A global that takes one field may be what the sender put in a later one.
    const mayInterfere = targets.slice(0, -1).some(({ variable }) => !variable.owner);
    const deliver = (saved: readonly Num[]): Substitution => {
      const field = fields[saved.length];
      if (!mayInterfere || !field)
        return statements.deliver(action.patterns, mayInterfere ? saved : fields, setting);
      return layout.names.saving('field', field.expr, (expr) => deliver([...saved, ranging(expr, field)]));
    };
    const message = (): Num[] => [offer.channel, ...fields];
    const received = sequential([
      statements.record(offer.transition, sender.pid, message),
      statements.record(head, process.pid, message),
      deliver([]),
      moveTo(sender, offer.transition.target!),
      this.noteMover(process),
    ]);
    if (head === transition) return received;
    return statements.proceed(
      { exits: [head.target], assemble: ([rest]) => sequential([received, rest]) },
      setting,
    );
  }
}

function isElse({ action }: Transition): boolean {
  const heads = action.kind === 'd_step' ? action.entry.transitions : [];
  return action.kind === 'else' || (heads.length === 1 && heads[0].action.kind === 'else');
}
