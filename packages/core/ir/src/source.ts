export interface Source {
  /** As the user would name it in a shell. */
  readonly path: string;
  /** Decoded, with `\n` line ends. */
  readonly text: string;
}

/** UTF-16 offsets into a source; `end` is exclusive. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Lines and columns count from 1; a column counts code points. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** For nodes that no text gave rise to. */
export const NOWHERE: Span = { source: { path: '', text: '' }, start: 0, end: 0 };

const lineStarts = new WeakMap<Source, number[]>();

function startsOf(source: Source): number[] {
  let starts = lineStarts.get(source);
  if (!starts) {
    starts = [0, ...Array.from(source.text.matchAll(/\n/g), (match) => match.index + 1)];
    lineStarts.set(source, starts);
  }
  return starts;
}

export function locate({ source, start }: Span): Location {
  const starts = startsOf(source);
  let low = 0;
  for (let high = starts.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (starts[middle] <= start) low = middle;
    else high = middle - 1;
  }
  return { file: source.path, line: low + 1, column: [...source.text.slice(starts[low], start)].length + 1 };
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** The span's text on one line, shortened to fit in a message. */
export function excerpt(span: Span, limit = 80): string {
  const text = textOf(span).replace(/\s+/g, ' ').trim();
  return text.length > limit ? `${text.slice(0, limit - 1)}…` : text;
}

/** From the start of one to the end of the other, where they lie in one source. */
export function joinSpans(first: Span, last: Span): Span {
  if (first === NOWHERE) return last;
  if (first.source !== last.source) return first;
  return {
    source: first.source,
    start: Math.min(first.start, last.start),
    end: Math.max(first.end, last.end),
  };
}
