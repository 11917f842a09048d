import { OPERATORS, formulasOf, partsOf, someNode, validate } from '@viab/ir';
import { exploreReference } from '@viab/values';
import { describe, expect, it } from 'vitest';
import { randomFormula, randomModel, shrink } from './index.js';

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);
const models = seeds(150).map((seed) => randomModel(seed));

function valuesOf(key, data) {
  const found = new Set();
  JSON.stringify(
    data,
    (name, value) => (name === key && found.add(value), typeof value === 'bigint' ? 0 : value),
  );
  return [...found];
}

describe('random models', () => {
  it('are well-typed, and fixed by their seeds', () => {
    models.forEach(validate);
    expect(randomModel(7)).toEqual(models[7]);
    expect(models[7]).not.toEqual(models[8]);
  });

  it('use every operator, binder and kind of node', () => {
    const all = [models, seeds(1500).map((seed) => randomFormula(seed))];
    expect(valuesOf('operator', all).sort()).toEqual(Object.keys(OPERATORS).sort());
    expect(valuesOf('binder', all)).toHaveLength(8);
    const kinds =
      'carrier sequence struct field construct isVariant payload let call parallel sequential choice select any var assert while';
    expect(valuesOf('kind', all)).toEqual(expect.arrayContaining(kinds.split(' ')));
  });

  it('reach the verdicts', () => {
    const verdicts = models.map((model) => exploreReference(model).violations[0]?.verdict ?? 'ok');
    expect(verdicts).toEqual(
      expect.arrayContaining(['ok', 'invariant', 'deadlock', 'assertion', 'well-definedness']),
    );
  });
});

describe('shrinking', () => {
  const hasUnion = (s) =>
    formulasOf(s).some((e) => someNode(e, (node) => node.operator === 'union')) || partsOf(s).some(hasUnion);
  const fails = (model) => model.operations.some(({ body }) => hasUnion(body));

  it('keeps the fault and little else', async () => {
    const small = await shrink(
      models.find((model) => fails(model) && model.operations.length > 2),
      fails,
    );
    validate(small);
    expect(fails(small)).toBe(true);
    expect([small.operations.length, small.invariants.length, small.constants.length]).toEqual([1, 0, 0]);
    expect(valuesOf('operator', small).length).toBeLessThanOrEqual(2);
  });
});
