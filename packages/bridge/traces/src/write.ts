import type { Trace } from '@viab/ir';
import { writeItf } from './formats/itf.js';
import { writeProb } from './formats/prob.js';
import { writeViab, type ShownRun } from './formats/viab.js';
import type { Subject } from './subject.js';

export type TraceFormat = 'viab' | 'itf' | 'prob';

export function writeTrace(format: TraceFormat, subject: Subject, trace: Trace, shown: ShownRun): string {
  if (format === 'viab') return writeViab(subject, shown);
  return format === 'itf' ? writeItf(subject, trace) : writeProb(subject, trace);
}
