// The compiled engine against the reference evaluator. VIAB_RUNS and VIAB_SEED make a longer run of it.
import { write } from '@viab/back-b';
import { randomFormula, randomModel, shrink } from '@viab/random';
import { describe, expect, it } from 'vitest';
import { disagreement } from './support/oracle.js';

const RUNS = Number(process.env.VIAB_RUNS ?? 150);
const SEED = Number(process.env.VIAB_SEED ?? 1);

async function agreeOn(generate, count) {
  for (let seed = SEED; seed < SEED + count; seed++) {
    const model = generate(seed);
    if (disagreement(model) === undefined) continue;
    const small = await shrink(model, (candidate) => disagreement(candidate) !== undefined);
    expect.fail(`seed ${seed}: ${disagreement(small)}\n${write(small).files[0].text}`);
  }
}

describe('the compiled engine agrees with the reference evaluator', { timeout: 1000 * RUNS }, () => {
  it('on the values and the well-definedness of formulas', () => agreeOn(randomFormula, 2 * RUNS));
  it('on the state graphs, verdicts and traces of models', () => agreeOn(randomModel, RUNS / 3));
});
