// Loads the modules, one instance for each file and list of arguments, and looks names up in them.
import { dirname, join, resolve } from 'node:path';
import { refuse, type Source } from '@viab/ir';
import { findFile, readSource } from '@viab/syntax';
import { LIBRARY } from '../library/index.js';
import type { File, Name, Opening, Signature } from '../parse/ast.js';
import { parseFile } from '../parse/file.js';
import { INT, NONE, SEQ_INT, STRING, UNIV, type Module, type Sig } from './entities.js';
import { metaSignatures } from './meta.js';

const BUILT_IN = new Map([UNIV, NONE, INT, SEQ_INT, STRING].map((sig) => [sig.name, sig]));
const MOST_MODULES = 500;

/** The module itself and those whose names it may use without a prefix. */
export function nameable(module: Module): Module[] {
  const found = new Set([module]);
  for (const from of found)
    for (const { module: next, isPrivate } of from.opened) if (from === module || !isPrivate) found.add(next);
  return [...found];
}

/** What a name may refer to. `own` gives a module's entities of that name, with or without the private ones. */
export function lookUp<T>(
  from: Module,
  name: string,
  own: (module: Module, name: string, seesPrivate: boolean) => T[],
): T[] {
  const everywhere = (start: Module, last: string): T[] =>
    nameable(start).flatMap((module) => own(module, last, module === from));
  if (!name.includes('/')) return everywhere(from, name);
  const aliases = name.replace(/^this\//, '').split('/');
  const last = aliases.pop()!;
  let module: Module | undefined = from;
  for (const alias of aliases)
    module = module?.opened.find((one) => one.alias === alias && (module === from || !one.isPrivate))?.module;
  const direct = module ? own(module, last, module === from) : [];
  return direct.length > 0 || !module ? direct : everywhere(module, last);
}

export function sigsNamed(from: Module, name: string): Sig[] {
  if (BUILT_IN.has(name)) return [BUILT_IN.get(name)!];
  const parameter = from.parameters.get(name.replace(/^this\//, ''));
  const declared = lookUp(from, name, (module, last, seesPrivate) => {
    const sig = module.sigs.get(last);
    return sig && (seesPrivate || !sig.qualifiers.has('private')) ? [sig] : [];
  });
  return parameter && !declared.includes(parameter) ? [...declared, parameter] : declared;
}

export function theOnly<T>(found: readonly T[], what: string, { text, span }: Name): T {
  if (found.length === 0) refuse('A010', `there is no ${what} \`${text}\``, span);
  if (found.length > 1)
    refuse('A011', `\`${text}\` names more than one ${what}`, span, 'put the alias of its module before it');
  return found[0];
}

export const sigNamed = (from: Module, name: Name): Sig =>
  theOnly(sigsNamed(from, name.text), 'signature', name);

export class Loader {
  readonly modules: Module[] = [];
  readonly exact = new Set<Sig>();
  private readonly files = new Map<string, File>();

  constructor(private readonly searchPath: readonly string[]) {}

  main(path: string): Module {
    const file = this.parsed(resolve(path), () => readSource(path));
    const module = this.create(file, '', new Map());
    // With no one to supply them, the parameters are ordinary signatures.
    for (const { name, isExact } of file.parameters) {
      const sig = declare(module, { name, qualifiers: new Set(), parents: [], fields: [] });
      if (isExact) this.exact.add(sig);
    }
    this.complete(module);
    if (file.metaName) for (const signature of metaSignatures(file)) declare(module, signature);
    return module;
  }

  private parsed(key: string, read: () => Source): File {
    if (!this.files.has(key)) this.files.set(key, parseFile(read()));
    return this.files.get(key)!;
  }

  private create(file: File, prefix: string, parameters: Module['parameters'], library?: string): Module {
    const module: Module = { file, prefix, library, parameters, sigs: new Map(), routines: [], opened: [] };
    module.routines.push(...file.routines.map((text) => ({ text, module })));
    this.modules.push(module);
    return module;
  }

  private complete(module: Module): void {
    const { file } = module;
    for (const signature of file.signatures) declare(module, signature);
    const implied = (text: string, alias?: string): Opening => ({
      path: { text, span: file.span },
      args: [],
      alias: alias === undefined ? undefined : { text: alias, span: file.span },
      isPrivate: false,
    });
    let waiting = [
      ...file.openings,
      implied('util/integer'),
      ...(file.usesSequences ? [implied('util/sequniv', 'seq')] : []),
    ];
    // An argument may be a signature of a module that is opened later.
    while (waiting.length > 0) {
      const next =
        waiting.find(({ args }) => args.every(({ text }) => sigsNamed(module, text).length > 0)) ??
        waiting[0];
      this.open(module, next);
      waiting = waiting.filter((opening) => opening !== next);
    }
  }

  private open(from: Module, { path, args, alias: given, isPrivate }: Opening): void {
    const { file, library } = this.find(from, path);
    if (args.length !== file.parameters.length)
      refuse(
        'A003',
        `${path.text} takes ${file.parameters.length} signatures as arguments, not ${args.length}`,
        path.span,
      );
    const sigs = args.map((arg) => sigNamed(from, arg));
    file.parameters.forEach(({ isExact }, i) => {
      if (sigs[i] === NONE) refuse('A003', '`none` cannot be the argument of a module', args[i].span);
      if (isExact && sigs[i].qualifiers.has('var'))
        refuse(
          'A003',
          `${path.text} makes the scope of ${sigs[i].name} exact, so it cannot be \`var\``,
          args[i].span,
        );
      if (isExact) this.exact.add(sigs[i]);
    });

    const base = path.text.split('/').at(-1)!;
    const isTaken = (name: string): boolean => from.opened.some((one) => one.alias === name);
    const isClaimed = from.file.openings.some((one) => one.alias?.text === base);
    const alias = given?.text ?? (isTaken(base) || isClaimed ? undefined : base);
    const known = this.modules.find(
      (module) =>
        module.file === file &&
        [...module.parameters.values()].every((sig, i) => sig === sigs[i]) &&
        module.parameters.size === sigs.length,
    );
    if (alias && from.opened.some((one) => one.alias === alias && one.module !== known))
      refuse('A003', `two modules are opened as \`${alias}\``, given?.span);
    if (this.modules.length > MOST_MODULES)
      refuse('A003', 'the modules open each other without end', path.span);
    const parameters = new Map(file.parameters.map(({ name }, i) => [name.text, sigs[i]]));
    const prefix = `${from.prefix}${alias ?? [...sigs.map(({ name }) => name), base].join('_')}/`;
    const module = known ?? this.create(file, prefix, parameters, library);
    from.opened.push({ alias, module, isPrivate });
    if (!known) this.complete(module);
  }

  /** A module that calls itself `a/b/c` finds `a/d` from the folder above `a`. */
  private find(from: Module, { text, span }: Name): { file: File; library?: string } {
    const folder = dirname(from.file.span.source.path);
    const own = from.file.name?.text.split('/').slice(0, -1) ?? [];
    const wanted = text.split('/');
    while (own.length > 0 && wanted.length > 1 && own[0] === wanted[0])
      [own, wanted].forEach((parts) => parts.shift());
    const candidates = [
      join(folder, ...own.map(() => '..'), ...wanted),
      ...[folder, ...this.searchPath].map((root) => join(root, text)),
    ].map((path) => `${path}.als`);
    const builtIn = LIBRARY.get(text);
    if (builtIn !== undefined)
      return { file: this.parsed(text, () => ({ path: `${text}.als`, text: builtIn })), library: text };
    const path = findFile(candidates);
    if (!path)
      refuse(
        'A002',
        `cannot find the module ${text}`,
        span,
        `it was looked for as ${candidates[0]}; --path adds a folder`,
      );
    return { file: this.parsed(resolve(path), () => readSource(path, span)) };
  }
}

function declare(module: Module, text: Signature): Sig {
  const { name, qualifiers } = text;
  if (module.sigs.has(name.text) || module.parameters.has(name.text) || BUILT_IN.has(name.text))
    refuse('A012', `there is already a signature \`${name.text}\``, name.span);
  const sig: Sig = { name: name.text, span: name.span, qualifiers, module, text, children: [], fields: [] };
  module.sigs.set(sig.name, sig);
  return sig;
}
