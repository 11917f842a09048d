// What a name refers to.
import { refuse, type Span } from '@viab/ir';
import { quoted, splitStrokes } from '../parse/names.js';
import { decorate, delta, xi } from './calculus.js';
import type { Environment, Scope } from './scope.js';
import type { Global, Term, TermOf } from './terms.js';
import { elementOf, instantiateType, power, signatureOf, unknown } from './types.js';

export const isSchema = (global: Global): boolean =>
  global.kind === 'definition' && global.form !== 'abbreviation';

/** A name is first looked for as it stands, and then as a schema's with a decoration. */
export function splitReference(name: string, scope: Scope, span: Span): { name: string; strokes: string } {
  const { word } = splitStrokes(name);
  for (let end = name.length; end >= word.length; end--) {
    const base = name.slice(0, end);
    const type = scope.local(base) ?? findGlobal(base, scope.environment, span)?.type;
    if (type && (base === name || signatureOf(type))) return { name: base, strokes: name.slice(end) };
  }
  return { name, strokes: '' };
}

export function reference(
  written: string,
  actuals: readonly Term[] | undefined,
  scope: Scope,
  span: Span,
): Term {
  const { name, strokes } = splitReference(written, scope, span);
  const term = plainReference(name, actuals, scope, span);
  if (strokes === '') return term;
  // Spivey has no decoration of a variable that happens to be a set of bindings.
  if (scope.environment.dialect === 'spivey' && term.kind === 'local') undeclared(written, span);
  return decorate(term, strokes, span);
}

function plainReference(name: string, actuals: readonly Term[] | undefined, scope: Scope, span: Span): Term {
  const { environment } = scope;
  const local = scope.local(name);
  const global = local ? undefined : (findGlobal(name, environment, span) ?? undeclared(name, span));
  const formals = global?.formals ?? [];
  const mustBeGiven = global !== undefined && isSchema(global) && environment.dialect === 'spivey';
  if (actuals ? actuals.length !== formals.length : mustBeGiven && formals.length > 0) {
    const count =
      formals.length === 1 ? 'one generic parameter' : `${formals.length || 'no'} generic parameters`;
    refuse('Z026', `${quoted(name)} takes ${count}`, span);
  }
  if (!global) return { kind: 'local', name, type: local!, span };

  environment.uses.add(global);
  const term = instance(
    global,
    actuals ?? formals.map((): Term => ({ kind: 'carrier', type: power(unknown()), span })),
    span,
  );
  for (const actual of term.actuals) environment.expectDetermined(actual.type, span);
  return term;
}

/** A use of the global with these sets for its formals. */
export function instance(global: Global, actuals: readonly Term[], span: Span): TermOf<'global'> {
  const types = new Map(global.formals.map((formal, i) => [formal, elementOf(actuals[i].type)!]));
  return { kind: 'global', global, actuals, type: instantiateType(global.type, types), span };
}

/** The first use of `\Delta S` or `\Xi S` defines it, if the document has not. */
function findGlobal(name: string, environment: Environment, span: Span): Global | undefined {
  const [, letter, base] = /^\\(Delta|Xi) (.*)$/.exec(name) ?? [];
  const declared = environment.find(name);
  const state = declared || !letter ? undefined : environment.find(base);
  if (!state || !signatureOf(state.type)) return declared;
  const { formals } = state;
  const actuals = formals.map((formal): Term => ({
    kind: 'local',
    name: formal,
    type: power({ kind: 'formal', name: formal }),
    span,
  }));
  const body = (letter === 'Delta' ? delta : xi)(instance(state, actuals, span), span);
  return environment.declare({
    kind: 'definition',
    form: 'implicit',
    name,
    span,
    formals,
    type: body.type,
    body,
    uses: new Set([state]),
  });
}

function undeclared(name: string, span: Span): never {
  const [, schema] = /^\\(?:Delta|Xi) (.*)$/.exec(name) ?? [];
  if (schema)
    refuse(
      'Z020',
      `there is no schema ${quoted(schema)}`,
      span,
      'a schema must be defined before it is used',
    );
  if (name.startsWith('\\'))
    refuse(
      'Z013',
      `unknown macro ${quoted(name)}`,
      span,
      'declare it as a name or an operator, or as layout with %%ignore',
    );
  return refuse('Z020', `${quoted(name)} is not declared`, span);
}
