// ProZ's conventions for reading a machine out of a specification.
import { locate, refuse, warning, type Diagnostic, type Span } from '@viab/ir';
import { primed, quoted, showName } from '../parse/names.js';
import type { Global, Specification } from '../types/terms.js';
import { showZType, signatureOf, unify, type Signature } from '../types/types.js';
import { findInitial, findState, isFrame, namesOf, type Schema, type State } from './state.js';

export interface Machine extends State {
  readonly initial: Schema;
  readonly operations: readonly Schema[];
  readonly invariant?: Schema;
  readonly scope?: Schema;
  /** For the report: what each schema was taken as. */
  readonly structure: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

const list = (schemas: readonly { readonly name: string }[]): string =>
  schemas.map(({ name }) => showName(name)).join(', ');

export function findMachine(
  { globals, conjectures }: Specification,
  init: string | undefined,
  where: Span,
): Machine {
  const schemas = globals.filter(
    (global): global is Schema => global.kind === 'definition' && global.form === 'schema',
  );
  const initial = findInitial(schemas, init, where);
  const state = findState(initial);
  const { signature } = state;
  const [invariant, scope] = ['Invariant', 'Scope'].map((name) => stateProperty(schemas, name, state));

  const taken = new Set([
    initial,
    invariant,
    scope,
    ...state.state.map(({ global }) => globals.find(({ name }) => name === global.name)),
  ]);
  const others = schemas.filter((schema) => !taken.has(schema));
  const shaped = others.filter((schema) => !isFrame(schema) && !unfitness(schema, signature));
  const usersOf = (schema: Schema, among: readonly Schema[]): Schema[] =>
    among.filter(({ uses }) => uses.has(schema));
  const unused = (among: readonly Schema[]): Schema[] =>
    shaped.filter((schema) => usersOf(schema, among).length === 0);
  // A schema that only gathers the operations as types would otherwise leave none.
  const users = unused(schemas).length > 0 ? schemas : shaped;
  const operations = unused(users);

  const reasons = new Map<string, Schema[]>();
  const warnings: Diagnostic[] = [];
  const run = new Set<Global>([initial, ...operations]);
  for (const global of run) for (const used of global.kind === 'definition' ? global.uses : []) run.add(used);
  for (const schema of others.filter((each) => !operations.includes(each))) {
    const usedBy = usersOf(schema, schemas);
    const unfit = isFrame(schema) ? 'only a frame for operations' : unfitness(schema, signature);
    const reason = usedBy.length > 0 && (!unfit || run.has(schema)) ? `used in ${list(usedBy)}` : unfit!;
    reasons.set(reason, [...(reasons.get(reason) ?? []), schema]);
    const changesState = [...signature.keys()].some(
      (name) => namesOf(schema).includes(name) && namesOf(schema).includes(primed(name)),
    );
    if (changesState && !isFrame(schema) && !run.has(schema) && (!unfit || usedBy.length === 0))
      warnings.push(
        warning(
          'Z033',
          `${quoted(schema.name)} changes the state, but is not checked as an operation: ${reason}`,
          schema.span,
        ),
      );
  }
  if (operations.length === 0)
    warnings.push(
      warning(
        'Z033',
        'no schema is an operation',
        initial.span,
        'an operation declares the whole state before and after, as \\Delta and \\Xi do',
      ),
    );

  const structure = [
    `state: ${list(state.state.map(({ global }) => global)) || `the variables of ${list([initial])}`}`,
    `initialisation: ${list([initial])}`,
    `operations: ${list(operations) || 'none'}`,
    ...(invariant ? ['invariant: Invariant'] : []),
    ...(scope ? ['scope: Scope'] : []),
    ...[...reasons].map(([reason, group]) => `left out: ${list(group)} (${reason})`),
    ...conjectures.map((span) => `left out: the conjecture on line ${locate(span).line} (only type-checked)`),
  ];
  return { ...state, initial, operations, invariant, scope, structure, warnings };
}

/** Why the schema cannot be an operation on this state, if it cannot. */
function unfitness(schema: Schema, state: Signature): string | undefined {
  const own = signatureOf(schema.type)!;
  const wanted = ['', "'"].flatMap((stroke) =>
    [...state].map(([name, type]) => [name + stroke, type] as const),
  );
  const missing = wanted.filter(([name]) => !own.has(name)).map(([name]) => name);
  if (missing.length === wanted.length) return 'not about the state';
  if ([...state.keys()].every((name) => missing.includes(primed(name)))) return 'no state after';
  if ([...state.keys()].every((name) => missing.includes(name))) return 'no state before';
  if (missing.length > 0) return `does not declare ${showName(missing[0])}`;
  if (schema.formals.length > 0) return 'generic';
  const other = wanted.find(([name, type]) => !unify(own.get(name)!, type));
  return other && `${showName(other[0])} has another type`;
}

function stateProperty(
  schemas: readonly Schema[],
  name: string,
  { state, signature }: State,
): Schema | undefined {
  const schema = schemas.find(
    (each) => each.name === name && state.every(({ global }) => global.name !== name),
  );
  if (schema?.formals.length) refuse('Z031', `${quoted(name)} is generic`, schema.span);
  for (const [component, type] of schema ? signatureOf(schema.type)! : []) {
    const wanted = signature.get(component);
    if (!wanted || !unify(type, wanted)) {
      const problem = wanted ? `has type ${showZType(wanted)} in the state` : 'is not a state variable';
      refuse(
        'Z031',
        `${quoted(name)} declares ${quoted(component)}, which ${problem}`,
        schema!.span,
        'it may declare only variables of the state',
      );
    }
  }
  return schema;
}
