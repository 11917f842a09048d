import type { Span } from '@viab/ir';
import { PRIMITIVES, type Primitive } from '../library/primitives.js';
import type { Module } from '../parse/ast.js';
import {
  localTerm,
  primitive,
  type Frame,
  type Local,
  type Operator,
  type Term,
  type Variable,
} from './terms.js';

/** What a name stands for. */
export type Entry =
  | { readonly kind: 'local'; readonly local: Local }
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'operator'; readonly operator: Operator; readonly isBuiltIn?: boolean }
  | { readonly kind: 'primitive'; readonly name: Primitive }
  | {
      readonly kind: 'instance';
      readonly span: Span;
      readonly members: ReadonlyMap<string, Entry>;
      readonly parameters: readonly Local[];
      readonly frame?: Frame;
    };

export type ValueEntry = Exclude<Entry, { kind: 'instance' }>;

export class Scope {
  readonly names = new Map<string, Entry>();
  /** Modules written inside this one. */
  readonly modules = new Map<string, Module>();

  constructor(private readonly outer?: Scope) {}

  find(name: string): Entry | undefined {
    return this.names.get(name) ?? this.outer?.find(name);
  }

  findModule(name: string): { readonly module: Module; readonly scope: Scope } | undefined {
    const module = this.modules.get(name);
    return module ? { module, scope: this } : this.outer?.findModule(name);
  }

  with(locals: readonly Local[]): Scope {
    const inner = new Scope(this);
    for (const local of locals) inner.names.set(local.name, { kind: 'local', local });
    return inner;
  }
}

/** For each parameter, how many arguments it takes itself. */
export function signatureOf(entry: ValueEntry): readonly number[] {
  switch (entry.kind) {
    case 'local':
      return new Array<number>(entry.local.arity).fill(0);
    case 'variable':
      return [];
    case 'operator':
      return entry.operator.parameters.map(({ arity }) => arity);
    case 'primitive':
      return PRIMITIVES[entry.name];
  }
}

export function applyEntry(entry: ValueEntry, args: readonly Term[], span: Span): Term {
  switch (entry.kind) {
    case 'local':
      return { kind: 'local', local: entry.local, args, span };
    case 'variable':
      return { kind: 'variable', variable: entry.variable, span };
    case 'operator':
      return { kind: 'call', operator: entry.operator, args, span };
    case 'primitive':
      return primitive(entry.name, args, span);
  }
}

export function freshParameters(signature: readonly number[], span: Span): Local[] {
  return signature.map((arity, i) => ({ name: String.fromCharCode(97 + (i % 26)), span, arity }));
}

/** The parameters as the arguments of another call. */
export function passOn(parameters: readonly Local[]): Term[] {
  return parameters.map((local) => {
    if (local.arity === 0) return localTerm(local);
    const { span } = local;
    const inner = freshParameters(new Array<number>(local.arity).fill(0), span);
    return {
      kind: 'lambda',
      parameters: inner,
      body: { kind: 'local', local, args: passOn(inner), span },
      span,
    };
  });
}
