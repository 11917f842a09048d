// One round trip: translate, read back, compare.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  Refusal,
  Undecided,
  excerpt,
  selectProperties,
  type Model,
  type Outcome,
  type Reading,
  type Trace,
  type Translation,
  type Valuation,
  type Verdict,
} from '@viab/ir';
import { Interrupted, interruptibly } from '@viab/explore';
import { check } from '@viab/temporal';
import { load } from '../load.js';
import { walk } from './lockstep.js';
import { ForeignValue, type Route } from './routes.js';
import { AS_IT_IS, sideOf, type Decoder } from './sides.js';

/** `refused`: the model cannot be translated, or not be run. `incomplete`: what was compared is the same. */
export type Result = 'same' | 'different' | 'refused' | 'incomplete';

export interface Trip {
  readonly result: Result;
  /** The source's verdict, and the number of its states that were compared. */
  readonly verdict?: Verdict;
  readonly states?: number;
  /** The difference, or why there is no answer. */
  readonly message?: string;
  readonly trace?: Trace;
}

export interface Limits {
  readonly maxStates: number;
  readonly timeLimitSeconds?: number;
}

/** Compares a model with what a route makes of it. */
export type Judge = (model: Model, route: Route, limits: Limits) => Promise<Trip>;

/** Ends the whole series of trips: for its cause, or with none because the user interrupted it. */
export class Abandoned extends Error {
  constructor(cause?: Error) {
    super('the round trips were interrupted', { cause });
  }
}

export function reasonOf(fault: unknown): string {
  if (!(fault instanceof Refusal)) return fault instanceof Error ? fault.message : String(fault);
  const [{ code, message }] = fault.diagnostics;
  return `${code}: ${message}`;
}

async function readBack({ files, entries }: Translation): Promise<Reading> {
  const folder = mkdtempSync(join(tmpdir(), 'viab-roundtrip-'));
  try {
    for (const { name, text } of files) writeFileSync(join(folder, name), text);
    return await load(join(folder, entries[0]));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const withoutSafety = (model: Model): Model =>
  selectProperties(model, { deadlock: false, invariant: false, goal: false });

/** The difference between two outcomes. With several kinds of violation, a search may meet any of them first. */
export function compareOutcomes(
  own: Outcome,
  other: Outcome,
  findings: ReadonlySet<Verdict>,
  subject = '',
): Trip | undefined {
  const cut = [own, other].find(({ verdict }) => verdict === 'incomplete');
  if (cut) return { result: 'incomplete', message: cut.diagnostics[0]?.message };
  if (own.verdict !== other.verdict && (own.verdict === 'ok' || !findings.has(other.verdict))) {
    const message = `${subject}the source's verdict is \`${own.verdict}\`, and the translation's \`${other.verdict}\``;
    return { result: 'different', message, trace: own.trace ?? other.trace };
  }
  if (own.verdict !== 'ok' || own.states === other.states) return undefined;
  return {
    result: 'different',
    message: `the source has ${own.states} states, and the translation ${other.states}`,
  };
}

/** The outcome of the translation, in the source's terms. */
function decoded(outcome: Outcome, decoder: Decoder, constants: Valuation): Outcome {
  const states = outcome.trace?.states.map(({ step, state }, i, all) => ({
    step: step && decoder.step(step, all[i - 1].state, state),
    state: new Map([...constants, ...decoder.state(state)]),
  }));
  return { ...outcome, trace: states && { ...outcome.trace, states } };
}

function compare(
  model: Model,
  copy: Model,
  decoder: Decoder,
  keepsArguments: boolean,
  maxStates: number,
): Trip {
  const source = sideOf(model, AS_IT_IS);
  const options = { maxStates, keepsArguments };
  const { states, difference, cut, findings } = walk(model, source, sideOf(copy, decoder), options);
  if (difference) return { result: 'different', states, ...difference };

  const constants = source.start().exits[0]?.state ?? new Map();
  const outcomes = (own: Model, other: Model): [Outcome, Outcome] => [
    check(own, options),
    decoded(check(other, options), decoder, constants),
  ];
  const [own, other] = outcomes({ ...model, temporal: [] }, { ...copy, temporal: [] });
  const summary = { verdict: own.verdict, states };
  const trips = [compareOutcomes(own, other, findings)];
  if (model.temporal.length !== copy.temporal.length) {
    trips.push({
      result: 'different',
      message: `the source has ${model.temporal.length} temporal properties, and the translation ${copy.temporal.length}`,
    });
  } else {
    // Each property is checked alone, so that only a step that fails can come before its violation.
    const failures = [...findings].filter(stopsSearch);
    for (const [i, { name }] of model.temporal.entries()) {
      const alone = (whole: Model): Model => ({
        ...withoutSafety(whole),
        assertions: [],
        temporal: [whole.temporal[i]],
      });
      const pair = outcomes(alone(model), alone(copy));
      if (summary.verdict === 'ok') summary.verdict = pair[0].verdict;
      trips.push(
        compareOutcomes(
          ...pair,
          new Set(stopsSearch(pair[0].verdict) ? ['temporal', ...failures] : failures),
          `for \`${name}\` `,
        ),
      );
    }
  }
  const worst =
    trips.find((trip) => trip?.result === 'different') ??
    (cut ? { result: 'incomplete' as const, message: cut } : trips.find(Boolean));
  return { result: 'same', ...summary, ...worst };
}

/** Whether this kind of violation is found even with all properties left out. */
export const stopsSearch = (verdict: Verdict): boolean =>
  verdict === 'assertion' || verdict === 'well-definedness';

/** Reads the translation with viab's own front end, and checks both with its own checker. */
export const byReadingBack: Judge = async (model, route, limits) => {
  const translated = await route.translate(model);
  let reading: Reading;
  try {
    reading = await readBack(translated);
  } catch (fault) {
    const span = fault instanceof Refusal && fault.diagnostics[0].span;
    return {
      result: 'different',
      message: `the translation does not read back: ${reasonOf(fault)}${span ? ` (at \`${excerpt(span, 40)}\`)` : ''}`,
    };
  }
  const decoder = translated.decoder(reading);
  return interruptibly(
    () => compare(model, reading.model, decoder, translated.keepsArguments, limits.maxStates),
    limits,
  );
};

/** It throws only `Abandoned`: a fault in viab is a failed trip. */
export async function roundTrip(model: Model, route: Route, judge: Judge, limits: Limits): Promise<Trip> {
  if (model.question)
    return { result: 'refused', message: 'the model is a question, with no state graph to compare' };
  try {
    return await judge(model, route, limits);
  } catch (fault) {
    if (fault instanceof Abandoned) throw fault;
    if (fault instanceof Undecided || fault instanceof Interrupted)
      return { result: 'incomplete', message: fault.message };
    if (fault instanceof Refusal) return { result: 'refused', message: reasonOf(fault) };
    const problem =
      fault instanceof ForeignValue ? 'the translation has a value of another type' : 'internal fault';
    return { result: 'different', message: `${problem}: ${reasonOf(fault)}` };
  }
}
