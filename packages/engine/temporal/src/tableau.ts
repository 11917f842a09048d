// The automaton of a term. A state is what the rest of the run owes, with what is known of the step before.
import { NO, YES, type Atom, type Truth } from './atoms.js';
import type { Move, Rules } from './automaton.js';
import { invariantOf, operandsOf, type Term } from './terms.js';

/** One way to meet some terms now. */
interface Way {
  /** To be met from the next state on. */
  readonly owed: readonly Term[];
  /** The `until` terms among those that were due now and are put off. */
  readonly pending: readonly Term[];
  /** The terms that hold now and that a past operator will ask for. */
  readonly held: readonly Term[];
}

interface State {
  readonly owed: readonly Term[];
  /** Absent at the start of the run. */
  readonly held?: readonly Term[];
}

const FREE: Way = { owed: [], pending: [], held: [] };

const within = (part: readonly Term[], whole: readonly Term[]): boolean =>
  part.every((term) => whole.includes(term));
const join = (a: readonly Term[], b: readonly Term[]): readonly Term[] =>
  b.length === 0 ? a : [...new Set([...a, ...b])];
const ids = (terms: readonly Term[]): number[] => terms.map(({ id }) => id).sort((a, b) => a - b);

/** Drops each way that another makes needless, by owing no more and knowing no less. */
function best(ways: readonly Way[]): Way[] {
  const beats = (a: Way, b: Way): boolean =>
    within(a.owed, b.owed) && within(a.pending, b.pending) && within(b.held, a.held);
  return ways.reduce<Way[]>(
    (kept, way) =>
      kept.some((other) => beats(other, way)) ? kept : [...kept.filter((other) => !beats(way, other)), way],
    [],
  );
}

type Ways = () => readonly Way[];

function all(...parts: Ways[]): readonly Way[] {
  let ways: readonly Way[] = [FREE];
  for (const part of parts) {
    if (ways.length === 0) break;
    const more = part();
    ways = best(
      ways.flatMap((a) =>
        more.map((b) => ({
          owed: join(a.owed, b.owed),
          pending: join(a.pending, b.pending),
          held: join(a.held, b.held),
        })),
      ),
    );
  }
  return ways;
}

function any(...parts: Ways[]): readonly Way[] {
  const ways: Way[] = [];
  for (const part of parts) {
    ways.push(...part());
    if (ways.some(({ owed }) => owed.length === 0)) break;
  }
  return best(ways);
}

const when = (condition: boolean): readonly Way[] => (condition ? [FREE] : []);
const conjuncts = (term: Term): readonly Term[] => (term.kind === 'and' ? term.operands : [term]);

export class Tableau implements Rules {
  readonly initial: number;
  private readonly states: State[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly memories = new Map<Term, readonly Term[]>();

  /** `end` holds in the last state of a finite run. */
  constructor(
    term: Term,
    private readonly end: Atom,
  ) {
    this.numberOf({ owed: [] });
    this.initial = this.numberOf({ owed: conjuncts(term) });
  }

  moves(own: number, valueOf: (atom: Atom) => Truth): Move[] {
    const { owed, held } = this.states[own];
    const ways = this.expander(held, valueOf);
    // Proving a term for the memory is optional: a past operator that finds it missing is false, which is safe.
    const remembering =
      (term: Term): Ways =>
      () =>
        best([...ways(term)().map((way) => ({ ...way, held: [term] })), FREE]);
    const complete = all(...owed.map(ways)).flatMap((way) =>
      all(() => [way], ...this.memoryOf(way.owed).map(remembering)),
    );
    return best(complete).map((way) => ({ target: this.numberOf(way), pending: ids(way.pending) }));
  }

  private expander(held: State['held'], valueOf: (atom: Atom) => Truth): (term: Term) => Ways {
    const known = new Map<Term, readonly Way[]>();
    const ways =
      (term: Term): Ways =>
      () =>
        known.get(term) ?? known.set(term, expand(term)).get(term)!;
    const ends: Ways = () => when(valueOf(this.end) === YES);
    const later =
      (term: Term, pending: Term[] = []): Ways =>
      () =>
        valueOf(this.end) === NO ? [{ owed: conjuncts(term), pending, held: [] }] : [];
    const before =
      (term: Term, atStart: boolean): Ways =>
      () =>
        when(held ? held.includes(term) : atStart);

    function expand(term: Term): readonly Way[] {
      const [a, b] = operandsOf(term);
      switch (term.kind) {
        case 'literal':
          return when(valueOf(term.atom) === (term.positive ? YES : NO));
        case 'and':
          return all(...term.operands.map(ways));
        case 'or':
          return any(...term.operands.map(ways));
        case 'next':
          return later(a)();
        case 'weakNext':
          return any(ends, later(a));
        case 'yesterday':
        case 'weakYesterday':
          return before(a, term.kind === 'weakYesterday')();
        case 'until':
          return any(ways(b), () => all(ways(a), later(term, [term])));
        case 'release':
          return all(ways(b), () => any(ways(a), ends, later(term)));
        case 'since':
          return any(ways(b), () => all(before(term, false), ways(a)));
        case 'trigger':
          return all(ways(b), () => any(before(term, true), ways(a)));
      }
    }
    return ways;
  }

  /** The terms whose truth in the state before may matter to these. */
  private memoryOf(terms: readonly Term[]): readonly Term[] {
    return terms.reduce<readonly Term[]>((memory, term) => {
      if (!this.memories.has(term)) {
        const operands = operandsOf(term);
        const own =
          term.kind === 'since' || term.kind === 'trigger'
            ? [term]
            : /yesterday/i.test(term.kind)
              ? operands
              : [];
        this.memories.set(term, join(this.memoryOf(operands), own));
      }
      return join(memory, this.memories.get(term)!);
    }, []);
  }

  private numberOf({ owed: debts, held }: State): number {
    // `G p` asks for `p` again in each state, so the two need not be owed side by side.
    const implied = debts.flatMap((term) => (invariantOf(term) ? conjuncts(invariantOf(term)!) : []));
    const owed = debts.filter((term) => !implied.includes(term));
    const key = JSON.stringify([ids(owed), this.memoryOf(owed).length > 0 && held && ids(held)]);
    if (!this.numbers.has(key)) this.numbers.set(key, this.states.push({ owed, held }) - 1);
    return this.numbers.get(key)!;
  }
}
