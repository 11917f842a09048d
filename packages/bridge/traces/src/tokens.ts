class Malformed extends Error {}

/** A cursor for reading printed values, which need no diagnostics of their own. */
export class Tokens {
  private at = 0;

  private constructor(private readonly tokens: readonly string[]) {}

  /** Undefined unless `read` takes all of the text. The pattern's first group is the token. */
  static readWhole<T>(text: string, pattern: RegExp, read: (tokens: Tokens) => T): T | undefined {
    const cursor = new Tokens(Array.from(text.matchAll(pattern), (match) => match[1]));
    try {
      const value = read(cursor);
      return cursor.at === cursor.tokens.length ? value : undefined;
    } catch (cause) {
      if (cause instanceof Malformed) return undefined;
      throw cause;
    }
  }

  fail(): never {
    throw new Malformed();
  }

  next(shape = /^/): string {
    return this.at < this.tokens.length && shape.test(this.tokens[this.at])
      ? this.tokens[this.at++]
      : this.fail();
  }

  take(token: string): boolean {
    const found = this.tokens[this.at] === token;
    if (found) this.at++;
    return found;
  }

  expect(...tokens: string[]): void {
    if (!tokens.every((token) => this.take(token))) this.fail();
  }

  /** Items between commas, up to the closing token. */
  list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.take(close)) {
      if (items.length > 0) this.expect(',');
      items.push(item());
    }
    return items;
  }
}
