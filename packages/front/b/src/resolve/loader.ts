import { readdirSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { refuse, type Source, type Span } from '@viab/ir';
import { findFile, readSource } from '@viab/syntax';
import type { Definition, DefinitionItem, Machine, Reference } from '../parse/ast.js';
import { parseDefinitionFile } from '../parse/definitions.js';
import { parseMachine } from '../parse/machine.js';
import { inLibrary, libraryDefining, libraryFile } from './library.js';
import type { Report } from './report.js';

const EXTENSIONS = ['.mch', '.ref', '.sys', '.imp'];

/** Finds and parses files, each once: beside the file that names them, on the search path, or in the library. */
export class Loader {
  private readonly machines = new Map<string, Machine>();
  private readonly definitionFiles = new Map<string, DefinitionItem[]>();
  private readonly folders: string[];
  readonly main: Machine;

  constructor(
    source: Source,
    searchPath: readonly string[],
    private readonly report: Report,
  ) {
    this.folders = [dirname(source.path), ...searchPath];
    this.main = cached(this.machines, source, parseMachine);
  }

  machine(name: string, { file, name: { span } }: Reference, from: Machine): Machine {
    const names = file ? [file] : EXTENSIONS.map((extension) => name + extension);
    const source = this.find(names, span, packageFolders(from));
    if (!source) {
      refuse(
        'B004',
        `cannot find the machine ${name}`,
        span,
        `put ${names[0]} beside this file, or name its folder with --path`,
      );
    }
    const machine = cached(this.machines, source, parseMachine);
    if (machine.name.text !== name && !file) {
      this.report.warn(
        'B060',
        `the machine ${machine.name.text} is referred to as ${name}`,
        machine.name.span,
      );
    }
    return machine;
  }

  /** The machine's own definitions and those of the files that it names. */
  definitions(machine: Machine): Map<string, Definition> {
    const table = new Map<string, Definition>();
    const add = (items: readonly DefinitionItem[], open: readonly DefinitionItem[][]): void => {
      for (const item of items) {
        if (!('file' in item)) {
          this.define(table, item);
          continue;
        }
        const inner = this.definitionFile(item.file, item.span);
        if (open.includes(inner)) refuse('B005', `${item.file} includes itself`, item.span);
        add(inner, [...open, inner]);
      }
    };
    add(machine.definitions, []);
    this.giveMeaningToExternals(table);
    return table;
  }

  private define(table: Map<string, Definition>, definition: Definition): void {
    const earlier = table.get(definition.name.text);
    if (earlier === definition || (earlier && inLibrary(definition.name.span))) return;
    if (earlier && !inLibrary(earlier.name.span)) this.report.duplicate(definition.name, earlier.name);
    else table.set(definition.name.text, definition);
  }

  /** A user's copy of a library file has only a dummy body for what ProB computes natively. */
  private giveMeaningToExternals(table: Map<string, Definition>): void {
    for (const key of [...table.keys()]) {
      const name = /^EXTERNAL_[A-Z]+_(.+)$/.exec(key)?.[1];
      const file = name && libraryDefining(name);
      if (!file) continue;
      table.delete(key);
      table.delete(name);
      for (const item of cached(this.definitionFiles, libraryFile(file)!, parseDefinitionFile)) {
        if (!('file' in item)) this.define(table, item);
      }
    }
  }

  private definitionFile(file: string, span: Span): DefinitionItem[] {
    const source = this.find([file], span, []);
    if (!source)
      refuse('B004', `cannot find the definition file ${file}`, span, 'name its folder with --path');
    return cached(this.definitionFiles, source, parseDefinitionFile);
  }

  private find(names: readonly string[], from: Span, packages: readonly string[]): Source | undefined {
    const folders = inLibrary(from) ? [] : [dirname(from.source.path), ...packages, ...this.folders];
    const portable = names.map((name) => name.replaceAll('\\', '/'));
    const candidates = folders.flatMap((folder) =>
      portable.map((name) => (isAbsolute(name) ? name : join(folder, name))),
    );
    const path = findFile(candidates) ?? candidates.map(inOtherCase).find(Boolean);
    return path ? readSource(path, from) : libraryFile(names[0]);
  }
}

/** A file whose name differs only in case, which the system that the project was written on may have found. */
function inOtherCase(path: string): string | undefined {
  try {
    const name = readdirSync(dirname(path)).find(
      (entry) => entry.toLowerCase() === basename(path).toLowerCase(),
    );
    return name && findFile([join(dirname(path), name)]);
  } catch {
    return undefined;
  }
}

function cached<T>(cache: Map<string, T>, source: Source, parse: (source: Source) => T): T {
  const key = resolve(source.path);
  if (!cache.has(key)) cache.set(key, parse(source));
  return cache.get(key)!;
}

/** The package `a.b` lies in the folder `a/b`, and imported packages lie under the same root. */
function packageFolders(machine: Machine): string[] {
  const upward = machine.package?.split('.').map(() => '..') ?? [];
  return machine.importedPackages.map((name) =>
    join(dirname(machine.source.path), ...upward, ...name.split('.').filter((part) => part !== '*')),
  );
}
