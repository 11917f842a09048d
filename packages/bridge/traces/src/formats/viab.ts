import { refuse, type ShownStep, type Source, type Verdict } from '@viab/ir';
import type { RecordedStep, Recording } from '../recording.js';
import type { Subject } from '../subject.js';
import { GENERATED, StepReader, asJson, loopOf, outline, stepsOf, type JsonObject } from './json.js';

const VERSION = 1;
const CLAIMS: readonly Verdict[] = [
  'invariant',
  'deadlock',
  'assertion',
  'temporal',
  'well-definedness',
  'goal',
];

function readStep(json: unknown, reader: StepReader): RecordedStep<string> {
  const { span } = reader;
  if (typeof json === 'string') return { span, operation: json, state: new Map() };
  const { operation, parameters, results, state, detail, ...others } = reader.object(json, 'it');
  const stray = Object.keys(others).find((key) => key !== 'events');
  if (stray) reader.fail(`it has the unknown key "${stray}"`);
  return {
    span,
    operation: operation === undefined ? undefined : reader.text(operation, '"operation"'),
    parameters: reader.values(parameters, '"parameters"'),
    results: reader.values(results, '"results"'),
    state: reader.values(state, '"state"'),
    detail: typeof detail === 'string' ? detail : undefined,
  };
}

/** A saved trace, or the report of `check --json`, which has the same keys. */
export function readViab(json: JsonObject, source: Source): Recording {
  if (json.version !== undefined && json.version !== VERSION) {
    const problem = `${source.path} is a trace of version ${JSON.stringify(json.version)}`;
    refuse('R004', `${problem}, and this viab reads version ${VERSION}`);
  }
  const list = stepsOf(source, json.trace, 'trace');
  const { spans } = outline(source, ['trace']);
  // A trace that is written as a list of operations need not mention the initial state.
  const implied =
    readStep(list[0], new StepReader(0, spans[0])).operation === undefined ? [] : [{ state: new Map() }];
  const steps = [
    ...implied,
    ...list.map((step, i) => readStep(step, new StepReader(i + implied.length, spans[i]))),
  ];
  return {
    format: 'viab',
    steps,
    loop: loopOf(source, json.loop, steps.length),
    claim: CLAIMS.find((verdict) => verdict === json.verdict),
    bounds: Array.isArray(json.bounds) ? json.bounds.map(String) : undefined,
  };
}

/** The part of a report that a saved trace keeps. */
export interface ShownRun {
  readonly verdict: string;
  readonly violated?: string;
  readonly loop?: number;
  readonly trace?: readonly (Partial<ShownStep> & { readonly state: Record<string, string> })[];
}

export function writeViab({ model, view }: Subject, { verdict, violated, loop, trace }: ShownRun): string {
  return asJson({
    format: 'viab-trace',
    version: VERSION,
    comment: GENERATED,
    model: model.name,
    bounds: view.bounds,
    verdict,
    violated,
    loop,
    trace,
  });
}
