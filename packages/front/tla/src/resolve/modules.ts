import { refuse, type Span } from '@viab/ir';
import { LIBRARY } from '../library/modules.js';
import type * as Ast from '../parse/ast.js';
import type { ModuleFiles } from './files.js';
import { FormulaResolver, refuseTwice, requireDistinct, toLocal } from './formulas.js';
import { Library, languageScope } from './library.js';
import { Scope, freshParameters, type Entry } from './scope.js';
import type { Frame, Operator, Term, Variable } from './terms.js';

interface Assumption {
  readonly name?: string;
  readonly term: Term;
}

/** The root module with all that it extends. */
export interface Program {
  readonly name: Ast.Name;
  readonly scope: Scope;
  readonly constants: readonly Operator[];
  readonly variables: readonly Variable[];
  readonly assumptions: readonly Assumption[];
  /** The scope of each copy of each module. */
  readonly copies: ReadonlyMap<string, readonly Scope[]>;
  /** String literals, in the order of resolving. */
  readonly strings: ReadonlySet<string>;
}

/** One use of a module and of those that it extends: the root, or an INSTANCE. */
interface Use {
  readonly prefix: string;
  readonly frame?: Frame;
  declare(name: Ast.Signature, kind: 'constants' | 'variables'): Entry;
  /** The operators that stand for the variables. */
  readonly substitutes: Operator[];
  readonly modules: Map<Ast.Module, Resolved>;
}

interface Resolved {
  readonly scope: Scope;
  readonly exports: Map<string, Entry>;
  /** The constants and variables among the exports. */
  readonly declared: Set<string>;
  readonly assumptions: Set<Assumption>;
}

/** Where a run of units puts what it defines. */
interface Target {
  readonly scope: Scope;
  readonly use: Use;
  readonly frame?: Frame;
  readonly module?: Resolved & { readonly name: string };
}

export function resolveProgram(files: ModuleFiles, overridden: ReadonlySet<string>): Program {
  return new Resolver(files, overridden).program();
}

function placeOf(entry: Entry): Span | undefined {
  if (entry.kind === 'operator') return entry.isBuiltIn ? undefined : entry.operator.span;
  return entry.kind === 'instance' ? entry.span : entry.kind === 'variable' ? entry.variable.span : undefined;
}

class Resolver {
  private readonly language = languageScope();
  private readonly library: Library;
  private readonly constants: Operator[] = [];
  private readonly variables: Variable[] = [];
  private readonly copies = new Map<string, Scope[]>();
  private readonly strings = new Set<string>();
  private readonly unfinished = new Set<Ast.Module>();
  /** Built-in modules of which only a part is written out. */
  private readonly sketched = new Set<string>();
  private readonly root: Use = {
    prefix: '',
    substitutes: [],
    modules: new Map(),
    declare: ({ text: name, span, arity }, kind) => {
      if (kind === 'variables')
        return { kind: 'variable', variable: this.variables[this.variables.push({ name, span }) - 1] };
      const operator = { name, span, parameters: freshParameters(new Array<number>(arity).fill(0), span) };
      this.constants.push(operator);
      return { kind: 'operator', operator };
    },
  };

  constructor(
    private readonly files: ModuleFiles,
    overridden: ReadonlySet<string>,
  ) {
    const read = (unit: Ast.OperatorUnit, scope: Scope): Operator => {
      const operator = { name: unit.name.text, span: unit.name.span, parameters: [] };
      return this.complete(operator, unit, { scope, use: { ...this.root, substitutes: [] } });
    };
    this.library = new Library(read, overridden);
  }

  program(): Program {
    const { root } = this.files;
    const { scope, assumptions } = this.module(root, this.root, this.language, root.name);
    const { constants, variables, copies, strings } = this;
    return { name: root.name, scope, constants, variables, assumptions: [...assumptions], copies, strings };
  }

  private named(name: Ast.Name, use: Use, from: Scope): Omit<Resolved, 'scope'> {
    const inner = from.findModule(name.text);
    if (inner) return this.module(inner.module, use, inner.scope, name);
    const builtIn = LIBRARY.get(name.text);
    const module = builtIn?.isStandard ? undefined : this.files.find(name);
    if (module) return this.module(module, this.hasParameters(module) ? use : this.root, this.language, name);
    if (!builtIn) this.files.missing(name);
    if (builtIn.isSketch) this.sketched.add(name.text);
    return { exports: this.library.exportsOf(name.text), declared: new Set(), assumptions: new Set() };
  }

