// A round trip in which the real TLC runs the translation, and its dump of the state graph is compared.
import type { Mapping } from '@viab/back-tla';
import type { Model, Outcome, Valuation, Verdict } from '@viab/ir';
import { interruptibly } from '@viab/explore';
import { check } from '@viab/temporal';
import { ToolFailure, findJar, findJava, resultOf, runTlc } from '@viab/tlc';
import { holdingSignals } from '../interruption.js';
import { walk } from './lockstep.js';
import type { Route, TranslatedToTla } from './routes.js';
import { AS_IT_IS, sideOf, type Exit, type Observation, type Side } from './sides.js';
import {
  Abandoned,
  compareOutcomes,
  stopsSearch,
  withoutSafety,
  type Judge,
  type Limits,
  type Trip,
} from './trip.js';

const DUMP = 'graph.dot';
const NODE = /^(-?\d+) \[label="((?:[^"\\]|\\.)*)"(,style = filled)?/;
const EDGE = /^(-?\d+) -> (-?\d+) \[label="(\w+)/;
/** TLC's own bounds, which say nothing about the translation. */
const BEYOND_TLC = /overflow|too big|too many elements|larger than|out of memory/i;

/** The graph that `-dump dot,actionlabels` wrote; a state is its fingerprint. */
function sideOfDump(dot: string, mapping: Mapping): Side<string> {
  const states = new Map<string, Valuation>();
  const initial: Exit<string>[] = [];
  const exits = new Map<string, Exit<string>[]>();
  for (const line of dot.split('\n')) {
    const [, state, label, isInitial] = NODE.exec(line) ?? [];
    if (state) {
      const text = label.replace(/\\(.)/g, (_, character) => (character === 'n' ? '\n' : character));
      const assignments = text.split(/^(?:\/\\ )?(?=\w+ = )/m).flatMap((part) => {
        const [, name, value] = /^(\w+) = (.*)$/s.exec(part) ?? [];
        return name ? [[name, value.trim()] as const] : [];
      });
      states.set(state, mapping.decode(assignments));
      if (isInitial) initial.push({ state });
    }
    const [, from, to, action] = EDGE.exec(line) ?? [];
    if (from && action !== 'VIAB_STOP') {
      const step = { operation: mapping.actions.get(action) ?? action, args: [], results: [] };
      (exits.get(from) ?? exits.set(from, []).get(from)!).push({ step, state: to });
    }
  }
  return {
    start: () => ({ findings: [], exits: initial }),
    observe: (state) => ({ findings: [], exits: exits.get(state) ?? [] }),
    identity: (state) => state,
    meaning: (state) => states.get(state)!,
    wasCut: false,
  };
}

/** The dump shows neither violations nor the states outside a constraint. */
function asDumped(side: Side<Valuation>): Side<Valuation> {
  const inside = ({ exits }: Observation<Valuation>): Observation<Valuation> => ({
    findings: [],
    exits: exits.filter(({ isOutside }) => !isOutside),
  });
  return {
    ...side,
    start: () => inside(side.start()),
    observe: (state) => inside(side.observe(state, false)),
  };
}

function verdictOf(what: string, name: string | undefined, mapping: Mapping): Verdict {
  const named = mapping.checks.get(name ?? '')?.verdict;
  return (
    named ?? (/^Deadlock/.test(what) ? 'deadlock' : /^Assumption/.test(what) ? 'assumption' : 'temporal')
  );
}

async function compareOnce(
  model: Model,
  route: Route,
  limits: Limits,
  jar: string,
): Promise<Trip & { readonly isWhole?: boolean }> {
  const { files, entries, mapping } = (await route.translate(model)) as TranslatedToTla;
  const own = check(model, limits);
  const source = sideOf(model, AS_IT_IS);
  const options = { ...limits, keepsArguments: false };
  const { findings, states } = interruptibly(() => walk(model, source, source, options), limits);
  const summary = { verdict: own.verdict, states };

  const run = await runTlc(files, ['-dump', 'dot,actionlabels', DUMP, entries[0]], {
    ...limits,
    jar,
    keep: DUMP,
    guard: holdingSignals,
  });
  const result = resultOf(run);
  if (result.kind === 'broken')
    throw new Abandoned(
      new ToolFailure('X003', `TLC did not run: ${result.what}`, 'see what `viab doctor` finds'),
    );
  if (result.kind === 'unfinished' && /interrupted/.test(result.what)) throw new Abandoned();
  if (result.kind === 'unfinished')
    return { ...summary, result: 'incomplete', message: `TLC did not finish: ${result.what}` };
  if (result.kind === 'rejected' || result.kind === 'error') {
    // TLC has one kind of error for a failed assertion and for an ill-defined formula.
    if (result.kind === 'error' && [own.verdict, ...findings].some(stopsSearch))
      return { ...summary, result: 'same' };
    return {
      ...summary,
      result: BEYOND_TLC.test(result.what) ? 'incomplete' : 'different',
      message: `TLC stops with an error (${result.what})`,
    };
  }
  const count = run.log.progress.states;
  // Constants with several solutions are variables to TLC, which is content if they have none.
  const content = count === 0 && own.verdict === 'assumption' ? 'assumption' : 'ok';
  const verdict = result.kind === 'success' ? content : verdictOf(result.what, result.name, mapping);
  const other: Outcome = { verdict, states: count, transitions: 0, diagnostics: [] };
  // A temporal property can be found false before a violation of safety that lies deeper.
  const allowed = new Set<Verdict>([
    ...findings,
    ...(model.temporal.length > 0 && findings.size > 0 ? ['temporal' as const] : []),
  ]);
  const isReduced = model.symmetries.length > 0 || model.stateIdentity !== undefined;
  if (verdict === 'ok' && own.verdict === 'ok' && !isReduced) {
    const { difference, cut } = walk(model, asDumped(source), sideOfDump(run.kept ?? '', mapping), options);
    if (difference) return { ...summary, result: 'different', ...difference };
    if (cut) return { ...summary, result: 'incomplete', message: cut };
  }
  return {
    ...summary,
    result: 'same',
    isWhole: verdict === 'ok' && !isReduced,
    ...compareOutcomes(own, other, allowed),
  };
}

/** It fails at once if Java or TLC is missing. */
export function byTlc(givenJar?: string): Judge {
  findJava();
  const jar = findJar(givenJar);
  // A violation ends TLC's search, so the properties are dropped in stages until it has seen the whole graph.
  return async (model, route, limits) => {
    const temporalOnly = { ...withoutSafety(model), assertions: [] };
    const stages = [
      model,
      ...(model.temporal.length > 0 ? [temporalOnly] : []),
      { ...temporalOnly, temporal: [] },
    ];
    let verdict: Verdict | undefined;
    let last: Trip | undefined;
    for (const stage of stages) {
      if (stage === temporalOnly && last?.verdict === 'temporal') continue;
      const { isWhole, ...trip } = await compareOnce(stage, route, limits, jar);
      verdict ??= trip.verdict;
      if (isWhole || trip.result !== 'same') return { ...trip, verdict };
      last = trip;
      if (['ok', 'assumption', 'well-definedness'].includes(trip.verdict!)) break;
    }
    return {
      ...last!,
      verdict,
      message: 'TLC gives no whole graph for this model, so only the verdicts are compared',
    };
  };
}
