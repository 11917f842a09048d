import { isSite, sitesOf, unfoldAll, type Site } from './sites.js';
import { isPrimitive, subterms, type Local, type Operator, type Term } from './terms.js';

/** Bits for what a formula may involve. */
export const STATE = 1;
export const ACTION = 2;
export const TEMPORAL = 4;
/** A prime, even under ENABLED. */
export const PRIME = 8;
export const ASSERT = 16;

interface Summary {
  readonly traits: number;
  readonly locals: ReadonlySet<Local>;
  /** The unfinished operators that it calls; a summary with any is short of what they involve. */
  readonly pending: ReadonlySet<Operator>;
}

const OWN: ReadonlyMap<string, number> = new Map([
  ...["'", 'UNCHANGED', '\\cdot', 'stepOrStutter', 'changingStep'].map(
    (name) => [name, STATE | ACTION | PRIME] as const,
  ),
  ...['[]', '<>', '~>', '-+->', 'weakFairness', 'strongFairness'].map((name) => [name, TEMPORAL] as const),
  ['Assert', ASSERT],
]);

const NOTHING: ReadonlySet<never> = new Set();
const summaries = new WeakMap<Term, Summary>();
const unfinished = new Set<Operator>();

function union<T>(sets: readonly ReadonlySet<T>[], without: readonly T[] = []): ReadonlySet<T> {
  const filled = sets.filter(({ size }) => size > 0);
  if (filled.length === 0 || (filled.length === 1 && without.length === 0)) return filled[0] ?? NOTHING;
  return new Set(filled.flatMap((set) => [...set]).filter((item) => !without.includes(item)));
}

function summariseBody(operator: Operator): Summary {
  if (unfinished.has(operator)) return { traits: 0, locals: NOTHING, pending: new Set([operator]) };
  unfinished.add(operator);
  try {
    const { traits, locals, pending } = summarise(operator.body!);
    return {
      traits,
      locals: operator.frame ? union([locals], operator.parameters) : NOTHING,
      pending: union([pending], [operator]),
    };
  } finally {
    unfinished.delete(operator);
  }
}

function summarise(term: Term): Summary {
  const known = summaries.get(term);
  if (known) return known;
  const parts = subterms(term).map(summarise);
  if (term.kind === 'call') parts.push(summariseBody(term.operator));
  let traits = parts.reduce((all, part) => all | part.traits, 0);
  if (term.kind === 'variable') traits |= STATE;
  else if (isPrimitive(term, 'TLCGet'))
    traits |= term.args[0].kind === 'literal' && term.args[0].value === 'level' ? STATE : 0;
  else if (term.kind === 'primitive') traits |= OWN.get(term.name) ?? 0;
  else if (term.kind === 'enabled') traits = (traits & ~ACTION & ~ASSERT) | STATE | PRIME;
  const locals = union([
    ...parts.map((part) => part.locals),
    term.kind === 'local' ? new Set([term.local]) : NOTHING,
  ]);
  const summary = { traits, locals, pending: union(parts.map((part) => part.pending)) };
  if (summary.pending.size === 0) summaries.set(term, summary);
  return summary;
}

const ofArguments = new WeakMap<Site, number>();

export function traitsOf({ term, env }: Site): number {
  const summary = summarise(term);
  let { traits } = summary;
  for (const local of summary.locals) {
    const meaning = env.find(local);
    if (!isSite(meaning)) continue;
    if (!ofArguments.has(meaning)) ofArguments.set(meaning, traitsOf(meaning));
    traits |= ofArguments.get(meaning)!;
  }
  return term.kind === 'enabled' ? traits & ~ACTION : traits;
}

/** The locals that a term mentions, itself or through the operators of frames; some may be bound inside it. */
export const localsIn = (term: Term): ReadonlySet<Local> => summarise(term).locals;

export const traitsOfOperator = (operator: Operator): number => summariseBody(operator).traits;

/** Whether the body calls the operator again, directly or not. */
export function callsItself(operator: Operator): boolean {
  const seen = new Set<Operator>();
  const reaches = (term: Term): boolean => {
    if (term.kind === 'call' && !seen.has(term.operator)) {
      seen.add(term.operator);
      if (term.operator === operator || reaches(term.operator.body!)) return true;
    }
    return subterms(term).some(reaches);
  };
  return reaches(operator.body!);
}

/** Whether the way in which a set or a function is written shows that it may be infinite, or hold infinite sets. */
export function isUnbounded(site: Site): boolean {
  const { term, env } = unfoldAll(site);
  const some = (terms: readonly Term[]): boolean => sitesOf(terms, env).some(isUnbounded);
  switch (term.kind) {
    case 'record':
    case 'recordSet':
      return some(term.args);
    case 'except':
      return some([term.base]);
    case 'call':
      return term.operator.isFunction === true && some(subterms(term.operator.body!).slice(0, -1));
    case 'binder':
      if (term.binder === 'image') return some([term.body]);
      return (term.binder === 'filter' || term.binder === 'function') && some(subterms(term).slice(0, -1));
    case 'primitive':
      if (['Nat', 'Int', 'STRING', 'Seq'].includes(term.name)) return true;
      if (term.name === '\\cap') return sitesOf(term.args, env).every(isUnbounded);
      if (term.name === '\\') return some([term.args[0]]);
      if (term.name === 'if') return some(term.args.slice(1));
      return (
        ['\\cup', 'SUBSET', 'UNION', 'DOMAIN', 'set', 'product', 'functionSet'].includes(term.name) &&
        some(term.args)
      );
    default:
      return false;
  }
}
