import {
  INTEGER,
  build,
  conjuncts,
  freeNames,
  isOperator,
  refuse,
  type Claim,
  type Expr,
  type ReadOptions,
  type Span,
} from '@viab/ir';
import type { Definition, Formula } from '../parse/ast.js';
import { parseBody } from '../parse/definitions.js';
import { parseFormula } from '../parse/formulas.js';
import { Tokens, wholeOf } from '../parse/tokens.js';
import type { Instance } from '../resolve/instances.js';
import type { Report } from '../resolve/report.js';
import { suggestion, type Scope } from '../resolve/scope.js';
import { equation } from './components.js';
import { check, expression } from './formulas.js';
import type { Frame, Lower } from './frame.js';
import type { Folder } from './folder.js';

/** `-D` may introduce these, where the machine has no such definition. */
const SPECIAL = /^(GOAL$|SCOPE$|scope_|SET_PREF_|ASSERT_[LC]TL|VIAB_)/;

const optionSource = (name: string, value: string): Span => wholeOf({ path: `-D ${name}`, text: value });

/** Replaces the bodies of the definitions that `-D` names, and gives back the other `-D` options. */
export function redefine(
  instances: readonly Instance[],
  { defines = {} }: ReadOptions,
  report: Report,
): [string, string][] {
  const main = instances[instances.length - 1];
  return Object.entries(defines).filter(([text, value]) => {
    const owners = instances.filter(
      (instance) => instance.definitions.has(text) || (instance === main && SPECIAL.test(text)),
    );
    for (const { definitions } of owners) {
      const span = optionSource(text, value);
      const fresh = { name: { kind: 'name', text, span }, parameters: [], called: false } as const;
      report.attempt(() =>
        definitions.set(text, { ...(definitions.get(text) ?? fresh), ...parseBody(span.source) }),
      );
    }
    return owners.length === 0;
  });
}

/** Fixes constants as `-D` says. An equation of the machine that gives one a plain value gives way. */
export function checkFixedConstants(
  defines: readonly [string, string][],
  scope: Scope,
): (assumptions: Claim[], frame: Frame) => Claim[] {
  const { project, namespace } = scope;
  const equations = defines.flatMap(([name, value]) => {
    const span = optionSource(name, value);
    const constant =
      namespace.names.get(name) ??
      project.declared.find((each) => each.kind === 'constant' && each.name === name);
    const checked = project.report.attempt(() => {
      if (constant?.kind === 'constant') return equation(constant, parseFormula(new Tokens(span)), scope);
      const help =
        constant?.kind === 'set'
          ? `to size a deferred set, write -D scope_${name}=N`
          : suggestion(name, [...namespace.names.keys(), ...namespace.definitions.keys()]);
      return refuse(
        'B041',
        `-D: \`${name}\` is not a constant, a parameter or a definition of ${namespace.machine}`,
        undefined,
        help,
      );
    });
    return checked ?? [];
  });
  return (assumptions, frame) => {
    const fixed = equations.map((each) => each(frame));
    const names = new Set(fixed.map(({ predicate }) => plainlyDefined(predicate, true)));
    const kept = assumptions.map((claim) => {
      const parts = conjuncts(claim.predicate);
      const left = parts.filter((part) => !names.has(plainlyDefined(part, false) ?? ''));
      return left.length === parts.length
        ? claim
        : { ...claim, predicate: build.and(left, claim.predicate.span) };
    });
    return [...fixed, ...kept];
  };
}

function plainlyDefined(claim: Expr, anyValue: boolean): string | undefined {
  if (!isOperator(claim, 'equal')) return undefined;
  const [name, value] = claim.args[0].kind === 'name' ? claim.args : claim.args.toReversed();
  return name.kind === 'name' && (anyValue || freeNames(value).size === 0) ? name.name : undefined;
}

/** A number that a definition states; it is evaluated once the types are known. */
export type Setting = (frame: Frame, folder: Folder) => bigint;

export function checkPreference(name: string, scope: Scope): Setting | undefined {
  const definition = scope.namespace.definitions.get(`SET_PREF_${name}`);
  return definition && setting(definition, expression(definition.name, scope, INTEGER).lower);
}

/** `scope_S` is a number, or a set of that many members. */
export function checkScopeOf(set: string, scope: Scope): Setting | undefined {
  const definition = scope.namespace.definitions.get(`scope_${set}`);
  if (!definition) return undefined;
  const body = definition.formula();
  const isNew = (item: Formula): boolean => item.kind === 'name' && !scope.namespace.names.has(item.text);
  if (body?.kind === 'set' && body.items.every(isNew)) return () => BigInt(body.items.length);
  const { lower } = check(definition.name, scope);
  return setting(definition, (frame) => {
    const value = lower(frame);
    return value.type.kind === 'set' ? build.op('card', [value]) : value;
  });
}

function setting({ name }: Definition, lower: Lower<Expr>): Setting {
  return (frame, folder) =>
    folder.integer(lower(frame)) ?? refuse('B040', `${name.text} must be a fixed integer`, name.span);
}
