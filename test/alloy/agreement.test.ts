import { describe, expect, test } from 'vitest';
import { hasTool } from '../support/tools.js';
import { askAlloy, askViab } from './judge.js';
import { randomAlloy } from './random.js';

const FIRST = Number(process.env.VIAB_SEED ?? 1);
const seeds = (count: number) => Array.from({ length: count }, (_, i) => FIRST + i);

describe.skipIf(!hasTool('alloy'))('the real Alloy', { timeout: 600_000 }, () => {
  test.each([
    ['static', 300],
    ['temporal', 100],
  ])('agrees on random %s formulas', async (kind, count) => {
    const text = randomAlloy(seeds(count), kind === 'temporal');
    const [theirs, ours] = await Promise.all([askAlloy(text), askViab(text)]);
    expect(ours).toEqual(theirs);
    const share = Object.values(theirs).filter((answer) => answer === 'sat').length / count;
    expect(Object.keys(theirs)).toHaveLength(count);
    expect(Math.min(share, 1 - share)).toBeGreaterThan(0.15);
  });
});
