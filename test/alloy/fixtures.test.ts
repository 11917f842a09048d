import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { write } from '@viab/back-b';
import { read } from '@viab/front-alloy';
import { read as readB } from '@viab/front-b';
import { Refusal, build, locate, validate, type Model } from '@viab/ir';
import { solve } from '@viab/solve';
import { describe, expect, test } from 'vitest';
import { hasTool } from '../support/tools.js';
import { ROOT, inFolder } from '../support/viab.js';
import { askAlloyAbout } from './judge.js';

const FIXTURES = join(ROOT, 'fixtures/alloy');
const filesIn = (folder: string) =>
  readdirSync(join(FIXTURES, folder)).filter((name) => name.endsWith('.als'));

function modelsOf(path: string) {
  const reading = read(join(FIXTURES, path), {});
  return [reading, ...reading.others!].map(({ model }) => model);
}

function answerOf(model: Model) {
  validate(model);
  const predicate = build.and(model.assumptions.map((claim) => claim.predicate));
  const { solutions, reason } = solve(
    { signature: model, unknowns: model.constants, predicate },
    { breakSymmetry: true },
  );
  return reason?.message ?? (solutions.length > 0 ? 'sat' : 'unsat');
}

const byName = (models: Model[], value: (model: Model) => unknown) =>
  Object.fromEntries(models.map((model) => [model.question!.name, value(model)]));
const expected = (models: Model[]) => byName(models, ({ question }) => question!.expected);

describe.each(filesIn('should-pass'))('%s', (name) => {
  const path = join('should-pass', name);

  test('each command gets the answer that it expects', () => {
    const models = modelsOf(path);
    expect(byName(models, answerOf)).toEqual(expected(models));
  });

  test('so does its B text', async () => {
    const models = modelsOf(path);
    const files = models.map((model) => write(model).files[0]);
    const again = await inFolder(Object.fromEntries(files.map((file) => [file.name, file.text])), (folder) =>
      files.map((file) => readB(join(folder, file.name), {}).model),
    );
    expect(expected(again)).toEqual(expected(models));
    expect(byName(again, answerOf)).toEqual(expected(models));
  });

  test.skipIf(!hasTool('alloy'))('the real Alloy gives the same answers', async () => {
    expect(await askAlloyAbout(join(FIXTURES, path))).toEqual(expected(modelsOf(path)));
  });
});

test('primes may be parts of names, as in Alloy 5', () => {
  expect(modelsOf('Primes.als').map(answerOf)).toEqual(['sat']);
});

test.each(filesIn('should-fail'))('%s is refused at the place that its first line names', (name) => {
  const path = join('should-fail', name);
  const [, wanted] = /^-- (.*)/.exec(readFileSync(join(FIXTURES, path), 'utf8'))!;
  let found = 'no refusal';
  try {
    modelsOf(path);
  } catch (cause) {
    if (!(cause instanceof Refusal)) throw cause;
    const [{ code, span }] = cause.diagnostics;
    found = `${code} ${locate(span!).line}:${locate(span!).column}`;
  }
  expect(found).toBe(wanted);
});
