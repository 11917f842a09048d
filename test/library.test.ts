import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { ROOT, inFolder } from './support/viab.js';

const CLIENT = `
import { ViabError, check, load, replay, translate, type Report } from 'viab';

const model = await load('M.mch', { maxInt: 2n });
const report: Report = await check(model);
const { entries } = await translate(model, 'tla');
const replayed = await replay(model, 'steps.json');
const refusal = await load('absent.mch').catch((cause) => cause instanceof ViabError && cause.diagnostics[0].code);
console.log(JSON.stringify([report.verdict, report.trace?.length, entries, replayed.verdict, refusal]));

// @ts-expect-error The types must be real ones, which know the targets.
export const unused = () => translate(model, 'cobol');
`;

test('the built package is a typed library', () => {
  const files = {
    'client.mts': CLIENT,
    'M.mch': 'MACHINE M VARIABLES n INVARIANT n : NAT INITIALISATION n := 0 OPERATIONS up = n := n + 1 END',
    'steps.json': '{ "trace": ["up"] }',
  };
  return inFolder(files, async (cwd) => {
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules/viab'));
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    await execa(
      process.execPath,
      [tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', 'client.mts'],
      { cwd },
    );
    const { stdout } = await execa(process.execPath, ['client.mjs'], { cwd });
    expect(JSON.parse(stdout)).toEqual(['invariant', 4, ['M.tla'], 'ok', 'V001']);
  });
});
