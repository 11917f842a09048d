import { FALSE, TRUE, type Circuit, type Literal } from '../circuit/circuit.js';
import {
  Arithmetic,
  constantWord,
  hasBit,
  rangeOf,
  wordOf,
  type Range,
  type Word,
} from '../circuit/words.js';
import { Pool, type Id } from './pool.js';

/** Values, each under a condition. One that is absent has the condition FALSE. */
export type Table = ReadonlyMap<Id, Literal>;

/** A value that depends on the circuit's inputs. It has one of four forms, and gains others as they are asked for. */
export interface Term {
  /** Tells terms apart in the keys of memo tables. */
  readonly serial: number;
  readonly form: 'cases' | 'members' | 'parts' | 'word';
  /** If it depends on no input. */
  readonly constant?: Id;
  /** Of any type: exactly one condition holds, wherever the term is well-defined. */
  cases?: Table;
  /** Of a set: its Boolean matrix. */
  members?: Table;
  /** Of a pair, or of a record with `fields`. */
  parts?: readonly Term[];
  readonly fields?: readonly string[];
  word?: Word;
}

/** The most values that are listed for one set, variable or term. */
export const MOST_VALUES = 1 << 20;
/** The most cases into which a symbolic set or tuple is split. */
export const MOST_CASES = 1 << 13;

/** Thrown without a place, which the encoder adds. */
export class TooLarge extends Error {}

export function limit(count: number, most = MOST_VALUES): void {
  if (count > most) throw new TooLarge();
}

