import { Refusal, warning, type Diagnostic, type Trace } from '@viab/ir';
import type { TraceFormat } from '@viab/traces';
import type { Loaded } from '../load.js';
import type { Report } from '../report/report.js';
import { subjectOf } from '../subject.js';
import type { Arguments } from './command.js';
import { badUsage, flag, refuseIdle, text, valued } from './options.js';

export const SAVING = {
  'save-trace': valued('Write the trace to this file'),
  'trace-format': valued('viab, itf or prob [default: itf for .itf.json, prob for .prob2trace, else viab]'),
  force: flag('Overwrite a file that viab did not write, or that was edited since'),
};

const FORMATS: readonly TraceFormat[] = ['viab', 'itf', 'prob'];

function formatOf(path: string, named?: string): TraceFormat {
  if (named === undefined)
    return /\.itf(\.json)?$/.test(path) ? 'itf' : path.endsWith('.prob2trace') ? 'prob' : 'viab';
  return (
    FORMATS.find((format) => format === named) ??
    badUsage(`there is no trace format \`${named}\``, `use ${FORMATS.join(', ')}`)
  );
}

/** Gives the report back, with whatever there is to say about saving its trace. */
type Saver = (report: Report, loaded: Loaded, trace?: Trace) => Promise<Report>;

/** Refuses at once what would otherwise be refused after a long search. */
export async function traceSaver(args: Arguments): Promise<Saver> {
  const path = text(args, 'save-trace');
  if (path === undefined) {
    refuseIdle(args, ['trace-format', 'force'], 'without --save-trace');
    return async (report) => report;
  }
  const format = formatOf(path, text(args, 'trace-format'));
  const { ensureWritable, seal, writeFiles } = await import('../output.js');
  const force = args.force === true;
  ensureWritable([{ path }], force);

  async function save(report: Report, loaded: Loaded, trace?: Trace): Promise<readonly Diagnostic[]> {
    if (!trace?.states.length || report.verdict === 'error') {
      const reason = report.trace?.length
        ? 'this is not a whole run in the steps of the model'
        : 'there is no trace';
      return [warning('V022', `${path} is not written: ${reason}`)];
    }
    const { writeTrace } = await import('@viab/traces');
    try {
      writeFiles(
        [{ path: path!, text: seal(path!, writeTrace(format, subjectOf(loaded), trace, report)) }],
        force,
      );
    } catch (cause) {
      // The verdict is worth more than the file.
      if (cause instanceof Refusal) return cause.diagnostics;
      if (cause instanceof RangeError)
        return [warning('V022', `${path} is not written: the trace is too large`)];
      throw cause;
    }
    const losesLoop = format === 'prob' && trace.loop !== undefined;
    return losesLoop
      ? [warning('V022', "ProB's format cannot mark the loop; the steps go round it once")]
      : [];
  }
  return async (report, loaded, trace) => ({
    ...report,
    diagnostics: [...report.diagnostics, ...(await save(report, loaded, trace))],
  });
}
