// `trace` says in which order the sends and receives on some channels must come, and `notrace` in which they must not.
import { build, refuse, type Expr, type Substitution } from '@viab/ir';
import { transitionsOf, type Automaton, type Mark, type Point, type Transition } from '../flow/automaton.js';
import type { ActionOf } from '../program.js';
import { Evaluation, type World } from './evaluation.js';
import { ZERO, type Layout } from './layout.js';
import { all, branch, checked, failure, firstOf, isFalse, not, some } from './logic.js';
import { matches } from './messages.js';
import { compare, literal, ranging, type Num } from './numbers.js';

const FINISHED = -1;

const isEnd = ({ transitions }: Point): boolean => transitions.some(({ action }) => action.kind === 'end');

function isWatching({ watcher, facts }: Layout, place: number): Expr {
  const range = { min: FINISHED, max: facts.flow.events!.points.length };
  return compare('==', ranging(watcher!.read(ZERO, ZERO), range), literal(place));
}

/** Whether there is an event trace, and it stands at such a label. */
export function watcherAt(layout: Layout, mark: Mark): Expr {
  if (!layout.watcher) return build.FALSE;
  const marked = layout.facts.flow.events!.points.flatMap((point, i) =>
    point.marks.has(mark) && !isEnd(point) ? i : [],
  );
  return some([...marked, ...(mark === 'end' ? [FINISHED] : [])].map((place) => isWatching(layout, place)));
}

export function checkEvents(events: Automaton, { aliases }: Layout): void {
  for (const { action, span } of transitionsOf(events)) {
    if (
      action.kind === 'event' &&
      action.direction === 'send' &&
      aliases.rendezvous(action.channel).length > 0
    )
      refuse('P015', 'an event trace cannot watch a rendezvous send', span, 'watch the receive');
  }
  const stray = transitionsOf(events).find(
    ({ action, escape }) => escape || (action.kind !== 'event' && action.kind !== 'end'),
  );
  if (stray) refuse('P015', 'each step of an event trace must be a send or a receive', stray.span);
  if (events.body.locals.length > 1)
    refuse('P015', 'an event trace cannot have variables', events.body.locals[1].span);
}

/** Shows a statement to the event trace. `values` are the channel and the fields of its message. */
export function watch(
  world: World,
  { action, span }: Transition,
  values: () => readonly Num[],
): Substitution {
  const { layout } = world;
  const { events } = layout.facts.flow;
  if (
    !events ||
    (action.kind !== 'send' && action.kind !== 'receive') ||
    (action.kind === 'receive' && action.keeps)
  )
    return build.skip();
  const [channel, ...fields] = values();
  const evaluation = new Evaluation(world, undefined, 'never');
  const isOn = (event: Transition['action']): Expr =>
    event.kind === 'event' && event.direction === action.kind
      ? compare('==', channel, evaluation.value(event.channel))
      : build.FALSE;
  const isForbidden = events.body.kind === 'notrace';
  const moveTo = (place: number): Substitution => layout.watcher!.write(ZERO, ZERO, build.integer(place));
  const advance = (target: Point): Substitution => {
    if (!isEnd(target)) return moveTo(events.points.indexOf(target));
    return isForbidden ? failure('this completes the events of the `notrace`', span) : moveTo(FINISHED);
  };

  const stepFrom = (point: Point): Substitution => {
    const options = point.transitions
      .map(({ action: event, target }) => ({
        when: all([isOn(event), matches(fields, evaluation.wanted(event as ActionOf<'event'>))]),
        target,
      }))
      .filter(({ when }) => !isFalse(when));
    const cases = options.map(({ when, target }, i) => {
      const condition = not(some(options.slice(i + 1).map((other) => other.when)));
      return {
        when,
        code: checked(
          [{ condition, message: 'two options of the event trace match', span: point.span }],
          advance(target!),
        ),
      };
    });
    const missed = isForbidden
      ? moveTo(FINISHED)
      : failure('the `trace` does not allow this event here', span);
    return firstOf([...cases, { when: build.TRUE, code: missed }], ({ code }) => code, branch);
  };
  const steps = events.points.reduceRight(
    (otherwise, point, i) =>
      isEnd(point) ? otherwise : branch(isWatching(layout, i), stepFrom(point), otherwise),
    build.skip(),
  );
  const isWatched = some(transitionsOf(events).map((event) => isOn(event.action)));
  return checked(evaluation.checks, branch(isWatched, steps));
}
