// Gives each word its part in the grammar, and keeps only the line breaks that separate something.
import { joinSpans, refuse } from '@viab/ir';
import { ZLexer } from '../generated/ZLexer.js';
import { nameOf, type Notation } from './notation.js';
import type { Word } from './words.js';

export interface Lexeme extends Word {
  /** Of an operator word. */
  readonly strokes?: string;
  /** For `\inrel{R}`, which has the text `\inrel`. */
  readonly relation?: Word;
}

const {
  ARGUMENT,
  BINDER,
  CLOSE,
  COMMA,
  DOT,
  INFIX,
  LGROUP,
  LPAREN,
  MIDDLE,
  NAME,
  NEWLINE,
  RGROUP,
  STROKE,
  WORD,
} = ZLexer;

const BINDERS = new Set(['\\forall', '\\exists', '\\exists₁', '\\lambda', '\\mu', '\\LET']);

/** Letters that begin the name of a schema, as in `\Delta S`. */
const GREEK = { spivey: /^\\(Delta|Xi)$/, iso: /^\\(Delta|Xi|Phi|Psi|Omega|Gamma|Lambda|Theta)$/ };

const SINGLE = { prefix: ZLexer.PREFIX, infix: INFIX, postfix: ZLexer.POSTFIX, nofix: NAME };
const OPENING = {
  prefix: ZLexer.PREFIX_OPEN,
  infix: ZLexer.INFIX_OPEN,
  postfix: ZLexer.POSTFIX_OPEN,
  nofix: ZLexer.NOFIX_OPEN,
};

const ENDS = new Set([
  NAME,
  ZLexer.NUMBER,
  STROKE,
  ZLexer.POSTFIX,
  CLOSE,
  ZLexer.RPAREN,
  ZLexer.RSET,
  ZLexer.RSQUARE,
  ZLexer.RBLOT,
  ZLexer.RDATA,
]);
const STARTS = new Set([
  NAME,
  ZLexer.NUMBER,
  BINDER,
  ZLexer.PREFIX,
  ZLexer.PREFIX_OPEN,
  ZLexer.NOFIX_OPEN,
  ZLexer.THETA,
  LPAREN,
  ZLexer.LSET,
  ZLexer.LSQUARE,
  ZLexer.LBLOT,
  ZLexer.VDASH,
]);

/** The first `kept` braces are those of a schema box's heading. */
export function lexemesOf(words: readonly Word[], notation: Notation, kept: number): Lexeme[] {
  const named = joinOperatorNames(joinNames(resolveGroups(words, notation, kept), notation), notation);
  const lexemes: Lexeme[] = [];
  const endsOperand = (): boolean => {
    const last = lexemes.at(-1);
    const awaits = last?.type === CLOSE && /^(pre|in)fix$/.test(notation.partOf(last.text)!.position);
    return last !== undefined && ENDS.has(last.type) && !awaits;
  };
  let lineBreak: Lexeme | undefined;
  named.forEach((word, i) => {
    if (word.type === NEWLINE) lineBreak = word;
    if (word.type === NEWLINE || isPunctuation(named, i)) return;
    const type =
      word.type === WORD ? typeOf(word, lexemes.at(-1), named[i + 1], endsOperand(), notation) : word.type;
    if (lineBreak && endsOperand() && STARTS.has(type)) lexemes.push(lineBreak);
    lineBreak = undefined;
    lexemes.push({ ...word, type, text: type === NAME ? word.text + (word.strokes ?? '') : word.text });
  });
  return lexemes;
}

/** A full stop or comma that belongs to the sentence around the formula. */
function isPunctuation(words: readonly Lexeme[], at: number): boolean {
  if (words[at].type !== DOT && words[at].type !== COMMA) return false;
  const next = words[at + 1];
  if (next?.type !== NEWLINE) return !next;
  return (
    next.span.source.text.startsWith('\\also', next.span.start) ||
    words.slice(at + 1).every(({ type }) => type === NEWLINE)
  );
}

function typeOf(
  word: Lexeme,
  before: Lexeme | undefined,
  after: Lexeme | undefined,
  afterOperand: boolean,
  notation: Notation,
): number {
  if (BINDERS.has(word.text)) return word.text === '\\mu' && before?.type === LPAREN ? ZLexer.MU : BINDER;
  if (word.relation) return INFIX;
  if (word.text === '-' && !afterOperand)
    return after && [ZLexer.RPAREN, ZLexer.COLON, COMMA].includes(after.type) ? NAME : ZLexer.PREFIX;
  const part = notation.partOf(word.text);
  if (!part) return NAME;
  return { only: SINGLE[part.position], first: OPENING[part.position], middle: MIDDLE, last: CLOSE }[
    part.place
  ];
}

