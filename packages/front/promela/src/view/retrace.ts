import {
  AssertionFailed,
  IllDefined,
  build,
  sameValue,
  selectProperties,
  type Declaration,
  type Operation,
  type Step,
  type Valuation,
} from '@viab/ir';
import { Machine, stateKey } from '@viab/values';
import type { Point, Transition } from '../flow/automaton.js';
import type { Lowered } from '../lower/index.js';
import type { Family } from '../lower/layout.js';
import type { Origin } from '../lower/operations.js';

/** How many states inside one atomic step are tried when looking for the statements that it ran. */
const MAX_INNER_STATES = 20_000;

export interface Mover {
  readonly family: Family;
  readonly pid: number;
  readonly transition: Transition;
}

/** The process that starts a step, and the receiver if it is a rendezvous. */
export function moversOf(origin: Origin, { args }: Step): Mover[] {
  const pids = [...args];
  return [origin, ...(origin.receiver ? [origin.receiver] : [])].map(({ family, transition }) => ({
    family,
    transition,
    pid: family.instance?.pid ?? Number(pids.shift()),
  }));
}

/** A step of the stepwise model. */
export interface Taken {
  readonly step: Step;
  readonly before: Valuation;
}

interface Path extends Taken {
  readonly after: Valuation;
  readonly earlier?: Path;
}

function unwound(last: Path): Taken[] {
  const steps = [];
  for (let path: Path | undefined = last; path; path = path.earlier) steps.push(path);
  return steps.reverse();
}

/** An operation does not say which way it took through an atomic sequence, so this looks for one that fits. */
export class Retracer {
  private readonly machine: Machine;
  private readonly operations = new Map<string, Operation>();
  private readonly byPoint = new Map<Point, Operation[]>();
  private readonly compared: readonly Declaration[];

  constructor(readonly lowered: Lowered) {
    const { layout, origins } = lowered;
    const model = selectProperties(lowered.model, { assertions: false });
    this.machine = new Machine(model);
    for (const operation of model.operations) {
      const { point } = origins.get(operation.name)!;
      this.operations.set(operation.name, operation);
      this.byPoint.set(point, [...(this.byPoint.get(point) ?? []), operation]);
    }
    const ignored = new Set(
      layout.scratch.flatMap((variable) => layout.globals.stores.get(variable)!.variables),
    );
    this.compared = model.variables.filter((variable) => !ignored.has(variable));
  }

  statementsOf(step: Step, before: Valuation, after: Valuation): Taken[] | undefined {
    const isSame = (a: Valuation): boolean =>
      this.compared.every(({ name }) => sameValue(a.get(name)!, after.get(name)!));

    const paths = this.take(this.operations.get(step.operation)!, step.args, before);
    const seen = new Set<string>();

    for (const path of paths) {
      if (isSame(path.after)) return unwound(path);
      if (seen.size === MAX_INNER_STATES) break;
      const { family, pid, transition } = moversOf(
        this.lowered.origins.get(path.step.operation)!,
        path.step,
      ).at(-1)!;
      const key = `${pid} ${stateKey(path.after)}`;
      if (!transition.holds || seen.has(key)) continue;
      seen.add(key);
      for (const operation of this.byPoint.get(transition.target!) ?? []) {
        if (this.lowered.origins.get(operation.name)!.family === family)
          paths.push(...this.take(operation, family.instance ? [] : [BigInt(pid)], path.after, path));
      }
    }
    return undefined;
  }

  private take(operation: Operation, args: Step['args'], before: Valuation, earlier?: Path): Path[] {
    const given = args.map((arg, i) =>
      build.equal(build.name(operation.parameters[i]), build.integer(arg as bigint)),
    );
    try {
      return this.machine
        .successors(before, [{ ...operation, guard: build.and([...given, operation.guard]) }])
        .map(({ step, state }) => ({ step, before, after: state, earlier }));
    } catch (cause) {
      // A way that ends in an error is not the one that the step took.
      if (cause instanceof AssertionFailed || cause instanceof IllDefined) return [];
      throw cause;
    }
  }
}
