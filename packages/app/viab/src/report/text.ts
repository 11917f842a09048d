import { messageLines } from './messages.js';
import { counted, plainly, printable, type Paint } from './paint.js';
import type { Report, TraceEntry } from './report.js';

const MEANINGS: Readonly<Record<Report['verdict'], string>> = {
  ok: 'no violation in any reachable state',
  invariant: 'an invariant is violated',
  deadlock: 'a state has no successor',
  assertion: 'an assertion fails',
  temporal: 'a temporal property is violated',
  'well-definedness': 'a formula is evaluated outside its domain',
  assumption: 'the assumptions do not hold',
  goal: 'the goal is reached',
  incomplete: 'no violation found, but not everything was searched',
  different: 'a translation differs from its source',
  error: 'the input is refused',
};

const listed = (values: Record<string, string> = {}): string =>
  Object.entries(values)
    .map(([name, value]) => `${name} = ${value}`)
    .join(', ');

function stepTitle({ operation, parameters, results, detail, events }: TraceEntry, index: number): string {
  if (operation === undefined) return index === 0 ? 'initial state' : '(no step: the state repeats)';
  const [inputs, outputs] = [listed(parameters), listed(results)];
  return `${operation}${inputs && `(${inputs})`}${outputs && ` --> ${outputs}`}${detail && !events?.length ? `  ${detail}` : ''}`;
}

function eventLines({ events = [] }: TraceEntry): string[] {
  return events.flatMap(({ process, location, statement, output }) => [
    `${process} at ${location}: ${statement}`,
    ...(output ? [`prints ${JSON.stringify(output)}`] : []),
  ]);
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
    ...eventLines(entry).map((line) => indent + paint('dim', printable(line))),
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
  const { verdict, violated, states, transitions = 0, bounds = [], structure = [], trace, loop } = report;
  const parts = trace?.length ? [traceLines(trace, loop, paint), messageLines(trace).map(printable)] : [];
  const lines = [
    ...[structure.map(printable), ...parts].flatMap((part) => (part.length > 0 ? [...part, ''] : [])),
    verdictLine(verdict, meaning ?? MEANINGS[verdict] + (violated ? ` (${violated})` : ''), paint),
    ...(states === undefined ? [] : [`${counted(states, 'state')}, ${counted(transitions, 'transition')}`]),
    ...(bounds.length > 0 ? [`bounds: ${printable(bounds.join(', '))}`] : []),
  ];
  return `${lines.join('\n')}\n`;
}
