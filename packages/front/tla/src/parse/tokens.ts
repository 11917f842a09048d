import { refuse, type Source } from '@viab/ir';
import { tokenSpan, tokenize } from '@viab/syntax';
import { CommonToken, type CharStream, type Token } from 'antlr4ng';
import { TlaLexer } from '../generated/TlaLexer.js';

export { TlaLexer as T };

export const OPENERS: ReadonlySet<number> = new Set([
  TlaLexer.OPEN_PAREN,
  TlaLexer.OPEN_BRACKET,
  TlaLexer.OPEN_BRACE,
  TlaLexer.OPEN_TUPLE,
]);

export const CLOSERS: ReadonlySet<number> = new Set([
  TlaLexer.CLOSE_PAREN,
  TlaLexer.CLOSE_BRACKET,
  TlaLexer.CLOSE_BRACKET_SUB,
  TlaLexer.CLOSE_BRACE,
  TlaLexer.CLOSE_TUPLE,
  TlaLexer.CLOSE_TUPLE_SUB,
]);

export const INFIXES: ReadonlySet<number> = new Set([
  TlaLexer.INFIX,
  TlaLexer.JUNCTION,
  TlaLexer.MEMBER,
  TlaLexer.EQUAL,
  TlaLexer.MINUS,
]);

/** A token of another type at the same place, or on a part of its text. */
export function retype(token: Token, type: number, from = 0, to = token.text!.length): Token {
  const copy = CommonToken.fromToken(token);
  copy.type = type;
  copy.text = token.text!.slice(from, to);
  [copy.start, copy.stop] = [token.start + from, token.start + to - 1];
  return copy;
}

/** In a module file, the text before and after the modules is prose. */
export function scan(source: Source, within: 'prose' | 'formula'): Token[] {
  let unclosedComment: number | undefined;
  class Scanner extends TlaLexer {
    constructor(input: CharStream) {
      super(input);
      if (within === 'prose') this.mode = TlaLexer.PROSE;
    }

    override getAllTokens(): Token[] {
      const all = super.getAllTokens();
      if (this.mode === TlaLexer.COMMENT) unclosedComment = all[all.length - 1].start;
      return all;
    }
  }
  const tokens = tokenize(source, Scanner, 'T001');
  if (unclosedComment === undefined) return tokens;
  const start = [...source.text].slice(0, unclosedComment).join('').length;
  return refuse(
    'T001',
    'this comment is never closed',
    { source, start, end: start + 2 },
    'end it with `*)`',
  );
}

const ESCAPES = new Map(Object.entries({ n: '\n', t: '\t', r: '\r', f: '\f', '"': '"', '\\': '\\' }));

export function stringValue(source: Source, token: Token): string {
  return token
    .text!.slice(1, -1)
    .replace(
      /\\(.)/g,
      (escape, letter: string) =>
        ESCAPES.get(letter) ??
        refuse(
          'T001',
          `\`${escape}\` is not an escape`,
          tokenSpan(source, token),
          'write a backslash as `\\\\`',
        ),
    );
}

/** Nothing for a decimal fraction. */
export function integerValue(text: string): bigint | undefined {
  if (text.includes('.')) return undefined;
  return BigInt(text.toLowerCase().replace('\\h', '0x').replace('\\', '0'));
}
