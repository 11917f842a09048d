import type { DeepRun } from '../interruption.js';
import { showDiagnostic } from '../report/diagnostics.js';
import { reportAsJson } from '../report/json.js';
import { paintFor } from '../report/paint.js';
import { exitStatus } from '../report/report.js';
import type { Answer } from './command.js';
import { TOO_DEEP, failure } from './failure.js';
import { parse } from './parse.js';

export interface Printout {
  readonly stdout: string;
  readonly stderr: string;
  readonly status: number;
  /** The stack overflowed, so that a larger one might give a better answer. */
  readonly overflowed?: boolean;
}

export function print(answer: Answer, json: boolean, [out, err]: DeepRun['terminals']): Printout {
  const { report, status = exitStatus(report) } = answer;
  const overflowed = report.diagnostics.some(({ code }) => TOO_DEEP.includes(code));
  if (json) return { stdout: reportAsJson(report), stderr: '', status, overflowed };
  const stderr = report.diagnostics
    .map((diagnostic) => `${showDiagnostic(diagnostic, paintFor(err))}\n`)
    .join('');
  return { stdout: answer.text(paintFor(out)), stderr, status, overflowed };
}

/** Runs one command line. It never throws. */
export async function run(words: readonly string[], terminals: DeepRun['terminals']): Promise<Printout> {
  try {
    const request = parse(words);
    if ('help' in request) return { stdout: `${request.help}\n`, stderr: '', status: 0 };
    return print(await request.command.run(request.args), request.args.json === true, terminals);
  } catch (cause) {
    return print(failure(cause), words.includes('--json'), terminals);
  }
}
