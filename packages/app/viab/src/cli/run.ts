import { showDiagnostic } from '../report/diagnostics.js';
import { reportAsJson } from '../report/json.js';
import { paintFor } from '../report/paint.js';
import { exitStatus } from '../report/report.js';
import type { Answer } from './command.js';
import { failure } from './failure.js';
import { parse } from './parse.js';

export interface Output {
  write(text: string): unknown;
  readonly isTTY?: boolean;
}

function print(answer: Answer, json: boolean, stdout: Output, stderr: Output): number {
  const { report } = answer;
  if (json) stdout.write(reportAsJson(report));
  else {
    const text = answer.text(paintFor(stdout));
    for (const diagnostic of report.diagnostics)
      stderr.write(`${showDiagnostic(diagnostic, paintFor(stderr))}\n`);
    stdout.write(text);
  }
  return answer.status ?? exitStatus(report);
}

/** Runs one command line and gives its exit status. It never throws. */
export async function run(words: readonly string[], stdout: Output, stderr: Output): Promise<number> {
  try {
    const request = parse(words);
    if ('help' in request) return (stdout.write(`${request.help}\n`), 0);
    return print(await request.command.run(request.args), request.args.json === true, stdout, stderr);
  } catch (cause) {
    return print(failure(cause), words.includes('--json'), stdout, stderr);
  }
}
