import * as build from './build.js';
import type { Declaration, Expr } from './expressions.js';
import type { Model } from './model.js';
import { boundIn, globalNames } from './names.js';
import { resultType } from './operators.js';
import { locate, type Span } from './source.js';
import type { Substitution } from './substitutions.js';
import { children, formulasOf, partsOf } from './traverse.js';
import {
  BOOLEAN,
  INTEGER,
  STRING,
  elementType,
  expectType,
  sameType,
  setType,
  showType,
  sidesOf,
  type Type,
} from './types.js';

type Scope = Pick<ReadonlyMap<string, Type>, 'get'>;

/** Throws if the machine breaks the representation's rules of typing and scope, which is a front end's fault. */
export function validate(model: Model): void {
  new Validator(model).machine();
}

class Validator {
  private readonly globals = new Set<string>();

  constructor(private readonly model: Model) {}

  machine(): void {
    const { model } = this;
    for (const name of globalNames(model)) {
      if (this.globals.has(name)) this.fail(`${name} is declared twice`, model.span);
      this.globals.add(name);
    }
    const constants = new Map(model.constants.map(({ name, type }) => [name, type]));
    const state = new Map([...model.constants, ...model.variables].map(({ name, type }) => [name, type]));
    const writable = (name: string): boolean => state.has(name) && !constants.has(name);
    for (const { parameters, body } of model.definitions) this.formula(body, this.extend(state, parameters));
    for (const { predicate } of model.assumptions) this.formula(predicate, constants, BOOLEAN);
    for (const { predicate } of [...model.invariants, ...model.assertions])
      this.formula(predicate, state, BOOLEAN);
    for (const e of [model.goal, model.mayStop, model.stateConstraint, model.stepConstraint]) {
      if (e) this.formula(e, state, BOOLEAN);
    }
    if (model.stateIdentity) this.formula(model.stateIdentity, state);
    for (const e of model.symmetries) this.formula(e, constants);
    this.substitution(model.initialisation, state, writable);
    if (new Set(model.operations.map(({ name }) => name)).size < model.operations.length) {
      this.fail('two operations share a name', model.span);
    }
    for (const { parameters, results, guard, body } of model.operations) {
      this.formula(guard, this.extend(state, parameters), BOOLEAN);
      const scope = this.extend(state, [...parameters, ...results]);
      this.substitution(
        body,
        scope,
        (name) => writable(name) || results.some((result) => result.name === name),
      );
    }
  }

  private fail(message: string, span: Span): never {
    const { file, line, column } = locate(span);
    throw new Error(`invalid model: ${message} (${file}:${line}:${column})`);
  }

  private extend(scope: Scope, variables: readonly Declaration[]): Scope {
    if (variables.length === 0) return scope;
    variables.forEach(({ name, span }, i) => {
      if (this.globals.has(name)) this.fail(`the local ${name} hides a global name`, span);
      if (variables.findIndex((other) => other.name === name) < i) this.fail(`${name} is bound twice`, span);
    });
    return { get: (name) => variables.find((variable) => variable.name === name)?.type ?? scope.get(name) };
  }

  private agree(found: Type, wanted: Type | undefined, span: Span): void {
    if (!wanted) this.fail('an unknown name or ill-typed operands', span);
    if (!sameType(found, wanted)) this.fail(`${showType(found)} where ${showType(wanted)} belongs`, span);
  }

  private agreeAll(found: readonly Expr[], wanted: readonly Type[], span: Span): void {
    if (found.length !== wanted.length) this.fail('the wrong number of operands', span);
    found.forEach((e, i) => this.agree(e.type, wanted[i], e.span));
  }

  private formula(e: Expr, scope: Scope, wanted = e.type): void {
    this.agree(e.type, wanted, e.span);
    children(e).forEach((child, index) => this.formula(child, this.extend(scope, boundIn(e, index))));
    this.agree(e.type, this.typeOf(e, scope), e.span);
  }

  private payloadOf(type: Type, name: string, span: Span): Type | undefined {
    const declared = this.model.freeTypes.find((free) => free.name === expectType(type, 'free').name);
    const variant = declared?.variants.find((candidate) => candidate.name === name);
    return variant ? variant.payload : this.fail(`${showType(type)} has no variant ${name}`, span);
  }

  private typeOf(e: Expr, scope: Scope): Type | undefined {
    const operands = (types: readonly Type[], type = e.type): Type => (
      this.agreeAll(children(e), types, e.span),
      type
    );
    switch (e.kind) {
      case 'integer':
        return INTEGER;
      case 'boolean':
        return BOOLEAN;
      case 'string':
        return STRING;
      case 'element':
        return this.model.sets.some((set) => set.name === showType(e.type) && e.index < set.elements.length)
          ? e.type
          : undefined;
      case 'carrier':
        return expectType(e.type, 'set');
      case 'external':
        return e.type;
      case 'name':
      case 'next':
        return scope.get(e.name) ?? this.fail(`${e.name} is not in scope`, e.span);
      case 'operator':
        return resultType(
          e.operator,
          e.args.map((arg) => arg.type),
        );
      case 'set':
        return operands(e.args.map(() => elementType(e.type)));
      case 'sequence':
        return operands(e.args.map(() => sidesOf(e.type).right));
      case 'record':
        return operands(expectType(e.type, 'record').fields.map((field) => field.type));
      case 'struct':
        return operands(expectType(elementType(e.type), 'record').fields.map((field) => setType(field.type)));
      case 'field':
        return build.field(e.record, e.field).type;
      case 'construct': {
        const payload = this.payloadOf(e.type, e.variant, e.span);
        return operands(payload ? [payload] : []);
      }
      case 'isVariant':
        this.payloadOf(e.value.type, e.variant, e.span);
        return BOOLEAN;
      case 'payload':
        return this.payloadOf(e.value.type, e.variant, e.span);
      case 'if':
        return operands([BOOLEAN, e.type, e.type]);
      case 'let':
        return operands([e.variable.type, e.type]);
      case 'binder': {
        const body =
          { forall: BOOLEAN, exists: BOOLEAN, sum: INTEGER, product: INTEGER }[e.binder as string] ??
          e.body.type;
        return operands([BOOLEAN, body], build.binder(e.binder, e.variables, e.where, e.body).type);
      }
      case 'call': {
        const definition = this.model.definitions.find(({ name }) => name === e.name);
        return (
          definition &&
          operands(
            definition.parameters.map(({ type }) => type),
            definition.body.type,
          )
        );
      }
    }
  }

  private substitution(s: Substitution, outer: Scope, writable: (name: string) => boolean): void {
    const declared = s.kind === 'any' || s.kind === 'var' ? s.variables : [];
    const scope = this.extend(outer, declared);
    if (s.kind === 'assign') {
      if (!writable(s.target.name)) this.fail(`${s.target.name} cannot be assigned`, s.span);
      this.agree(s.target.type, scope.get(s.target.name), s.span);
    }
    formulasOf(s).forEach((e, i) =>
      this.formula(e, scope, s.kind === 'assign' ? s.target.type : i === 2 ? INTEGER : BOOLEAN),
    );
    const inner =
      declared.length === 0
        ? writable
        : (name: string): boolean =>
            declared.some((local) => local.name === name) ? s.kind === 'var' : writable(name);
    for (const part of partsOf(s)) this.substitution(part, scope, inner);
  }
}
