import { readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { hasTool } from './support/tools.js';
import { matches, parseTranscript, type Invocation } from './support/transcript.js';
import { ROOT, inFolder, viab, writeAll } from './support/viab.js';

const CASES = join(ROOT, 'test/command');
const PROGRESS = /^\d+ s: .*\n/gm;

async function outputOf({ words: [program, ...args] }: Invocation, cwd: string) {
  if (program === 'cat') return readFileSync(join(cwd, args[0]), 'utf8');
  if (program === 'ls') return `${readdirSync(join(cwd, args[0])).sort().join('\n')}\n`;
  if (program !== 'viab') throw new Error(`a case cannot run ${program}`);
  const { stdout, stderr, exitCode } = await viab(args, { cwd, env: { VIAB_DEBUG: '' } });
  return `${String(stderr).replace(PROGRESS, '')}${stdout}${exitCode === 0 ? '' : `[exit ${exitCode}]\n`}`;
}

async function mismatches(markdown: string, folder: string) {
  symlinkSync(join(ROOT, 'fixtures'), join(folder, 'fixtures'));
  const found = [];
  for (const item of parseTranscript(markdown)) {
    if ('file' in item) writeAll(folder, { [item.file]: item.text });
    else {
      const actual = await outputOf(item, folder);
      if (!matches(item.expected, actual)) found.push({ ...item, actual });
    }
  }
  return found;
}

const names = readdirSync(CASES, { recursive: true, encoding: 'utf8' });
for (const name of names.filter((file) => file.endsWith('.md') && file !== 'README.md').sort()) {
  const markdown = readFileSync(join(CASES, name), 'utf8');
  const tool = /^Requires: (\w+)/m.exec(markdown)?.[1];
  test.skipIf(tool && !hasTool(tool)).concurrent(name, async ({ expect }) => {
    expect(markdown).toMatch(/^% viab/m);
    const found = await inFolder({}, (folder) => mismatches(markdown, folder));
    if (!process.env.UPDATE) {
      for (const { line, actual, expected } of found) expect.soft(actual, line).toBe(expected);
      return;
    }
    const updated = found.reduceRight(
      (text, { start, expected, actual }) =>
        text.slice(0, start) + actual + text.slice(start + expected.length),
      markdown,
    );
    if (updated !== markdown) writeFileSync(join(CASES, name), updated);
  });
}