  /** Every use of a module without constants or variables is the same. */
  private hasParameters(module: Ast.Module, seen = new Set<Ast.Module>()): boolean {
    if (seen.has(module)) return false;
    seen.add(module);
    return (
      module.units.some(({ kind }) => kind === 'constants' || kind === 'variables') ||
      module.extended.some((name) => {
        const parent = LIBRARY.get(name.text)?.isStandard ? undefined : this.files.find(name);
        return parent !== undefined && this.hasParameters(parent, seen);
      })
    );
  }

  private module(module: Ast.Module, use: Use, outer: Scope, from: Ast.Name): Resolved {
    if (this.unfinished.has(module)) refuse('T010', `the module ${from.text} depends on itself`, from.span);
    const known = use.modules.get(module);
    if (known) return known;
    this.unfinished.add(module);
    const scope = new Scope(outer);
    const name = module.name.text;
    const resolved = {
      name,
      scope,
      exports: new Map(),
      declared: new Set<string>(),
      assumptions: new Set<Assumption>(),
    };
    const target = { scope, use, frame: use.frame, module: resolved };
    for (const parent of module.extended) {
      const { exports, declared, assumptions } = this.named(parent, use, outer);
      for (const [text, entry] of exports) this.enter({ text, span: parent.span }, entry, target);
      for (const text of declared) resolved.declared.add(text);
      for (const assumption of assumptions) resolved.assumptions.add(assumption);
    }
    this.units(module.units, target);
    this.unfinished.delete(module);
    use.modules.set(module, resolved);
    this.copies.set(name, [...(this.copies.get(name) ?? []), scope]);
    return resolved;
  }

  /** A user's definition hides a built-in one, and two copies of one definition are taken to agree. */
  private enter(name: Ast.Name, entry: Entry, { scope, module }: Target, isLocal = false): void {
    const earlier = scope.names.get(name.text);
    const [first, second] = [earlier && placeOf(earlier), placeOf(entry)];
    if (first && second && (first.source !== second.source || first.start !== second.start)) {
      refuseTwice(`\`${name.text}\` is defined twice`, name.span, first);
    }
    if (!first) scope.names.set(name.text, entry);
    if (!isLocal) module?.exports.set(name.text, scope.names.get(name.text)!);
  }

  private formulas({ use }: Target): FormulaResolver {
    return new FormulaResolver({
      substitutes: use.substitutes,
      define: (units, scope, frame) => this.units(units, { scope, use: { ...use, prefix: '' }, frame }),
      noteString: (value) => this.strings.add(value),
      unknown: (name) => this.unknown(name),
    });
  }

  private unknown({ text, span }: Ast.Name): Term {
    if (text === '@') refuse('T011', '`@` has a meaning only in the new value of an EXCEPT', span);
    const [provider] = this.library.providersOf(text);
    if (provider === undefined && this.sketched.size > 0) {
      return {
        kind: 'unsupported',
        what: `\`${text}\` (undefined, or a part of ${[...this.sketched].join(' or ')})`,
        span,
      };
    }
    const help = provider ? `add ${provider} to EXTENDS` : 'define or declare it before its first use';
    return refuse('T011', `\`${text}\` is not defined`, span, help);
  }

  private units(units: readonly Ast.Unit[], target: Target): void {
    const { scope, use, frame, module } = target;
    const announced = new Map<string, Operator>();
    const operatorNamed = ({ text, span }: Ast.Name): Operator => ({
      name: use.prefix + text,
      span,
      parameters: [],
      frame,
    });
    for (const unit of units) {
      switch (unit.kind) {
        case 'constants':
        case 'variables':
          for (const name of unit.names) {
            this.enter(name, use.declare(name, unit.kind), target);
            module!.declared.add(name.text);
          }
          break;
        case 'recursive':
          for (const name of unit.names) {
            const parameters = freshParameters(new Array<number>(name.arity).fill(0), name.span);
            const operator = { ...operatorNamed(name), parameters, isRecursive: true };
            announced.set(name.text, operator);
            this.enter(name, { kind: 'operator', operator }, target, true);
          }
          break;
        case 'operator':
          this.operator(unit, announced.get(unit.name.text) ?? operatorNamed(unit.name), target);
          announced.delete(unit.name.text);
          break;
        case 'instance':
          this.instance(unit, target);
          break;
        case 'module':
          scope.modules.set(unit.module.name.text, unit.module);
          break;
        case 'assumption': {
          const term = this.formulas(target).term(unit.formula, scope);
          module!.assumptions.add({ name: unit.name?.text, term });
          if (unit.name)
            this.enter(
              unit.name,
              { kind: 'operator', operator: { ...operatorNamed(unit.name), body: term } },
              target,
            );
          break;
        }
        case 'theorem':
          if (unit.name) this.theorem(operatorNamed(unit.name), unit.name, unit.formula, target);
      }
    }
    for (const [name, { span }] of announced)
      refuse('T011', `\`${name}\` is declared RECURSIVE but never defined`, span);
  }

