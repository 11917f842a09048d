import { translate, type Mapping } from '@viab/back-tla';
import { explore } from '@viab/explore';
import { build, warning, type Model, type Outcome } from '@viab/ir';
import { replayTrace, type Subject } from '@viab/traces';
import { ToolFailure } from './locate.js';
import { resultOf, type Result } from './result.js';
import { runTlc, type TlcOptions } from './run.js';

type Finding = Omit<Outcome, 'states' | 'transitions'>;
type Complaint = Extract<Result, { kind: 'violation' | 'error' }>;

const CHECK_WITHOUT = 'check the model without --engine tlc';

const incomplete = (code: string, message: string, help?: string): Finding => ({
  verdict: 'incomplete',
  diagnostics: [warning(code, message, undefined, help)],
});

function translatorFault(problem: string): never {
  const help = `this is a fault in viab and says nothing about the model; ${CHECK_WITHOUT}`;
  throw new ToolFailure('X010', `the translation into TLA+ is at fault: ${problem}`, help);
}

/** What the model shows before its first step, where TLC stops without a trace. */
function atTheStart(model: Model): Finding | undefined {
  const { outcome } = explore({ ...model, operations: [], mayStop: build.TRUE });
  return outcome.verdict === 'ok' ? undefined : outcome;
}

/** Nothing that TLC reports is passed on until the model itself has shown it. */
function confirm(subject: Subject, mapping: Mapping, { kind, what, name, recording }: Complaint): Finding {
  const claim = mapping.checks.get(name ?? '')?.verdict ?? recording?.claim ?? 'some';
  const found = recording
    ? replayTrace(subject, { ...recording, claim }, mapping)
    : atTheStart(subject.model);
  const verdict = found?.verdict ?? 'ok';
  if (verdict === 'error') translatorFault(`TLC says "${what}", but ${found!.diagnostics[0].message}`);
  if (found && verdict !== 'ok' && (verdict !== 'incomplete' || kind === 'violation'))
    return { ...found, verdict };
  if (kind === 'violation') translatorFault(`TLC says "${what}", which the model does not bear out`);
  return incomplete('X021', `TLC could not go on: ${what}`, CHECK_WITHOUT);
}

function findingOf(subject: Subject, mapping: Mapping, result: Result, states: number): Finding {
  switch (result.kind) {
    case 'success':
      // With no initial state TLC is content, although the constants may have no solution.
      return (states === 0 && atTheStart(subject.model)) || { verdict: 'ok', diagnostics: [] };
    case 'unfinished':
      return incomplete('X020', `TLC did not finish: ${result.what}`, result.help);
    case 'rejected':
      return translatorFault(`TLC rejects it: ${result.what}`);
    case 'broken':
      throw new ToolFailure('X003', `TLC did not run: ${result.what}`, 'see what `viab doctor` finds');
    default:
      return confirm(subject, mapping, result);
  }
}

/** Translates the model, runs TLC on it and replays what TLC finds. */
export async function checkWithTlc(subject: Subject, options: TlcOptions = {}): Promise<Outcome> {
  const { files, entries, mapping, diagnostics } = translate(subject.model);
  const run = await runTlc(files, [entries[0]], options);
  const { states, transitions } = run.log.progress;
  const finding = findingOf(subject, mapping, resultOf(run), states);
  return { ...finding, states, transitions, diagnostics: [...finding.diagnostics, ...diagnostics] };
}
