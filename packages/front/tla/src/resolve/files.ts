import { dirname, join } from 'node:path';
import { refuse, type Source, type Span } from '@viab/ir';
import { findFile, readSource } from '@viab/syntax';
import type { Module, Name } from '../parse/ast.js';
import { parseFile } from '../parse/modules.js';

/** Finds modules: further down a file already read, then beside the root module, then on the search path. */
export class ModuleFiles {
  readonly root: Module;
  /** Every identifier, in the order of reading. */
  readonly words: string[] = [];
  /** The first PlusCal algorithm in a module that declares no variables, as its translation would. */
  untranslated?: Span;
  private readonly modules = new Map<string, Module | undefined>();
  private readonly folders: readonly string[];

  constructor(source: Source, searchPath: readonly string[]) {
    this.folders = [dirname(source.path), ...searchPath];
    this.root = this.load(source);
  }

  find({ text, span }: Name): Module | undefined {
    if (this.modules.has(text)) return this.modules.get(text);
    const path = findFile(this.folders.map((folder) => join(folder, `${text}.tla`)));
    const module = path === undefined ? undefined : this.load(readSource(path, span));
    if (module && module.name.text !== text) {
      refuse(
        'T010',
        `${path} holds the module ${module.name.text}`,
        module.name.span,
        `name it ${text}, like its file`,
      );
    }
    this.modules.set(text, module);
    return module;
  }

  missing({ text, span }: Name): never {
    const help = `put ${text}.tla in ${this.folders.join(' or ')}, or give its folder with --path`;
    return refuse('T010', `cannot find the module ${text}`, span, help);
  }

  private load(source: Source): Module {
    const { modules, words } = parseFile(source);
    const algorithm = /--(fair\s+)?algorithm\b/.exec(source.text);
    if (algorithm && !modules[0].units.some(({ kind }) => kind === 'variables')) {
      this.untranslated ??= { source, start: algorithm.index, end: algorithm.index + algorithm[0].length };
    }
    for (const word of words) this.words.push(word);
    for (const module of modules)
      if (!this.modules.has(module.name.text)) this.modules.set(module.name.text, module);
    return modules[0];
  }
}
