// From the text of a box to its words, with layout gone and macros in their usual spelling.
import { refuse, type Span } from '@viab/ir';
import { tokenize } from '@viab/syntax';
import { ZLexer } from '../generated/ZLexer.js';
import { withoutComments } from './latex.js';
import { strokeOf } from './names.js';
import type { Notation } from './notation.js';

export interface Word {
  /** A token type of the grammar. */
  readonly type: number;
  readonly text: string;
  readonly span: Span;
}

const KEYWORDS: ReadonlyMap<string, number> = new Map(
  ZLexer.literalNames.flatMap((literal: string | null, type: number) =>
    literal ? [[literal.slice(1, -1), type] as const] : [],
  ),
);

const STRAY_HELP: ReadonlyMap<string, string> = new Map([
  ['_', 'inside a name, write \\_'],
  ['#', 'the size of a set is \\#'],
  ['$', 'a Z environment is already in mathematics mode'],
]);

export function wordsOf(body: Span, notation: Notation): Word[] {
  const text = withoutComments(body, notation.dialect === 'spivey');
  const words = tokenize({ path: body.source.path, text }, ZLexer, 'Z010').flatMap((token): Word[] => {
    const span = { ...body, start: body.start + token.start, end: body.start + token.stop + 1 };
    const written = token.text!;
    switch (token.type) {
      case ZLexer.STRAY:
        return refuse('Z010', `\`${written}\` cannot stand in a formula`, span, STRAY_HELP.get(written));
      case ZLexer.STROKE:
        return [{ type: token.type, text: strokeOf(written), span }];
      case ZLexer.SYMBOL:
        return symbols(written, span, notation);
      case ZLexer.NUMBER:
        return [{ type: token.type, text: written, span }];
      default:
        if (notation.dialect === 'spivey' && /(?<!\\)_/.test(written))
          refuse(
            'Z010',
            `the \`_\` in \`${written}\` makes a subscript, which must be one digit`,
            span,
            STRAY_HELP.get('_'),
          );
        return spelled(written.replace(/(?<=.)\\_/g, '_'), span, notation);
    }
  });
  // `&` aligns columns, except where ISO Z puts it between free types that refer to each other.
  const joinsFreeTypes = (at: number): boolean =>
    notation.dialect === 'iso' &&
    words[at + 2]?.type === ZLexer.FREE &&
    words.findIndex(({ type }) => type === ZLexer.FREE) < at;
  return words.filter(({ type }, at) => type !== ZLexer.AMPERSAND || joinsFreeTypes(at));
}

function spelled(written: string, span: Span, notation: Notation): Word[] {
  const text = notation.spell(written);
  return text === '' ? [] : [{ type: KEYWORDS.get(text) ?? ZLexer.WORD, text, span }];
}

/** A run of signs is one word, unless it is only known as two, as in `x=-1`. */
function symbols(run: string, span: Span, notation: Notation): Word[] {
  const head = run.slice(0, -1);
  if (notation.partOf(run) || !run.endsWith('-') || !(notation.partOf(head) || head === '=='))
    return spelled(run, span, notation);
  const cut = span.end - 1;
  return [
    ...spelled(head, { ...span, end: cut }, notation),
    ...spelled('-', { ...span, start: cut }, notation),
  ];
}