/** Every way to pick an entry from each list. */
export function combinations<T>(lists: readonly (readonly T[])[], most: number): T[][] {
  if (lists.some((list) => list.length === 0)) return [];
  limit(
    lists.reduce((count, list) => count * list.length, 1),
    most,
  );
  return lists.reduce<T[][]>((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
}

export class Terms {
  readonly pool = new Pool();
  readonly arithmetic: Arithmetic;
  private readonly constants = new Map<Id, Term>();
  private serials = 0;

  constructor(readonly circuit: Circuit) {
    this.arithmetic = new Arithmetic(circuit);
  }

  /** The table in which a value has the disjunction of the conditions that `fill` gives it. */
  table(fill: (add: (id: Id, condition: Literal) => void) => void): Table {
    const table = new Map<Id, Literal>();
    const several = new Map<Id, Literal[]>();
    fill((id, given) => {
      const condition = this.circuit.simplify(given);
      if (condition === FALSE) return;
      const first = table.get(id);
      if (first === undefined) limit(table.set(id, condition).size);
      else if (several.has(id)) several.get(id)!.push(condition);
      else several.set(id, [first, condition]);
    });
    for (const [id, conditions] of several) table.set(id, this.circuit.any(conditions));
    return table;
  }

  constant(id: Id): Term {
    let term = this.constants.get(id);
    if (!term) {
      term = { serial: this.serials++, form: 'cases', constant: id, cases: new Map([[id, TRUE]]) };
      this.constants.set(id, term);
    }
    return term;
  }

  integer(value: bigint): Term {
    return this.constant(this.pool.id(value));
  }

  ofCases(cases: Table): Term {
    if (cases.size === 1) return this.constant(cases.keys().next().value!);
    return { serial: this.serials++, form: 'cases', cases };
  }

  ofMembers(members: Table): Term {
    for (const condition of members.values())
      if (condition !== TRUE) return { serial: this.serials++, form: 'members', members };
    return this.constant(this.pool.set([...members.keys()]));
  }

  ofParts(parts: readonly Term[], fields?: readonly string[]): Term {
    const ids = parts.map((part) => part.constant);
    if (ids.every((id) => id !== undefined)) return this.constant(this.pool.compound(fields, ids));
    return { serial: this.serials++, form: 'parts', parts, fields };
  }

  ofWord(word: Word): Term {
    if (word.low === word.high) return this.integer(word.low);
    return { serial: this.serials++, form: 'word', word };
  }

  ofTruth(literal: Literal): Term {
    return this.ofCases(
      this.table((add) => (add(this.pool.id(true), literal), add(this.pool.id(false), -literal))),
    );
  }

  truth(term: Term): Literal {
    return this.cases(term).get(this.pool.id(true)) ?? FALSE;
  }

  cases(term: Term): Table {
    return (term.cases ??= this.table((add) => {
      const { circuit, pool } = this;
      if (term.form === 'word') {
        const { low, high } = term.word!;
        limit(Number(high - low), MOST_CASES);
        for (let n = low; n <= high; n++) add(pool.id(n), this.arithmetic.equal(term.word!, constantWord(n)));
        return;
      }
      type Option = readonly [Id | undefined, Literal];
      const options: Option[][] =
        term.form === 'parts'
          ? term.parts!.map((part) => [...this.cases(part)])
          : [...term.members!].map((entry) =>
              entry[1] === TRUE ? [entry] : [entry, [undefined, -entry[1]]],
            );
      for (const row of combinations(options, MOST_CASES)) {
        const ids = row.flatMap(([id]) => id ?? []);
        const id = term.form === 'parts' ? pool.compound(term.fields, ids) : pool.set(ids);
        add(id, circuit.all(row.map(([, condition]) => condition)));
      }
    }));
  }

  members(term: Term): Table {
    return (term.members ??= this.table((add) => {
      for (const [set, condition] of term.cases!) for (const id of this.pool.parts[set]) add(id, condition);
    }));
  }

  parts(term: Term, count: number): readonly Term[] {
    return (term.parts ??= Array.from({ length: count }, (_, i) =>
      this.ofCases(this.mapKeys(term.cases!, (id) => this.pool.parts[id][i])),
    ));
  }

  word(term: Term): Word {
    if (term.constant !== undefined) return (term.word ??= constantWord(this.pool.integer(term.constant)));
    return (term.word ??= wordOf(this.range(term), (i) =>
      this.within(term.cases!, (id) => (hasBit(this.pool.integer(id), i) ? TRUE : FALSE)),
    ));
  }

  range(term: Term): Range {
    return term.word ?? rangeOf([...term.cases!.keys()].map((id) => this.pool.integer(id)));
  }

  mapKeys(table: Table, change: (id: Id) => Id): Table {
    return this.table((add) => table.forEach((condition, id) => add(change(id), condition)));
  }

  /** Whether the test holds of the one case that applies. */
  within(cases: Table, test: (id: Id) => Literal): Literal {
    const { circuit } = this;
    const tested = [...cases].map(([id, condition]) => [condition, test(id)]);
    return circuit.twin(
      circuit.all(tested.map(([condition, passed]) => circuit.or(-condition, passed))),
      circuit.any(tested.map(([condition, passed]) => circuit.and(condition, passed))),
    );
  }

  contains(members: Table, item: Term): Literal {
    if (item.constant !== undefined) return members.get(item.constant) ?? FALSE;
    if (item.form === 'cases') return this.within(item.cases!, (id) => members.get(id) ?? FALSE);
    return this.circuit.any(
      [...members].map(([id, condition]) => this.circuit.and(condition, this.equal(item, this.constant(id)))),
    );
  }

  equal(a: Term, b: Term): Literal {
    if (a === b) return TRUE;
    if (b.constant !== undefined && a.form === 'cases') return a.cases!.get(b.constant) ?? FALSE;
    if (a.constant !== undefined) return this.equal(b, a);
    const { form, parts } = a.form === 'cases' ? b : a;
    switch (form) {
      case 'cases':
        return this.contains(b.cases!, a);
      case 'word':
        return this.arithmetic.equal(this.word(a), this.word(b));
      case 'parts': {
        const others = this.parts(b, parts!.length);
        return this.circuit.all(this.parts(a, parts!.length).map((part, i) => this.equal(part, others[i])));
      }
      case 'members': {
        const differences = this.zip(this.members(a), this.members(b), (x, y) => -this.circuit.same(x, y));
        return -this.circuit.any(differences.values());
      }
    }
  }

  choose(condition: Literal, a: Term, b: Term): Term {
    if (a === b) return a;
    const pick = (x: Literal, y: Literal): Literal => this.circuit.choose(condition, x, y);
    const { form, parts, fields } = a.form === 'cases' ? b : a;
    switch (form) {
      case 'cases':
        return this.ofCases(this.zip(a.cases!, b.cases!, pick));
      case 'members':
        return this.ofMembers(this.zip(this.members(a), this.members(b), pick));
      case 'word':
        return this.ofWord(this.arithmetic.choose(condition, this.word(a), this.word(b)));
      case 'parts': {
        const others = this.parts(b, parts!.length);
        const chosen = this.parts(a, parts!.length).map((part, i) => this.choose(condition, part, others[i]));
        return this.ofParts(chosen, fields);
      }
    }
  }

  /** Combines the conditions of each value that is in either table. */
  zip(a: Table, b: Table, combine: (a: Literal, b: Literal) => Literal): Table {
    return this.table((add) => {
      for (const [id, condition] of a) add(id, combine(condition, b.get(id) ?? FALSE));
      for (const [id, condition] of b) if (!a.has(id)) add(id, combine(FALSE, condition));
    });
  }

  /** Its value where the inputs are as `holds` says; none where it is ill-defined in a way that leaves no case. */
  read(term: Term, holds: (literal: Literal) => boolean): Id | undefined {
    const holding = (table: Table): Id[] =>
      [...table].flatMap(([id, condition]) => (holds(condition) ? id : []));
    switch (term.form) {
      case 'cases':
        return holding(term.cases!)[0];
      case 'members':
        return this.pool.set(holding(term.members!));
      case 'word': {
        const { bits } = term.word!;
        const unsigned = bits.reduceRight((value, bit) => 2n * value + BigInt(holds(bit)), 0n);
        return this.pool.id(BigInt.asIntN(bits.length, unsigned));
      }
      case 'parts': {
        const ids = term.parts!.map((part) => this.read(part, holds));
        return ids.every((id) => id !== undefined) ? this.pool.compound(term.fields, ids) : undefined;
      }
    }
  }
}
