import { tuple, type Entry, type Term } from './term.js';

const TOKEN = /\s*("(?:[^"\\]|\\.)*"|-\d+|[\p{L}\p{N}_]+|<<|>>|\|->|:>|@@|\.\.|\S)/guy;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', f: '\f' };
/** TLC prints an interval as `a..b`, however long it is. */
const LONGEST_INTERVAL = 1_000_000n;

class Malformed extends Error {}

class TermParser {
  private at = 0;

  constructor(private readonly tokens: readonly string[]) {}

  whole(): Term {
    const term = this.term();
    if (this.at < this.tokens.length) throw new Malformed();
    return term;
  }

  private take(token: string): boolean {
    return this.tokens[this.at] === token && ++this.at > 0;
  }

  private expect(token: string): void {
    if (!this.take(token)) throw new Malformed();
  }

  private list<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.take(close)) {
      if (items.length > 0) this.expect(',');
      items.push(item());
    }
    return items;
  }

  private term(): Term {
    const first = this.interval();
    if (!this.take(':>')) return first;
    const entries: Entry[] = [[first, this.interval()]];
    while (this.take('@@')) {
      const key = this.interval();
      this.expect(':>');
      entries.push([key, this.interval()]);
    }
    return { kind: 'function', entries };
  }

  private interval(): Term {
    const low = this.atom();
    if (!this.take('..')) return low;
    const high = this.atom();
    if (typeof low !== 'bigint' || typeof high !== 'bigint' || high - low > LONGEST_INTERVAL)
      throw new Malformed();
    return { kind: 'set', items: Array.from({ length: Number(high - low) + 1 }, (_, i) => low + BigInt(i)) };
  }

  private field(): Entry {
    const name = this.tokens[this.at++];
    this.expect('|->');
    return [name, this.term()];
  }

  private atom(): Term {
    const token = this.tokens[this.at++] ?? '';
    if (token === '{') return { kind: 'set', items: this.list('}', () => this.term()) };
    if (token === '<<') return tuple(this.list('>>', () => this.term()));
    if (token === '[') return { kind: 'function', entries: this.list(']', () => this.field()) };
    if (token === '(') {
      const inner = this.term();
      this.expect(')');
      return inner;
    }
    if (token === 'TRUE' || token === 'FALSE') return token === 'TRUE';
    if (/^-?\d+$/.test(token)) return BigInt(token);
    if (/^"[^]*"$/.test(token))
      return token.slice(1, -1).replace(/\\(.)/g, (_, c: string) => ESCAPES[c] ?? c);
    if (/^[\p{L}\p{N}_]/u.test(token)) return { kind: 'name', name: token };
    throw new Malformed();
  }
}

/** Reads a value as TLC prints it; undefined if the text is none. */
export function parseTerm(text: string): Term | undefined {
  try {
    return new TermParser(Array.from(text.matchAll(TOKEN), (match) => match[1])).whole();
  } catch (cause) {
    if (cause instanceof Malformed) return undefined;
    throw cause;
  }
}
