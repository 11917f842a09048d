// The results of round trips as a table, and as JUnit XML.
import { counted, printable, type Colour, type Paint } from '../report/paint.js';
import type { TraceEntry } from '../report/report.js';
import { traceLines } from '../report/text.js';
import type { Result, Trip } from './trip.js';

/** One model through one language. */
export interface Row extends Omit<Trip, 'trace' | 'result'> {
  /** A path, or `seed N`. */
  readonly model: string;
  readonly via: string;
  /** `unread`: the source itself has an error. */
  readonly result: Result | 'unread';
  readonly trace?: readonly TraceEntry[];
  readonly loop?: number;
  /** Where the shrunk model was saved. */
  readonly saved?: string;
  readonly seconds: number;
}

export type Totals = Record<Row['result'], number>;

const COLOURS: Readonly<Record<Row['result'], Colour>> = {
  same: 'green',
  different: 'red',
  refused: 'yellow',
  incomplete: 'yellow',
  unread: 'red',
};

export function totalsOf(rows: readonly Row[]): Totals {
  const totals = { same: 0, different: 0, refused: 0, incomplete: 0, unread: 0 };
  for (const { result } of rows) totals[result]++;
  return totals;
}

function table(
  lines: readonly (readonly string[])[],
  colour: (cell: string, column: number) => string,
): string[] {
  const widths = lines[0].map((_, column) =>
    lines.reduce((most, cells) => Math.max(most, cells[column].length), 0),
  );
  return lines.map((cells) =>
    cells
      .map((cell, column) => colour(cell, column) + ' '.repeat(widths[column] - cell.length))
      .join('  ')
      .trimEnd(),
  );
}

function details({ message = '', trace, loop, saved }: Row, paint?: Paint): string[] {
  return [
    message,
    ...(trace?.length ? traceLines(trace, loop, paint) : []),
    ...(saved ? [`the shrunk model is saved as ${saved}`] : []),
  ];
}

/** Rows that differ only in their model, as one. */
function grouped(rows: readonly Row[]): Row[] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = JSON.stringify([row.via, row.result, row.message?.replace(/`[^`]*`/g, '')]);
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(row);
  }
  return [...groups.values()]
    .sort(
      ([a], [b]) => a.via.localeCompare(b.via) || Number(b.result === 'same') - Number(a.result === 'same'),
    )
    .map((group) => ({
      ...group[0],
      model:
        group[0].result === 'same'
          ? counted(group.length, 'model')
          : group[0].model + (group.length > 1 ? ` and ${group.length - 1} more` : ''),
      verdict: undefined,
      states:
        group[0].states === undefined ? undefined : group.reduce((sum, { states = 0 }) => sum + states, 0),
    }));
}

/** With `isSummary`, like results share a line. */
export function rowsAsText(rows: readonly Row[], isSummary: boolean, paint: Paint): string {
  const cells = (isSummary ? grouped(rows) : rows).map(
    ({ model, via, result, verdict = '', states = '', message = '' }) =>
      [model, via, result, verdict, String(states), result === 'different' ? '' : message].map(printable),
  );
  const colour = (cell: string, column: number): string =>
    column === 2 && cell in COLOURS ? paint(COLOURS[cell as Result], cell) : cell;
  const differences = rows
    .filter(({ result }) => result === 'different')
    .flatMap((row) => {
      const [message, ...rest] = details(row, paint);
      return [
        '',
        `${paint('red', printable(`${row.model} via ${row.via}`))}: ${printable(message)}`,
        ...rest,
      ];
    });
  const totals = Object.entries(totalsOf(rows)).filter(
    ([result, count]) => count > 0 || result === 'same' || result === 'different',
  );
  const summary = `${counted(rows.length, 'round trip')}: ${totals.map(([result, count]) => `${count} ${result}`).join(', ')}`;
  return `${[...table([['model', 'via', 'result', 'verdict', 'states', ''], ...cells], colour), ...differences, '', summary].join('\n')}\n`;
}

const escaped = (text: string): string =>
  printable(text).replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

export function rowsAsJUnit(rows: readonly Row[]): string {
  const { different, unread, refused, incomplete } = totalsOf(rows);
  const cases = rows.map((row) => {
    const tag = {
      same: undefined,
      different: 'failure',
      unread: 'error',
      refused: 'skipped',
      incomplete: 'skipped',
    }[row.result];
    const body =
      tag &&
      `<${tag} message="${escaped(`${row.result}: ${row.message}`)}">${escaped(details(row).join('\n'))}</${tag}>`;
    return `  <testcase classname="roundtrip.${row.via}" name="${escaped(row.model)}" time="${row.seconds}">${body ?? ''}</testcase>`;
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuite name="viab roundtrip" tests="${rows.length}" failures="${different}" errors="${unread}" skipped="${refused + incomplete}">`,
    ...cases,
    '</testsuite>\n',
  ].join('\n');
}
