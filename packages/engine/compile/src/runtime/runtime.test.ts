import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Heap, NONE } from './heap.js';
import { Integers, SMALL } from './integers.js';
import { NarrowMemo, WideMemo } from './memo.js';

const nearEdge = fc
  .tuple(
    fc.constantFrom(0, SMALL, 2 * SMALL, 4 * SMALL, 2 ** 53),
    fc.integer({ min: -2, max: 2 }),
    fc.boolean(),
  )
  .map(([edge, by, negative]) => (BigInt(edge) + BigInt(by)) * (negative ? -1n : 1n));

test('arithmetic is exact on both sides of the range of small words', () => {
  const integers = new Integers();
  const property = fc.property(nearEdge, nearEdge, (a, b) => {
    const [x, y] = [integers.word(a), integers.word(b)];
    expect(integers.add(x, y)).toBe(integers.word(a + b));
    expect(integers.subtract(x, y)).toBe(integers.word(a - b));
    expect(integers.multiply(x, y)).toBe(integers.word(a * b));
    expect(integers.divide(x, y)).toBe(b === 0n ? NONE : integers.word(a / b));
    expect(integers.modulo(x, y)).toBe(a < 0n || b <= 0n ? NONE : integers.word(a % b));
    expect(integers.bitXor(x, y)).toBe(integers.word(a ^ b));
    expect(integers.less(x, y)).toBe(a < b);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('a relation is sorted and has no repeats, however long it is', () => {
  const small = fc.integer({ min: -9, max: 9 });
  const property = fc.property(fc.array(fc.tuple(small, small), { maxLength: 300, size: 'max' }), (pairs) => {
    const heap = new Heap();
    for (const [key, value] of pairs) heap.push2(key, value);
    const sorted = pairs.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
    const expected = sorted.filter((pair, i) => String(pair) !== String(sorted[i - 1]));
    expect([...heap.words(heap.relation(0))]).toEqual(expected.flat());
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('equal nodes keep one address while the heap grows', () => {
  const heap = new Heap();
  const addresses = () => Array.from({ length: 30_000 }, (_, i) => heap.pair(i, -i));
  const first = addresses();
  expect(new Set(first).size).toBe(30_000);
  expect(addresses()).toEqual(first);
});

test('a memo gives only what was put under the same arguments', () => {
  const [narrow, wide] = [new NarrowMemo(), new WideMemo()];
  const results = { right: 0, wrong: 0 };
  for (let i = 0; i < 100_000; i++) {
    const [a, b] = [i % 97, i % 89];
    for (const known of [narrow.get(a, 0, b), wide.get(a, 0, 0, 0, 0, 0, b)]) {
      if (known !== NONE) results[known === 100 * a + b ? 'right' : 'wrong']++;
    }
    narrow.put(a, 0, b, 100 * a + b);
    wide.put(a, 0, 0, 0, 0, 0, b, 100 * a + b);
  }
  expect(results.wrong).toBe(0);
  expect(results.right).toBeGreaterThan(0);
});
