import { load } from '../load.js';
import { counted } from '../report/paint.js';
import { reportAsText } from '../report/text.js';
import type { Command } from './command.js';
import { PROPERTIES, SHAPING, loadOptions } from './options.js';

export const lint: Command = {
  usage: 'lint <file>',
  summary: 'Parse, resolve and type-check a model',
  positionals: { file: 'The model' },
  options: { 'Model:': SHAPING, 'Properties:': PROPERTIES },
  async run(args) {
    const {
      model,
      view,
      others = [],
      diagnostics,
    } = await load(String(args.file), {
      ...loadOptions(args),
      lintOnly: true,
    });
    const report = { verdict: 'ok', structure: view.structure, diagnostics } as const;
    const size = model.question
      ? counted(others.length + 1, 'command')
      : `${counted(model.variables.length, 'variable')}, ${counted(model.operations.length, 'operation')}`;
    return { report, text: (paint) => reportAsText(report, paint, `${model.name} is well-formed (${size})`) };
  },
};
