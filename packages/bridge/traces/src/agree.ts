import { parseTerm } from './parse-term.js';
import { showTerm, tuple, tupleItems, type Entry, type Term } from './term.js';

/** A function as it is, or a set of pairs as B has it. */
function entriesOf(term: Term): readonly Entry[] | undefined {
  if (typeof term !== 'object') return undefined;
  if (term.kind === 'function') return term.entries;
  if (term.kind !== 'set') return undefined;
  const pairs = term.items.map((item) =>
    typeof item === 'object' && item.kind === 'function' ? tupleItems(item.entries) : undefined,
  );
  return pairs.every((pair) => pair?.length === 2) ? pairs.map((pair) => [pair![0], pair![1]]) : undefined;
}

/** Whether each of the recorded has a partner of its own among the actual, with none left over. */
function pairOff<A, B>(recorded: readonly A[], actual: readonly B[], fits: (a: A, b: B) => boolean): boolean {
  if (recorded.length !== actual.length) return false;
  const free = [...actual];
  return recorded.every((item) => {
    const index = free.findIndex((candidate) => fits(item, candidate));
    return index >= 0 && free.splice(index, 1).length > 0;
  });
}

const keyAgrees = (key: string, actual: Term): boolean =>
  typeof actual === 'string' ? key === actual : agreesLoosely(parseTerm(key) ?? key, actual);

/** For JSON, which cannot tell a string from a model value, nor always a set from a tuple. */
export function agreesLoosely(recorded: Term, actual: Term): boolean {
  if (typeof actual !== 'object') return recorded === actual;
  if (actual.kind === 'name') {
    const name = typeof recorded === 'object' && recorded.kind === 'name' ? recorded.name : recorded;
    return name === actual.name || name === `ModelValue_${actual.name}`;
  }
  if (typeof recorded !== 'object' || recorded.kind === 'name') return false;
  if (recorded.kind === 'set' || recorded.kind === 'array') {
    if (actual.kind === 'set' && pairOff(recorded.items, actual.items, agreesLoosely)) return true;
    return recorded.kind === 'array' && agreesLoosely(tuple(recorded.items), actual);
  }
  const entries = entriesOf(actual);
  if (!entries) return false;
  return recorded.kind === 'object'
    ? pairOff(recorded.entries, entries, (a, b) => keyAgrees(a[0], b[0]) && agreesLoosely(a[1], b[1]))
    : pairOff(recorded.entries, entries, (a, b) => agreesLoosely(a[0], b[0]) && agreesLoosely(a[1], b[1]));
}

export const agreesExactly = (recorded: Term, actual: Term): boolean =>
  showTerm(recorded) === showTerm(actual);
