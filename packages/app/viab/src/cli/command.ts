import type { Options } from 'yargs';
import type { Paint } from '../report/paint.js';
import type { Report } from '../report/report.js';

/** Parsed arguments, under their names on the command line. */
export type Arguments = Readonly<Record<string, unknown>>;

export interface Answer {
  /** `--json` prints it; otherwise its diagnostics go to standard error. */
  readonly report: Report;
  /** Standard output, without `--json`. */
  text(paint: Paint): string;
  /** The exit status, where the verdict's own is not right. */
  readonly status?: number;
}

export interface Command {
  /** As yargs writes it: `check <file>`. */
  readonly usage: string;
  readonly summary: string;
  readonly positionals?: Readonly<Record<string, string>>;
  /** Under their headings in the help. */
  readonly options?: Readonly<Record<string, Readonly<Record<string, Options>>>>;
  run(args: Arguments): Promise<Answer>;
}
