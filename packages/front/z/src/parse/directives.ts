// What changes the notation: fuzz's `%%` directives, and ISO Z's markup directives and operator templates.
import { refuse, textOf, warning, type Diagnostic, type Span } from '@viab/ir';
import { ZLexer } from '../generated/ZLexer.js';
import type { Directive } from './latex.js';
import { isOperand, type Notation, type Template } from './notation.js';
import { wordsOf, type Word } from './words.js';

const FIXITIES: ReadonlyMap<string, readonly [Template['role'], string]> = new Map([
  ['inop', ['function', '_ # _']],
  ['postop', ['function', '_ #']],
  ['inrel', ['relation', '_ # _']],
  ['prerel', ['relation', '# _']],
  ['ingen', ['generic', '_ # _']],
  ['pregen', ['generic', '# _']],
]);

/** They only shape fuzz's messages. */
const WITHOUT_EFFECT = new Set(['type', 'tame', 'pname', 'debug', 'line']);

const ROLES: ReadonlyMap<string, Template['role']> = new Map([
  ['\\function', 'function'],
  ['\\generic', 'generic'],
  ['\\relation', 'relation'],
]);

/** Returns a warning if the line is no directive after all. */
export function obey({ keyword, span, body }: Directive, notation: Notation): Diagnostic[] {
  const fixity = FIXITIES.get(keyword);
  if (fixity) declareOperators(fixity, wordsOf(body, notation), span, notation);
  else if (keyword === 'ignore') for (const { text } of wordsOf(body, notation)) notation.rewrite(text, '');
  else if (/^Z(in|pre|post)?(word|char)$/.test(keyword))
    defineMacro(keyword.endsWith('word'), body, notation);
  else if (!WITHOUT_EFFECT.has(keyword))
    return [warning('Z005', `\`%%${keyword}\` is not a directive, and is taken as a comment`, span)];
  return [];
}

function declareOperators(
  [role, shape]: readonly [Template['role'], string],
  words: Word[],
  span: Span,
  notation: Notation,
): void {
  let precedence = 5;
  if (role === 'function' && shape === '_ # _') {
    const priority = words.pop();
    if (!priority || !/^[1-6]$/.test(priority.text))
      refuse('Z012', '`%%inop` must end with a priority from 1 to 6', priority?.span ?? span);
    precedence = 10 * Number(priority.text);
  }
  words.forEach(({ type, text, span }, i) => {
    if (type === ZLexer.STROKE) return;
    if (type !== ZLexer.WORD || notation.templateOf([text])?.role === 'core')
      refuse('Z012', `\`${text}\` cannot be made an operator`, span);
    const word = words[i + 1]?.type === ZLexer.STROKE ? text + words[i + 1].text : text;
    const parts = shape.split(' ').map((part) => (part === '#' ? word : part));
    notation.declare({ parts, role, precedence, rightAssociative: role === 'generic' });
  });
}

function defineMacro(isWord: boolean, body: Span, notation: Notation): void {
  const [, macro, meaning] = /^\s*(\\[A-Za-z]+)\s+(\S+)\s*$/.exec(textOf(body)) ?? [];
  if (!macro) return;
  // The toolkit's own macros, such as `\dom` for `dom`, keep the spelling that the toolkit has.
  if (isWord && /^(\\?[A-Za-z][A-Za-z0-9]*|\\\\|\{\})$/.test(meaning) && macro !== `\\${meaning}`)
    notation.rewrite(macro, meaning === '{}' ? '' : notation.spell(meaning));
  else if (notation.spell(macro) !== meaning) notation.keep(macro);
}

/** Declares the paragraphs like `\function 30 \leftassoc (\_ \op \_)` among the words, and returns the rest. */
export function takeTemplates(words: readonly Word[], notation: Notation): Word[] {
  const rest: Word[] = [];
  for (let at = 0; at < words.length; at++) {
    const role = ROLES.get(words[at].text);
    const open = words[at + 1]?.type === ZLexer.NUMBER ? at + 3 : at + 1;
    if (!role || words[open]?.type !== ZLexer.LPAREN) {
      rest.push(words[at]);
      continue;
    }
    const close = words.findIndex((word, i) => i > open && word.type === ZLexer.RPAREN);
    const parts = words
      .slice(open + 1, Math.max(close, open))
      .map(({ type, text }) => (type === ZLexer.ARGUMENT ? '_' : text === '\\listarg' ? ',,' : text))
      .reduce<string[]>(
        (all, part) => (/^[₀-₉]$/.test(part) ? [...all.slice(0, -1), all.at(-1) + part] : [...all, part]),
        [],
      );
    const alternates = parts.every((part, i) => i === 0 || isOperand(part) !== isOperand(parts[i - 1]));
    if (parts.length < 2 || !alternates || parts[0] === ',,' || parts.at(-1) === ',,')
      refuse(
        'Z012',
        'a template must have words and operands by turns',
        words[at].span,
        'as in (\\_ \\op \\_)',
      );
    const ranked = open === at + 3;
    if (!ranked && role !== 'relation' && parts[0] === '_' && parts.at(-1) === '_')
      refuse(
        'Z012',
        'an infix template needs a precedence',
        words[at].span,
        'as in \\function 30 \\leftassoc',
      );
    notation.declare({
      parts,
      role,
      precedence: ranked ? Number(words[at + 1].text) : 0,
      rightAssociative: ranked && words[at + 2].text === '\\rightassoc',
    });
    at = close;
  }
  return rest;
}
