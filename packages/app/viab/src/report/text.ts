import type { Verdict } from '@viab/ir';
import { counted, plainly, printable, type Paint } from './paint.js';
import type { Report, TraceEntry } from './report.js';

const MEANINGS: Readonly<Record<Verdict, string>> = {
  ok: 'no violation in any reachable state',
  invariant: 'an invariant is violated',
  deadlock: 'a state has no successor',
  assertion: 'an assertion fails',
  temporal: 'a temporal property is violated',
  'well-definedness': 'a formula is evaluated outside its domain',
  assumption: 'the assumptions do not hold',
  goal: 'the goal is reached',
  incomplete: 'no violation found, but not everything was searched',
};

const listed = (values: Record<string, string> = {}): string =>
  Object.entries(values)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');

function stepTitle({ operation, parameters, results, detail }: TraceEntry, index: number): string {
  if (operation === undefined) return index === 0 ? 'initial state' : '(no step: the state repeats)';
  const [inputs, outputs] = [listed(parameters), listed(results)];
  return `${operation}${inputs && `(${inputs})`}${outputs && ` --> ${outputs}`}${detail ? `  ${detail}` : ''}`;
}

function changes(before: Record<string, string>, after: Record<string, string>): string[] {
  const old = new Map(Object.entries(before));
  return [
    ...Object.entries(after).flatMap(([name, value]) =>
      old.get(name) === value ? [] : `${name} = ${value}`,
    ),
    ...[...old.keys()].flatMap((name) => (Object.hasOwn(after, name) ? [] : `${name} is gone`)),
  ];
}

/** The first state in full, and then what each step changes. */
export function traceLines(
  trace: readonly TraceEntry[],
  loop: number | undefined,
  paint = plainly,
): string[] {
  const last = trace.length - 1;
  const width = String(last).length + 2;
  const indent = ' '.repeat(width + 2);
  const lines = trace.flatMap((entry, i) => [
    `${String(i).padStart(width)}  ${paint('bold', printable(stepTitle(entry, i)))}`,
    ...changes(trace[i - 1]?.state ?? {}, entry.state).map((line) => `${indent}  ${printable(line)}`),
    ...(i === loop && i < last ? [indent + paint('yellow', '-- the loop starts here --')] : []),
  ]);
  if (loop !== undefined) {
    const ending =
      loop === last ? 'this state repeats for ever' : `back in state ${loop}: the loop repeats for ever`;
    lines.push(indent + paint('yellow', `-- ${ending} --`));
  }
  return [`trace of ${counted(last, 'step')}:`, ...lines];
}

export function verdictLine(verdict: Report['verdict'], meaning: string, paint: Paint): string {
  const colour =
    verdict === 'ok' ? 'green' : verdict === 'incomplete' || verdict === 'goal' ? 'yellow' : 'red';
  return `${paint(colour, verdict)}: ${printable(meaning)}`;
}

/** The verdict comes last, where it is still in sight after a long trace. */
export function reportAsText(report: Report, paint: Paint, meaning?: string): string {
  const { verdict, violated, states, transitions = 0, bounds = [], trace, loop } = report;
  if (verdict === 'error') return '';
  const lines = [
    ...(trace?.length ? [...traceLines(trace, loop, paint), ''] : []),
    verdictLine(verdict, meaning ?? MEANINGS[verdict] + (violated ? ` (${violated})` : ''), paint),
    ...(states === undefined ? [] : [`${counted(states, 'state')}, ${counted(transitions, 'transition')}`]),
    ...(bounds.length > 0 ? [`bounds: ${printable(bounds.join(', '))}`] : []),
  ];
  return `${lines.join('\n')}\n`;
}
