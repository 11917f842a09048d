import type { Token } from 'antlr4ng';
import { BLexer } from '../generated/BLexer.js';

/** The likely cause of a syntax error at this token. */
export function syntaxHelp(token: Token, tokens: readonly Token[]): string | undefined {
  const index = tokens.indexOf(token);
  const before = index > 0 ? tokens[index - 1] : undefined;
  if (token.text === 'RULES_MACHINE') return "ProB's rules machines are not supported";
  if (token.type === BLexer.EOF && [BLexer.MACHINE, BLexer.REFINEMENT].includes(tokens[0]?.type))
    return 'is an END missing?';
  if (token.text === 'and') return 'conjunction is written `&`';
  if (token.text === '!' && tokens[index + 1]?.text === '=') return 'inequality is written `/=`';
  if (token.type === BLexer.DEFINED_AS) return 'equality is written `=`';
  if (token.type === BLexer.ASSIGN)
    return 'a substitution cannot stand here; is a THEN, BEGIN, `||` or `;` missing?';
  if (token.type === BLexer.EQUAL && before?.type === BLexer.NAME) return 'assignment is written `:=`';
  if (token.type === BLexer.NAME && before?.type === BLexer.END) return 'is a `;` or `||` missing before it?';
  return undefined;
}