/** Reads LaTeX's braces: around an exponent and the name in `\inrel`, and in ISO Z as mere grouping. */
function resolveGroups(words: readonly Word[], notation: Notation, kept: number): Lexeme[] {
  const result: Lexeme[] = [];
  const closers: (Word['text'] | undefined)[] = [];
  for (let at = 0; at < words.length; at++) {
    const [word, next] = [words[at], words[at + 1]];
    const grouped = next?.type === LGROUP;
    if (word.text === '^' && next) {
      const exponent = grouped ? (words[at + 3]?.type === RGROUP ? words[at + 2] : undefined) : next;
      if (exponent && ['+', '*'].includes(exponent.text)) {
        result.push({ ...word, text: exponent.text === '+' ? '\\plus' : '\\star' });
        at += grouped ? 3 : 1;
        continue;
      }
      result.push({ ...word, text: '\\bsup' });
      if (grouped) closers.push('\\esup');
      else result.push(next, { ...next, type: WORD, text: '\\esup' });
      at++;
    } else if (word.text === '\\inrel' && grouped) {
      const close = words.findIndex(({ type }, i) => i > at && type === RGROUP);
      const [relation, ...more] = joinNames(words.slice(at + 2, Math.max(close, at)), notation);
      if (!relation || more.length > 0) refuse('Z011', '`\\inrel` needs one name in braces', word.span);
      result.push({ ...word, relation: { ...relation, text: relation.text + (relation.strokes ?? '') } });
      at = close;
    } else if (word.type !== LGROUP && word.type !== RGROUP) {
      result.push(word);
    } else if (word.type === RGROUP && closers.length > 0) {
      const text = closers.pop();
      if (text) result.push({ ...word, type: WORD, text });
    } else if (kept-- > 0) {
      result.push(word);
    } else if (word.type === LGROUP && notation.dialect === 'iso') {
      closers.push(undefined);
    } else {
      strayBrace(word, words[at - 1], notation);
    }
  }
  return result;
}

function strayBrace(brace: Word, before: Word | undefined, notation: Notation): never {
  if (
    brace.type === LGROUP &&
    before?.type === WORD &&
    before.text.startsWith('\\') &&
    !notation.partOf(before.text)
  )
    refuse(
      'Z013',
      `unknown macro \`${before.text}\``,
      before.span,
      'a macro with an argument cannot stand in a formula',
    );
  return refuse('Z011', `unexpected \`${brace.text}\``, brace.span, 'a set is written with \\{ and \\}');
}

/** Joins a word to its strokes, `\Delta` and `\Xi` to their schema, and `\vdash` to its `?`. */
function joinNames(words: readonly Lexeme[], notation: Notation): Lexeme[] {
  const result: Lexeme[] = [];
  for (const word of words) {
    const last = result.at(-1);
    const extend = (change: Partial<Lexeme>): void => {
      result[result.length - 1] = { ...last!, ...change, span: joinSpans(last!.span, word.span) };
    };
    if (word.type === STROKE && last?.type === WORD) {
      const whole = last.text + word.text;
      const isOwnWord = !last.strokes && (BINDERS.has(whole) || notation.partOf(whole));
      extend(isOwnWord ? { text: whole } : { strokes: (last.strokes ?? '') + word.text });
    } else if (
      word.type === WORD &&
      /^[A-Za-z\\]/.test(word.text) &&
      !notation.partOf(word.text) &&
      GREEK[notation.dialect].test(last?.text ?? '')
    ) {
      extend({ text: `${last!.text} ${word.text}` });
    } else if (word.text !== '?' || last?.type !== ZLexer.VDASH) {
      result.push(word);
    }
  }
  return result;
}

/** Makes one name of each run like `\_ \cup \_`. */
function joinOperatorNames(words: readonly Lexeme[], notation: Notation): Lexeme[] {
  const isSlot = (word: Lexeme): boolean => word.type === ARGUMENT || word.text === '\\listarg';
  const isPart = (word: Lexeme): boolean => word.type === WORD && notation.partOf(word.text) !== undefined;
  const result: Lexeme[] = [];
  for (let at = 0; at < words.length;) {
    let end = at;
    while (end < words.length && ((end - at) % 2 === Number(isSlot(words[at])) ? isPart : isSlot)(words[end]))
      end++;
    const templateOf = (run: readonly Lexeme[]): string | undefined => {
      const template = notation.templateOf(run.filter(isPart).map(({ text }) => text));
      const fits = template?.parts.length === run.length && isSlot(run[0]) === (template.parts[0] === '_');
      return fits ? nameOf(template) : undefined;
    };
    while (end > at + 1 && !templateOf(words.slice(at, end))) end--;
    const run = words.slice(at, Math.max(end, at + 1));
    at += run.length;
    if (run.length > 1) {
      const text = templateOf(run) + (run.findLast(isPart)!.strokes ?? '');
      result.push({ type: NAME, text, span: joinSpans(run[0].span, run[run.length - 1].span) });
    } else if (run[0].type === ARGUMENT) {
      refuse(
        'Z012',
        'the word beside this `\\_` is not declared as an operator of that form',
        run[0].span,
        'declare it first, with a directive such as %%inop or %%inrel, or with an ISO template',
      );
    } else result.push(run[0]);
  }
  return result;
}
