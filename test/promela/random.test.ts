// PROMELA_PROGRAMS=500 npx vitest run test/promela/random.test.ts compares that many programs of each kind.
import { describe, expect, test } from 'vitest';
import { hasTool } from '../support/tools.js';
import { compareWithSpin } from './compare.js';
import { randomProgram, type Aim } from './random-program.js';

const COUNT = Number(process.env.PROMELA_PROGRAMS ?? 0);
const FIRST_SEED = Number(process.env.PROMELA_SEED ?? 1);

describe.skipIf(!hasTool('spin'))('random programs against real Spin', () => {
  test.each<[string, Aim, boolean, number]>([
    ['verdicts and counts', 'safety', false, 4],
    ['trails with merged statements', 'safety', true, 1],
    ['ltl blocks', 'ltl', false, 1],
    ['progress labels', 'progress', true, 1],
    ['accept labels', 'accept', false, 1],
  ])('%s', { timeout: 120_000 + COUNT * 30_000 }, async (_, aim, isOptimised, usually) => {
    const wanted = COUNT || usually;
    const differences: string[] = [];
    let compared = 0;
    let seed = FIRST_SEED;
    for (; compared < wanted && seed < FIRST_SEED + 2 * wanted + 4; seed++) {
      const found = await compareWithSpin(randomProgram(seed, aim), aim, isOptimised);
      if (found) compared++;
      differences.push(...(found ?? []).map((difference) => `seed ${seed}: ${difference}`));
    }
    if (COUNT)
      console.log(`${compared} compared; ${seed - FIRST_SEED - compared} refused by Spin or too large`);
    expect(differences).toEqual([]);
    expect(compared).toBe(wanted);
  });
});
