import { freshName } from '@viab/ir';

/** What a language accepts as a name. */
export interface Spelling {
  /** The nearest well-formed identifier; a well-formed one is left as it is. */
  repair(name: string): string;
  isReserved(name: string): boolean;
}

/** Gives distinct things distinct names in a target language, as close to their own as it allows. */
export class Namer<Key> {
  private readonly names = new Map<Key, string>();
  private readonly given = new Set<string>();

  constructor(private readonly spelling: Spelling) {}

  /** Names those that need no change first, so that a repaired name never displaces a good one. */
  declare(wishes: readonly (readonly [Key, string])[]): void {
    for (const [key, wish] of wishes) if (this.suggest(wish) === wish) this.name(key, wish);
    for (const [key, wish] of wishes) this.name(key, wish);
  }

  name(key: Key, wish: string): string {
    let name = this.names.get(key);
    if (name === undefined) {
      name = this.suggest(wish);
      this.names.set(key, name);
      this.given.add(name);
    }
    return name;
  }

  /** A name that is free now, without taking it. */
  suggest(wish: string, isTaken: (name: string) => boolean = () => false): string {
    return freshName(
      this.spelling.repair(wish),
      (name) => this.given.has(name) || this.spelling.isReserved(name) || isTaken(name),
    );
  }
}
