import { load } from '../load.js';
import { counted, type Paint } from '../report/paint.js';
import type { Report } from '../report/report.js';
import { reportAsText } from '../report/text.js';
import type { Command } from './command.js';
import { PROPERTIES, SHAPING, loadOptions } from './options.js';
import { SAVING, traceSaver } from './save-trace.js';

function replayAsText(report: Report, paint: Paint): string {
  switch (report.verdict) {
    case 'ok':
      return reportAsText(
        report,
        paint,
        `the trace of ${counted(report.steps!, 'step')} replays, and violates nothing`,
      );
    case 'error':
      return report.trace?.length ? reportAsText(report, paint, 'the model follows the trace this far') : '';
    case 'incomplete':
      return reportAsText(report, paint, 'the model follows the trace this far, and the rest is undecided');
    default:
      return reportAsText(report, paint);
  }
}

export const replay: Command = {
  usage: 'replay <file> <trace>',
  summary: 'Replay a trace of viab, TLC, ProB or Spin, or an ITF trace, on a model',
  positionals: { file: 'The model', trace: 'The trace; its format is recognised by content' },
  options: { 'Model:': SHAPING, 'Properties:': PROPERTIES, 'Trace:': SAVING },
  async run(args) {
    const save = await traceSaver(args);
    const loaded = await load(String(args.file), loadOptions(args));
    const replayed = await (await import('../replay.js')).replay(loaded, String(args.trace));
    const report = await save(replayed.report, loaded, replayed.trace);
    return { report, text: (paint) => replayAsText(report, paint) };
  },
};
