import { locate, type Diagnostic, type Span } from '@viab/ir';
import { plainly, printable, type Colour, type Paint } from './paint.js';

/** A longer source line is cut to this many characters around the place. */
const LINE_WIDTH = 160;

const COLOURS = { error: 'red', warning: 'yellow', note: 'blue' } as const;

const untabbed = (text: string): string[] => [...printable(text).replaceAll('\t', '    ')];

/** The span's first line, as the characters before, within and after it. */
function lineAround({ source: { text }, start, end }: Span): [string[], string[], string[]] {
  const lineStart = start === 0 ? 0 : text.lastIndexOf('\n', start - 1) + 1;
  const newline = text.indexOf('\n', start);
  const lineEnd = newline < 0 ? text.length : newline;
  const markEnd = Math.max(start, Math.min(end, lineEnd));
  let before = untabbed(text.slice(lineStart, start));
  const within = untabbed(text.slice(start, markEnd));
  const after = untabbed(text.slice(markEnd, lineEnd));
  if (before.length + within.length + after.length <= LINE_WIDTH) return [before, within, after];
  if (before.length > LINE_WIDTH / 2) before = ['…', ...before.slice(-LINE_WIDTH / 2)];
  const room = LINE_WIDTH - before.length;
  const rest = [...within, ...after];
  const shown = rest.length > room ? [...rest.slice(0, room), '…'] : rest;
  return [before, shown.slice(0, within.length), shown.slice(within.length)];
}

function quote(span: Span | undefined, colour: Colour, paint: Paint): string[] {
  if (!span?.source.path) return [];
  const { file, line, column } = locate(span);
  const [before, within, after] = lineAround(span);
  const margin = ' '.repeat(String(line).length);
  const carets = paint(colour, '^'.repeat(Math.max(1, within.length)));
  return [
    `${margin}${paint('blue', '-->')} ${printable(file)}:${line}:${column}`,
    `${paint('blue', `${line} |`)} ${[...before, ...within, ...after].join('')}`.trimEnd(),
    `${margin} ${paint('blue', '|')} ${' '.repeat(before.length)}${carets}`,
  ];
}

/** The place, the cause and the way out, ending in a newline. */
export function showDiagnostic(diagnostic: Diagnostic, paint = plainly): string {
  const { severity, code, message, span, help, related = [] } = diagnostic;
  const lines = [
    `${paint(COLOURS[severity], `${severity}[${code}]`)}: ${paint('bold', printable(message))}`,
    ...quote(span, COLOURS[severity], paint),
    ...related.flatMap((other) => [
      `${paint('bold', 'note')}: ${printable(other.message)}`,
      ...quote(other.span, 'blue', paint),
    ]),
    ...(help ? [`${paint('bold', 'help')}: ${printable(help)}`] : []),
  ];
  return `${lines.join('\n')}\n`;
}
