// The parts of the model that formulas need, made as they are first asked for.
import {
  INTEGER,
  build,
  freeType,
  freshName,
  givenType,
  pairType,
  recordType,
  refuse,
  setType,
  showType,
  type Declaration,
  type Definition,
  type Expr,
  type FreeType,
  type GivenSet,
  type Model,
  type Span,
  type Type,
} from '@viab/ir';
import { showName } from '../parse/names.js';
import type { Axioms, Global, GlobalOf } from '../types/terms.js';
import { elementOf, instantiateType, known, type ZType } from '../types/types.js';

/** What the local names of a formula stand for. */
export interface Env {
  readonly cx: Context;
  readonly values: ReadonlyMap<string, Expr>;
  /** The set and the type that each generic formal has in this use. */
  readonly sets: ReadonlyMap<string, Expr>;
  readonly types: ReadonlyMap<string, ZType>;
  /** The model's local names in force. No bound variable hides one, so a formula can be moved under any binder. */
  readonly taken: ReadonlySet<string>;
}

/** A constant, variable, input or output of the model, with the name and type that Z gives it. */
export interface Shown {
  readonly declaration: Declaration;
  readonly name: string;
  readonly type: ZType;
}

const STROKE_WORDS: Readonly<Record<string, string>> = { "'": '_new', '?': '_in', '!': '_out' };

