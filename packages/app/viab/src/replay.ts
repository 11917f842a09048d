import { refuse, type Source, type Trace } from '@viab/ir';
import { isSpinTrace, replaySpin } from '@viab/spin';
import { readSource } from '@viab/syntax';
import { readTrace, replayTrace } from '@viab/traces';
import type { Loaded } from './load.js';
import { reportOf, type Report, type Result } from './report/report.js';
import { subjectOf } from './subject.js';

interface Replayed {
  readonly report: Report & Pick<Result, 'verdict'>;
  /** Absent for Spin's trails, whose steps are single statements and so not those of the loaded model. */
  readonly trace?: Trace;
}

async function replayTrail({ language, path, options }: Loaded, trail: Source): Promise<Replayed> {
  if (language !== 'promela') refuse('R004', `${trail.path} is a trail of Spin, but ${path} is not Promela`);
  const { readStatements } = await import('@viab/front-promela');
  const selection = { ...options.selection, weakFairness: options.weakFairness };
  const result = replaySpin(trail, (claimRuns) => readStatements(path, options, claimRuns), selection);
  return { report: reportOf(result, { ...result, diagnostics: [] }) };
}

async function replayRecording(loaded: Loaded, source: Source): Promise<Replayed> {
  const recording = readTrace(source);
  const isInB = recording.format === 'prob' || loaded.language === 'b';
  const readExpression = isInB ? (await import('@viab/front-b')).readExpression : undefined;
  const result = replayTrace({ ...subjectOf(loaded), readExpression }, recording);
  return { report: reportOf(result, loaded), trace: result.trace };
}

/** Replays the trace in a file of any format that viab knows. */
export async function replay(loaded: Loaded, tracePath: string): Promise<Replayed> {
  if (loaded.model.question) refuse('R004', `${loaded.path} has commands, and no steps to replay`);
  const source = readSource(tracePath);
  const { report, trace } = await (isSpinTrace(source.text) ? replayTrail : replayRecording)(loaded, source);
  return { report: { ...report, steps: Math.max(0, (report.trace?.length ?? 0) - 1) }, trace };
}
