/**
 * Every value is one 32-bit word. Booleans, elements and small integers stand for themselves; strings and large
 * integers are numbered; all else is the address of a node, `[length, ...words]`. Each node is stored once, so
 * equal values have equal words.
 *
 * A pair or record holds its parts, and a value of a free type its variant's number and payload. A set holds its
 * members in order of their words. A relation holds `key, value, key, value, …` in the same order, so that its
 * pairs need no nodes of their own.
 */
export type Word = number;

/** The node with no words: the empty set, relation and sequence. */
export const EMPTY = 0;
/** Never a value: what a partial operator gives outside its domain. */
export const NONE = -0x80000000;

const MAX_NODE_WORDS = 1 << 25;
const MAX_HEAP_WORDS = 0x7fffffff;
/** Below this many items, sorting by insertion beats the built-in sort. */
const SHORT = 24;

/** A value or table has outgrown what can be stored. */
export class OutOfRoom extends Error {}

export function grown(array: Int32Array, length: number): Int32Array {
  try {
    const larger = new Int32Array(length);
    larger.set(array);
    return larger;
  } catch {
    throw new OutOfRoom('memory is exhausted');
  }
}

export class Heap {
  data: Int32Array = new Int32Array(1 << 14);
  /** Nodes are put together here: note `top`, push words, and hand that mark to `intern`, `set` or `relation`. */
  stack: Int32Array = new Int32Array(1 << 10);
  top = 0;
  private used = 1;
  /** Open addressing over `hash, address`. */
  private table: Int32Array = new Int32Array(1 << 12);
  private count = 0;

  /** The stack, with room for this many more words. */
  reserve(words: number): Int32Array {
    if (this.top + words > this.stack.length) this.growStack(this.top + words);
    return this.stack;
  }

  push(word: Word): void {
    this.reserve(1)[this.top++] = word;
  }

  push2(first: Word, second: Word): void {
    const stack = this.reserve(2);
    stack[this.top++] = first;
    stack[this.top++] = second;
  }

  /** Pushes the words from `start` up to `end` of `data`. */
  pushRange(start: number, end: number): void {
    const { data } = this;
    const stack = this.reserve(end - start);
    let { top } = this;
    for (let i = start; i < end; i++) stack[top++] = data[i];
    this.top = top;
  }

  pushAll(node: Word): void {
    this.pushRange(node + 1, node + 1 + this.data[node]);
  }

  pair(left: Word, right: Word): Word {
    this.push2(left, right);
    return this.intern(this.top - 2);
  }

  node(...words: Word[]): Word {
    const stack = this.reserve(words.length);
    for (let i = 0; i < words.length; i++) stack[this.top++] = words[i];
    return this.intern(this.top - words.length);
  }

  /** A view of the node's words, which stays right when the heap grows. */
  words(node: Word): Int32Array {
    return this.data.subarray(node + 1, node + 1 + this.data[node]);
  }

  /** Pops the words above the mark, and gives their node. */
  intern(mark: number): Word {
    const { stack, data, table } = this;
    const length = this.top - mark;
    this.top = mark;
    if (length === 0) return EMPTY;
    let hash = length;
    for (let i = 0; i < length; i++) {
      hash = Math.imul(hash ^ stack[mark + i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = table.length - 2;
    for (let slot = (hash << 1) & mask; ; slot = (slot + 2) & mask) {
      const node = table[slot + 1];
      if (node === EMPTY) return this.add(mark, length, hash, slot);
      if (table[slot] !== hash || data[node] !== length) continue;
      let i = 0;
      while (i < length && data[node + 1 + i] === stack[mark + i]) i++;
      if (i === length) return node;
    }
  }

  /** The same for members in any order, with repeats. */
  set(mark: number): Word {
    const { stack, top } = this;
    if (top - mark > SHORT) {
      stack.subarray(mark, top).sort();
    } else {
      for (let i = mark + 1; i < top; i++) {
        const word = stack[i];
        let j = i;
        for (; j > mark && stack[j - 1] > word; j--) stack[j] = stack[j - 1];
        stack[j] = word;
      }
    }
    let end = mark;
    for (let i = mark; i < top; i++) if (end === mark || stack[end - 1] !== stack[i]) stack[end++] = stack[i];
    this.top = end;
    return this.intern(mark);
  }

  /** The same for pairs in any order, with repeats. */
  relation(mark: number): Word {
    const { stack, top } = this;
    for (let i = mark + 2, moves = SHORT * SHORT; i < top; i += 2) {
      const key = stack[i];
      const value = stack[i + 1];
      let j = i;
      for (; j > mark && (stack[j - 2] > key || (stack[j - 2] === key && stack[j - 1] > value)); j -= 2) {
        stack[j] = stack[j - 2];
        stack[j + 1] = stack[j - 1];
      }
      stack[j] = key;
      stack[j + 1] = value;
      if ((moves -= i - j) < 0) {
        sortPairs(stack.subarray(mark, top));
        break;
      }
    }
    let end = mark;
    for (let i = mark; i < top; i += 2) {
      if (end > mark && stack[end - 2] === stack[i] && stack[end - 1] === stack[i + 1]) continue;
      stack[end++] = stack[i];
      stack[end++] = stack[i + 1];
    }
    this.top = end;
    return this.intern(mark);
  }

  private add(mark: number, length: number, hash: number, slot: number): Word {
    const node = this.used;
    if (node + 1 + length > this.data.length) {
      if (node + 1 + length > MAX_HEAP_WORDS) throw new OutOfRoom('the values fill 8 GB');
      this.data = grown(this.data, Math.min(2 * (node + 1 + length), MAX_HEAP_WORDS));
    }
    const { data, stack } = this;
    data[node] = length;
    for (let i = 0; i < length; i++) data[node + 1 + i] = stack[mark + i];
    this.used += 1 + length;
    this.table[slot] = hash;
    this.table[slot + 1] = node;
    if (++this.count * 3 > this.table.length) this.table = rehashed(this.table);
    return node;
  }

  private growStack(words: number): void {
    if (words > MAX_NODE_WORDS) throw new OutOfRoom('a set has too many members to list');
    this.stack = grown(this.stack, Math.min(2 * words, MAX_NODE_WORDS));
  }
}

/** A table of `hash, entry` slots at twice the size; entry 0 marks a free slot. */
export function rehashed(old: Int32Array): Int32Array {
  if (old.length >= 2 ** 31) throw new OutOfRoom('a table is full');
  const table = grown(new Int32Array(0), old.length * 2);
  const mask = table.length - 2;
  for (let i = 0; i < old.length; i += 2) {
    if (old[i + 1] === 0) continue;
    let slot = (old[i] << 1) & mask;
    while (table[slot + 1] !== 0) slot = (slot + 2) & mask;
    table[slot] = old[i];
    table[slot + 1] = old[i + 1];
  }
  return table;
}

/** Sorts each pair as one little-endian 64-bit number: the key above, the value below with its sign flipped. */
function sortPairs(pairs: Int32Array): void {
  const wide = new BigInt64Array(pairs.length / 2);
  const halves = new Int32Array(wide.buffer);
  for (let i = 0; i < pairs.length; i += 2) {
    halves[i] = pairs[i + 1] ^ NONE;
    halves[i + 1] = pairs[i];
  }
  wide.sort();
  for (let i = 0; i < pairs.length; i += 2) {
    pairs[i] = halves[i + 1];
    pairs[i + 1] = halves[i] ^ NONE;
  }
}
