import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Packing, RowSet } from './store.js';

const word = fc.oneof(fc.integer({ min: -4, max: 4 }), fc.integer({ min: -70000, max: 70000 }), fc.integer());
const vector = fc.tuple(word, fc.nat(1), word, fc.nat(4), word).map((words) => Int32Array.from(words));
const RANGES = [undefined, 2, undefined, 5, undefined];

function storeOf(first) {
  const [packing, set] = [new Packing(first, RANGES), new RowSet()];
  const row = packing.blankRow();
  return {
    add(words) {
      words.forEach((value, slot) => packing.set(row, slot, value));
      return set.add(row, packing.stride);
    },
    read(id) {
      const words = new Int32Array(RANGES.length);
      set.rows.read(id, row, packing.stride);
      packing.unpack(row, words);
      return words;
    },
  };
}

test('vectors keep their numbers and values while slots widen', () => {
  const property = fc.property(fc.array(vector, { minLength: 1, maxLength: 60 }), (vectors) => {
    const store = storeOf(vectors[0]);
    const distinct = [...new Set(vectors.map(String))];
    const expected = vectors.map((words) => distinct.indexOf(String(words)));
    expect(vectors.map(store.add)).toEqual(expected);
    expect(vectors.map(store.add)).toEqual(expected);
    expect(expected.map(store.read)).toEqual(vectors);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('rows on full pages are found again after the stride has grown', () => {
  const at = (n) => Int32Array.of(n, 0, 0, 0, 0);
  const store = storeOf(at(0));
  for (let n = 0; n < 40_000; n++) store.add(at(n));
  expect(store.add(Int32Array.of(-1e9, 1, 2e9, 4, 1e9))).toBe(40_000);
  expect([0, 20_000, 39_999].map((n) => store.add(at(n)))).toEqual([0, 20_000, 39_999]);
  expect(store.read(20_000)).toEqual(at(20_000));
});
