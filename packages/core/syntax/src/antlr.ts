import { Refusal, error, refuse, type Diagnostic, type Source, type Span } from '@viab/ir';
import {
  BailErrorStrategy,
  BaseErrorListener,
  CharStream,
  CommonTokenStream,
  ListTokenSource,
  ParseCancellationException,
  PredictionMode,
  Token,
  type Lexer,
  type Parser,
  type ParserRuleContext,
  type TokenStream,
} from 'antlr4ng';

const MAX_ERRORS = 10;
const MAX_EXPECTED_SHOWN = 6;

/** The tokens of the default channel, without the end of file. `start` and `stop` are UTF-16 offsets. */
export function tokenize(source: Source, Scanner: new (input: CharStream) => Lexer, code: string): Token[] {
  // ANTLR counts code points.
  const astral = Array.from(source.text.matchAll(/[\u{10000}-\u{10ffff}]/gu), (match, i) => match.index - i);
  let passed = 0;
  const offset = (codePoints: number): number => {
    while (passed > 0 && astral[passed - 1] >= codePoints) passed--;
    while (passed < astral.length && astral[passed] < codePoints) passed++;
    return codePoints + passed;
  };

  const lexer = new Scanner(CharStream.fromString(source.text));
  const errors: Diagnostic[] = [];
  lexer.removeErrorListeners();
  lexer.addErrorListener(
    onError(() => {
      const start = offset(lexer.tokenStartCharIndex);
      const found = String.fromCodePoint(source.text.codePointAt(start) ?? 0);
      errors.push(
        error(code, `unexpected character ${JSON.stringify(found)}`, {
          source,
          start,
          end: start + found.length,
        }),
      );
      if (errors.length === MAX_ERRORS) throw new Refusal(errors);
    }),
  );
  const tokens = lexer.getAllTokens().filter((token) => token.channel === Token.DEFAULT_CHANNEL);
  if (errors.length > 0) throw new Refusal(errors);
  for (const token of tokens) {
    [token.start, token.stop] = [offset(token.start), offset(token.stop + 1) - 1];
    token.text = source.text.slice(token.start, token.stop + 1);
  }
  return tokens;
}

export function tokenSpan(source: Source, first: Token, last: Token = first): Span {
  if (first.type === Token.EOF)
    return { source, start: source.text.trimEnd().length, end: source.text.length };
  return { source, start: first.start, end: Math.max(first.stop, last.stop) + 1 };
}

export function ruleSpan(source: Source, rule: ParserRuleContext): Span {
  return tokenSpan(source, rule.start!, rule.stop ?? rule.start!);
}

export interface Grammar<P extends Parser, T> {
  readonly Parser: new (input: TokenStream) => P;
  readonly rule: (parser: P) => T;
  /** Of its syntax errors. */
  readonly code: string;
  readonly spanOf: (token: Token) => Span;
  /** The likely fix for an error at this token. */
  readonly help?: (token: Token, parser: P) => string | undefined;
}

/** Parses with fast SLL prediction, and again with full LL only where that fails. */
export function parseTokens<P extends Parser, T>(tokens: readonly Token[], grammar: Grammar<P, T>): T {
  const run = (prepare: (parser: P) => void): T => {
    const parser = new grammar.Parser(new CommonTokenStream(new ListTokenSource([...tokens])));
    parser.removeErrorListeners();
    prepare(parser);
    try {
      return grammar.rule(parser);
    } catch (cause) {
      if (!(cause instanceof RangeError)) throw cause;
      return refuse('V002', 'the text is nested too deeply', grammar.spanOf(parser.getCurrentToken()));
    }
  };

  try {
    return run((parser) => {
      parser.errorHandler = new BailErrorStrategy();
      parser.interpreter.predictionMode = PredictionMode.SLL;
    });
  } catch (cause) {
    if (!(cause instanceof ParseCancellationException)) throw cause;
  }

  const errors: Diagnostic[] = [];
  const tree = run((parser) =>
    parser.addErrorListener(
      onError((token) => {
        errors.push(
          error(grammar.code, describe(parser, token), grammar.spanOf(token), grammar.help?.(token, parser)),
        );
        if (errors.length === MAX_ERRORS) throw new Refusal(errors);
      }),
    ),
  );
  if (errors.length > 0) throw new Refusal(errors);
  return tree;
}

function describe(parser: Parser, token: Token): string {
  const found = token.type === Token.EOF ? 'end of the text' : `\`${token.text}\``;
  const expected = token === parser.getCurrentToken() ? parser.getExpectedTokens().toArray() : [];
  if (expected.length === 0 || expected.length > MAX_EXPECTED_SHOWN) return `unexpected ${found}`;
  const names = expected.map((type) => {
    if (type === Token.EOF) return 'the end of the text';
    const literal = parser.vocabulary.getLiteralName(type);
    return literal ? `\`${literal.slice(1, -1)}\`` : parser.vocabulary.getDisplayName(type);
  });
  return `unexpected ${found}; expected ${names.join(' or ')}`;
}

function onError(report: (token: Token) => void): BaseErrorListener {
  const listener = new BaseErrorListener();
  listener.syntaxError = (_recognizer, token) => report(token!);
  return listener;
}
