// Walks two state graphs side by side, breadth-first, so that the first difference is a nearest one.
import { showValue, type Model, type Step, type Trace, type Valuation, type Verdict } from '@viab/ir';
import { stateKey } from '@viab/values';
import type { Exit, Observation, Side } from './sides.js';

export interface Difference {
  readonly message: string;
  /** The shortest trace that tells the two apart, in the source's terms. */
  readonly trace?: Trace;
}

export interface Walk {
  readonly states: number;
  readonly difference?: Difference;
  /** Why not all was compared, if it was not. */
  readonly cut?: string;
  /** The kinds of violation that the source has anywhere. */
  readonly findings: ReadonlySet<Verdict>;
}

export interface WalkOptions {
  readonly maxStates: number;
  /** Whether the translation keeps the arguments and results of steps. */
  readonly keepsArguments: boolean;
}

interface Place<State> {
  readonly source: Exit<Valuation>;
  readonly copy: State;
  readonly parent?: Place<State>;
}

function traceTo<State>(place: Place<State> | undefined, last?: Exit<Valuation>): Trace {
  const exits = last ? [last] : [];
  for (; place; place = place.parent) exits.push(place.source);
  return { states: exits.reverse().map(({ step, state }) => ({ step, state })) };
}

const failures = ({ findings }: Observation<unknown>): string =>
  findings.filter((kind) => kind !== 'deadlock').join();

function disagreement<State>(place: Place<State> | undefined, ...both: Observation<unknown>[]): Difference {
  const [own, other] = both.map(
    ({ findings }) => findings.map((kind) => `\`${kind}\``).join(' and ') || 'nothing',
  );
  const where = place ? 'in the last state' : 'at the start';
  return {
    message: `${where} the source reports ${own}, and the translation ${other}`,
    trace: traceTo(place),
  };
}

export function walk<State>(
  model: Model,
  source: Side<Valuation>,
  copy: Side<State>,
  options: WalkOptions,
): Walk {
  const queue: Place<State>[] = [];
  const seen = new Set<string>();
  const counted = new Set<string>();
  const findings = new Set<Verdict>();
  const starts = [source.start(), copy.start()] as const;
  const sample = starts[1].exits[0] && copy.meaning(starts[1].exits[0].state);
  const names = [...model.constants.filter(({ name }) => sample?.has(name)), ...model.variables].map(
    ({ name }) => name,
  );

  const stepKey = ({ operation, args, results }: Step): unknown[] =>
    options.keepsArguments ? [operation, args.map(showValue), results.map(showValue)] : [operation];
  const keyOf = ({ step, isOutside }: Exit<unknown>, state: Valuation): string =>
    JSON.stringify([
      step && stepKey(step),
      Boolean(isOutside),
      names.map((name) => (state.has(name) ? showValue(state.get(name)!) : null)),
    ]);

  function compare(
    place: Place<State> | undefined,
    own: Observation<Valuation>,
    other: Observation<State>,
  ): Difference | undefined {
    for (const finding of own.findings) findings.add(finding);
    const ownKeys = own.exits.map((exit) => keyOf(exit, exit.state));
    const copies = new Map<string, Exit<State>[]>();
    for (const exit of other.exits) {
      const key = keyOf(exit, copy.meaning(exit.state));
      copies.set(key, [...(copies.get(key) ?? []), exit]);
    }
    // A deadlock that only one of them has is best explained by the step that the other has.
    if (failures(own) !== failures(other)) return disagreement(place, own, other);
    const what = place ? 'the last step' : 'this initial state';
    const lost = own.exits.find((_, i) => !copies.has(ownKeys[i]));
    if (lost) return { message: `the translation lacks ${what}`, trace: traceTo(place, lost) };
    const known = new Set(ownKeys);
    const [invented] = [...copies].find(([key]) => !known.has(key))?.[1] ?? [];
    if (invented) {
      const state = new Map([
        ...((place?.source ?? own.exits[0])?.state ?? []),
        ...copy.meaning(invented.state),
      ]);
      return {
        message: `only the translation has ${what}`,
        trace: traceTo(place, { step: invented.step, state }),
      };
    }
    if (own.findings.length !== other.findings.length) return disagreement(place, own, other);

    own.exits.forEach((exit, i) => {
      const identity = source.identity(exit.state);
      if (!exit.isOutside) counted.add(identity);
      for (const { state } of copies.get(ownKeys[i])!) {
        const pair = `${exit.isOutside ? stateKey(exit.state) : ''}\n${identity}\n${copy.identity(state)}`;
        if (seen.size < seen.add(pair).size) queue.push({ source: exit, copy: state, parent: place });
      }
    });
    return undefined;
  }

  let difference = compare(undefined, ...starts);
  let cut: string | undefined;
  for (const place of queue) {
    if (counted.size > options.maxStates) cut = `the states pass the limit of ${options.maxStates}`;
    if (difference || cut) break;
    const outside = Boolean(place.source.isOutside);
    difference = compare(
      place,
      source.observe(place.source.state, outside),
      copy.observe(place.copy, outside),
    );
  }
  // Where an infinite set was cut, the two may have been cut in different places.
  if (source.wasCut || copy.wasCut) return { states: counted.size, findings, cut: 'an infinite set was cut' };
  return { states: counted.size, findings, difference, cut };
}
