import { NOWHERE, type Span } from '@viab/ir';
import { LIBRARY, type LibraryModule } from '../library/modules.js';
import { LANGUAGE, PRIMITIVES, type Primitive } from '../library/primitives.js';
import type { OperatorUnit } from '../parse/ast.js';
import { parseDefinition } from '../parse/modules.js';
import {
  Scope,
  applyEntry,
  freshParameters,
  passOn,
  signatureOf,
  type Entry,
  type ValueEntry,
} from './scope.js';
import type { Operator } from './terms.js';

const primitives = (names: readonly Primitive[]): [string, ValueEntry][] =>
  names.map((name) => [name, { kind: 'primitive', name }]);

export const isBuiltIn = ({ source }: Span): boolean => source.path.startsWith('<built-in ');

export function languageScope(): Scope {
  const scope = new Scope();
  for (const [name, entry] of primitives(LANGUAGE)) scope.names.set(name, entry);
  return scope;
}

/** A definition starts in the first column, with `Name` or with `a op b`. */
function splitDefinitions(text: string): [name: string, text: string][] {
  return text
    .split(/\n(?=\S)/)
    .filter((definition) => definition.trim())
    .map((definition) => [/^\w (?!==)(\S+) \w ==|^(\w+)/.exec(definition)!.slice(1).join(''), definition]);
}

/** The built-in modules. Their definitions know each other and all primitives, and are read when first used. */
export class Library {
  private readonly shared = new Scope();
  private readonly own = new Map<string, Scope>();
  private readonly replaceable = new Map<Entry, Entry>();

  /** The configuration will replace the operators named in `overridden`. */
  constructor(
    private readonly resolve: (unit: OperatorUnit, scope: Scope) => Operator,
    private readonly overridden: ReadonlySet<string>,
  ) {
    for (const [name, module] of LIBRARY) this.own.set(name, this.enter(name, module));
    for (const [name, entry] of primitives(Object.keys(PRIMITIVES) as Primitive[]))
      this.shared.names.set(name, entry);
  }

  exportsOf(name: string): Map<string, Entry> {
    const module = LIBRARY.get(name)!;
    const inherited = (module.extends ?? []).flatMap((parent) => [...this.exportsOf(parent)]);
    const own = [...this.own.get(name)!.names] as [string, ValueEntry][];
    return new Map([...inherited, ...own.map(([key, entry]) => [key, this.exposed(key, entry)] as const)]);
  }

  /** The built-in that takes the place of a definition in the user's copy of a library module. */
  nativeOf(module: string, { name, parameters }: OperatorUnit): Entry | undefined {
    if (!LIBRARY.get(module)?.natives?.split(' ').includes(name.text)) return undefined;
    const entry = this.own.get(module)!.names.get(name.text) as ValueEntry;
    const fits = String(signatureOf(entry)) === String(parameters.map(({ arity }) => arity));
    return fits ? this.exposed(name.text, entry) : undefined;
  }

  /** The built-in modules that declare a name. */
  providersOf(name: string): string[] {
    return [...this.own].filter(([, scope]) => scope.names.has(name)).map(([module]) => module);
  }

  /** An operator that the configuration replaces is copied, so that the library's own uses of it stay as they are. */
  private exposed(name: string, entry: ValueEntry): Entry {
    if (!this.overridden.has(name)) return entry;
    if (!this.replaceable.has(entry)) {
      const parameters = freshParameters(signatureOf(entry), NOWHERE);
      const body = applyEntry(entry, passOn(parameters), NOWHERE);
      const operator = { name, span: NOWHERE, parameters, body, isAlias: true };
      this.replaceable.set(entry, { kind: 'operator', operator, isBuiltIn: true });
    }
    return this.replaceable.get(entry)!;
  }

  private enter(moduleName: string, module: LibraryModule): Scope {
    const scope = new Scope(this.shared);
    for (const [name, entry] of primitives(module.primitives ?? [])) scope.names.set(name, entry);
    for (const [name, text] of splitDefinitions(module.definitions ?? '')) {
      let operator: Operator | undefined;
      const read = (): Operator =>
        this.resolve(parseDefinition({ path: `<built-in ${moduleName}>`, text }), scope);
      const entry: Entry = {
        kind: 'operator',
        isBuiltIn: true,
        get operator() {
          return (operator ??= read());
        },
      };
      scope.names.set(name, entry);
      if (!this.shared.names.has(name)) this.shared.names.set(name, entry);
    }
    return scope;
  }
}
