// The operators and macros in force at a point of a document.
import type { Dialect } from './ast.js';

/**
 * An operator, as its words and the places of its operands: `_` for one, `,,` for a list.
 * A use of a `function` applies it, of a `generic` instantiates it, and of a `relation` is a predicate.
 */
export interface Template {
  readonly parts: readonly string[];
  readonly role: 'function' | 'generic' | 'relation' | 'core';
  /** Of an infix function or generic, on ISO Z's scale; Spivey's priorities are a tenth of it. */
  readonly precedence: number;
  readonly rightAssociative: boolean;
}

export type Position = 'prefix' | 'infix' | 'postfix' | 'nofix';

/** What a word does in the templates that have it. */
export interface Part {
  readonly position: Position;
  readonly place: 'only' | 'first' | 'middle' | 'last';
}

export const isOperand = (part: string): boolean => part === '_' || part === ',,';
export const nameOf = ({ parts }: Pick<Template, 'parts'>): string => parts.join(' ');

function positionOf(parts: readonly string[]): Position {
  const [left, right] = [isOperand(parts[0]), isOperand(parts[parts.length - 1])];
  return left ? (right ? 'infix' : 'postfix') : right ? 'prefix' : 'nofix';
}

/** `#` stands for each of the words in turn. */
const STANDARD: readonly (readonly [Template['role'], string, string, number?, 'right'?])[] = [
  ['core', '_ # _', '\\land \\lor \\implies \\iff \\project \\semi \\pipe = \\in /'],
  ['core', '_ # _', '\\cross', 8],
  ['core', '# _', '\\lnot \\pre \\power'],
  ['core', '# _ \\THEN _ \\ELSE _', '\\IF'],
  ['core', '# ,, \\rangle', '\\langle'],
  ['core', '# ,, \\rbag', '\\lbag'],
  ['core', '_ # _ \\esup', '\\bsup'],
  ['function', '_ # _', '\\mapsto', 10],
  ['function', '_ # _', '\\upto', 20],
  ['function', '_ # _', '\\symdiff', 25],
  ['function', '_ # _', '+ - \\cup \\setminus \\cat \\uplus \\uminus', 30],
  ['function', '_ # _', '* \\div \\mod \\cap \\circ \\comp \\filter \\extract \\otimes', 40],
  ['function', '_ # _', '\\oplus \\bcount', 50],
  ['function', '_ # _', '\\dres \\rres \\ndres \\nrres', 60],
  ['function', '# _', '\\negate'],
  ['function', '_ #', '\\plus \\star \\inv'],
  ['function', '_ # _ \\rimg', '\\limg'],
  ['relation', '_ # _', '\\neq \\notin \\subseteq \\subset < \\leq \\geq > \\partition'],
  ['relation', '_ # _', '\\prefix \\suffix \\inseq \\infix \\inbag \\subbageq'],
  ['relation', '# _', '\\disjoint'],
  ['generic', '_ # _', '\\rel \\pfun \\fun \\pinj \\inj \\psurj \\surj \\bij \\ffun \\finj', 5, 'right'],
  ['generic', '# _', '\\power₁ \\finset \\finset₁ \\id \\seq \\seq₁ \\iseq \\bag \\prozignore'],
];

const ISO_ONLY: typeof STANDARD = [
  ['function', '_ # _', '\\extract', 45, 'right'],
  ['function', '_ # _', '\\dres \\ndres', 65, 'right'],
  ['function', '# _', '\\#'],
];

const SYNONYMS = '\\also:\\\\ \\mid:| \\spot:@ \\varg:\\_ \\quad: \\qquad:';

/** Macros of the LaTeX styles that ISO Z documents use beside the standard's own. */
const ISO_SYNONYMS = `\\Also:\\\\ \\ALSO:\\\\ \\zbreak:\\\\ \\zBreak:\\\\ \\ZBREAK:\\\\ \\znewpage:\\\\ \\M: \\O: \\defs:==
  \\&:& ..:\\upto \\ST:\\where \\ddef:::= \\bbar:| \\zbar:| \\cbar:| \\dot:@ \\true:true \\false:false \\tfun:\\fun \\tinj:\\inj
  \\tsur:\\surj \\psur:\\psurj \\pset:\\power \\fset:\\finset \\prod:\\cross \\fovr:\\oplus \\fcmp:\\comp \\all:\\forall
  \\exi:\\exists \\imp:\\implies \\zand:\\land \\zor:\\lor \\znot:\\lnot \\zimp:\\implies \\zcmp:\\semi \\zhide:\\hide
  \\zpipe:\\pipe \\zproject:\\project \\map:\\mapsto \\lseq:\\langle \\rseq:\\rangle \\leqslant:\\leq \\geqslant:\\geq
  \\mem:\\in \\nem:\\notin \\nmem:\\notin \\diff:\\setminus \\union:\\cup \\uni:\\cup \\inter:\\cap \\subs:\\subseteq
  \\psubs:\\subset \\dsub:\\ndres \\rsub:\\nrres \\integer:\\num \\head:head \\tail:tail \\last:last \\front:front
  \\first:first \\second:second \\min:min \\max:max \\rev:rev \\squash:squash`;

export class Notation {
  private readonly templates = new Map<string, Template>();
  private readonly parts = new Map<string, Part>();
  private readonly synonyms = new Map<string, string>();

  constructor(readonly dialect: Dialect) {
    const iso = dialect === 'iso';
    for (const [role, shape, words, precedence = 0, side] of [...STANDARD, ...(iso ? ISO_ONLY : [])]) {
      for (const word of words.split(' ')) {
        const parts = shape.split(' ').map((part) => (part === '#' ? word : part));
        this.declare({ parts, role, precedence, rightAssociative: side === 'right' });
      }
    }
    for (const entry of `${SYNONYMS} ${iso ? ISO_SYNONYMS : ''}`.trim().split(/\s+/)) {
      const colon = entry.indexOf(':');
      this.rewrite(entry.slice(0, colon), entry.slice(colon + 1));
    }
  }

  declare(template: Template): void {
    const position = positionOf(template.parts);
    const words = template.parts.filter((part) => !isOperand(part));
    words.forEach((word, i) => {
      const place =
        words.length === 1 ? 'only' : i === 0 ? 'first' : i === words.length - 1 ? 'last' : 'middle';
      this.parts.set(word, { position, place });
    });
    this.templates.set(words.join(' '), template);
  }

  /** From here on, the macro is read as that word, or as layout if the word is empty. */
  rewrite(macro: string, word: string): void {
    this.synonyms.set(macro, word);
  }

  /** From here on, the macro is a word of its own. */
  keep(macro: string): void {
    this.synonyms.delete(macro);
  }

  spell(word: string): string {
    return this.synonyms.get(word) ?? word;
  }

  partOf(word: string): Part | undefined {
    return this.parts.get(word);
  }

  templateOf(words: readonly string[]): Template | undefined {
    return this.templates.get(words.join(' '));
  }
}
