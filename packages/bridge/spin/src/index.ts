import { violatedOn } from '@viab/temporal';
import {
  AssertionFailed,
  error,
  selectProperties,
  type Diagnostic,
  type Model,
  type Outcome,
  type Selection,
  type Source,
  type TemporalProperty,
  type Verdict,
  type View,
} from '@viab/ir';
import { Follower } from './follow.js';
import { ANY, Runner, isFault, type Fault, type NumberedReading } from './runner.js';
import { readTrail, type Trail } from './trail.js';

export { isSpinTrace } from './trail.js';

/** `error` says that the trail does not fit the model, or shows no violation in it. */
interface Finding extends Pick<Outcome, 'violated' | 'diagnostics'> {
  readonly verdict: Verdict | 'error';
}

export interface SpinReplay extends Finding, Pick<Outcome, 'trace'> {
  /** The trace has a step for each statement, so only these can show it. */
  readonly model: Model;
  readonly view: View;
}

const findingOf = (fault: Fault): Finding => ({
  verdict: fault instanceof AssertionFailed ? 'assertion' : 'well-definedness',
  diagnostics: [error('R033', fault.message, fault.span)],
});

/** The properties that Spin was looking for a violation of, as far as the trail tells. */
function propertiesFor(
  { claim, seeksProgress }: Trail,
  { model, claims, acceptance }: NumberedReading,
): TemporalProperty[] {
  const named = (name?: string): TemporalProperty[] =>
    model.temporal.filter((property) => property.name === name);
  if (claim === undefined) return named(acceptance);
  if (seeksProgress) return [model.onRequest!.nonProgress!];
  return [...named(claims[claim]), ...named(acceptance)];
}

/** What is wrong with a run that went to the end of the trail. */
function judge(model: Model, trail: Trail, runner: Runner, follower: Follower): Finding | undefined {
  const { state } = follower;
  const isStuck = !runner.move(state, [ANY], () => true);
  if (
    isStuck &&
    trail.claim === undefined &&
    trail.cycle === undefined &&
    !runner.simulator.evaluate(model.mayStop!, state)
  )
    return { verdict: 'deadlock', diagnostics: [error('R033', 'invalid end state: no process can move')] };
  const observed = follower.observed;
  if (observed.loop === observed.states.length - 1 && !isStuck) return undefined;
  const property = model.temporal.length > 0 ? violatedOn(model, observed) : undefined;
  if (!property) return undefined;
  const diagnostic = error('R033', `the temporal property ${property.name} is violated`, property.span);
  return { verdict: 'temporal', violated: property.name, diagnostics: [diagnostic] };
}

function nothingFound(source: Source): Finding {
  const end = source.text.trimEnd().length;
  const span = { source, start: source.text.lastIndexOf('\n', end - 1) + 1, end };
  const help = 'the trail may be cut short, or be for a claim or a check that the model does not state';
  return {
    verdict: 'error',
    diagnostics: [error('R032', 'the trail replays, but shows no violation', span, help)],
  };
}

/**
 * Follows a trail of Spin's verifier, or the text that `spin -t -p` prints, and says what it violates.
 * `read` gives the model as it is with or without a claim running beside it.
 */
export function replaySpin(
  source: Source,
  read: (claimRuns: boolean) => NumberedReading,
  selection: Selection = {},
): SpinReplay {
  const trail = readTrail(source);
  const reading = read(trail.claim !== undefined);
  const model = selectProperties({ ...reading.model, temporal: propertiesFor(trail, reading) }, selection);
  const result = (finding: Finding, trace?: Outcome['trace']): SpinReplay => {
    const diagnostics: Diagnostic[] = [...reading.diagnostics, ...finding.diagnostics];
    return { ...finding, diagnostics, trace, model, view: reading.view };
  };

  const runner = new Runner(model, reading.parts);
  let follower: Follower | undefined;
  try {
    follower = new Follower(runner, trail, runner.simulator.initialStates()[0]);
    const stop = follower.run();
    if (stop)
      return result(
        isFault(stop) ? findingOf(stop) : { verdict: 'error', diagnostics: [stop] },
        follower.trace,
      );
    return result(judge(model, trail, runner, follower) ?? nothingFound(source), follower.trace);
  } catch (cause) {
    if (!isFault(cause)) throw cause;
    return result(findingOf(cause), follower?.trace);
  }
}
