// What one process does alone: when each statement is executable, and its effect.
import { build, type Expr, type Span, type Substitution } from '@viab/ir';
import type { Point, Transition } from '../flow/automaton.js';
import type { ActionOf, ChannelType, Pattern } from '../program.js';
import { BYTE } from '../types.js';
import { Evaluation, type Timeout, type World } from './evaluation.js';
import { ZERO, isAlive, type Process } from './layout.js';
import { leave, mayLeave, run } from './lifecycle.js';
import { all, branch, checked, either, failure, firstOf, isFalse, not, passes, some } from './logic.js';
import { lengthOf, matches, pack, positions, sortedPlace, spliced, unpack } from './messages.js';
import { compare, literal, ranging, within, type Num } from './numbers.js';
import type { Queue } from './queues.js';
import { structure, type Block } from './structure.js';

const { op, sequential, skip } = build;

export interface Effect {
  /** Also holds where evaluating the statement is an error, which `body` then reports. */
  readonly guard: Expr;
  /** Made on demand, as often only the guard is needed. */
  body(): Substitution;
  /** It can do nothing but report an error. */
  readonly fails?: boolean;
}

/** Notes the values that a statement prints, sends or receives; the first of a message is the channel. */
export type Recorder = (transition: Transition, pid: Num, values: () => readonly Num[]) => Substitution;

/** Where a statement stands: what it takes `timeout` to be, and whether it is inside a `d_step`. */
export interface Setting {
  readonly process: Process;
  readonly timeout: Timeout;
  readonly isInside?: boolean;
}

export const wrongFields = (type: ChannelType, given: number, span: Span): Substitution =>
  failure(`the channel's messages have ${type.fields.length} fields, not ${given}`, span);

export class Statements {
  constructor(
    private readonly world: World,
    readonly record: Recorder,
  ) {}

  evaluation({ process, timeout }: Setting): Evaluation {
    return new Evaluation(this.world, process, timeout);
  }

  /** An `else` is executable here; what it depends on is left to the caller. */
  effect(transition: Transition, setting: Setting): Effect {
    const { action } = transition;
    if (action.kind === 'd_step') return this.deterministic(action.entry, setting);
    const before = this.evaluation(setting);
    const { ready, perform } = this.simple(transition, setting, before);
    const body = (): Substitution => {
      if (isFalse(ready)) return checked(before.checks);
      const during = this.evaluation({ ...setting, timeout: 'never' });
      const performed = perform(during);
      return checked(
        [
          ...before.checks,
          ...during.checks.filter(({ span }) => !before.checks.some((check) => check.span === span)),
        ],
        performed,
      );
    };
    return { guard: some([not(passes(before.checks)), ready]), body, fails: isFalse(ready) };
  }

  private simple(
    transition: Transition,
    setting: Setting,
    before: Evaluation,
  ): { ready: Expr; perform(during: Evaluation): Substitution } {
    const { action, span } = transition;
    const { process } = setting;
    const always = (perform: (during: Evaluation) => Substitution): ReturnType<Statements['simple']> => ({
      ready: build.TRUE,
      perform,
    });
    switch (action.kind) {
      case 'condition':
        return { ready: before.truth(action.term), perform: () => skip() };
      case 'assert':
        return always((during) =>
          build.assertion({ ...during.truth(action.term), span: action.term.span }, skip(), span),
        );
      case 'assign':
        return always((during) => {
          const value = during.unwrapped(action.value);
          return action.target ? during.assign(action.target, value) : skip();
        });
      case 'print':
        return always((during) => {
          const values = action.args.map((arg) => during.value(arg));
          return this.record(transition, process.pid, () => values);
        });
      case 'run':
        return always((during) => run(this.world, action, span, during));
      case 'setPriority':
        return always((during) => this.setPriority(action, during));
      case 'end':
        return { ready: mayLeave(this.world, process), perform: () => leave(this.world, process) };
      case 'send': {
        const queues = before.queues(action.channel);
        if (setting.isInside)
          before.buffered(action.channel, queues, 'a rendezvous cannot start inside `d_step`');
        // Spin evaluates a rendezvous message before it looks for a receiver.
        for (const { when } of queues.filter(({ type }) => type.capacity === 0))
          before.assuming(when, () => action.args.forEach((arg) => before.unwrapped(arg)));
        const hasRoom = ({ type, contents }: Queue): Expr =>
          compare('<', lengthOf(type, contents), literal(type.capacity));
        const ready = queues.length === 0 ? build.FALSE : firstOf(queues, hasRoom, either);
        return {
          ready,
          perform: (during) =>
            onBuffer(queues, (queue) => this.send(transition, action, queue, process, during)),
        };
      }
      case 'receive': {
        const queues = before.queues(action.channel);
        if (action.keeps) before.buffered(action.channel, queues);
        const ready = before.hasMessage(action, queues);
        return {
          ready,
          perform: (during) =>
            onBuffer(queues, (queue) => this.receive(transition, action, queue, setting, during)),
        };
      }
      default:
        return always(() => skip());
    }
  }

  /** The values of a message, each cut to its field. */
  fitted({ fields }: ChannelType, values: readonly Num[]): Num[] {
    return fields.map((type, i) => this.world.layout.arithmetic.wrap(values[i] ?? ZERO, type));
  }

