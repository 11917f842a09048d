import { Refusal, refuse, type Source, type Span } from '@viab/ir';
import { parseTokens, tokenSpan, tokenize } from '@viab/syntax';
import type { ParserRuleContext, Token } from 'antlr4ng';
import { BLexer } from '../generated/BLexer.js';
import { BParser } from '../generated/BParser.js';
import { escaped, unescape } from './spellings.js';
import { syntaxHelp } from './syntax-help.js';

/** These pragmas speak of the token before them, and all others of the token after. */
const TRAILING_PRAGMAS = new Set(['type', 'file']);

interface Pragma {
  readonly word: string;
  /** What follows the word, without quotes. */
  readonly value: string;
  readonly span: Span;
}

/** The tokens of some B text, with its pragmas set aside. */
export class Tokens {
  readonly all: Token[] = [];
  private readonly pragmas = new Map<Token, Pragma[]>();

  /** Of a file, or of a part of it; `escapes` says that the part is the inside of a string. */
  constructor(
    readonly whole: Span,
    private readonly code = 'B002',
    escapes = false,
  ) {
    let waiting: Pragma[] = [];
    for (const token of scan(whole, escapes)) {
      if (token.type === BLexer.OPEN_COMMENT)
        refuse('B001', 'this comment is never closed', this.span(token));
      if (token.type === BLexer.OPEN_STRING) {
        refuse(
          'B001',
          'this string is not closed on its line',
          this.span(token),
          "write '''…''' for several lines",
        );
      }
      if (token.type === BLexer.PRAGMA) {
        const pragma = readPragma(this.span(token));
        const before = this.all.at(-1);
        if (before && TRAILING_PRAGMAS.has(pragma.word)) this.attach(before, [pragma]);
        else waiting.push(pragma);
        continue;
      }
      this.all.push(token);
      if (waiting.length > 0) this.attach(token, waiting);
      waiting = [];
    }
  }

  span(first: Token, last = first): Span {
    return tokenSpan(this.whole.source, first, last);
  }

  spanOf(rule: ParserRuleContext): Span {
    return this.span(rule.start!, rule.stop ?? rule.start!);
  }

  pragmasOf(token: Token, word: string): Pragma[] {
    return this.pragmas.get(token)?.filter((pragma) => pragma.word === word) ?? [];
  }

  parse<T>(rule: (parser: BParser) => T, tokens: readonly Token[] = this.all): T {
    const end = tokens.length > 0 ? tokens[tokens.length - 1].stop + 1 : this.whole.start;
    return parseTokens(tokens, {
      Parser: BParser,
      rule,
      code: this.code,
      spanOf: (token) => (token.type === BLexer.EOF ? { ...this.whole, start: end, end } : this.span(token)),
      help: (token) => syntaxHelp(token, tokens),
    });
  }

  private attach(token: Token, pragmas: Pragma[]): void {
    this.pragmas.set(token, [...(this.pragmas.get(token) ?? []), ...pragmas]);
  }
}

export const wholeOf = (source: Source): Span => ({ source, start: 0, end: source.text.length });

function readPragma({ source, start, end }: Span): Pragma {
  const [head, word] = /^\/\*@\s*([\w-]*)/.exec(source.text.slice(start, end))!;
  const span = { source, start: start + head.length, end: end - '*/'.length };
  const value = source.text.slice(span.start, span.end).trim();
  return { word, value: /^".*"$/s.test(value) ? unescape(value.slice(1, -1)) : value, span };
}

/** Tokens of a part of a source, placed where they lie in the whole. */
function scan({ source, start, end }: Span, escapes: boolean): Token[] {
  if (!escapes && start === 0 && end === source.text.length) return tokenize(source, BLexer, 'B001');
  let text = '';
  const offsets: number[] = [];
  for (let at = start; at < end; at++) {
    offsets.push(at);
    const meant =
      escapes && source.text[at] === '\\' && at + 1 < end ? escaped(source.text[at + 1]) : undefined;
    text += meant ?? source.text[at];
    if (meant) at++;
  }
  offsets.push(end);
  try {
    const tokens = tokenize({ path: source.path, text }, BLexer, 'B001');
    for (const token of tokens)
      [token.start, token.stop] = [offsets[token.start], offsets[token.stop + 1] - 1];
    return tokens;
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    throw new Refusal(
      cause.diagnostics.map(({ span, ...rest }) => ({
        ...rest,
        span: { source, start: offsets[span!.start], end: offsets[span!.end] },
      })),
    );
  }
}