/** A name that B and TLA+ can keep: `_ \foo _` becomes `foo`, and `x?` becomes `x_in`. */
const spelling = (name: string): string =>
  showName(name)
    .split(' ')
    .filter((part) => part !== '_' && part !== ',,')
    .join('_')
    .replaceAll('\\', '')
    .replace(/['?!]/g, (stroke) => STROKE_WORDS[stroke]);

export class Context {
  readonly definitions: Definition[] = [];
  readonly constants: Shown[] = [];
  readonly assumptions: Expr[] = [];
  /** The values of the globals that are not generic, and of each instance of an axiomatic definition. */
  readonly values = new Map<Global, Expr>();
  readonly instances = new Map<Axioms, Map<string, ReadonlyMap<string, Expr>>>();
  readonly top: Env = { cx: this, values: new Map(), sets: new Map(), types: new Map(), taken: new Set() };

  private readonly names = new Map<Global, string>();
  private readonly globalNames = new Set<string>();
  private readonly localNames = new Set<string>();
  private readonly sets = new Map<Global, GivenSet>();
  private readonly freeTypes = new Map<Global, FreeType>();
  private readonly helpers = new Map<string, Definition>();

  constructor(
    private readonly globals: readonly Global[],
    private readonly sizeOf: (givenSet: Global) => number,
  ) {
    for (const global of globals) this.names.set(global, this.globalName(global.name));
  }

  nameOf(global: Global): string {
    return this.names.get(global)!;
  }

  globalCalled(name: string): Global {
    return this.globals.find((global) => global.name === name)!;
  }

  globalName(wish: string): string {
    const name = freshName(spelling(wish), (each) => this.globalNames.has(each) || this.localNames.has(each));
    this.globalNames.add(name);
    return name;
  }

  local(wish: string, type: Type, span: Span, isTaken: (name: string) => boolean): Declaration {
    const name = freshName(spelling(wish), (each) => this.globalNames.has(each) || isTaken(each));
    this.localNames.add(name);
    return build.declare(name, type, span);
  }

  define(name: string, parameters: readonly Declaration[], body: Expr, span: Span): Definition {
    const definition = { name, parameters, body, span };
    this.definitions.push(definition);
    return definition;
  }

  /** A call of a definition that is made once for each list of argument types. */
  helper(
    wish: string,
    args: Readonly<Record<string, Expr>>,
    span: Span,
    body: (env: Env, ...parameters: Expr[]) => Expr,
  ): Expr {
    const key = [wish, ...Object.values(args).map(({ type }) => showType(type))].join(' ');
    if (!this.helpers.has(key)) {
      const name = this.globalName(wish);
      const [parameters, env] = introduce(
        Object.entries(args).map(([each, { type }]) => [each, type]),
        this.top,
        span,
      );
      this.helpers.set(
        key,
        this.define(name, parameters, body(env, ...parameters.map((each) => build.name(each))), span),
      );
    }
    return build.call(this.helpers.get(key)!, Object.values(args), span);
  }

  /** Tuples become pairs nested to the left, and bindings become records. */
  type(type: ZType, span: Span): Type {
    const t = known(type);
    switch (t.kind) {
      case 'integer':
        return INTEGER;
      case 'given':
        return this.declaredType(t.declared());
      case 'power':
        return setType(this.type(t.element, span));
      case 'product':
        return t.items.map((item) => this.type(item, span)).reduce((left, right) => pairType(left, right));
      case 'binding':
        if (t.signature.size === 0)
          refuse('Z040', 'a binding with no components cannot be used as a value', span);
        return recordType([...t.signature].map(([name, part]) => ({ name, type: this.type(part, span) })));
      default:
        throw new Error(`a ${t.kind} type is left after checking`);
    }
  }

  freeType(global: GlobalOf<'free'>): FreeType {
    if (!this.freeTypes.has(global)) {
      const variants: FreeType['variants'][number][] = [];
      this.freeTypes.set(global, { name: this.nameOf(global), span: global.span, variants });
      for (const branch of global.branches) {
        const payload = branch.domain && this.type(elementOf(branch.domain.type)!, branch.span);
        variants.push({ name: this.nameOf(branch), payload });
      }
    }
    return this.freeTypes.get(global)!;
  }

  private declaredType(global: Global): Type {
    if (global.kind === 'free' && global.branches.some(({ domain }) => domain))
      return freeType(this.freeType(global).name);
    const name = this.nameOf(global);
    if (!this.sets.has(global)) {
      const joint = /\d$/.test(name) ? '_' : '';
      const elements =
        global.kind === 'free'
          ? global.branches.map((branch) => this.nameOf(branch))
          : Array.from({ length: this.sizeOf(global) }, (_, i) => this.globalName(`${name}${joint}${i + 1}`));
      this.sets.set(global, { name, span: global.span, elements, deferred: global.kind === 'given' });
    }
    return givenType(name);
  }

  /** A model with what is made so far, for analyses to work on. */
  draft(): Model {
    return build.model({
      name: '',
      sets: this.globals.flatMap((global) => this.sets.get(global) ?? []),
      freeTypes: this.globals.flatMap((global) => this.freeTypes.get(global) ?? []),
      definitions: [...this.definitions],
      constants: this.constants.map(({ declaration }) => declaration),
      assumptions: this.assumptions.map((predicate) => ({ predicate })),
    });
  }
}

export const typeIn = (env: Env, type: ZType, span: Span): Type =>
  env.cx.type(instantiateType(type, env.types), span);

/** New variables for the names, which the returned environment maps to them. */
export function introduce(
  names: readonly (readonly [string, Type])[],
  env: Env,
  span: Span,
): [Declaration[], Env] {
  const [values, taken] = [new Map(env.values), new Set(env.taken)];
  const variables = names.map(([name, type]) => {
    const variable = env.cx.local(name, type, span, (each) => taken.has(each));
    taken.add(variable.name);
    values.set(name, build.name(variable));
    return variable;
  });
  return [variables, { ...env, values, taken }];
}

/** Builds a formula over one new variable. */
export function overOne<T>(
  wish: string,
  type: Type,
  env: Env,
  span: Span,
  make: (variable: Declaration, value: Expr, env: Env) => T,
): T {
  const [[variable], inner] = introduce([[wish, type]], env, span);
  return make(variable, build.name(variable), { ...env, taken: inner.taken });
}

export const withValues = (env: Env, values: Iterable<readonly [string, Expr]>): Env => ({
  ...env,
  values: new Map([...env.values, ...values]),
});