  private send(
    transition: Transition,
    action: ActionOf<'send'>,
    queue: Queue,
    { pid }: Process,
    during: Evaluation,
  ): Substitution {
    const { type, contents } = queue;
    const { names, arithmetic } = this.world.layout;
    if (action.args.length !== type.fields.length)
      return wrongFields(type, action.args.length, transition.span);
    const values = action.args.map((arg) => during.assuming(queue.when, () => during.unwrapped(arg)));
    const fields = this.fitted(type, values);
    const noted = this.record(transition, pid, () => [during.value(action.channel), ...fields]);
    if (!action.sorted) return sequential([noted, queue.replace(op('append', [contents, pack(fields)]))]);
    const place = sortedPlace(
      type,
      contents,
      values.map((value) => arithmetic.exact(value)),
      names,
    );
    return sequential([
      noted,
      names.saving('place', place, (at) => queue.replace(spliced(contents, at, [pack(fields)], at))),
    ]);
  }

  private receive(
    transition: Transition,
    action: ActionOf<'receive'>,
    queue: Queue,
    setting: Setting,
    during: Evaluation,
  ): Substitution {
    const { type, contents } = queue;
    const { names } = this.world.layout;
    const { patterns, keeps } = action;
    if (patterns.length > type.fields.length || (patterns.length < type.fields.length && !keeps))
      return wrongFields(type, patterns.length, transition.span);
    const take = (message: Expr, rest: Expr): Substitution => {
      const noted = this.record(transition, setting.process.pid, () => [
        during.value(action.channel),
        ...unpack(type, message),
      ]);
      const removal = keeps ? skip() : queue.replace(rest);
      const deliver = (saved: Expr): Substitution =>
        sequential([removal, this.deliver(patterns, unpack(type, saved), setting)]);
      return sequential([
        noted,
        patterns.some(({ target }) => target) ? names.saving('message', message, deliver) : removal,
      ]);
    };
    const wanted = this.evaluation(setting).wanted(action);
    if (!action.random || !wanted.some(Boolean)) return take(op('first', [contents]), op('tail', [contents]));
    const first = op('min', [positions(type, contents, (fields) => matches(fields, wanted), names).set]);
    return names.saving('place', first, (at) =>
      take(build.apply(contents, at), spliced(contents, op('subtract', [at, build.integer(1)]), [], at)),
    );
  }

  /** Assigns the fields from left to right, so that an index may use an earlier one. */
  deliver(patterns: readonly Pattern[], fields: readonly Num[], setting: Setting): Substitution {
    return sequential(
      patterns.map(({ target }, i) => {
        if (!target) return skip();
        const evaluation = this.evaluation({ ...setting, timeout: 'never' });
        const assignment = evaluation.assign(target, fields[i]);
        return checked(evaluation.checks, assignment);
      }),
    );
  }

  private setPriority(action: ActionOf<'setPriority'>, during: Evaluation): Substitution {
    const { families, names, arithmetic } = this.world.layout;
    const [pid, priority] = [during.value(action.pid), during.value(action.value)];
    during.require(within(priority, 1, BYTE.max), 'a priority is from 1 to 255', action.value.span);
    return names.saving('pid', pid.expr, (saved) => {
      const target = ranging(saved, pid);
      const updates = families.map((family) => {
        const process = { family, pid: family.instance ? literal(family.instance.pid) : target };
        const store = family.stores.get(family.automaton.body.priority)!;
        const isIt = all([compare('==', target, process.pid), isAlive(process)]);
        return branch(isIt, store.write(process.pid, ZERO, arithmetic.wrap(priority, BYTE).expr));
      });
      return sequential(updates);
    });
  }

  private deterministic(entry: Point, outer: Setting): Effect {
    const setting = { ...outer, isInside: true };
    const heads = entry.transitions.map((transition) => ({
      transition,
      effect: this.effect(transition, setting),
    }));
    // Where some options of its first selection can block, Spin looks at those alone.
    const tests = heads.filter(({ transition }) =>
      ['condition', 'send', 'receive', 'else'].includes(transition.action.kind),
    );
    const guard = some((tests.length > 0 ? tests : heads).map(({ effect }) => effect.guard));
    return { guard, body: () => this.proceed(this.firstExecutable(entry, setting, true), setting) };
  }

  /** The rest of a `d_step`, after the block that begins it. */
  proceed(first: Block<Point>, { process }: Setting): Substitution {
    const { names } = this.world.layout;
    const setting = { process, timeout: 'never', isInside: true } as const;
    return names.scoped(() =>
      structure(first, (point) => this.firstExecutable(point, setting, false), names),
    );
  }

  private firstExecutable(point: Point, setting: Setting, isKnownToMove: boolean): Block<Point> {
    const options = point.transitions
      .map((transition) => ({ transition, effect: this.effect(transition, setting) }))
      .filter(({ effect }) => !isFalse(effect.guard));
    const certain = options.findIndex(({ effect }) => effect.guard.kind === 'boolean');
    if (certain >= 0) options.length = certain + 1;
    const mayBlock = options.length === 0 || (certain < 0 && !isKnownToMove);
    return {
      exits: [...options.map(({ transition }) => transition.target), ...(mayBlock ? [undefined] : [])],
      assemble: (continuations) => {
        const cases = options.map(({ effect }, i) => ({
          when: effect.guard,
          code: sequential([effect.body(), continuations[i]]),
        }));
        const blocked = sequential([
          failure('a statement blocks inside `d_step`', point.span),
          continuations.at(-1)!,
        ]);
        return firstOf(
          mayBlock ? [...cases, { when: build.TRUE, code: blocked }] : cases,
          ({ code }) => code,
          branch,
        );
      },
    };
  }
}

function onBuffer(queues: readonly Queue[], perform: (queue: Queue) => Substitution): Substitution {
  return firstOf(
    queues.filter(({ type }) => type.capacity > 0),
    perform,
    branch,
  );
}
