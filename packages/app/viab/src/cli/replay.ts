import { load } from '../load.js';
import { counted } from '../report/paint.js';
import { reportOf } from '../report/report.js';
import { reportAsText } from '../report/text.js';
import type { Command } from './command.js';
import { PROPERTIES, SHAPING, loadOptions } from './options.js';
import { SAVING, traceSaver } from './save-trace.js';

export const replay: Command = {
  usage: 'replay <file> <trace>',
  summary: 'Replay a trace of viab, TLC, ProB, Apalache, Quint or Spin on a model',
  positionals: { file: 'The model', trace: 'The trace; its format is recognised by content' },
  options: { 'Model:': SHAPING, 'Properties:': PROPERTIES, 'Trace:': SAVING },
  async run(args) {
    const save = await traceSaver(args);
    const loaded = await load(String(args.file), loadOptions(args));
    const source = (await import('@viab/syntax')).readSource(String(args.trace));
    const result = await (await import('../replay.js')).replay(loaded, source);
    const steps = Math.max(0, (result.trace?.states.length ?? 0) - 1);
    const report = await save({ ...reportOf(result, loaded), steps }, loaded, result.trace);
    const meaning = new Map([
      ['ok', `the trace replays, and violates nothing in its ${counted(steps, 'step')}`],
      ['error', 'the model follows the trace only this far'],
      ['incomplete', 'whether the model can go on along the trace is not decided'],
    ]).get(report.verdict);
    return {
      report,
      text: (paint) =>
        report.trace?.length || report.verdict !== 'error' ? reportAsText(report, paint, meaning) : '',
    };
  },
};
