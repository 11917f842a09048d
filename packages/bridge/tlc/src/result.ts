import { readTlcText, type Recording } from '@viab/traces';
import { CODES, is, type Log } from './messages.js';
import type { Run } from './run.js';

/** What a run of TLC came to, in TLC's own terms. */
export type Result =
  | { readonly kind: 'success' }
  /** `what` says why the search ended early. */
  | { readonly kind: 'unfinished'; readonly what: string; readonly help?: string }
  /** TLC did not take the specification. */
  | { readonly kind: 'rejected'; readonly what: string }
  /** Java or TLC did not run as they should. */
  | { readonly kind: 'broken'; readonly what: string }
  /** `violation` is a property found false; `error` is a formula that TLC could not evaluate, or a failed `Assert`. */
  | {
      readonly kind: 'violation' | 'error';
      readonly what: string;
      readonly name?: string;
      readonly recording?: Recording;
    };

const REJECTED_STATUSES = [150, 151];
const VIOLATIONS = [
  CODES.assumptionFalse,
  CODES.deadlock,
  ...CODES.invariantViolated,
  ...CODES.propertyViolated,
];
const CHATTER = /^(Parsing file|Semantic processing|Linting|Picked up|NOTE: Picked up|\s+at )/;

function brief(text: string): string {
  const cause = text.replace(/^TLC threw an unexpected exception\.[^]*?The exception was a \S+\s*:?/, '');
  const line = cause.replace(/\s+/g, ' ').trim();
  return line.length > 400 ? `${line.slice(0, 399)}…` : line;
}

const looseText = (log: Log): string =>
  brief(log.looseLines.filter((line) => !CHATTER.test(line)).join('\n'));

function recordingOf({ messages }: Log): Recording | undefined {
  const text = messages.map((message) => `${message.isError ? 'Error: ' : ''}${message.text}\n\n`).join('');
  const recording = readTlcText({ path: '', text });
  return recording && { ...recording, cutShort: false };
}

export function resultOf({ log, exitCode, stopped }: Run): Result {
  if (stopped) return { kind: 'unfinished', what: stopped };
  const first = log.messages.find(({ isError }) => isError);
  if (exitCode === 0 && !first && log.find(CODES.success)) return { kind: 'success' };
  const said = `${first?.text}\n${log.looseLines.join('\n')}`;
  const isViolation = first !== undefined && is(first.code, VIOLATIONS);
  if (!isViolation && (log.find(CODES.outOfMemory) || /OutOfMemoryError|ran out of memory/.test(said))) {
    return { kind: 'unfinished', what: 'it ran out of memory', help: 'give it more with --heap' };
  }
  if (!first)
    return { kind: 'broken', what: looseText(log) || `it ended with status ${exitCode} and no verdict` };
  if (is(first.code, CODES.parsingFailed))
    return { kind: 'rejected', what: looseText(log) || brief(first.text) };
  if (REJECTED_STATUSES.includes(exitCode ?? 0)) return { kind: 'rejected', what: brief(first.text) };
  const name = /^(?:Invariant|(?:Temporal p|Action p|P)roperty) (\w+)/.exec(first.text)?.[1];
  return {
    kind: isViolation ? 'violation' : 'error',
    what: brief(first.text),
    name,
    recording: recordingOf(log),
  };
}
