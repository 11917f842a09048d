import type { ShownStep } from '@viab/ir';
import { agreesExactly } from '../agree.js';
import { parseTerm } from '../parse-term.js';
import type { RecordedStep } from '../recording.js';
import type { Subject } from '../subject.js';
import type { Move } from '../stepper.js';
import { differs, type Cue } from './cue.js';

function sameTlaValue(recorded: string, actual: string): boolean {
  const [a, b] = [parseTerm(recorded), parseTerm(actual)];
  return a !== undefined && b !== undefined && agreesExactly(a, b);
}

/** For a trace in the view's own names and notation. */
export function shownCues(steps: readonly RecordedStep<string>[], { view, notation }: Subject): Cue[] {
  const shown = ({ step, before, state }: Move): ShownStep | undefined =>
    step && view.step(step, before!, state);
  function compare(recorded: Iterable<[string, string]> = [], values: Record<string, string> = {}): string[] {
    const actual = new Map(Object.entries(values));
    return [...recorded].flatMap(([name, text]) => {
      const found = actual.get(name);
      const same = found === text || (found !== undefined && notation === 'tla' && sameTlaValue(text, found));
      return same ? [] : differs(name, text, found);
    });
  }
  return steps.map(({ span, operation, parameters, results, state, detail }) => ({
    title: operation,
    span,
    admits: (move) => operation === undefined || shown(move)?.operation === operation,
    prefers: (move) => (operation === undefined ? !move.step : shown(move)?.detail === detail),
    differences: (move) => [
      ...compare(parameters, shown(move)?.parameters),
      ...compare(results, shown(move)?.results),
      ...compare(state, view.state(move.state)),
    ],
  }));
}
