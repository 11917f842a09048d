import { locate, refuse, type Diagnostic, type Span } from '@viab/ir';
import type { Dialect } from '../parse/ast.js';
import { quoted } from '../parse/names.js';
import type { Global } from './terms.js';
import { TOOLKIT, isReserved } from './toolkit.js';
import { showZType, someType, unify, type Signature, type ZType } from './types.js';

/** The global names that a section sees, and what is noted while one of its paragraphs is checked. */
export class Environment {
  readonly globals = new Map<string, Global>();
  /** Errors that do not keep the rest of the document from being checked. */
  readonly errors: Diagnostic[] = [];
  uses = new Set<Global>();
  private pending: { type: ZType; span: Span }[] = [];

  constructor(
    readonly dialect: Dialect,
    private readonly hasToolkit: boolean,
  ) {}

  find(name: string): Global | undefined {
    // ISO's markup makes `\dom` and `dom` one word.
    const alias = this.dialect === 'iso' ? (name.startsWith('\\') ? name.slice(1) : `\\${name}`) : name;
    return this.globals.get(name) ?? TOOLKIT.get(name) ?? this.globals.get(alias) ?? TOOLKIT.get(alias);
  }

  inherit(global: Global): void {
    const { name, span } = global;
    const earlier = this.globals.get(name);
    if (earlier && earlier !== global) {
      const { file, line } = locate(earlier.span);
      refuse('Z021', `${quoted(name)} is already declared, at ${file}:${line}`, span);
    }
    this.globals.set(name, global);
  }

  declare(global: Global): Global {
    if (this.hasToolkit && isReserved(global.name, this.dialect))
      refuse(
        'Z021',
        `${quoted(global.name)} is already declared, in the toolkit`,
        global.span,
        'choose another name',
      );
    this.inherit(global);
    return global;
  }

  /** The type must be wholly known by the end of the paragraph. */
  expectDetermined(type: ZType, span: Span): void {
    this.pending.push({ type, span });
  }

  endParagraph(): void {
    const open = this.pending.find(({ type }) => someType(type, ({ kind }) => kind === 'unknown'));
    [this.pending, this.uses] = [[], new Set()];
    if (open && this.errors.length === 0)
      refuse(
        'Z024',
        `the type of this is not determined: it is ${showZType(open.type)}`,
        open.span,
        'give the generic parameters, as in \\emptyset[\\num]',
      );
  }
}

/** The local names in force, over an environment. */
export class Scope {
  constructor(
    readonly environment: Environment,
    private readonly names: Signature = new Map(),
    private readonly outer?: Scope,
  ) {}

  with(names: Signature): Scope {
    return new Scope(this.environment, names, this);
  }

  local(name: string): ZType | undefined {
    return this.names.get(name) ?? this.outer?.local(name);
  }
}

export function agree(found: ZType, wanted: ZType, what: string, span: Span): void {
  if (!unify(found, wanted))
    refuse('Z022', `${what} has type ${showZType(found)}, where ${showZType(wanted)} is needed`, span);
}
