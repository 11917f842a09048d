import { explore } from '@viab/explore';
import { translate } from '@viab/front-z';
import { Refusal, locate, validate, type ReadOptions } from '@viab/ir';

export const tex = String.raw;
export const zed = (...paragraphs: string[]) => `\\begin{zed}\n${paragraphs.join(' \\\\\n')}\n\\end{zed}\n`;
export const ISO = tex`\begin{zsection} \SECTION spec \parents standard\_toolkit \end{zsection}`;

export function readZ(text: string, options: ReadOptions = {}) {
  const reading = translate({ path: 'spec.tex', text }, options);
  validate(reading.model);
  return reading;
}

export const checkZ = (text: string, options: ReadOptions = {}) =>
  explore(readZ(text, options).model).outcome;

/** The first error, as `code line:column message`. */
export function refusalOf(text: string, options: ReadOptions = { lintOnly: true }) {
  try {
    readZ(text, options);
    return 'accepted';
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    const [{ code, span, message }] = cause.diagnostics;
    return `${code} ${span ? `${locate(span).line}:${locate(span).column}` : '-'} ${message}`;
  }
}

/** Evaluates a predicate, as the invariant of a machine with one state. */
export function truthOf(predicate: string, preamble = '') {
  const machine = zed(
    tex`State \defs [ zero: \{0\} ]`,
    tex`Init \defs [ State' ]`,
    tex`Stay \defs [ \Xi State ]`,
    tex`Invariant \defs [ State | ${predicate} ]`,
  );
  const { verdict } = checkZ(preamble + machine);
  return verdict === 'ok' ? true : verdict === 'invariant' ? false : verdict;
}
