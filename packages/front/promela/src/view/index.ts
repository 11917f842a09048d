import { excerpt, type ShownEvent, type ShownStep, type Step, type Valuation, type View } from '@viab/ir';
import type { Lowered } from '../lower/index.js';
import { printed } from './printf.js';
import { Retracer, moversOf, type Mover, type Taken } from './retrace.js';
import { Snapshot, itemsOf, lineOf, processName } from './states.js';

export class PromelaView implements View {
  readonly bounds = [];
  private retracer?: Retracer;

  /** `stepwise` gives the same program with one operation for each statement. */
  constructor(
    private readonly lowered: Lowered,
    private readonly stepwise: () => Lowered,
  ) {}

  state(state: Valuation): Record<string, string> {
    return new Snapshot(this.lowered.layout, state).show();
  }

  step(step: Step, before: Valuation, after: Valuation): ShownStep {
    const retracer = (this.retracer ??= new Retracer(this.stepwise()));
    const found = this.lowered.layout.stepwise ? undefined : retracer.statementsOf(step, before, after);
    const { origins } = retracer.lowered;
    // The jumps inside an atomic step tell nothing that its other statements do not.
    const isTelling = (taken: Taken, i: number): boolean =>
      i === 0 || origins.get(taken.step.operation)!.transition.action.kind !== 'skip';
    const events = (found ?? [{ step, before }])
      .filter(isTelling)
      .flatMap((taken) => eventsOf(taken, retracer.lowered));
    const [{ process, location, statement }] = events;
    return { operation: step.operation, detail: `${process} ${location} ${statement}`, events };
  }
}

function eventsOf({ step, before }: Taken, { layout, origins, recorded }: Lowered): ShownEvent[] {
  const entries = step.results.flatMap(itemsOf).map((entry) => itemsOf(entry).map(Number));
  const described = (mover: Mover, values: number[]): ShownEvent => {
    const { action } = mover.transition;
    const event = eventOf(mover);
    if (action.kind === 'print')
      return { ...event, output: printed(action.format, action.args, values, layout.facts.program.mtypes) };
    if (action.kind === 'receive' && action.keeps) return event;
    const snapshot = new Snapshot(layout, before);
    const { name, type } = snapshot.channel(values[0])!;
    const direction = action.kind === 'send' ? 'send' : 'receive';
    return { ...event, message: { direction, channel: name, text: snapshot.message(type, values.slice(1)) } };
  };
  return moversOf(origins.get(step.operation)!, step).flatMap((mover) => {
    const noted = entries
      .filter(([, pid]) => pid === mover.pid)
      .map(([site, , ...values]) => described({ ...mover, transition: recorded[site] }, values));
    return noted.length === 0 || mover.transition.action.kind === 'd_step'
      ? [eventOf(mover), ...noted]
      : noted;
  });
}

function eventOf({ family, pid, transition: { action, span, text } }: Mover): ShownEvent {
  const statement = action.kind === 'd_step' && excerpt(span).startsWith(text) ? excerpt(span) : text;
  return { process: processName(family, pid), location: lineOf(span), statement };
}
