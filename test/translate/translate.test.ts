// Each model states its verdict, and for `ok` its number of states. Every translation of it must give the same.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { check, load, translate, type LoadOptions, type Report } from '@viab/app';
import { describe, expect, test } from 'vitest';
import { hasTool } from '../support/tools.js';
import { inFolder } from '../support/viab.js';

const FOLDER = join(import.meta.dirname, 'models');
const summary = ({ verdict, states }: Report) => (verdict === 'ok' ? `ok ${states}` : verdict);

async function checkVia(path: string, target: 'b' | 'tla', options: LoadOptions = {}) {
  const { files, entries } = await translate(await load(path), target);
  const texts = Object.fromEntries(files.map(({ name, text }) => [name, text]));
  return inFolder(texts, async (folder) =>
    summary(await check(await load(join(folder, entries[0]), options))),
  );
}

describe.each(readdirSync(FOLDER))('%s', (name) => {
  const path = join(FOLDER, name);
  const [, expected] = /expect: ([\w -]+\w)/.exec(readFileSync(path, 'utf8'))!;

  test('has the stated verdict', async () => expect(summary(await check(await load(path)))).toBe(expected));

  test.each(['b', 'tla'] as const)('keeps it via %s', async (target) =>
    expect(await checkVia(path, target)).toBe(expected),
  );

  test.skipIf(!hasTool('tlc'))('keeps it in TLC', async () =>
    expect(summary(await check(await load(path), { engine: 'tlc', workers: 1 }))).toBe(expected),
  );

  test.each(['b', 'tla'] as const)(
    'gives the same text each time, within 100 columns, via %s',
    async (target) => {
      const [first, second] = [
        await translate(await load(path), target),
        await translate(await load(path), target),
      ];
      expect(second.files).toEqual(first.files);
      expect(first.files.flatMap(({ text }) => text.split('\n')).filter((line) => line.length > 100)).toEqual(
        [],
      );
    },
  );
});

describe.each(['b', 'tla'] as const)('options steer the check of a translation to %s', (target) => {
  test.each([
    ['AlwaysFalse.mch', { assertions: false }, 'deadlock'],
    ['AlwaysFalse.mch', { invariant: false }, 'assertion'],
    ['LoopVariant.mch', { assertions: false }, 'assertion'],
    ['MayStop.mch', { deadlock: false }, 'ok 4'],
    ['GrowingDomain.mch', { invariant: false }, 'ok 8'],
    ['Idling.mch', { temporal: false }, 'ok 3'],
  ])('%s with %o', async (name, selection, expected) =>
    expect(await checkVia(join(FOLDER, name), target, { selection })).toBe(expected),
  );
});
