// Gathers a document's paragraphs from its files, section by section.
import { realpathSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import { Refusal, error, refuse, warning, type Diagnostic, type Source, type Span } from '@viab/ir';
import { findFile, readSource } from '@viab/syntax';
import type { Dialect, Name, Paragraph } from '../parse/ast.js';
import { obey } from '../parse/directives.js';
import { Z_ENVIRONMENTS, scanLatex, type Box, type Passage } from '../parse/latex.js';
import { Notation } from '../parse/notation.js';
import { parseBox } from '../parse/paragraphs.js';
import { wordsOf } from '../parse/words.js';

export interface Section {
  readonly name: string;
  readonly parents: readonly Section[];
  /** Whether it has the whole toolkit, and so may not define those names again. */
  readonly hasToolkit: boolean;
  readonly paragraphs: Paragraph[];
}

export interface Document {
  readonly dialect: Dialect;
  /** Parents come before their children, and the main section last. */
  readonly sections: readonly Section[];
  readonly warnings: readonly Diagnostic[];
}

const MAX_ERRORS = 10;
const CIRCUS = /^circus(action)?$|^circus_(toolkit|prelude)$/;
const ENVIRONMENTS = new Set([...Z_ENVIRONMENTS, 'circus', 'circusaction']);
const TOOLKITS = /^(prelude|(standard|set|relation|function|number|sequence|bag|fuzz)_toolkit|whitespace)$/;
const ISO_MARKS =
  /^[^%\n]*(\\begin\s*\{zsection\}|\\(function|generic)[\s~]*\d|\\(function|generic|relation)[\s~]*\()|^%%Z[a-z]*(word|char)\b/m;

export function readDocument(source: Source, searchPath: readonly string[]): Document {
  return new DocumentReader(source, searchPath).read();
}

class DocumentReader {
  private readonly dialect: Dialect;
  private readonly notation: Notation;
  private readonly folders: readonly string[];
  private readonly sections: Section[] = [];
  private readonly warnings: Diagnostic[] = [];
  private readonly errors: Diagnostic[] = [];
  /** The files being read, outermost first. */
  private readonly open: string[] = [];
  private current?: Section;

  constructor(
    private readonly main: Source,
    searchPath: readonly string[],
  ) {
    this.folders = [dirname(main.path), ...searchPath];
    this.dialect = this.isIso(main, new Set()) ? 'iso' : 'spivey';
    this.notation = new Notation(this.dialect);
  }

  read(): Document {
    this.file(this.main);
    if (this.errors.length > 0) throw new Refusal(this.errors);
    if (this.sections.length === 0) {
      const help = 'Z stands in the environments zed, axdef, gendef, schema and syntax';
      const start = { source: this.main, start: 0, end: 0 };
      throw new Refusal([error('Z001', `there is no Z in ${this.main.path}`, start, help), ...this.warnings]);
    }
    return { dialect: this.dialect, sections: this.sections, warnings: this.warnings };
  }

  private isIso(source: Source, seen: Set<string>): boolean {
    if (ISO_MARKS.test(source.text)) return true;
    if (!/\\in(put|clude)\b/.test(source.text)) return false;
    return scanLatex(source, new Set(), false).some((passage) => {
      const path = passage.kind === 'input' ? this.findInput(passage.path, source) : undefined;
      if (!path || seen.has(realpathSync(path))) return false;
      return this.isIso(readSource(path, passage.span), seen.add(realpathSync(path)));
    });
  }

  private findInput(name: string, from: Source): string | undefined {
    const places = isAbsolute(name)
      ? [name]
      : [...this.folders, dirname(from.path)].map((folder) => join(folder, name));
    return findFile(places.flatMap((place) => [`${place}.tex`, place]));
  }

  private file(source: Source, from?: Span): void {
    const identity = findFile([source.path]) ? realpathSync(source.path) : source.path;
    if (this.open.includes(identity))
      refuse('Z003', `${source.path} is needed in order to read itself`, from);
    this.open.push(identity);
    const passages = scanLatex(source, ENVIRONMENTS, this.dialect === 'spivey');
    for (const passage of passages)
      if (passage.kind === 'box') refuseCircus(passage.environment, passage.span);
    for (const passage of passages) this.passage(passage, source);
    this.open.pop();
  }

  private passage(passage: Passage, source: Source): void {
    if (passage.kind === 'directive') {
      this.warnings.push(...obey(passage, this.notation));
    } else if (passage.kind === 'input') {
      const path = this.findInput(passage.path, source);
      if (path) this.file(readSource(path, passage.span), passage.span);
      else
        this.warnings.push(
          warning(
            'Z006',
            `cannot find \`${passage.path}\`, so any Z in it is left out`,
            passage.span,
            'name its folder with --path',
          ),
        );
    } else if (passage.environment === 'zsection') {
      this.beginSection(passage, source);
    } else {
      if (!this.current) this.add({ name: stem(source.path), parents: [], hasToolkit: true, paragraphs: [] });
      try {
        this.current!.paragraphs.push(...parseBox(passage, this.notation));
      } catch (cause) {
        if (!(cause instanceof Refusal)) throw cause;
        // What follows a box's first error is mostly its echo.
        if (this.errors.push(cause.diagnostics[0]) === MAX_ERRORS) throw new Refusal(this.errors);
      }
    }
  }

  private add(section: Section): void {
    this.sections.push(section);
    this.current = section;
  }

  private beginSection(box: Box, source: Source): void {
    const { name, parents } = parseHeader(box, this.notation);
    for (const parent of parents) refuseCircus(parent.text, parent.span);
    const own = parents
      .filter(({ text }) => !TOOLKITS.test(text) || this.named(text))
      .map((parent) => this.parent(parent, source));
    if (this.named(name.text)) refuse('Z003', `there is already a section \`${name.text}\``, name.span);
    const hasToolkit =
      parents.some(({ text }) => text === 'standard_toolkit') || own.some((parent) => parent.hasToolkit);
    this.add({ name: name.text, parents: own, hasToolkit, paragraphs: [] });
  }

  private named(name: string): Section | undefined {
    return this.sections.findLast((section) => section.name === name);
  }

  private parent({ text, span }: Name, from: Source): Section {
    if (!this.named(text)) {
      const places = [dirname(from.path), ...this.folders].map((folder) => join(folder, text));
      const path = findFile(places.flatMap((place) => [`${place}.tex`, `${place}.zed`]));
      if (!path)
        refuse(
          'Z003',
          `cannot find the section \`${text}\``,
          span,
          `put it earlier in this file or in ${text}.tex, or name its folder with --path`,
        );
      this.current = undefined;
      this.file(readSource(path, span), span);
    }
    return this.named(text) ?? refuse('Z003', `the file of this name holds no section \`${text}\``, span);
  }
}

export const stem = (path: string): string => basename(path, extname(path));

function refuseCircus(word: string, span: Span): void {
  if (CIRCUS.test(word))
    refuse('Z004', 'this is a Circus document, which this version of viab does not read', span);
}

function parseHeader(box: Box, notation: Notation): { name: Name; parents: Name[] } {
  const words = wordsOf(box.body, notation).filter(({ text }) => text !== '\\\\');
  const shape = words.map(({ text }) => (/^[A-Za-z]/.test(text) ? 'name' : text)).join(' ');
  if (!/^\\SECTION name( \\parents( name( , name)*)?)?$/.test(shape))
    refuse(
      'Z011',
      'expected a section header here',
      box.span,
      'write \\SECTION name \\parents standard\\_toolkit',
    );
  const [name, ...parents] = words.filter(({ text }) => /^[A-Za-z]/.test(text));
  return { name, parents };
}
