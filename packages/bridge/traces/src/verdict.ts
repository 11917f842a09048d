import { error, warning, type Trace } from '@viab/ir';
import { violatedOn } from '@viab/temporal';
import { stateKey } from '@viab/values';
import { findingOf, judgeEnd, judgeState, type Finding } from './judge.js';
import { stepName, type Recording } from './recording.js';
import { relabel } from './relabel.js';
import type { Replay } from './replay.js';
import { isFault, type Move, type Stepper } from './stepper.js';

/** The run as the model's own paths have it; undefined if its last state is to repeat, and cannot. */
function traceOf(stepper: Stepper, moves: readonly Move[], loop?: number): Trace | undefined {
  const { paths } = stepper.model;
  if (paths === 'stuttering' || loop === undefined) return { states: moves, loop };
  // Only a state with no successor was allowed to repeat, so the first repeat ends the run.
  const states = moves.filter((move, i) => i === 0 || move.step);
  const last = states.length - 1;
  if (loop < last) return { states, loop };
  const { state } = states[last];
  if (stepper.isFinal(state)) return { states, loop: paths === 'extended' ? last : undefined };
  const idle = stepper.successors(state).moves.find((move) => stateKey(move.state) === stateKey(state));
  return idle && { states: [...states, idle], loop: last };
}

function judgeTemporal({ model }: Stepper, trace: Trace): Finding | undefined {
  if (model.temporal.length === 0) return undefined;
  try {
    const property = violatedOn(model, trace);
    if (!property) return undefined;
    const diagnostic = error('R020', `the temporal property ${property.name} is violated`, property.span);
    return { verdict: 'temporal', violated: property.name, diagnostics: [diagnostic] };
  } catch (cause) {
    if (!isFault(cause)) throw cause;
    return findingOf(cause);
  }
}

/**
 * What a run of the model violates. A scenario may well end where nothing is enabled or the goal holds, so those
 * count only if the trace is meant as a counterexample.
 */
export function judgeRun(
  stepper: Stepper,
  moves: readonly Move[],
  { format, loop, claim, cutShort }: Recording,
): Replay {
  for (const [index, { state }] of moves.entries()) {
    const finding = judgeState(stepper, state);
    if (finding) return { ...finding, trace: { states: moves.slice(0, index + 1) } };
  }
  const last = stepName(moves.length - 1);
  const trace = traceOf(stepper, moves, loop);
  if (!trace) {
    const message = `the trace stays for ever in the state after ${last}, but the model must go on from there`;
    return { verdict: 'error', trace: { states: moves }, diagnostics: [error('R010', message)] };
  }
  const findings = [
    ...(claim && loop === undefined ? judgeEnd(stepper, moves.at(-1)!.state) : []),
    ...[judgeTemporal(stepper, trace) ?? []].flat(),
  ];
  const finding = findings.find(({ verdict }) => verdict === claim) ?? findings[0];
  if (finding) return { ...finding, trace };
  const mayBeMislabelled =
    format.startsWith('tlc') && claim && !cutShort && stepper.model.temporal.length > 0;
  const relabelled = mayBeMislabelled && relabel(stepper.model, trace);
  if (relabelled) return relabelled;
  if (cutShort) {
    const message = `the trace is truncated: it breaks off after ${last}, before the violation that it announces`;
    return { verdict: 'error', trace, diagnostics: [error('R002', message)] };
  }
  if (claim === 'temporal' && stepper.model.temporal.some(({ logic }) => logic === 'ctl')) {
    const message = 'the trace replays, but one run cannot show whether a CTL property holds';
    return {
      verdict: 'incomplete',
      trace,
      diagnostics: [warning('R013', message, undefined, 'use viab check')],
    };
  }
  const message = 'the trace was made as a counterexample, but on this model it shows no violation';
  return { verdict: 'ok', trace, diagnostics: claim ? [warning('R013', message)] : [] };
}
