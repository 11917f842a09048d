import type { Valuation, View } from '@viab/ir';
import { printable, type Paint } from '../report/paint.js';

const INDENT = '  ';

function tableLines(rows: readonly (readonly string[])[], paint: Paint): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, i) => cells.reduce((most, row) => Math.max(most, row[i].length), 0));
  const [heading, ...body] = cells.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join(' | ')
      .trimEnd(),
  );
  const rule = widths.map((width) => '-'.repeat(width)).join('-+-');
  return [paint('bold', heading), rule, ...body].map((line) => INDENT + line);
}

/** As tables where the language has them, and otherwise a line for each name. */
export function solutionLines(solution: Valuation, view: View, paint: Paint): string[] {
  const tables = view.tables?.(solution);
  if (!tables)
    return Object.entries(view.state(solution)).map(([name, value]) =>
      printable(`${INDENT}${name} = ${value}`),
    );
  return tables.flatMap(({ title, rows }) => [
    '',
    ...(title ? [INDENT + title] : []),
    ...tableLines(rows, paint),
  ]);
}
