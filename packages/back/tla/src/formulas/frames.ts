// A search or a run of statements is a list of frames; each folds into a predicate, a set or an action.
import { freeIdentifiers, isCheap, mentions, same, surelyEvaluates } from '../syntax/inspect.js';
import * as tla from '../syntax/tree.js';
import type { BinderForm, Identifier, Pattern, Tla } from '../syntax/tree.js';
import { elementOf, setOf } from './shapes.js';
import { asSet, component, compound, flexible, natural, term, type Term } from './terms.js';

export type Frame =
  | { readonly kind: 'test'; readonly predicate: Tla }
  /** A `total` set is never ill-defined. */
  | { readonly kind: 'each'; readonly pattern: Pattern; readonly set: Tla; readonly total?: boolean }
  /** A `strict` value may be ill-defined, so it is evaluated even if nothing needs it. */
  | { readonly kind: 'let'; readonly identifier: Identifier; readonly value: Tla; readonly strict: boolean };

/** Frames, and what they make available to what follows. */
export interface Bound<T> {
  readonly frames: readonly Frame[];
  readonly value: T;
}

export const test = (predicate: Tla): Frame => ({ kind: 'test', predicate });

/** A name for a value, unless it is as cheap to repeat. */
export function named(hint: string, value: Term, total: boolean): Bound<Term> {
  const node = natural(value);
  if (total && isCheap(node))
    return { frames: [], value: node.operands.length > 0 ? term(node, value.shape) : value };
  const identifier = { hint };
  return {
    frames: [{ kind: 'let', identifier, value: node, strict: !total }],
    value: term(tla.ref(identifier), value.shape),
  };
}

/** Any number of values as one. */
export const bundle = (values: readonly Term[], fields?: readonly string[]): Term =>
  values.length === 1 ? values[0] : values.length === 0 ? term(tla.TRUE) : compound(values, fields);

export const unbundle = (whole: Term, count: number): Term[] =>
  count === 1 ? [whole] : Array.from({ length: count }, (_, i) => component(whole, i));

/** Names for the values in each bundle of a set. */
export function eachOf(hints: readonly string[], bundles: Term): Bound<Term[]> {
  const element = elementOf(bundles.shape);
  const set = asSet(bundles);
  const pattern = (hints.length > 0 ? hints : ['outcome']).map((hint) => ({ hint }));
  const frame: Frame =
    pattern.length === 1 && tla.isSingleton(set)
      ? { kind: 'let', identifier: pattern[0], value: set.operands[0], strict: true }
      : { kind: 'each', pattern, set };
  const value = hints.map((_, i) =>
    term(tla.ref(pattern[i]), hints.length === 1 ? element : element.parts[i]),
  );
  return { frames: [frame], value };
}

/** TLA+'s LET is lazy, so a strict value that the body may not need is bound as the member of a set. */
function resolve(frame: Frame, body: Tla): Frame | undefined {
  if (frame.kind !== 'let') return frame;
  const { identifier, value, strict } = frame;
  if (strict && !surelyEvaluates(body, (part) => part.kind === 'name' && part.identifier === identifier)) {
    return { kind: 'each', pattern: [identifier], set: tla.set([value]) };
  }
  return freeIdentifiers(body).has(identifier) ? frame : undefined;
}

function letIn({ identifier, value }: Frame & { kind: 'let' }, body: Tla): Tla {
  return same(body, tla.ref(identifier)) ? value : tla.binder('LET', [identifier], value, body);
}

/**
 * Makes nested binders, and merges one with the one that it made just before. TLC evaluates all the sets of a
 * binder before it looks at any, so the inner set must be total, and not depend on the outer names.
 */
function binders(form: BinderForm): (range: Frame & { kind: 'each' }, inner: Tla, wrap: () => Tla) => Tla {
  let mergeable: Tla | undefined;
  return ({ pattern, set, total }, inner, wrap) => {
    const merges =
      inner === mergeable &&
      inner.kind === 'binder' &&
      inner.form === form &&
      !inner.operands.slice(0, -1).some((node) => mentions(node, pattern));
    const made = merges
      ? { ...inner, patterns: [pattern, ...inner.patterns], operands: [set, ...inner.operands] }
      : wrap();
    mergeable = total ? made : undefined;
    return made;
  };
}

