// TLC's console output, plain or with `-tool`.
import { refuse, type Source, type Span, type Verdict } from '@viab/ir';
import { parseTerm } from '../parse-term.js';
import { stepName, type RecordedStep, type Recording } from '../recording.js';
import type { Term } from '../term.js';

/** A heading and the lines up to a blank one or the end of the message. TLC puts no blank line in a state. */
const BODY = String.raw`\n?((?:(?!@!@!@)[^\n]+\n?)*)`;
const STATE = new RegExp(String.raw`^((?:State )?(\d+): <([^\s(>]*).*)${BODY}`, 'gm');
const ONLY_STATE = new RegExp(
  String.raw`(violated by the initial state|While working on the initial state):${BODY}`,
);
const LOOP =
  /^(?:Back to state (\d+)|(\d+): Back to state|(?:State )?(\d+): ?Stuttering)(?:: <([^\s(>]*))?.*/m;
const STATISTICS = /^\d+ states generated, |^Finished in /m;

const CLAIMS: readonly (readonly [RegExp, Verdict | 'some'])[] = [
  [/^(?:Error: )?Deadlock reached/m, 'deadlock'],
  [/^(?:Error: )?(?:Temporal propert.* violated|(?:Action property|Property) .* is violated)/m, 'temporal'],
  // TLC also calls a goal, an assertion or a property `[]P` an invariant.
  [/^Error: |^@!@!@STARTMSG \d+:1 /m, 'some'],
];

function readState(body: string, index: number, span: Span, isLast: boolean): Map<string, Term> {
  const unreadable = (): never =>
    isLast
      ? refuse('R002', `the trace is truncated: it breaks off in ${stepName(index)}`, span)
      : refuse(
          'R003',
          `${stepName(index)} of the trace is malformed: it is not a state as TLC prints it`,
          span,
        );
  const conjuncts = body.split(/^\/\\ /m).filter((part) => part.trim());
  return new Map(
    conjuncts.map((conjunct) => {
      const [, name, text] = /^(\S+) = ([^]*)$/.exec(conjunct) ?? unreadable();
      return [name, parseTerm(text) ?? unreadable()];
    }),
  );
}

function readSteps(source: Source): RecordedStep<Term>[] {
  const { text } = source;
  const endsFile = (match: RegExpExecArray): boolean => match.index + match[0].length === text.length;
  const spanOf = ({ index }: RegExpExecArray, length: number): Span => ({
    source,
    start: index,
    end: index + length,
  });
  const only = ONLY_STATE.exec(text);
  if (only) {
    const span = spanOf(only, only[1].length);
    return [{ span, state: readState(only[2], 0, span, endsFile(only)) }];
  }
  const steps: RecordedStep<Term>[] = [];
  for (const match of text.matchAll(STATE)) {
    const [, heading, number, operation, body] = match;
    const span = spanOf(match, heading.length);
    // With `-continue` there are several traces, of which the first is taken.
    if (number === '1' && steps.length > 0) break;
    if (Number(number) !== steps.length + 1)
      refuse('R003', `the trace lacks ${stepName(steps.length)}`, span);
    const state = readState(body, steps.length, span, endsFile(match));
    if (endsFile(match) && state.size < (steps[0]?.state.size ?? 1)) {
      refuse('R002', `the trace is truncated: it breaks off in ${stepName(steps.length)}`, span);
    }
    // With `-difftrace` a state lists only what changed.
    steps.push({ span, operation, state: new Map([...(steps.at(-1)?.state ?? []), ...state]) });
  }
  return steps;
}

/** Undefined if the text holds no trace. */
export function readTlcText(source: Source): Recording | undefined {
  const steps = readSteps(source);
  if (steps.length === 0) return undefined;
  const tail = source.text.slice(steps.at(-1)!.span!.start);
  const claim = CLAIMS.find(([pattern]) => pattern.test(source.text))?.[1];
  const ending = LOOP.exec(tail);
  if (!ending)
    return { format: 'tlc', steps, claim, cutShort: claim !== undefined && !STATISTICS.test(tail) };
  const [line, plainTarget, toolTarget, stuttering, operation] = ending;
  const start = source.text.length - tail.length + ending.index;
  const span = { source, start, end: start + line.length };
  const loop = stuttering ? steps.length - 1 : Number(plainTarget ?? toolTarget) - 1;
  if (loop < 0 || loop >= steps.length) refuse('R003', 'the trace loops back to a state that it lacks', span);
  if (!stuttering) steps.push({ span, operation, state: new Map() });
  return { format: 'tlc', steps, loop, claim: 'temporal' };
}
