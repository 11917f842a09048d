import { refuse, type Source } from '@viab/ir';
import { readItf } from './formats/itf.js';
import { isObject, parseJson } from './formats/json.js';
import { readProb } from './formats/prob.js';
import { readTlcJson } from './formats/tlc-json.js';
import { readTlcText } from './formats/tlc-text.js';
import { readViab } from './formats/viab.js';
import type { Recording } from './recording.js';

function readJson(source: Source): Recording | undefined {
  const json = parseJson(source);
  if (!isObject(json)) return undefined;
  if (json.format === 'viab-trace' || 'trace' in json) return readViab(json, source);
  if ('transitionList' in json) return readProb(json, source);
  if (Array.isArray(json.states)) return readItf(json, source);
  if (isObject(json.counterexample)) return readTlcJson(json.counterexample, source);
  if ('state' in json && 'action' in json) return readTlcJson(json, source);
  if ('event_map' in json)
    refuse('R004', `${source.path} is FDR's output, which this version of viab does not replay`);
  return undefined;
}

/** Recognises the format by content. */
export function readTrace(source: Source): Recording {
  const help =
    "viab replays its own traces, TLC's output and JSON traces, ProB's JSON traces, ITF and Spin's trails";
  const recording = /^\s*\{/.test(source.text) ? readJson(source) : readTlcText(source);
  return recording ?? refuse('R001', `there is no trace in ${source.path}`, undefined, help);
}
