import type { ToolStatus } from '@viab/tlc';
import { holdingSignals } from '../interruption.js';
import type { Paint } from '../report/paint.js';
import type { Command } from './command.js';
import { TLC_JAR, text } from './options.js';

function describe({ name, purpose, path, version, problem, help }: ToolStatus, paint: Paint): string {
  const state = version ? paint('green', 'found') : paint('yellow', path ? 'broken' : 'missing');
  const details = [version, path, problem, help && `help: ${help}`].filter(Boolean);
  return `${paint('bold', name)} (${purpose}): ${state}\n${details.map((line) => `  ${line}\n`).join('')}`;
}

export const doctor: Command = {
  usage: 'doctor',
  summary: 'List the external tools found, with their versions',
  options: { 'Options:': TLC_JAR },
  async run(args) {
    const { surveyTools } = await import('@viab/tlc');
    const tools = await surveyTools({ jar: text(args, 'tlc-jar'), guard: holdingSignals });
    const report = { verdict: 'ok', tools, diagnostics: [] } as const;
    return { report, text: (paint) => tools.map((tool) => describe(tool, paint)).join('') };
  },
};
