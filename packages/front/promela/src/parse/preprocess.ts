import { dirname, isAbsolute, join } from 'node:path';
import { refuse, warning, type Diagnostic, type Source } from '@viab/ir';
import { findFile, readSource } from '@viab/syntax';
import { PromelaLexer } from '../generated/PromelaLexer.js';
import { holds } from './conditions.js';
import { scanLines, spanOver, spell, type ExpansionBudget, type Lexeme } from './lexemes.js';
import { Macros } from './macros.js';

const MAX_INCLUDE_DEPTH = 64;

/** An `#if` that is still open. */
interface Conditional {
  readonly opening: Lexeme;
  /** `waiting` until a branch is taken, and `done` after it. */
  state: 'waiting' | 'taking' | 'done';
  sawElse: boolean;
}

/** The C preprocessor. Tokens keep their place in the file that they come from. */
export class Preprocessor {
  readonly warnings: Diagnostic[] = [];
  private readonly macros: Macros;
  private readonly output: Lexeme[] = [];
  /** Text since the last directive; a macro's arguments may span lines. */
  private unexpanded: Lexeme[] = [];

  constructor(
    private readonly searchPath: readonly string[],
    private readonly budget: ExpansionBudget,
  ) {
    this.macros = new Macros(budget);
  }

  run(sources: readonly Source[]): Lexeme[] {
    for (const source of sources) this.file(source, 0);
    this.flush();
    return this.output;
  }

  private flush(): void {
    for (const lexeme of this.macros.expand(this.unexpanded)) this.output.push(lexeme);
    this.unexpanded = [];
  }

  private file(source: Source, depth: number): void {
    const open: Conditional[] = [];
    for (const line of scanLines(source)) {
      const taking = open.every(({ state }) => state === 'taking');
      if (depth > 0) this.budget.spend(line.length, line[0].span);
      if (line[0].type !== PromelaLexer.HASH) {
        if (taking) for (const lexeme of line) this.unexpanded.push(lexeme);
      } else if (line.length > 1 && !this.conditional(line[1], line.slice(2), open, taking) && taking) {
        this.flush();
        this.directive(line[1], line.slice(2), depth);
      }
    }
    const unclosed = open.at(-1)?.opening;
    if (unclosed) refuse('P002', `this \`#${unclosed.text}\` has no \`#endif\``, unclosed.span);
  }

  /** False if the directive is of another kind. */
  private conditional(word: Lexeme, rest: Lexeme[], open: Conditional[], taking: boolean): boolean {
    const test = (): Conditional['state'] => {
      const result = word.text.endsWith('def')
        ? this.macros.has(nameAfter(word, rest).text) === (word.text === 'ifdef')
        : word.text === 'else' || holds(word, rest, this.macros);
      return result ? 'taking' : 'waiting';
    };
    if (['if', 'ifdef', 'ifndef'].includes(word.text)) {
      open.push({ opening: word, state: taking ? test() : 'done', sawElse: false });
      return true;
    }
    if (!['elif', 'else', 'endif'].includes(word.text)) return false;
    const current = open.at(-1) ?? refuse('P002', `this \`#${word.text}\` has no \`#if\``, word.span);
    if (word.text === 'endif') open.pop();
    else if (current.sawElse) refuse('P002', `\`#${word.text}\` cannot follow \`#else\``, word.span);
    else {
      current.state = current.state === 'waiting' ? test() : 'done';
      current.sawElse = word.text === 'else';
    }
    return true;
  }

  private directive(word: Lexeme, rest: Lexeme[], depth: number): void {
    switch (word.text) {
      case 'define':
        return this.macros.define(nameAfter(word, rest), rest.slice(1));
      case 'undef':
        return this.macros.remove(nameAfter(word, rest).text);
      case 'include':
        return this.include(
          word,
          rest[0]?.type === PromelaLexer.NAME ? this.macros.expand(rest) : rest,
          depth,
        );
      case 'error':
        return refuse('P002', `#error ${spell(rest)}`, word.span);
      case 'warning':
        return void this.warnings.push(warning('P002', `#warning ${spell(rest)}`, word.span));
      // These have no bearing on the model; places are always reported in the file as it is.
      case 'line':
      case 'pragma':
        return;
      default:
        if (word.type !== PromelaLexer.NUMBER)
          refuse('P002', `there is no directive \`#${word.text}\``, word.span);
    }
  }

  private include(word: Lexeme, rest: readonly Lexeme[], depth: number): void {
    const match = /^"(.+?)"|^<(.+?)>/.exec(spell(rest));
    if (!match) refuse('P002', '`#include` needs a file name in quotes', word.span);
    const name = match[1] ?? match[2];
    const span = spanOver(rest);
    const folders = [dirname(word.span.source.path), ...this.searchPath];
    const path = findFile(isAbsolute(name) ? [name] : folders.map((folder) => join(folder, name)));
    if (!path) refuse('P003', `cannot find the included file ${name}`, span, 'name its folder with --path');
    if (depth === MAX_INCLUDE_DEPTH)
      refuse('P003', `${name} includes itself without end`, span, 'guard it with #ifndef');
    this.file(readSource(path, span), depth + 1);
  }
}

function nameAfter(word: Lexeme, rest: readonly Lexeme[]): Lexeme {
  if (rest[0]?.type === PromelaLexer.NAME) return rest[0];
  return refuse('P002', `\`#${word.text}\` needs the name of a macro`, word.span);
}
