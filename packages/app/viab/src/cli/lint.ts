import { load } from '../load.js';
import { counted } from '../report/paint.js';
import { verdictLine } from '../report/text.js';
import type { Command } from './command.js';
import { PROPERTIES, SHAPING, loadOptions } from './options.js';

export const lint: Command = {
  usage: 'lint <file>',
  summary: 'Parse, resolve and type-check a model',
  positionals: { file: 'The model' },
  options: { 'Model:': SHAPING, 'Properties:': PROPERTIES },
  async run(args) {
    const { model, diagnostics } = await load(String(args.file), loadOptions(args));
    const size = `${counted(model.variables.length, 'variable')}, ${counted(model.operations.length, 'operation')}`;
    return {
      report: { verdict: 'ok', diagnostics },
      text: (paint) => `${verdictLine('ok', `${model.name} is well-formed (${size})`, paint)}\n`,
    };
  },
};
