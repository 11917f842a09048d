import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ViabError, check, load } from '@viab/app';
import { expect, test } from 'vitest';
import { ROOT } from './support/viab.js';

const folderOf = (kind: string) => join(ROOT, 'fixtures/b', kind);
const machinesIn = (kind: string) => readdirSync(folderOf(kind)).filter((name) => name.includes('.'));

// The first line says what a check gives: `// expect: ok, 4 states; with --no-deadlock`.
test.each(machinesIn('should-pass'))('%s is read and checked', async (name) => {
  const path = join(folderOf('should-pass'), name);
  const [heading, verdict, states] = /^\/\/ expect: ([\w-]+)(?:, (\d+) states?)?.*/.exec(
    readFileSync(path, 'utf8'),
  )!;
  const selection = { deadlock: !heading.includes('--no-deadlock') };
  expect(await check(await load(path, { selection }))).toMatchObject({
    verdict,
    ...(states && { states: Number(states) }),
  });
});

// A comment at the end of a line lists the codes of the errors on it.
test.each(machinesIn('should-fail'))('%s is refused with every error', async (name) => {
  const path = join(folderOf('should-fail'), name);
  const marked = readFileSync(path, 'utf8')
    .split('\n')
    .flatMap((line, i) => (line.split('//')[1]?.match(/B\d{3}/g) ?? []).map((code) => `${i + 1} ${code}`));
  const refusal = await load(path).catch((cause) => cause);
  expect(refusal).toBeInstanceOf(ViabError);
  expect((refusal as ViabError).diagnostics.map(({ line, code }) => `${line} ${code}`)).toEqual(marked);
});

test('the example of the README is correct', async () => {
  expect(await check(await load(join(ROOT, 'fixtures/b/Lift.mch')))).toMatchObject({
    verdict: 'ok',
    states: 96,
  });
});
