import type { Subject } from '@viab/traces';
import type { Loaded } from './load.js';

/** The model as the bridges take it. */
export function subjectOf({ model, view, language }: Loaded): Subject {
  return { model, view, notation: language === 'b' || language === 'tla' ? language : undefined };
}
