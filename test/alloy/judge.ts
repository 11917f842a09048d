import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import { inFolder, viab } from '../support/viab.js';

type Answers = Record<string, string>;

/** What the real Alloy says of each command, by name. */
export function askAlloyAbout(path: string): Promise<Answers> {
  return inFolder({}, async (cwd) => {
    const java = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-jar', resolve(process.env.ALLOY_JAR!)];
    const exec = ['exec', '-q', '-t', 'none', '-c', '*', '-o', 'out', path];
    const { all } = await execa('java', [...java, ...exec], { cwd, all: true, reject: false });
    const receipt = join(cwd, 'out/receipt.json');
    if (!existsSync(receipt)) throw new Error(`Alloy gave no answer: ${all}`);
    const commands = Object.entries<{ solution?: unknown }>(
      JSON.parse(readFileSync(receipt, 'utf8')).commands,
    );
    return Object.fromEntries(commands.map(([name, { solution }]) => [name, solution ? 'sat' : 'unsat']));
  });
}

export const askAlloy = (text: string): Promise<Answers> =>
  inFolder({ 'model.als': text }, (folder) => askAlloyAbout(join(folder, 'model.als')));

export function askViab(text: string): Promise<Answers> {
  return inFolder({ 'model.als': text }, async (cwd) => {
    const { stdout } = await viab(['check', 'model.als', '--json'], { cwd, timeout: 600_000 });
    const { checks, diagnostics } = JSON.parse(String(stdout));
    if (!checks) throw new Error(`viab gave no answer: ${JSON.stringify(diagnostics)}`);
    return Object.fromEntries(checks.map(({ name, result }) => [name, result]));
  });
}
