// The schema calculus on checked terms: each operator works out its signature and reduces to the few that `Term` has.
import { refuse, type Span } from '@viab/ir';
import type { Connective, Name } from '../parse/ast.js';
import { isOutput, isPrimed, primed, quoted } from '../parse/names.js';
import type { Term } from './terms.js';
import {
  TRUTH,
  binding,
  schemaType,
  showZType,
  signatureOf,
  unify,
  type Signature,
  type ZType,
} from './types.js';

export function componentsOf(schema: Term): Signature {
  return (
    signatureOf(schema.type) ??
    refuse('Z023', `expected a schema, but this has type ${showZType(schema.type)}`, schema.span)
  );
}

/** A name that comes more than once must have one type. */
export function merge(
  components: Iterable<readonly [string, ZType]>,
  span: Span,
  into = new Map<string, ZType>(),
): Signature {
  for (const [name, type] of components) {
    const earlier = into.get(name);
    if (!earlier) into.set(name, type);
    else if (!unify(earlier, type))
      refuse(
        'Z022',
        `${quoted(name)} is declared with two types, ${showZType(earlier)} and ${showZType(type)}`,
        span,
      );
  }
  return into;
}

export function connect(kind: Connective | 'not', operands: readonly Term[], span: Span): Term {
  const signature = merge(
    operands.flatMap((operand) => [...componentsOf(operand)]),
    span,
  );
  return { kind, operands, type: schemaType(signature), span };
}

export function rename(operand: Term, newName: (name: string) => string, span: Span): Term {
  const components = [...componentsOf(operand)];
  const names = new Map(components.map(([name]) => [name, newName(name)]));
  const signature = merge(
    components.map(([name, type]) => [names.get(name)!, type]),
    span,
  );
  return { kind: 'rename', operand, names, type: schemaType(signature), span };
}

export const decorate = (operand: Term, strokes: string, span: Span): Term =>
  rename(operand, (name) => name + strokes, span);

export function without(signature: Signature, isHidden: (name: string) => boolean): Signature {
  return new Map([...signature].filter(([name]) => !isHidden(name)));
}

export function hide(operand: Term, isHidden: (name: string) => boolean, span: Span): Term {
  return { kind: 'hide', operand, type: schemaType(without(componentsOf(operand), isHidden)), span };
}

export function expectComponents(signature: Signature, names: readonly Name[], purpose: string): void {
  for (const { text, span } of names)
    if (!signature.has(text))
      refuse('Z025', `the schema has no component ${quoted(text)} to ${purpose}`, span);
}

export const precondition = (operand: Term, span: Span): Term =>
  hide(operand, (name) => isPrimed(name) || isOutput(name), span);

export function project(left: Term, right: Term, span: Span): Term {
  return hide(connect('and', [left, right], span), (name) => !componentsOf(right).has(name), span);
}

/** Composition joins `x'` on the left to `x` on the right, and piping joins `x!` to `x?`. */
export function chain(
  left: Term,
  right: Term,
  [sent, received]: readonly [string, string],
  span: Span,
): Term {
  const words = [...componentsOf(left).keys()]
    .filter((name) => name.endsWith(sent))
    .map((name) => name.slice(0, -1))
    .filter((word) => componentsOf(right).has(word + received));
  // No document can spell these names, and they are hidden at once.
  const between = (stroke: string) => {
    const names = new Map(words.map((word) => [word + stroke, `${word}″`]));
    return (name: string) => names.get(name) ?? name;
  };
  for (const word of words) {
    const [from, to] = [componentsOf(left).get(word + sent)!, componentsOf(right).get(word + received)!];
    if (!unify(from, to))
      refuse(
        'Z022',
        `${quoted(word + sent)} has type ${showZType(from)}, but ${quoted(word + received)} on the right has ${showZType(to)}`,
        span,
      );
  }
  const joined = connect(
    'and',
    [rename(left, between(sent), span), rename(right, between(received), span)],
    span,
  );
  return hide(joined, (name) => name.endsWith('″'), span);
}

/** The binding whose fields have these names, with values from the variables at hand. */
export function bindingOf(fields: Iterable<readonly [string, Term]>, span: Span): Term {
  const values = new Map(fields);
  return {
    kind: 'binding',
    fields: values,
    type: binding(new Map([...values].map(([name, { type }]) => [name, type]))),
    span,
  };
}

export const delta = (state: Term, span: Span): Term =>
  connect('and', [state, decorate(state, "'", span)], span);

export function xi(state: Term, span: Span): Term {
  const schema = delta(state, span);
  const predicates = [...componentsOf(state)].map(([name, type]): Term => ({
    kind: 'equal',
    left: { kind: 'local', name: primed(name), type, span },
    right: { kind: 'local', name, type, span },
    type: TRUTH,
    span,
  }));
  const text = {
    signature: componentsOf(schema),
    items: [{ kind: 'include', schema } as const],
    predicates,
    span,
  };
  return { kind: 'schema', text, type: schema.type, span };
}
