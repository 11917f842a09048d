import type { Reading } from '@viab/ir';
import { load } from '../load.js';
import { counted } from '../report/paint.js';
import { reportAsText } from '../report/text.js';
import type { Command } from './command.js';
import { PROPERTIES, SHAPING, loadOptions } from './options.js';

function sizeOf({ model: { question, variables, operations }, others = [] }: Reading): string {
  if (question) return ` (${counted(others.length + 1, 'command')})`;
  if (variables.length + operations.length === 0) return '';
  return ` (${counted(variables.length, 'variable')}, ${counted(operations.length, 'operation')})`;
}

export const lint: Command = {
  usage: 'lint <file>',
  summary: 'Parse, resolve and type-check a model',
  positionals: { file: 'The model' },
  options: { 'Model:': SHAPING, 'Properties:': PROPERTIES },
  async run(args) {
    const loaded = await load(String(args.file), { ...loadOptions(args), lintOnly: true });
    const report = {
      verdict: 'ok',
      structure: loaded.view.structure,
      diagnostics: loaded.diagnostics,
    } as const;
    const meaning = `${loaded.model.name} is well-formed${sizeOf(loaded)}`;
    return { report, text: (paint) => reportAsText(report, paint, meaning) };
  },
};
