import type { Source } from '@viab/ir';
import { readTrace, replayTrace } from '@viab/traces';
import type { Loaded } from './load.js';
import type { Result } from './report/report.js';
import { subjectOf } from './subject.js';

/** Replays a trace of any format that viab knows. */
export async function replay(loaded: Loaded, trace: Source): Promise<Result> {
  const recording = readTrace(trace);
  const isInB = recording.format === 'prob' || loaded.language === 'b';
  const readExpression = isInB ? (await import('@viab/front-b')).readExpression : undefined;
  return replayTrace({ ...subjectOf(loaded), readExpression }, recording);
}
