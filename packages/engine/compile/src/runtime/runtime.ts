import { AssertionFailed, IllDefined, Undecided, type Model } from '@viab/ir';
import { Codec } from './codec.js';
import { Enumerators } from './enumerators.js';
import { Heap } from './heap.js';
import { Integers } from './integers.js';
import { NarrowMemo, WideMemo } from './memo.js';
import { Relations } from './relations.js';
import { Sequences } from './sequences.js';
import { Sets } from './sets.js';

/** What compiled code calls, under these names. One runtime serves all the code of one model. */
export class Runtime {
  readonly heap = new Heap();
  readonly integers = new Integers();
  readonly sets = new Sets(this.heap, this.integers);
  readonly relations = new Relations(this.heap, this.integers, this.sets);
  readonly sequences = new Sequences(this.heap);
  readonly enumerators = new Enumerators(this.heap, this.sets, this.relations);
  readonly codec: Codec;
  readonly faults = new Faults();
  readonly NarrowMemo = NarrowMemo;
  readonly WideMemo = WideMemo;

  constructor(model: Model) {
    this.codec = new Codec(model, this.heap, this.integers);
  }
}

/** A search has used up the tries that it was given. */
export class OutOfFuel extends Error {}

/** The places where evaluation can fail, by number. */
export class Faults {
  /** The places at which an infinite choice has been cut short, and how often that has happened. */
  readonly cuts = new Set<Undecided>();
  cutCount = 0;
  /** How often a loop has come back to where it was, and the last such loop. */
  cycleCount = 0;
  lastCycle = -1;
  private fuel = Infinity;
  private readonly makers: (() => Error)[] = [];
  /** Kept, since a search that prunes may raise one many times. */
  private readonly made: Error[] = [];

  register(make: () => Error): number {
    return this.makers.push(make) - 1;
  }

  raise(site: number): never {
    throw this.at(site);
  }

  cut(site: number): void {
    this.cuts.add(this.at(site) as Undecided);
    this.cutCount++;
  }

  cycle(site: number): false {
    this.cycleCount++;
    this.lastCycle = site;
    return false;
  }

  spend(): void {
    if (--this.fuel < 0) throw new OutOfFuel();
  }

  withFuel<T>(fuel: number, search: () => T): T {
    this.fuel = fuel;
    try {
      return search();
    } finally {
      this.fuel = Infinity;
    }
  }

  /** Swallows the failure of a test that only prunes. */
  ignore(cause: unknown): true {
    if (cause instanceof IllDefined || cause instanceof AssertionFailed || cause instanceof Undecided)
      return true;
    throw cause;
  }

  /** The failure of a formula that was evaluated ahead of its possible guard. */
  unproven(cause: unknown): never {
    if (!(cause instanceof IllDefined || cause instanceof AssertionFailed)) throw cause;
    throw new Undecided(
      `cannot tell whether an earlier conjunct guards this: ${cause.message}`,
      cause.span,
      'bound the variables first, or put the guard directly before this formula',
    );
  }

  private at(site: number): Error {
    return (this.made[site] ??= this.makers[site]());
  }
}
