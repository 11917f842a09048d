import { joinSpans, refuse, type Diagnostic, type ReadOptions, type Source, type Span } from '@viab/ir';
import { parseTokens } from '@viab/syntax';
import { CommonToken, ParserRuleContext, type TerminalNode, type Token } from 'antlr4ng';
import { PromelaParser, type ProgramContext } from '../generated/PromelaParser.js';
import { expandInlines } from './inlines.js';
import { ExpansionBudget, spell, type Lexeme } from './lexemes.js';
import { Preprocessor } from './preprocess.js';
import { classify, implySemicolons } from './words.js';

const LTL_OPTION = '--ltl';

export type SyntaxNode = ParserRuleContext | TerminalNode | Token;

/** A parse tree, and the way from its nodes back to the text. */
export class Syntax {
  readonly tree: ProgramContext;

  constructor(
    readonly source: Source,
    private readonly lexemes: readonly Lexeme[],
    readonly warnings: readonly Diagnostic[],
  ) {
    // A token's `start` is its place among the lexemes.
    const tokens = lexemes.map(({ type, text }, i) => {
      const token = CommonToken.fromType(type, text);
      token.start = token.stop = i;
      return token;
    });
    this.tree = parseTokens(tokens, {
      Parser: PromelaParser,
      rule: (parser) => parser.program(),
      code: 'P009',
      spanOf: (token) => this.span(token),
      help: (token) => this.helpAt(token),
    });
  }

  first(node: SyntaxNode): Lexeme {
    return this.lexemes[Math.min(bounds(node)[0], this.lexemes.length - 1)];
  }

  span(node: SyntaxNode): Span {
    const { span } = this.first(node);
    const joined = joinSpans(span, (this.lexemes[bounds(node)[1]] ?? this.first(node)).span);
    return joined.start < span.start ? span : joined;
  }

  /** With macros expanded. */
  text(node: SyntaxNode): string {
    const [first, last] = bounds(node);
    return spell(this.lexemes.slice(first, last + 1));
  }

  isFromOptions(node: SyntaxNode): boolean {
    return this.first(node).span.source.path === LTL_OPTION;
  }

  mentions(words: ReadonlySet<string>): boolean {
    return this.lexemes.some(({ text }) => words.has(text));
  }

  private helpAt(token: Token): string | undefined {
    const before = this.lexemes[token.start - 1];
    if (token.text !== '(' || before?.type !== PromelaParser.NAME) return undefined;
    return before.macros?.includes(before.text)
      ? `the macro \`${before.text}\` is recursive, and is not expanded inside itself`
      : `no inline or macro \`${before.text}\` is defined before this place`;
  }
}

function bounds(node: SyntaxNode): [number, number] {
  if (node instanceof ParserRuleContext) return [node.start!.start, node.stop!.start];
  const { start } = 'symbol' in node ? node.symbol : node;
  return [start, start];
}

export function parse(source: Source, { defines = {}, searchPath = [], ltl = [] }: ReadOptions): Syntax {
  const definitions = Object.entries(defines).map(([name, value]) => ({
    path: `-D ${name}`,
    text: `#define ${name} ${value}`,
  }));
  const formulas = ltl.map((formula) => ({ path: LTL_OPTION, text: `ltl { ${formula} }` }));
  const budget = new ExpansionBudget();
  const preprocessor = new Preprocessor(searchPath, budget);
  const expanded = expandInlines(preprocessor.run([...definitions, source, ...formulas]), budget);
  if (expanded.length === 0) refuse('P012', 'the model has no process', { source, start: 0, end: 0 });
  return new Syntax(source, implySemicolons(classify(expanded)), preprocessor.warnings);
}