  /** Resolved only if it is used, since it may mention names of the proof library. */
  private theorem(base: Operator, name: Ast.Name, formula: Ast.Syntax, target: Target): void {
    let body: Term | undefined;
    const resolve = (): Term => this.formulas(target).term(formula, target.scope);
    const operator = Object.defineProperty(base, 'body', {
      get: () => (body ??= resolve()),
      set: (term: Term) => (body = term),
    });
    this.enter(name, { kind: 'operator', operator }, target);
  }

  private operator(unit: Ast.OperatorUnit, operator: Operator, target: Target): void {
    const native = target.module && this.library.nativeOf(target.module.name, unit);
    if (native) {
      target.scope.names.delete(unit.name.text);
      return this.enter(unit.name, native, target, unit.isLocal);
    }
    if (operator.isRecursive && operator.parameters.length !== unit.parameters.length) {
      refuseTwice(
        `\`${unit.name.text}\` has another number of parameters than RECURSIVE gave it`,
        unit.name.span,
        operator.span,
      );
    }
    const entry = { kind: 'operator', operator } as const;
    if (unit.isFunction) this.enter(unit.name, entry, target, unit.isLocal);
    this.complete(operator, unit, target);
    this.enter(unit.name, entry, target, unit.isLocal);
  }

  private complete(operator: Operator, unit: Ast.OperatorUnit, target: Target): Operator {
    requireDistinct(unit.parameters, 'parameter');
    operator.parameters = unit.parameters.map(toLocal);
    operator.isFunction = unit.isFunction;
    operator.body = this.formulas(target).term(unit.body, target.scope.with(operator.parameters));
    return operator;
  }

  private instance(unit: Ast.InstanceUnit, target: Target): void {
    requireDistinct(
      unit.replacements.map(({ name }) => name),
      'replacement for',
    );
    const parameters = unit.parameters.map(toLocal);
    const ownFrame = parameters.length > 0 ? Symbol() : undefined;
    const frame = ownFrame ?? target.frame;
    const scope = target.scope.with(parameters);
    const prefix = target.use.prefix + (unit.name ? `${unit.name.text}!` : '');
    const unused = new Map(unit.replacements.map((replacement) => [replacement.name.text, replacement]));
    const taken = new Set<Variable>();
    const substitutes: Operator[] = [];

    const declare: Use['declare'] = ({ text, arity }, kind) => {
      const { span } = unit.module;
      if (!unused.has(text) && !scope.find(text)) {
        refuse(
          'T014',
          `nothing here stands for \`${text}\` of ${unit.module.text}`,
          span,
          `add \`WITH ${text} <- …\``,
        );
      }
      const value = unused.get(text)?.value ?? {
        kind: 'reference',
        parts: [{ name: { text, span }, args: [] }],
        span,
      };
      unused.delete(text);
      const term = this.formulas(target).argument(value, arity, scope);
      const isVariable = kind === 'variables';
      const isName = term.kind === 'variable' || (term.kind === 'call' && term.args.length === 0);
      if (isVariable && term.kind === 'variable' && !taken.has(term.variable)) {
        taken.add(term.variable);
        return { kind: 'variable', variable: term.variable };
      }
      const meaning = term.kind === 'lambda' ? term : { parameters: [], body: term };
      const isAlias = isName || term.kind === 'lambda' || term.kind === 'local';
      const operator = {
        parameters: meaning.parameters,
        body: meaning.body,
        name: prefix + text,
        span: value.span,
        frame,
        isAlias,
      };
      if (isVariable) substitutes.push(operator);
      return { kind: 'operator', operator };
    };

    const use = { prefix, frame, declare, substitutes, modules: new Map() };
    const { exports, declared } = this.named(unit.module, use, target.scope);
    for (const { name } of unused.values()) {
      refuse('T014', `${unit.module.text} has no constant or variable \`${name.text}\``, name.span);
    }
    const members = new Map([...exports].filter(([name]) => !declared.has(name)));
    if (unit.name) {
      const entry = { kind: 'instance', span: unit.name.span, members, parameters, frame: ownFrame } as const;
      this.enter(unit.name, entry, target, unit.isLocal);
    } else
      for (const [text, entry] of members)
        this.enter({ text, span: unit.module.span }, entry, target, unit.isLocal);
  }
}
