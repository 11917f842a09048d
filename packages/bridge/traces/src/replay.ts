import { translate, type Mapping } from '@viab/back-tla';
import { Refusal, error, warning, type Diagnostic, type Model, type Trace } from '@viab/ir';
import type { Cue } from './cues/cue.js';
import { shownCues } from './cues/shown.js';
import { typedCues } from './cues/typed.js';
import { untypedCues } from './cues/untyped.js';
import { follow, type Followed, type Impasse } from './follow.js';
import { findingOf, type Finding } from './judge.js';
import { stepName, type Recording } from './recording.js';
import { Stepper, type Move } from './stepper.js';
import type { Subject } from './subject.js';
import { judgeRun } from './verdict.js';
import { sourceVocabulary, translationVocabulary } from './vocabulary.js';

/** The verdict is `error` where the trace is no run of the model, and `ok` where it is one that violates nothing. */
export interface Replay extends Omit<Finding, 'verdict'> {
  readonly verdict: Finding['verdict'] | 'error';
  /** As far as the model follows it, and no further than the first violation. */
  readonly trace: Trace;
}

function mappingOf(model: Model): Mapping | undefined {
  try {
    return translate(model).mapping;
  } catch (cause) {
    if (cause instanceof Refusal) return undefined;
    throw cause;
  }
}

/** An untyped trace may be of the source or of its translation; only trying tells which. */
function* readings(subject: Subject, recording: Recording, known?: Mapping): Generator<Cue[]> {
  switch (recording.format) {
    case 'viab':
      return yield (subject.notation === 'b' ? typedCues : shownCues)(recording.steps, subject);
    case 'prob':
      return yield typedCues(recording.steps, subject);
    default: {
      const { steps, format } = recording;
      const medium = format === 'tlc' ? 'text' : 'json';
      if (!known) yield untypedCues(steps, subject.view, sourceVocabulary(subject, medium));
      const mapping = known ?? mappingOf(subject.model);
      if (mapping) yield untypedCues(steps, subject.view, translationVocabulary(mapping, medium));
    }
  }
}

function explain({ model, view }: Subject, cue: Cue, index: number, impasse: Impasse): Diagnostic {
  const { differences, alternatives } = impasse;
  const step = `${stepName(index)}${cue.title ? ` (${cue.title})` : ''}`;
  const absence =
    index > 0 ? 'it is not enabled there' : `it has none${cue.pins?.length ? ' with these constants' : ''}`;
  const problem = differences?.slice(0, 3).join('; ') ?? absence;
  const nameOf = (move: Move): string[] =>
    move.step ? [view.step(move.step, move.before!, move.state).operation] : [];
  const enabled = differences ? [] : [...new Set(alternatives.flatMap(nameOf))];
  const help = enabled.length > 0 ? `there the model can do ${enabled.slice(0, 12).join(', ')}` : undefined;
  return error('R010', `${step} of the trace does not fit ${model.name}: ${problem}`, cue.span, help);
}

function otherBounds({ view }: Subject, { bounds }: Recording): Diagnostic[] {
  if (!bounds || bounds.join() === view.bounds.join()) return [];
  const message = `the trace was made with other bounds: ${bounds.join(', ') || 'none'}`;
  return [warning('R011', message, undefined, 'give the options that shaped the model then')];
}

function uncompared(cues: readonly Cue[]): Diagnostic[] {
  const names = new Set(cues.flatMap((cue) => cue.uncompared ?? []));
  return Array.from(names, (name) =>
    warning('R014', `the trace gives ${name} as a formula, which is not compared`),
  );
}

function stopped(subject: Subject, recording: Recording, cues: readonly Cue[], followed: Followed): Replay {
  const { moves, impasse, cut } = followed;
  const trace = { states: moves };
  if (impasse!.fault) return { ...findingOf(impasse!.fault), trace };
  const mismatch = explain(subject, cues[moves.length], moves.length, impasse!);
  if (!cut) return { verdict: 'error', trace, diagnostics: [mismatch, ...otherBounds(subject, recording)] };
  const message = `${mismatch.message}; but an infinite set was cut in looking for it`;
  const help = 'widen the search with --minint and --maxint';
  return { verdict: 'incomplete', trace, diagnostics: [warning('R012', message, mismatch.span, help)] };
}

/** Follows the trace on the model and says what it violates. With a mapping, the trace is of that translation. */
export function replayTrace(subject: Subject, recording: Recording, mapping?: Mapping): Replay {
  let best: { cues: Cue[]; followed: Followed } | undefined;
  for (const cues of readings(subject, recording, mapping)) {
    const pins = (cues[0].pins ?? []).map((predicate) => ({ predicate }));
    const stepper = new Stepper({ ...subject.model, assumptions: [...pins, ...subject.model.assumptions] });
    let harmless: Replay | undefined;
    for (const followed of follow(stepper, cues, recording.loop)) {
      if (followed.impasse) {
        if (!best || followed.moves.length > best.followed.moves.length) best = { cues, followed };
        break;
      }
      const judged = judgeRun(stepper, followed.moves, recording);
      const replay = { ...judged, diagnostics: [...judged.diagnostics, ...uncompared(cues)] };
      // Where a counterexample leaves choices open, another choice may show its violation.
      if (!recording.claim || !['ok', 'error'].includes(replay.verdict)) return replay;
      harmless ??= replay;
    }
    if (harmless) return harmless;
  }
  return stopped(subject, recording, best!.cues, best!.followed);
}
