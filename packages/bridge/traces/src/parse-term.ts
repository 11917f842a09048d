import { tuple, type Entry, type Term } from './term.js';
import { Tokens } from './tokens.js';

const TOKEN = /\s*("[^"\\]*(?:\\.[^"\\]*)*"|-\d+|[\p{L}\p{N}_]+|<<|>>|\|->|:>|@@|\.\.|\S)/guy;
const NAME = /^[\p{L}\p{N}_]/u;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', f: '\f' };
/** TLC prints an interval as `a..b`, however long it is. */
const LONGEST_INTERVAL = 1_000_000n;

function term(tokens: Tokens): Term {
  const first = interval(tokens);
  if (!tokens.take(':>')) return first;
  const entries: Entry[] = [[first, interval(tokens)]];
  while (tokens.take('@@')) {
    const key = interval(tokens);
    tokens.expect(':>');
    entries.push([key, interval(tokens)]);
  }
  return { kind: 'function', entries };
}

function interval(tokens: Tokens): Term {
  const low = atom(tokens);
  if (!tokens.take('..')) return low;
  const high = atom(tokens);
  if (typeof low !== 'bigint' || typeof high !== 'bigint' || high - low > LONGEST_INTERVAL)
    return tokens.fail();
  return { kind: 'set', items: Array.from({ length: Number(high - low) + 1 }, (_, i) => low + BigInt(i)) };
}

function field(tokens: Tokens): Entry {
  const name = tokens.next(NAME);
  tokens.expect('|->');
  return [name, term(tokens)];
}

function atom(tokens: Tokens): Term {
  const token = tokens.next();
  if (token === '{') return { kind: 'set', items: tokens.list('}', () => term(tokens)) };
  if (token === '<<') return tuple(tokens.list('>>', () => term(tokens)));
  if (token === '[') return { kind: 'function', entries: tokens.list(']', () => field(tokens)) };
  if (token === '(') {
    const inner = term(tokens);
    tokens.expect(')');
    return inner;
  }
  if (token === 'TRUE' || token === 'FALSE') return token === 'TRUE';
  if (/^-?\d+$/.test(token)) return BigInt(token);
  if (/^"[^]*"$/.test(token)) return token.slice(1, -1).replace(/\\(.)/g, (_, c: string) => ESCAPES[c] ?? c);
  return NAME.test(token) ? { kind: 'name', name: token } : tokens.fail();
}

/** Reads a value as TLC prints it; undefined if the text is none. */
export const parseTerm = (text: string): Term | undefined => Tokens.readWhole(text, TOKEN, term);
