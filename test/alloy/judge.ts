import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { inFolder, viab } from '../support/viab.js';

type Answers = Record<string, string>;

/** What the real Alloy says of each command, by name. */
export function askAlloy(text: string): Promise<Answers> {
  return inFolder({ 'model.als': text }, async (cwd) => {
    const java = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-jar', process.env.ALLOY_JAR!];
    const { all } = await execa('java', [...java, 'exec', '-q', '-t', 'none', '-c', '*', '-o', 'out', 'model.als'], { cwd, all: true, reject: false });
    try {
      const { commands } = JSON.parse(readFileSync(join(cwd, 'out/receipt.json'), 'utf8'));
      return Object.fromEntries(Object.entries<{ solution?: unknown }>(commands).map(([name, { solution }]) => [name, solution ? 'sat' : 'unsat']));
    } catch {
      throw new Error(`Alloy gave no answer: ${all}`);
    }
  });
}

export function askViab(text: string): Promise<Answers> {
  return inFolder({ 'model.als': text }, async (cwd) => {
    const { stdout } = await viab(['check', 'model.als', '--json'], { cwd, timeout: 600_000 });
    const { checks, diagnostics } = JSON.parse(String(stdout));
    if (!checks) throw new Error(`viab gave no answer: ${JSON.stringify(diagnostics)}`);
    return Object.fromEntries(checks.map(({ name, result }) => [name, result]));
  });
}
