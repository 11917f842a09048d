// What `tlc2.TLC -dumpTrace json` writes: a graph of states `[level, values]` and edges `[state, action, state]`.
import type { Source } from '@viab/ir';
import type { RecordedStep, Recording } from '../recording.js';
import type { Term } from '../term.js';
import { StepReader, isObject, loopOf, outline, stepsOf, type JsonObject } from './json.js';

function readValue(json: unknown, reader: StepReader): Term {
  if (typeof json === 'string' || typeof json === 'boolean') return json;
  if (typeof json === 'number') return reader.integer(json);
  if (Array.isArray(json)) return { kind: 'array', items: json.map((item) => readValue(item, reader)) };
  const entries = Object.entries(reader.object(json, 'a value'));
  return { kind: 'object', entries: entries.map(([key, value]) => [key, readValue(value, reader)]) };
}

const levelOf = (state: unknown): number => (Array.isArray(state) ? Number(state[0]) : NaN);

export function readTlcJson(json: JsonObject, source: Source): Recording {
  const { spans } = outline(source, ['state']);
  const states = stepsOf(source, json.state, 'state')
    .map((state, i) => ({ state, span: spans[i] }))
    .sort((a, b) => levelOf(a.state) - levelOf(b.state));
  const edges = (Array.isArray(json.action) ? json.action : [])
    .filter(Array.isArray)
    .map(([from, action, to]) => ({
      from: levelOf(from),
      to: levelOf(to),
      name: isObject(action) && typeof action.name === 'string' ? action.name : undefined,
    }));
  const actions = new Map(edges.filter(({ from, to }) => to > from).map(({ to, name }) => [to, name]));
  const steps = states.map(({ state, span }, i): RecordedStep<Term> => {
    const reader = new StepReader(i, span);
    if (levelOf(state) !== i + 1) reader.fail(`it must be [${i + 1}, values]`);
    const values = Object.entries(reader.object(reader.array(state, 'it')[1], 'its values'));
    return {
      span,
      operation: actions.get(i + 1),
      state: new Map(values.map(([name, value]) => [name, readValue(value, reader)])),
    };
  });
  const back = edges.find(({ from, to }) => to <= from);
  const loop = loopOf(source, back && back.to - 1, steps.length);
  if (back && back.to < back.from) steps.push({ operation: back.name, state: new Map() });
  return { format: 'tlc-json', steps, loop, claim: 'some' };
}
