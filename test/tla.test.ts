import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { hasTool } from './support/tools.js';
import { ROOT, inFolder, viab } from './support/viab.js';

const FOLDER = join(ROOT, 'fixtures/tla');

/** Each fixture says `expect: VERDICT [STATES][, without TLC]`. */
const cases = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.tla'))
  .map((name) => {
    const [, verdict, states, alone] = /expect: (\w+)(?: (\d+))?(, without TLC)?/.exec(
      readFileSync(join(FOLDER, name), 'utf8'),
    )!;
    return {
      name,
      path: join(FOLDER, name),
      alone,
      expected: { verdict, ...(states && { states: Number(states) }) },
    };
  });

const check = async (path: string) => JSON.parse(String((await viab(['check', path, '--json'])).stdout));

test.each(cases)('$name', async ({ path, expected }) => {
  expect(await check(path)).toMatchObject({
    ...expected,
    ...(expected.verdict === 'ok' && { diagnostics: [] }),
  });
});

test.each(cases)('$name as B text', ({ name, path, expected }) =>
  inFolder({}, async (folder) => {
    await viab(['translate', path, '--to', 'b', '--out', folder]);
    expect(await check(join(folder, name.replace('.tla', '.mch')))).toMatchObject(expected);
  }),
);

const TLC_VERDICTS = new Map([
  [0, 'ok'],
  [13, 'temporal'],
  [14, 'assertion'],
]);

describe.skipIf(!hasTool('tlc'))('TLC gives the expected answer', () => {
  test.each(cases.filter(({ alone }) => !alone))('$name', ({ path, expected }) =>
    inFolder({}, async (folder) => {
      const java = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-cp', process.env.TLA2TOOLS_JAR!];
      const tlc = ['tlc2.TLC', '-noGenerateSpecTE', '-metadir', folder, path];
      const { stdout, exitCode } = await execa('java', [...java, ...tlc], { reject: false });
      const states = Number([...stdout.matchAll(/(\d+) distinct states found/g)].at(-1)?.[1]);
      expect({ verdict: TLC_VERDICTS.get(exitCode!), states }).toMatchObject(expected);
    }),
  );
});
