// Settles the role of the tokens that depend on their neighbours, which keeps the grammar close to LL(1).
import type { Source } from '@viab/ir';
import { tokenize } from '@viab/syntax';
import type { Token } from 'antlr4ng';
import { AlloyLexer as T } from '../generated/AlloyLexer.js';

const MULTIPLICITIES = [T.ONE, T.LONE, T.SOME, T.SET];
const QUANTIFIERS = [T.ALL, T.NO, T.SOME, T.LONE, T.ONE, T.SUM];
const NEW_IN_ALLOY_6 = [T.TEMPORAL_PREFIX, T.TEMPORAL_INFIX, T.VAR, T.STEPS];
const WORD = /^[\w'‘’]/;

function absorb(first: Token, last: Token, type: number, text: string): void {
  Object.assign(first, { type, text, stop: last.stop });
}

/** Before Alloy 6, a prime was part of a name and the temporal keywords were names. */
function asAlloy5(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  for (const token of tokens) {
    const last = result.at(-1);
    if (last?.type === T.NAME && last.stop + 1 === token.start && WORD.test(token.text!)) {
      absorb(last, token, T.NAME, last.text! + token.text);
      continue;
    }
    if (NEW_IN_ALLOY_6.includes(token.type)) token.type = T.NAME;
    result.push(token);
  }
  return result;
}

/** `not in` and `one -> lone` each become one operator. */
function joinOperators(tokens: readonly Token[]): Token[] {
  const result: Token[] = [];
  for (const token of tokens) {
    const last = result.at(-1);
    if (last?.type === T.NOT && [T.IN, T.EQUALS, T.COMPARISON].includes(token.type))
      absorb(last, token, T.COMPARISON, `!${token.text}`);
    else if (last && MULTIPLICITIES.includes(last.type) && token.type === T.ARROW)
      absorb(last, token, T.ARROW, `${last.text}->`);
    else if (last?.text!.endsWith('->') && last.type === T.ARROW && MULTIPLICITIES.includes(token.type))
      absorb(last, token, T.ARROW, last.text! + token.text);
    else result.push(token);
  }
  return result;
}

function startsDeclaration(tokens: readonly Token[], from: number): boolean {
  let at = tokens[from]?.type === T.DISJ ? from + 1 : from;
  while (tokens[at]?.type === T.NAME && tokens[at + 1]?.type === T.COMMA) at += 2;
  return tokens[at]?.type === T.NAME && tokens[at + 1]?.type === T.COLON;
}

export function tokensOf(source: Source, isAlloy5: boolean): Token[] {
  const raw = tokenize(source, T, 'A001');
  const tokens = joinOperators(isAlloy5 ? asAlloy5(raw) : raw);
  let awaitsFields = false;
  tokens.forEach((token, i) => {
    const [before, after] = [tokens[i - 1]?.type, tokens[i + 1]?.type];
    const { type } = token;
    if (
      QUANTIFIERS.includes(type) &&
      before !== T.COLON &&
      before !== T.DISJ &&
      startsDeclaration(tokens, i + 1)
    )
      token.type = T.QUANTIFIER;
    else if ([T.INT, T.SUM, T.DISJ].includes(type) && (after === T.LBRACKET || before === T.DOT))
      token.type = T.NAME;
    else if (type === T.NAME && after === T.COLON && [T.RUN, T.CHECK].includes(tokens[i + 2]?.type))
      token.type = T.LABEL;
    else if (type === T.LBRACE && !awaitsFields && startsDeclaration(tokens, i + 1))
      token.type = T.COMPREHENSION;
    awaitsFields = type === T.SIG || (awaitsFields && type !== T.LBRACE);
  });
  return tokens;
}
