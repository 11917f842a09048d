// Which schema is the initialisation, and which the state.
import { Refusal, error, refuse, type Span } from '@viab/ir';
import { isInput, isOutput, isPrimed, primed, quoted, showName } from '../parse/names.js';
import { componentsOf, merge, without } from '../types/calculus.js';
import { instance } from '../types/references.js';
import type { GlobalOf, Term, TermOf } from '../types/terms.js';
import { signatureOf, type Signature } from '../types/types.js';

export type Schema = GlobalOf<'definition'>;

export interface State {
  /** Mostly one schema; none if the initialisation declares the variables itself. */
  readonly state: readonly TermOf<'global'>[];
  readonly signature: Signature;
  /** Whether the initialisation speaks of the primed variables. */
  readonly isPrimed: boolean;
}

export const isFrame = ({ name }: Pick<Schema, 'name'>): boolean => /^\\(Delta|Xi) /.test(name);
export const namesOf = (schema: Pick<Schema, 'type'>): string[] => [...signatureOf(schema.type)!.keys()];

const soundsInitial = ({ name }: Pick<Schema, 'name'>): boolean => /(?<![a-z])init|Init|INIT/.test(name);
const isDecorated = (name: string): boolean => isPrimed(name) || isInput(name) || isOutput(name);

export function findInitial(schemas: readonly Schema[], wanted: string | undefined, where: Span): Schema {
  const plain = schemas.filter((schema) => schema.formals.length === 0 && !isFrame(schema));
  const name = wanted?.replaceAll('\\_', '_') ?? 'Init';
  const named = schemas.find((schema) => showName(schema.name) === name);
  if (named?.formals.length)
    refuse(
      'Z031',
      `the initial schema ${quoted(name)} is generic`,
      named.span,
      `instantiate it, as in Start \\defs ${name}[…], and use --init Start`,
    );
  if (named) return named;

  const candidates = candidatesAmong(plain);
  const list = candidates.map((schema) => showName(schema.name)).join(', ');
  if (wanted !== undefined)
    refuse(
      'Z032',
      `--init names ${quoted(name)}, but there is no such schema`,
      undefined,
      list ? `the candidates are ${list}` : undefined,
    );
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0)
    refuse('Z030', 'there is no initial schema', where, 'call it Init, or name it with --init');
  const related = candidates.map(({ name, span }) => ({ message: `${quoted(name)} is defined here`, span }));
  throw new Refusal([
    {
      ...error(
        'Z030',
        `there is no schema \`Init\`, and several could take its place: ${list}`,
        candidates[0].span,
        `pick one, as in --init ${showName(candidates[0].name)}`,
      ),
      related: related.slice(1),
    },
  ]);
}

/** Those named like an initialisation, or failing that shaped like one; but not the parts of another. */
function candidatesAmong(schemas: readonly Schema[]): Schema[] {
  const isOneState = (schema: Schema): boolean =>
    !namesOf(schema).some((name) => namesOf(schema).includes(primed(name)));
  const isAfterState = (schema: Schema): boolean =>
    namesOf(schema).some(isPrimed) && namesOf(schema).every(isDecorated);
  const isPart = (schema: Schema, of: readonly Schema[]): boolean => of.some(({ uses }) => uses.has(schema));
  const named = schemas.filter(soundsInitial);
  const choices = [
    named.filter((schema) => isOneState(schema) && (isAfterState(schema) || partsOf(schema.body).length > 0)),
    schemas.filter((schema) => isAfterState(schema) && !isPart(schema, schemas)),
    named.filter((schema) => !isOneState(schema)),
  ];
  const found = choices.find((each) => each.length > 0) ?? [];
  return found.filter((schema) => !isPart(schema, found));
}

/** The state schemas that a schema includes, looking through `\Delta` and through other initialisations. */
function partsOf(term: Term): TermOf<'global'>[] {
  switch (term.kind) {
    case 'schema':
      return term.text.items.flatMap((item) => (item.kind === 'include' ? partsOf(item.schema) : []));
    case 'and':
      return term.operands.flatMap(partsOf);
    case 'or': {
      const [first, ...others] = term.operands.map(partsOf);
      return first.filter(({ global }) =>
        others.every((parts) => parts.some((part) => part.global === global)),
      );
    }
    case 'rename':
      return [...term.names].every(([from, to]) => to === primed(from)) ? partsOf(term.operand) : [];
    case 'global': {
      const { global, actuals, span } = term;
      if (global.kind !== 'definition') return [];
      const isState = !namesOf(term).some(isPrimed);
      const inner = isState && !soundsInitial(global) ? [] : partsOf(global.body);
      if (inner.length === 0) return isState && !namesOf(term).every(isDecorated) ? [term] : [];
      // Inside a generic schema, a part's actuals are in terms of that schema's formals.
      return actuals.length === 0
        ? inner
        : inner.map((body) =>
            instance({ ...global, name: body.global.name, type: body.type, body }, actuals, span),
          );
    }
    default:
      return [];
  }
}

export function findState(initial: Schema): State {
  const parts = partsOf(initial.body);
  const covers = (a: Term, b: Term): boolean => namesOf(b).every((name) => componentsOf(a).has(name));
  const state = parts.filter(
    (part, i) => !parts.some((other, j) => covers(other, part) && (j < i || !covers(part, other))),
  );

  const own = signatureOf(initial.type)!;
  const after = new Map(
    [...own].filter(([name]) => isPrimed(name)).map(([name, type]) => [name.slice(0, -1), type]),
  );
  const declared = after.size > 0 ? after : without(own, isDecorated);
  const signature =
    state.length === 1
      ? componentsOf(state[0])
      : merge([...state.flatMap((part) => [...componentsOf(part)]), ...declared], initial.span);
  const names = [...signature.keys()];
  const inPrimed = names.every((name) => after.has(name));
  if (names.length === 0 || !(inPrimed || names.every((name) => own.has(name) && !after.has(name))))
    refuse(
      'Z031',
      `${quoted(initial.name)} does not describe one state`,
      initial.span,
      "it must include the state schema, as S or as S'",
    );
  return { state, signature, isPrimed: inPrimed };
}
