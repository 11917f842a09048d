import type { TraceEntry } from './report.js';

/** A message on its way; one end is missing if the trace does not show it. */
interface Passage {
  readonly label: string;
  readonly sent?: { readonly process: string; readonly step: number };
  received?: { readonly process: string; readonly step: number };
}

/** In order of sending; a receive takes the oldest like message on its channel. */
function passagesOf(trace: readonly TraceEntry[]): Passage[] {
  const passages: Passage[] = [];
  const underWay = new Map<string, Passage[]>();
  for (const [step, { events = [] }] of trace.entries()) {
    for (const { process, message } of events) {
      if (!message) continue;
      const label = `${message.channel}: ${message.text}`;
      const queue = underWay.get(label) ?? underWay.set(label, []).get(label)!;
      if (message.direction === 'send') {
        passages.push({ label, sent: { process, step } });
        queue.push(passages.at(-1)!);
      } else if (queue.length > 0) queue.shift()!.received = { process, step };
      else passages.push({ label, received: { process, step } });
    }
  }
  return passages;
}

function arrow({ sent, received }: Passage, lanes: ReadonlyMap<string, number>, width: number): string {
  const row = new Array<string>(width).fill(' ');
  for (const column of lanes.values()) row[column] = '|';
  const [from, to] = [sent, received].map((end) => end && lanes.get(end.process));
  if (from !== undefined && to !== undefined && from !== to) {
    row.fill('-', Math.min(from, to) + 1, Math.max(from, to));
    row[from < to ? to - 1 : to + 1] = from < to ? '>' : '<';
  }
  row[from ?? to!] = 'o';
  return row.join('');
}

/** A message sequence chart: a lane for each process, and a row for each message. Empty if there are none. */
export function messageLines(trace: readonly TraceEntry[]): string[] {
  const passages = passagesOf(trace);
  if (passages.length === 0) return [];
  const processes = new Set(
    passages.flatMap(({ sent, received }) => [sent?.process ?? [], received?.process ?? []].flat()),
  );
  const lanes = new Map<string, number>();
  let heading = '';
  for (const process of processes) {
    lanes.set(process, heading.length);
    heading += `${process}   `;
  }
  const steps = passages.map(({ sent, received }) =>
    [...new Set([sent?.step ?? '', received?.step ?? ''])].join('..'),
  );
  const margin = steps.reduce((widest, text) => Math.max(widest, text.length), 'steps'.length) + 2;
  const rows = passages.map((passage, i) => {
    const label = passage.label + (passage.received ? '' : '  (not received)');
    return `${steps[i].padStart(margin)}  ${arrow(passage, lanes, heading.length)}${label}`;
  });
  return ['messages:', `${'steps'.padStart(margin)}  ${heading.trimEnd()}`, ...rows];
}
