import {
  AssertionFailed,
  IllDefined,
  excerpt,
  sameValue,
  selectProperties,
  showValue,
  type Operation,
  type ShownEvent,
  type ShownStep,
  type Step,
  type Valuation,
  type View,
} from '@viab/ir';
import { Machine, type Transition as Outcome } from '@viab/values';
import type { Transition } from '../flow/automaton.js';
import type { Lowered } from '../lower/index.js';
import type { Family } from '../lower/layout.js';
import type { Origin } from '../lower/operations.js';
import { printed } from './printf.js';
import { Snapshot, itemsOf, lineOf, processName } from './states.js';

/** How many states inside one atomic step are tried when looking for the statements that it ran. */
const MAX_INNER_STATES = 20_000;

interface Mover {
  readonly family: Family;
  readonly pid: number;
  readonly transition: Transition;
}

/** The process that starts a step, and the receiver if it is a rendezvous. */
export function moversOf(origin: Origin, { args }: Pick<Step, 'args'>): Mover[] {
  const pids = [...args];
  return [origin, ...(origin.receiver ? [origin.receiver] : [])].map(({ family, transition }) => ({
    family,
    transition,
    pid: family.instance?.pid ?? Number(pids.shift()),
  }));
}

const textOf = ({ action, span, text }: Transition): string =>
  action.kind === 'd_step' && excerpt(span).startsWith(text) ? excerpt(span) : text;

/** A path of statements, last first. */
interface Trail {
  readonly outcome: Outcome;
  readonly before: Valuation;
  readonly earlier?: Trail;
}

export class PromelaView implements View {
  readonly bounds = [];
  private fine?: { lowered: Lowered; machine: Machine };

  /** `stepwise` gives the same program with one operation for each statement. */
  constructor(
    private readonly lowered: Lowered,
    private readonly stepwise: () => Lowered,
  ) {}

  state(state: Valuation): Record<string, string> {
    return new Snapshot(this.lowered.layout, state).show();
  }

  step(step: Step, before: Valuation, after: Valuation): ShownStep {
    const { layout, origins } = this.lowered;
    const movers = moversOf(origins.get(step.operation)!, step);
    const trail = layout.stepwise
      ? { outcome: { step, state: after }, before }
      : this.retrace(step, before, after);
    const events: ShownEvent[] = trail ? [] : movers.map((mover) => eventOf(mover));
    for (let at: Trail | undefined = trail; at; at = at.earlier) events.unshift(...this.events(at));
    const [{ process, location, statement }] = events;
    return { operation: step.operation, detail: `${process} ${location} ${statement}`, events };
  }

  private get statements(): { lowered: Lowered; machine: Machine } {
    if (this.fine) return this.fine;
    const lowered = this.stepwise();
    return (this.fine = {
      lowered,
      machine: new Machine(selectProperties(lowered.model, { assertions: false })),
    });
  }

  /** An operation does not say which way it took through an atomic sequence, so this looks for one. */
  private retrace(step: Step, before: Valuation, after: Valuation): Trail | undefined {
    const { lowered, machine } = this.statements;
    const { model, origins, layout } = lowered;
    const operations = selectProperties(model, { assertions: false }).operations;
    const ignored = new Set(
      layout.scratch.flatMap((variable) => layout.globals.stores.get(variable)!.variables),
    );
    const compared = model.variables.filter((variable) => !ignored.has(variable));
    const paths = new Map<string, Trail>();
    const extend = (
      from: Valuation,
      chosen: Operation[],
      fits: (next: Step) => boolean,
      earlier?: Trail,
    ): void => {
      for (const outcome of chosen.flatMap((operation) => attempt(machine, from, operation))) {
        const key = [...outcome.state.values()].map(showValue).join();
        if (fits(outcome.step) && !paths.has(key)) paths.set(key, { outcome, before: from, earlier });
      }
    };

    const first = operations.filter(({ name }) => name === step.operation);
    extend(before, first, ({ args }) => args.every((arg, i) => sameValue(arg, step.args[i])));
    for (const path of paths.values()) {
      const { step: last, state } = path.outcome;
      if (compared.every(({ name }) => sameValue(state.get(name)!, after.get(name)!))) return path;
      const { family, pid, transition } = moversOf(origins.get(last.operation)!, last).at(-1)!;
      if (!transition.holds || paths.size > MAX_INNER_STATES) continue;
      const onward = operations.filter(
        ({ name }) => origins.get(name)!.point === transition.target && origins.get(name)!.family === family,
      );
      extend(state, onward, (next) => moversOf(origins.get(next.operation)!, next)[0].pid === pid, path);
    }
    return undefined;
  }

  private events({ outcome: { step }, before }: Trail): ShownEvent[] {
    const { layout, origins, recorded } = this.statements.lowered;
    const entries = itemsOf(step.results[0]).map((entry) => itemsOf(entry).map(Number));
    return moversOf(origins.get(step.operation)!, step).flatMap((mover) => {
      const noted = entries
        .filter(([, pid]) => pid === mover.pid)
        .map(([site, , ...values]): ShownEvent => {
          const event = eventOf({ ...mover, transition: recorded[site] });
          const { action } = recorded[site];
          if (action.kind === 'print')
            return {
              ...event,
              output: printed(action.format, action.args, values, layout.facts.program.mtypes),
            };
          const snapshot = new Snapshot(layout, before);
          const { name, type } = snapshot.channel(values[0])!;
          const direction = action.kind === 'send' ? 'send' : 'receive';
          const isCopy = action.kind === 'receive' && action.keeps;
          return isCopy
            ? event
            : {
                ...event,
                message: { direction, channel: name, text: snapshot.message(type, values.slice(1)) },
              };
        });
      return noted.length === 0 || mover.transition.action.kind === 'd_step'
        ? [eventOf(mover), ...noted]
        : noted;
    });
  }
}

function eventOf({ family, pid, transition }: Mover): ShownEvent {
  return {
    process: processName(family, pid),
    location: lineOf(transition.span),
    statement: textOf(transition),
  };
}

/** A way that ends in an error is not the one that the step took. */
function attempt(machine: Machine, state: Valuation, operation: Operation): Outcome[] {
  try {
    return machine.successors(state, [operation]);
  } catch (cause) {
    if (cause instanceof AssertionFailed || cause instanceof IllDefined) return [];
    throw cause;
  }
}
