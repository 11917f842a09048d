import { joinSpans, refuse, type Source, type Span } from '@viab/ir';
import { tokenSpan, tokenize } from '@viab/syntax';
import { PromelaLexer } from '../generated/PromelaLexer.js';

/** A token on its way through the preprocessor. */
export interface Lexeme {
  readonly type: number;
  readonly text: string;
  /** What a macro gives rise to stands where the macro is used. */
  readonly span: Span;
  /** What lies between it and the token before. */
  readonly gap: 'none' | 'space' | 'newline';
  /** The macros that produced it, and so may not expand it again. */
  readonly macros?: readonly string[];
  readonly fromInline?: boolean;
}

/** The tokens of each line, where a backslash or a comment may continue a line. */
export function scanLines(source: Source): Lexeme[][] {
  const lines: Lexeme[][] = [[]];
  let end = 0;
  for (const token of tokenize(source, PromelaLexer, 'P001')) {
    const span = tokenSpan(source, token);
    const line = lines.at(-1)!;
    if (token.type === PromelaLexer.OPEN_COMMENT) refuse('P001', 'this comment is never closed', span);
    if (token.type === PromelaLexer.NEWLINE) lines.push([]);
    else {
      const between = source.text.slice(end, span.start);
      const gap = line.length === 0 || /[^\\]\n/.test(between) ? 'newline' : between ? 'space' : 'none';
      line.push({ type: token.type, text: token.text!, span, gap });
    }
    end = span.end;
  }
  return lines.filter((line) => line.length > 0);
}

/** Tokens for text that is in no file, placed at `span`. */
export function scanAt(text: string, span: Span): Lexeme[] {
  return scanLines({ path: span.source.path, text })
    .flat()
    .map((lexeme) => ({ ...lexeme, span, gap: lexeme.gap === 'none' ? 'none' : 'space' }));
}

export function spell(lexemes: readonly Lexeme[]): string {
  return lexemes.map(({ text, gap }, i) => (i > 0 && gap !== 'none' ? ` ${text}` : text)).join('');
}

export const spanOver = (lexemes: readonly Lexeme[]): Span =>
  joinSpans(lexemes[0].span, lexemes.at(-1)!.span);

/** The same tokens, set off from what precedes them as `like` is. */
export function spacedLike(like: Lexeme, lexemes: readonly Lexeme[]): Lexeme[] {
  return lexemes.map((lexeme, i) => ({
    ...lexeme,
    gap: i === 0 ? like.gap : lexeme.gap === 'none' ? 'none' : 'space',
  }));
}

/** Takes `(a, b)` off the end of a reversed list of tokens. `()` holds no argument. */
export function takeArguments(pending: Lexeme[], callee: Lexeme): { args: Lexeme[][]; close: Lexeme } {
  const args: Lexeme[][] = [[]];
  pending.pop();
  for (let depth = 0; ;) {
    const next = pending.pop();
    if (!next) refuse('P004', `the arguments of \`${callee.text}\` are never closed`, callee.span);
    if (next.text === ')' && depth === 0)
      return { args: args.length + args[0].length > 1 ? args : [], close: next };
    if (next.text === '(') depth++;
    if (next.text === ')') depth--;
    if (next.text === ',' && depth === 0) args.push([]);
    else args.at(-1)!.push(next);
  }
}

const MAX_EXPANDED_TOKENS = 500_000;

/** Stops expansions that grow exponentially. */
export class ExpansionBudget {
  private left = MAX_EXPANDED_TOKENS;

  spend(tokens: number, span: Span): void {
    this.left -= tokens + 1;
    if (this.left < 0) refuse('P005', `the text expands to more than ${MAX_EXPANDED_TOKENS} tokens`, span);
  }
}
