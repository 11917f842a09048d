// Finds the formal text of a LaTeX file among its prose.
import { refuse, type Source, type Span } from '@viab/ir';

export type Passage =
  /** `span` is the `\begin{…}`, `body` what lies between that and `end`. */
  | {
      readonly kind: 'box';
      readonly environment: string;
      readonly span: Span;
      readonly body: Span;
      readonly end: Span;
    }
  /** A line such as `%%inop \foo 3`; `body` follows the keyword. */
  | { readonly kind: 'directive'; readonly keyword: string; readonly span: Span; readonly body: Span }
  | { readonly kind: 'input'; readonly path: string; readonly span: Span };

export type Box = Extract<Passage, { kind: 'box' }>;
export type Directive = Extract<Passage, { kind: 'directive' }>;

export const Z_ENVIRONMENTS: ReadonlySet<string> = new Set([
  'zed',
  'syntax',
  'axdef',
  'gendef',
  'schema',
  'zsection',
]);

const VERBATIM = /^(?:[vV]erbatim\*?|lstlisting|minted)$/;
const MACRO_DEFINITION = /^\\(?:(?:re)?new(?:command|environment)|providecommand|def)$/;
const MARKS =
  /^%%(?<keyword>Z?[a-z]+)?|%.*|\\(?<edge>begin|end)\s*\{(?<environment>[^{}\n]*)\}|\\[A-Za-z]+|\\[^]/gm;

/** fuzz reads what follows `%%` at the start of a line, which LaTeX does not print; to CZT it is a comment. */
export function scanLatex(
  source: Source,
  environments: ReadonlySet<string>,
  readsHiddenLines: boolean,
): Passage[] {
  const { text } = source;
  const marks = new RegExp(MARKS);
  const spanOf = (start: number, end = marks.lastIndex): Span => ({ source, start, end });
  const skipTo = (closer: string): void => {
    const at = text.indexOf(closer, marks.lastIndex);
    marks.lastIndex = at < 0 ? text.length : at;
  };
  const passages: Passage[] = [];
  let open: { environment: string; span: Span } | undefined;
  let unchecked = false;

  for (let mark; (mark = marks.exec(text));) {
    const { keyword, edge, environment } = mark.groups!;
    const span = spanOf(mark.index);
    if (mark[0].startsWith('%%')) {
      if (keyword && !open) {
        skipTo('\n');
        if (keyword === 'unchecked') unchecked = true;
        else passages.push({ kind: 'directive', keyword, span, body: spanOf(span.end) });
      } else if (!readsHiddenLines) skipTo('\n');
    } else if (open) {
      if (!edge || !(environments.has(environment) || environment === 'document')) continue;
      if (edge === 'begin' || environment !== open.environment)
        unclosed(open, `\\${edge}{${environment}} comes first`);
      if (!unchecked)
        passages.push({ kind: 'box', ...open, body: spanOf(open.span.end, span.start), end: span });
      [open, unchecked] = [undefined, false];
    } else if (edge === 'begin') {
      if (environments.has(environment)) open = { environment, span };
      else if (VERBATIM.test(environment)) skipTo(`\\end{${environment}}`);
    } else if (mark[0] === '\\verb') {
      marks.lastIndex += matchAt(/\*?(.).*?\1/y, text, span.end)?.[0].length ?? 0;
    } else if (MACRO_DEFINITION.test(mark[0])) {
      marks.lastIndex = pastGroups(text, span.end);
    } else if (mark[0] === '\\input' || mark[0] === '\\include') {
      const name = matchAt(/\s*\{\s*([^{}\n]+?)\s*\}|[ \t]+([^\s\\{}%]+)/y, text, span.end);
      if (name)
        passages.push({
          kind: 'input',
          path: name[1] ?? name[2],
          span: spanOf(span.start, span.end + name[0].length),
        });
    }
  }
  if (open) unclosed(open, 'the file ends first');
  return passages;
}

function unclosed({ environment, span }: { environment: string; span: Span }, reason: string): never {
  return refuse(
    'Z002',
    `this \`${environment}\` environment is not closed: ${reason}`,
    span,
    `end it with \\end{${environment}}`,
  );
}

function matchAt(sticky: RegExp, text: string, at: number): RegExpExecArray | null {
  sticky.lastIndex = at;
  return sticky.exec(text);
}

/** Passes the name and the brace groups of a macro's definition, whose text is no part of the document. */
function pastGroups(text: string, start: number): number {
  let end = start + matchAt(/[* ]*(?:\\[A-Za-z@]+)?/y, text, start)![0].length;
  for (let head; (head = matchAt(/(?:#\d|\[[^\]\n]*\]|[ \t])*(?:\n[ \t]*)?\{/y, text, end));) {
    let [at, depth] = [end + head[0].length, 1];
    for (; depth > 0 && at < text.length; at++) {
      if (text[at] === '\\') at++;
      else if (text[at] === '%') at += matchAt(/.*/y, text, at)![0].length;
      else depth += text[at] === '{' ? 1 : text[at] === '}' ? -1 : 0;
    }
    if (depth > 0) break;
    end = at;
  }
  return end;
}

/** The span's text with spaces in place of its comments, so that offsets stay as they are. */
export function withoutComments({ source, start, end }: Span, readsHiddenLines: boolean): string {
  const pattern = readsHiddenLines ? /\\[^\n]|(?<=\n)%%|%.*/g : /\\[^\n]|%.*/g;
  return source.text
    .slice(start, end)
    .replace(pattern, (found) => (found[0] === '%' ? ' '.repeat(found.length) : found));
}