function fold(
  frames: readonly Frame[],
  body: Tla,
  form: '\\A' | '\\E',
  guard: (p: Tla, inner: Tla) => Tla,
): Tla {
  const bind = binders(form);
  return frames.reduceRight((inner, written) => {
    const frame = resolve(written, inner);
    if (!frame) return inner;
    if (frame.kind === 'test') return guard(frame.predicate, inner);
    if (frame.kind === 'let') return letIn(frame, inner);
    return bind(frame, inner, () => tla.binder(form, frame.pattern, frame.set, inner));
  }, body);
}

/** With `tall`, its conjunctions are bulleted lists, as those of an action are. */
export function exists(frames: readonly Frame[], body: Tla = tla.TRUE, tall = false): Tla {
  return fold(frames, body, '\\E', (predicate, inner) => tla.and([predicate, inner], tall));
}

export function forall(frames: readonly Frame[], body: Tla): Tla {
  return fold(frames, body, '\\A', (predicate, inner) =>
    tla.isInfix(inner, '=>')
      ? tla.implies(tla.and([predicate, inner.operands[0]]), inner.operands[1])
      : tla.implies(predicate, inner),
  );
}

/** The union of the set over all ways through the frames. */
export function gather(frames: readonly Frame[], body: Tla): Tla {
  const bind = binders('map');
  let inner = body;
  let tests: Tla[] = [];
  const guarded = (): Tla => (tests.length > 0 ? tla.conditional(tla.and(tests), inner, tla.set([])) : inner);
  for (const written of frames.toReversed()) {
    const frame = resolve(written, guarded());
    if (!frame) continue;
    if (frame.kind === 'test') {
      if (!tla.isText(frame.predicate, 'TRUE')) tests.unshift(frame.predicate);
      continue;
    }
    if (frame.kind === 'let') {
      const set = guarded();
      inner = tla.isSingleton(set) ? tla.set([letIn(frame, set.operands[0])]) : letIn(frame, set);
    } else {
      const { pattern, set } = frame;
      const range = tests.length > 0 ? tla.binder('filter', pattern, set, tla.and(tests)) : set;
      inner = bind({ ...frame, set: range, total: frame.total && tests.length === 0 }, inner, () =>
        unite(pattern, range, inner),
      );
    }
    tests = [];
  }
  return guarded();
}

function unite(pattern: Pattern, range: Tla, inner: Tla): Tla {
  if (!tla.isSingleton(inner)) return tla.prefix('UNION', tla.binder('map', pattern, range, inner));
  const [item] = inner.operands;
  return same(item, tla.patternValue(pattern)) ? range : tla.binder('map', pattern, range, item);
}

/** The set of the item's values over all ways through the frames. */
export function collect(frames: readonly Frame[], item: Term): Term {
  return flexible(setOf(item.shape), (wider) => gather(frames, tla.set([item.as(elementOf(wider))])));
}

/** The value after frames that only name things. */
export function valueAfter(frames: readonly Frame[], value: Term): Term {
  if (frames.length === 0) return value;
  return flexible(value.shape, (wider) => {
    const set = gather(frames, tla.set([value.as(wider)]));
    return tla.isSingleton(set) ? set.operands[0] : tla.over('CHOOSE', 'only', set, () => tla.TRUE);
  });
}

export function union(sets: readonly Tla[]): Tla {
  if (sets.every((set) => set.kind === 'set')) return tla.set(sets.flatMap((set) => set.operands));
  return sets.reduce((left, right) => tla.infix(left, '\\cup', right));
}

/** One set or the other. */
export function either(condition: Tla, then: Tla, otherwise: Tla): Tla {
  return tla.isSingleton(then) && tla.isSingleton(otherwise)
    ? tla.set([tla.conditional(condition, then.operands[0], otherwise.operands[0])])
    : tla.conditional(condition, then, otherwise);
}
