import { INTEGER, byName, type Scheme, type Type } from '@viab/ir';

/** A type that may have unknown parts. */
export type Term =
  | Extract<Type, { kind: 'integer' | 'boolean' | 'string' | 'given' | 'free' }>
  | { readonly kind: 'unknown'; is?: Term }
  | { readonly kind: 'set'; readonly element: Term }
  | { readonly kind: 'pair'; readonly left: Term; readonly right: Term }
  | { readonly kind: 'record'; readonly fields: readonly { readonly name: string; readonly type: Term }[] };

export const unknown = (): Term => ({ kind: 'unknown' });
export const setOf = (element: Term): Term => ({ kind: 'set', element });
export const pairOf = (left: Term, right: Term): Term => ({ kind: 'pair', left, right });
export const relationOf = (left: Term, right: Term): Term => setOf(pairOf(left, right));
export const sequenceOf = (item: Term): Term => relationOf(INTEGER, item);
export const tupleOf = (parts: readonly Term[]): Term => parts.reduce(pairOf);
export const recordOf = (fields: readonly { name: string; type: Term }[]): Term => ({
  kind: 'record',
  fields: fields.toSorted(byName),
});

/** The term, with what is known of its outermost form. */
export function known(term: Term): Term {
  let found = term;
  while (found.kind === 'unknown' && found.is) found = found.is;
  if (term.kind === 'unknown' && term.is) term.is = found;
  return found;
}

function partsOf(term: Term): readonly Term[] {
  switch (term.kind) {
    case 'set':
      return [term.element];
    case 'pair':
      return [term.left, term.right];
    case 'record':
      return term.fields.map((field) => field.type);
    default:
      return [];
  }
}

/** The given sets and free types that a type is built from. */
export function namesIn(term: Term): string[] {
  const form = known(term);
  return 'name' in form ? [form.name] : partsOf(form).flatMap(namesIn);
}

function occurs(variable: Term, term: Term): boolean {
  const form = known(term);
  return form === variable || partsOf(form).some((part) => occurs(variable, part));
}

function sameForm(a: Term, b: Term): boolean {
  if (a.kind !== b.kind) return false;
  if (a.kind !== 'record' || b.kind !== 'record') return !('name' in a && 'name' in b) || a.name === b.name;
  return a.fields.length === b.fields.length && a.fields.every((field, i) => field.name === b.fields[i].name);
}

/** Makes the two the same, if they can be. */
export function unify(first: Term, second: Term): boolean {
  const [a, b] = [known(first), known(second)];
  if (a === b) return true;
  if (a.kind === 'unknown') return !occurs(a, b) && Boolean((a.is = b));
  if (b.kind === 'unknown') return unify(b, a);
  const others = partsOf(b);
  return sameForm(a, b) && partsOf(a).every((part, i) => unify(part, others[i]));
}

/** Gives the parts of one use of a signature, each variable standing for the same new unknown. */
export function instantiator(): (scheme: Scheme) => Term {
  const variables = new Map<string, Term>();
  return function instantiate(scheme): Term {
    switch (scheme.kind) {
      case 'variable':
        if (!variables.has(scheme.name)) variables.set(scheme.name, unknown());
        return variables.get(scheme.name)!;
      case 'set':
        return setOf(instantiate(scheme.element));
      case 'pair':
        return pairOf(instantiate(scheme.left), instantiate(scheme.right));
      default:
        return scheme as Term;
    }
  };
}

function rebuild(term: Term, fill: Type): Type {
  const form = known(term);
  switch (form.kind) {
    case 'unknown':
      return fill;
    case 'set':
      return { kind: 'set', element: rebuild(form.element, fill) };
    case 'pair':
      return { kind: 'pair', left: rebuild(form.left, fill), right: rebuild(form.right, fill) };
    case 'record':
      return {
        kind: 'record',
        fields: form.fields.map(({ name, type }) => ({ name, type: rebuild(type, fill) })),
      };
    default:
      return form;
  }
}

/** The type once inference is over. Nothing depends on a part that is still unknown, so any type will do. */
export const ground = (term: Term): Type => rebuild(term, INTEGER);

/** For messages, with `?` for what is unknown. */
export const sketch = (term: Term): Type => rebuild(term, { kind: 'given', name: '?' });

/** A typing rule that has to wait until one of its types is known, as for the overloaded `*`. */
interface Postponed {
  /** Applies the rule if it can, and says whether it did. */
  attempt(): boolean;
  /** Applies it in its most usual reading. */
  force(): void;
}

export class Agenda {
  private waiting: Postponed[] = [];

  add(rule: Postponed): void {
    if (!rule.attempt()) this.waiting.push(rule);
  }

  retry(): void {
    for (let before = Infinity; this.waiting.length < before;) {
      before = this.waiting.length;
      this.waiting = this.waiting.filter((rule) => !rule.attempt());
    }
  }

  finish(): void {
    for (this.retry(); this.waiting.length > 0; this.retry()) this.waiting.shift()!.force();
  }
}
