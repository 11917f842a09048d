import { engineFor } from '../engines.js';
import { load } from '../load.js';
import { reportOf } from '../report/report.js';
import { reportAsText } from '../report/text.js';
import type { Command } from './command.js';
import { PROPERTIES, SHAPING, count, loadOptions, seconds, text, valued } from './options.js';
import { ProgressLine } from './progress.js';

export const check: Command = {
  usage: 'check <file>',
  summary: 'Check all that a model states',
  positionals: { file: 'The model' },
  options: {
    'Model:': SHAPING,
    'Properties:': PROPERTIES,
    'Search:': {
      engine: valued('explicit or tlc [default: explicit]'),
      'max-states': valued('Stop, as incomplete, after this many states'),
      timeout: valued('Stop, as incomplete, after this many seconds'),
      workers: valued("The number of TLC's threads"),
    },
  },
  async run(args) {
    const engine = engineFor(text(args, 'engine'));
    const limits = {
      maxStates: count(args, 'max-states'),
      timeLimitSeconds: seconds(args, 'timeout'),
      workers: count(args, 'workers'),
    };
    const reading = await load(String(args.file), loadOptions(args));
    const progress = new ProgressLine();
    const options = { ...limits, interruptible: true, onProgress: progress.show };
    const outcome = await engine(reading.model, options).finally(() => progress.clear());
    const report = reportOf(outcome, reading);
    return { report, text: (paint) => reportAsText(report, paint) };
  },
};
